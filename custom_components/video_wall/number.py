"""Picture levels in each device's own units, and the limits that the client keeps."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast, override

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import PERCENTAGE, EntityCategory, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import ValueDescription, ValueEntity, async_add_rows, is_settable
from .groups.device import MixedGroup
from .protocol import Device, Key, keys
from .protocol.light.levels import CEILINGS, limit_of

PARALLEL_UPDATES = 0
FLAGS = (keys.FADING, keys.DARK)
EXTREMES = (keys.DARKEST, keys.BRIGHTEST)


@dataclass(frozen=True, kw_only=True)
class NumberRow(ValueDescription, NumberEntityDescription):
    """Describes a number."""

    needs_whole_line: bool = False
    """Whether a unit only has it on a line with a device for all its units."""


NUMBERS = (
    NumberRow(key="brightness", value=keys.BRIGHTNESS, whole_line=True),
    NumberRow(key="contrast", value=keys.CONTRAST),
    NumberRow(key="color", value=keys.COLOR),
    NumberRow(
        key="output_brightness",
        value=keys.OUTPUT_BRIGHTNESS,
        entity_category=EntityCategory.CONFIG,
    ),
    NumberRow(
        key="max_brightness",
        value=keys.MAX_BRIGHTNESS,
        native_unit_of_measurement=PERCENTAGE,
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
    ),
    NumberRow(
        key="brightness_trim",
        value=keys.BRIGHTNESS_TRIM,
        needs_whole_line=True,
        native_unit_of_measurement=PERCENTAGE,
        entity_category=EntityCategory.CONFIG,
        entity_registry_enabled_default=False,
    ),
    NumberRow(
        key="power_on_gap",
        value=keys.POWER_ON_GAP,
        whole_line=True,
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.SECONDS,
        entity_category=EntityCategory.CONFIG,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the numbers."""
    has_whole_line = entry.runtime_data.main.device.is_group

    def applies(device: Device, row: NumberRow) -> bool:
        return is_settable(device, row) and (has_whole_line or not row.needs_whole_line)

    async_add_rows(entry, async_add_entities, NUMBERS, _create, applies)


def _create(
    coordinator: VideoWallCoordinator, description: NumberRow
) -> VideoWallNumber:
    if description.value is keys.BRIGHTNESS:
        return BrightnessNumber(
            coordinator, description, keys.MAX_BRIGHTNESS, *FLAGS, *EXTREMES
        )
    return VideoWallNumber(coordinator, description)


class VideoWallNumber(ValueEntity, NumberEntity):
    """One of a run of evenly spaced values."""

    _attr_mode = NumberMode.SLIDER

    def __init__(
        self, coordinator: VideoWallCoordinator, description: NumberRow, *also: Key[Any]
    ) -> None:
        """Follow the top of the scale, too, which one model lets its user choose."""
        super().__init__(coordinator, description, keys.BRIGHTNESS_TOP, *also)
        lowest, second = self.device.options(self._key)[:2]
        self._attr_native_min_value = lowest
        self._attr_native_step = second - lowest

    @property
    @override
    def native_max_value(self) -> float:
        return self._options[-1]

    @property
    def _options(self) -> Sequence[float]:
        return self.device.options(self._key)

    @property
    @override
    def native_value(self) -> float | None:
        return cast(float | None, self._value)

    @override
    async def async_set_native_value(self, value: float) -> None:
        steps = round((value - self.native_min_value) / self._attr_native_step)
        await self._async_set(self._key, self._options[steps])


class BrightnessNumber(VideoWallNumber):
    """Also says what an automation must know before it sets a level."""

    _unrecorded_attributes = frozenset({"ceiling", *map(str, (*FLAGS, *EXTREMES))})

    @property
    @override
    def native_unit_of_measurement(self) -> str | None:
        return PERCENTAGE if isinstance(self.device, MixedGroup) else None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        state = self.coordinator.data
        ceiling = state[keys.MAX_BRIGHTNESS] or CEILINGS[-1]
        attributes = {
            "ceiling": limit_of(ceiling, int(self.native_max_value)),
            **{str(key): bool(state[key]) for key in FLAGS},
        }
        if not self.device.is_group:
            return attributes
        # While its units differ, a whole line has no level of its own.
        return attributes | {str(key): state[key] for key in EXTREMES}
