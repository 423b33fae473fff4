"""The brightness of a processor or a whole line as a light."""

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
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.restore_state import RestoreEntity
from homeassistant.util.color import value_to_brightness

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import ValueDescription, ValueEntity, async_add_rows
from .helpers.errors import translate_errors
from .protocol import keys
from .protocol.light.fade import go_to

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
        """Show where a fade is heading. A whole line shows its brightest unit."""
        is_line = coordinator.device.is_group
        self._shows = keys.BRIGHTEST if is_line else keys.TARGET_BRIGHTNESS
        super().__init__(coordinator, description, keys.BRIGHTNESS_TOP, self._shows)
        self._asked = 0
        """The brightness last asked for. It is finer than a unit's levels, so it shows
        while the wall is at its level, and small steps add up."""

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
        if self._asked and self._is_as_asked:
            return self._asked
        return value_to_brightness((1, self.device.options(self._key)[-1]), level)

    @override
    def _depends_on(self) -> object:
        return super()._depends_on(), self.brightness

    @property
    def _is_as_asked(self) -> bool:
        return all(
            screen.state[keys.TARGET_BRIGHTNESS]
            == screen.light.choice_for(self._asked / FULL, self._rank).level
            for screen in self.screens
            if screen.available
        )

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

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        if (was_on := bool(self._before[self._shows])) == bool(self.is_on):
            await super().async_toggle(**kwargs)
        else:  # Another call of the same request has got there first.
            await self._async_go_to(0 if was_on else None, kwargs.get(ATTR_TRANSITION))

    @translate_errors
    async def _async_go_to(self, share: float | None, transition: float | None) -> None:
        name = f"The fade of {self.entity_id}"
        await self._async_run(lambda to: go_to(to, share, transition or 0.0, name))
