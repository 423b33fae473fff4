"""A scene for each preset."""

import asyncio
from typing import Any, override

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.components.scene import Scene
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.entity_platform import (
    AddConfigEntryEntitiesCallback,
    async_get_current_platform,
)

from .const import DOMAIN
from .coordinator import VideoWallConfigEntry
from .helpers.errors import translate_errors
from .presets.recall import SIGNAL_CHANGED, async_recall
from .stores.presets import Preset

PARALLEL_UPDATES = 0


def _unique_id(entry: VideoWallConfigEntry, preset_id: str) -> str:
    return f"{entry.entry_id}_preset_{preset_id}"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the scenes, and follow the presets as they are saved and deleted."""
    presets, registry = entry.runtime_data.presets, er.async_get(hass)
    platform, one_at_a_time = async_get_current_platform(), asyncio.Lock()

    @callback
    def remove_stale() -> None:
        wanted = {_unique_id(entry, preset_id) for preset_id in presets.in_use}
        for known in er.async_entries_for_config_entry(registry, entry.entry_id):
            if known.domain == Platform.SCENE and known.unique_id not in wanted:
                registry.async_remove(known.entity_id)

    async def follow(preset_id: str) -> None:
        async_dispatcher_send(hass, SIGNAL_CHANGED.format(entry.entry_id))
        unique_id = _unique_id(entry, preset_id)
        async with one_at_a_time:
            known = registry.async_get_entity_id(Platform.SCENE, DOMAIN, unique_id)
            preset = presets.in_use.get(preset_id)
            if isinstance(old := platform.entities.get(known or ""), VideoWallScene):
                if preset is not None and old.take_over(preset):
                    return
                await platform.async_remove_entity(old.entity_id)
            if preset is None:
                remove_stale()
                return
            scene = VideoWallScene(entry, preset_id, preset)
            await platform.async_add_entities([scene])
            if known is None and (new := scene.registry_entry):
                # Its full name starts with the device's. People say "turn on Sermon".
                aliases = [*new.aliases, preset["name"]]
                registry.async_update_entity(new.entity_id, aliases=aliases)

    remove_stale()
    async_add_entities(VideoWallScene(entry, *item) for item in presets.in_use.items())
    presets.on_change = follow


class VideoWallScene(Scene):
    """Always available, so that a recall says which unit is away."""

    _attr_has_entity_name = True

    def __init__(
        self, entry: VideoWallConfigEntry, preset_id: str, preset: Preset
    ) -> None:
        """Belong to the device that the preset was saved from."""
        self.hub = entry.runtime_data
        self._preset_id, self._preset = preset_id, preset
        self._attr_name = preset["name"]
        self._attr_unique_id = _unique_id(entry, preset_id)
        self._coordinator = next(
            coordinator
            for coordinator in self.hub.coordinators.values()
            if coordinator.unit_name == preset["device"]
        )
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, self._coordinator.identifier)}
        )

    def take_over(self, preset: Preset) -> bool:
        """Stand for a new look, unless that takes another name or device.

        A scene that is added again changes state, which a trigger takes for a recall.
        """
        old = self._preset
        if same := (old["name"], old["device"]) == (preset["name"], preset["device"]):
            self._preset = preset
        return same

    @property
    def device_name(self) -> str:
        """What the user calls the device."""
        return self._coordinator.device_name

    @override
    async def async_activate(self, **kwargs: Any) -> None:
        await self._async_recall(kwargs.get(ATTR_TRANSITION) or 0.0)

    @translate_errors
    async def _async_recall(self, transition: float) -> None:
        await async_recall(
            self._coordinator, self._preset_id, self._preset, self._context, transition
        )
