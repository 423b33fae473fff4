"""A scene for each preset."""

import asyncio
from functools import partial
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
from .coordinator import Hub, VideoWallConfigEntry, VideoWallCoordinator
from .helpers.errors import translate_errors
from .helpers.scene_calls import begin_calls
from .presets.listing import scene_unique_id
from .presets.recall import SIGNAL_CHANGED, async_recall
from .protocol.requests.rules import Rank
from .stores.presets import Preset

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the scenes, and follow the presets as they change."""
    hub, registry = entry.runtime_data, er.async_get(hass)
    platform, one_at_a_time = async_get_current_platform(), asyncio.Lock()

    def registered() -> dict[str, er.RegistryEntry]:
        """Return the scenes in the registry, by the ID of each one's preset."""
        return {
            known.unique_id.removeprefix(scene_unique_id(hub, "")): known
            for known in er.async_entries_for_config_entry(registry, entry.entry_id)
            if known.domain == Platform.SCENE
        }

    @callback
    def remove_stale() -> None:
        # The registry remembers a removed entity, for a preset that is restored.
        in_use = hub.presets.in_use
        for preset_id, known in registered().items():
            if preset_id not in in_use:
                registry.async_remove(known.entity_id)

    async def follow() -> None:
        async_dispatcher_send(hass, SIGNAL_CHANGED.format(entry.entry_id))
        async with one_at_a_time:
            presets, before = hub.presets.in_use, registered()
            for gone in before.keys() - presets.keys():
                if before[gone].entity_id in platform.entities:
                    await platform.async_remove_entity(before[gone].entity_id)
            remove_stale()
            await platform.async_add_entities(
                [
                    VideoWallScene(hub, k, p)
                    for k, p in presets.items()
                    if k not in before
                ]
            )
            for key, known in registered().items():
                if key in presets:
                    _async_update(hub, known, presets[key], is_new=key not in before)

    remove_stale()
    async_add_entities(
        VideoWallScene(hub, *each) for each in hub.presets.in_use.items()
    )
    hub.presets.on_change = follow


def _owner(hub: Hub, preset: Preset) -> VideoWallCoordinator:
    """Return the device that a preset was saved from, or what is left of its line."""
    devices = hub.coordinators.values()
    return next((c for c in devices if c.unit_name == preset["device"]), hub.main)


@callback
def _async_update(
    hub: Hub, known: er.RegistryEntry, preset: Preset, *, is_new: bool
) -> None:
    """Give a scene its preset's name and device, and an alias for voice.

    Its full name starts with the device's, but people say "turn on Sermon". It is not
    added anew, because a trigger would take that change of state for a recall.
    """
    name, device = preset["name"], _owner(hub, preset).device_entry
    aliases = [name if a == known.original_name else a for a in known.aliases]
    er.async_get(hub.hass).async_update_entity(
        known.entity_id,
        original_name=name,
        device_id=device.id if device else None,
        aliases=list(dict.fromkeys([*aliases, *[name] * is_new])),
    )


class VideoWallScene(Scene):
    """Always available, so that a recall says which unit is away."""

    _attr_has_entity_name = True

    def __init__(self, hub: Hub, preset_id: str, preset: Preset) -> None:
        """Belong to the device that the preset was saved from."""
        self.hub = hub
        self._preset_id, self._first = preset_id, preset
        self._attr_unique_id = scene_unique_id(hub, preset_id)
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, _owner(hub, preset).identifier)}
        )

    @property
    def _preset(self) -> Preset:
        return self.hub.presets.get(self._preset_id) or self._first

    @property
    @override
    def name(self) -> str:
        return self._preset["name"]

    @property
    def device_name(self) -> str:
        """What the user calls the device."""
        return _owner(self.hub, self._preset).device_name

    @override
    async def async_activate(self, **kwargs: Any) -> None:
        await self._async_recall(kwargs.get(ATTR_TRANSITION) or 0.0)

    @translate_errors
    async def _async_recall(self, transition: float) -> None:
        begin = partial(begin_calls, rank=Rank.PRESET, context=self._context)
        await async_recall(self.hub, self._preset_id, begin, self._context, transition)
