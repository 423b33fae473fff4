"""A processor's brightness as a light, for voice and adaptive lighting."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    LightEntity,
    LightEntityDescription,
)
from homeassistant.components.light.const import ColorMode
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.restore_state import RestoredExtraData, RestoreEntity
from homeassistant.util.color import brightness_to_value, value_to_brightness

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import ValueDescription, ValueEntity, async_add_rows
from .protocol import keys

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class LightRow(ValueDescription, LightEntityDescription):
    """Describes a light."""


LIGHTS = (
    LightRow(
        key="dimmer", value=keys.BRIGHTNESS, entity_registry_enabled_default=False
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the dimmers."""
    async_add_rows(
        entry,
        async_add_entities,
        LIGHTS,
        VideoWallDimmer,
        lambda device, _row: not device.writes(keys.POWER),
    )


class VideoWallDimmer(ValueEntity, LightEntity, RestoreEntity):
    """Off is black. On goes back to the last level, also after a restart."""

    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    def __init__(
        self, coordinator: VideoWallCoordinator, description: LightRow
    ) -> None:
        """Start at half, in case the wall has never been seen lit."""
        super().__init__(coordinator, description, keys.BRIGHTNESS_TOP)
        self._last_lit = 128

    @override
    async def async_added_to_hass(self) -> None:
        if stored := await self.async_get_last_extra_data():
            self._last_lit = stored.as_dict()["last_lit"]
        await super().async_added_to_hass()
        self._last_lit = self.brightness or self._last_lit

    @callback
    @override
    def _async_show(self) -> None:
        self._last_lit = self.brightness or self._last_lit
        super()._async_show()

    @property
    @override
    def extra_restore_state_data(self) -> RestoredExtraData:
        return RestoredExtraData({"last_lit": self._last_lit})

    @property
    def _scale(self) -> tuple[int, int]:
        return 1, self.device.options(keys.BRIGHTNESS)[-1]

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self._value is None else bool(self._value)

    @property
    @override
    def brightness(self) -> int | None:
        return value_to_brightness(self._scale, self._value) if self._value else None

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        level = brightness_to_value(
            self._scale, kwargs.get(ATTR_BRIGHTNESS, self._last_lit)
        )
        await self._async_set(self._key, max(1, round(level)))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_set(self._key, 0)
