"""The brightness of a processor or a whole line as a light."""

import asyncio
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    LightEntity,
    LightEntityDescription,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.restore_state import RestoreEntity
from homeassistant.util.color import value_to_brightness

from .const import LOGGER
from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import ValueDescription, ValueEntity, async_add_rows
from .helpers.errors import translate_errors
from .protocol import Fade, NoReplyError, fade, keys
from .protocol.errors import StoppedError

PARALLEL_UPDATES = 0
FULL = 255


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
        lambda device, _row: device.is_group or not device.writes(keys.POWER),
    )


class VideoWallDimmer(ValueEntity, LightEntity, RestoreEntity):
    """Off is black. On goes back to the last level, also after a restart."""

    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012
    _attr_supported_features = LightEntityFeature.TRANSITION

    def __init__(
        self, coordinator: VideoWallCoordinator, description: LightRow
    ) -> None:
        """Show the brightest unit of a whole line, so that steps have a start."""
        self._shows = keys.BRIGHTEST if coordinator.device.is_group else keys.BRIGHTNESS
        super().__init__(coordinator, description, keys.BRIGHTNESS_TOP, self._shows)
        self._asked = 0
        """Shown while the wall is at its level, so that steps within one add up."""

    @override
    async def async_added_to_hass(self) -> None:
        # The first release stored the last level here, and not with the unit.
        if stored := await self.async_get_last_extra_data():
            for screen in self.screens:
                if screen.kept[keys.LIT_LEVEL] is None:
                    level = screen.level_of(stored.as_dict()["last_lit"] / FULL)
                    screen.keep({keys.LIT_LEVEL: level})
        await super().async_added_to_hass()

    @property
    @override
    def is_on(self) -> bool | None:
        level = self.coordinator.data[self._shows]
        return None if level is None else bool(level)

    @property
    @override
    def brightness(self) -> int | None:
        if not (level := self.coordinator.data[self._shows]):
            return None
        if self._asked and all(
            screen.state[keys.BRIGHTNESS] == screen.level_of(self._asked / FULL)
            for screen in self.screens
            if screen.available
        ):
            return self._asked
        return value_to_brightness((1, self.device.options(self._key)[-1]), level)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        share = None
        if ATTR_BRIGHTNESS in kwargs:
            self._asked = kwargs[ATTR_BRIGHTNESS]
            share = self._asked / FULL
        await self._async_go_to(share, kwargs.get(ATTR_TRANSITION))
        self.async_write_ha_state()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_go_to(0, kwargs.get(ATTR_TRANSITION))

    @translate_errors
    async def _async_go_to(self, share: float | None, transition: float | None) -> None:
        if not self.screens:
            raise NoReplyError
        with self._setting(self._key) as screens:
            if not transition:
                await self.hub.async_run(fade(screens, share, 0))
                return
            if transition not in self.hub.transitions:
                self.hub.transitions[transition] = Fade(transition)
                self.coordinator.config_entry.async_create_background_task(
                    self.hass, self._async_fade_unheard(transition), "fade"
                )
            self.hub.transitions[transition].add(screens, share)
            await asyncio.sleep(0)  # Let the other calls of a scene see this one.

    async def _async_fade_unheard(self, duration: float) -> None:
        """Fade with no caller to tell of an error."""
        await asyncio.sleep(0)  # The other dimmers of a call join, and keep in step.
        try:
            await self._async_run(self.hub.transitions.pop(duration))
        except HomeAssistantError as err:
            if not isinstance(err.__cause__, StoppedError):
                LOGGER.warning("The fade of %s failed: %s", self.entity_id, err)

    @translate_errors
    async def _async_run(self, transition: Fade) -> None:
        await self.hub.async_run(transition.run())
