"""Picture levels, in each device's own units."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.number import (
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import ValueDescription, ValueEntity, async_add_rows, is_settable
from .protocol import keys

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class NumberRow(ValueDescription, NumberEntityDescription):
    """Describes a number."""


NUMBERS = (
    NumberRow(key="brightness", value=keys.BRIGHTNESS),
    NumberRow(key="contrast", value=keys.CONTRAST),
    NumberRow(key="color", value=keys.COLOR),
    NumberRow(
        key="output_brightness",
        value=keys.OUTPUT_BRIGHTNESS,
        entity_category=EntityCategory.CONFIG,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the numbers."""
    async_add_rows(entry, async_add_entities, NUMBERS, VideoWallNumber, is_settable)


class VideoWallNumber(ValueEntity, NumberEntity):
    """A level from zero up."""

    _attr_mode = NumberMode.SLIDER
    _attr_native_min_value = 0
    _attr_native_step = 1

    def __init__(
        self, coordinator: VideoWallCoordinator, description: NumberRow
    ) -> None:
        """Follow the top of the scale, too, which one model lets its user choose."""
        super().__init__(coordinator, description, keys.BRIGHTNESS_TOP)

    @property
    @override
    def native_max_value(self) -> int:
        return int(self.device.options(self._key)[-1])

    @property
    @override
    def native_value(self) -> int | None:
        return None if self._value is None else int(self._value)

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._async_set(self._key, round(value))
