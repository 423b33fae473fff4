"""Switches."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry
from .entity import ValueDescription, ValueEntity, async_add_rows, is_settable
from .protocol import keys

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SwitchRow(ValueDescription, SwitchEntityDescription):
    """Describes a switch."""


# A category keeps a switch out of "turn off everything".
SWITCHES = (
    *(SwitchRow(key=value.name, value=value) for value in (keys.POWER, keys.MUTE)),
    *(
        SwitchRow(key=value.name, value=value, whole_line=True)
        for value in (keys.PIP, keys.FREEZE)
    ),
    *(
        SwitchRow(
            key=value.name,
            value=value,
            whole_line=True,
            entity_category=EntityCategory.CONFIG,
        )
        for value in (keys.TEXT, keys.OSD_BUTTONS, keys.IR_REMOTE)
    ),
    *(
        SwitchRow(key=value.name, value=value, entity_category=EntityCategory.CONFIG)
        for value in (keys.BYPASS, keys.MOSAIC)
    ),
    *(
        SwitchRow(
            key=value.name,
            value=value,
            entity_category=EntityCategory.CONFIG,
            entity_registry_enabled_default=False,
        )
        for value in (keys.SYNC_MOSAIC, keys.DVI_HOT_PLUG, *keys.HOT_SPARE.values())
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the switches."""
    async_add_rows(entry, async_add_entities, SWITCHES, VideoWallSwitch, is_settable)


class VideoWallSwitch(ValueEntity, SwitchEntity):
    """A value that is on or off."""

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self._value is None else bool(self._value)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_set(self._key, True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_set(self._key, False)

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        await self._async_set(self._key, not self._before[self._key])
