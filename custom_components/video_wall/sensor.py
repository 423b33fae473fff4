"""Values that can only be read."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry
from .entity import ValueDescription, ValueEntity, async_add_rows, is_read_only
from .protocol import keys
from .protocol.lvp.lvp919_codes import RESOLUTIONS

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SensorRow(ValueDescription, SensorEntityDescription):
    """Describes a sensor."""

    entity_category: EntityCategory | None = EntityCategory.DIAGNOSTIC


SENSORS = (
    SensorRow(
        key="displays_answering",
        value=keys.ANSWERING,
        state_class=SensorStateClass.MEASUREMENT,
    ),
    SensorRow(key="display_id", value=keys.DISPLAY_ID),
    SensorRow(key="contrast", value=keys.CONTRAST),
    SensorRow(
        key="resolution",
        value=keys.RESOLUTION,
        device_class=SensorDeviceClass.ENUM,
        options=list(RESOLUTIONS.values()),
    ),
    *(
        SensorRow(
            key=value.name,
            value=value,
            device_class=SensorDeviceClass.ENUM,
            options=[option.value for option in value.kind],
            entity_registry_enabled_default=value is not keys.LANGUAGE,
        )
        for value in (keys.MENU, keys.MODULE, keys.LANGUAGE)
    ),
    *(
        SensorRow(key=value.name, value=value, entity_registry_enabled_default=False)
        for value in (
            keys.MAIN_SIGNAL,
            keys.SUB_SIGNAL,
            *keys.AUDIO_CODE.values(),
            keys.IP_ADDRESS,
            keys.SUBNET_MASK,
            keys.GATEWAY,
        )
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the sensors."""
    async_add_rows(entry, async_add_entities, SENSORS, VideoWallSensor, is_read_only)


class VideoWallSensor(ValueEntity, SensorEntity):
    """A number, an address or one of a few states."""

    @property
    @override
    def native_value(self) -> int | str | None:
        value: int | str | None = self._value
        return value
