"""Flags that can only be read."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry
from .entity import ValueDescription, ValueEntity, async_add_rows, is_read_only
from .protocol import keys

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class BinarySensorRow(ValueDescription, BinarySensorEntityDescription):
    """Describes a binary sensor."""


BINARY_SENSORS = (
    BinarySensorRow(
        key="busy",
        value=keys.BUSY,
        device_class=BinarySensorDeviceClass.RUNNING,
        entity_category=EntityCategory.DIAGNOSTIC,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the binary sensors."""
    async_add_rows(
        entry, async_add_entities, BINARY_SENSORS, VideoWallBinarySensor, is_read_only
    )


class VideoWallBinarySensor(ValueEntity, BinarySensorEntity):
    """A flag."""

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self._value is None else bool(self._value)
