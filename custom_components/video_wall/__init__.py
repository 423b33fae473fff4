"""The Video Wall integration. A config entry is a *line*: one port and its devices.

Or it is a *group* of devices on any lines, for which see `groups/`.

Start with `async_setup_entry`, which builds the line's `Wall` from the client in
`protocol/`, loads its `stores/`, and gives each device a coordinator. Each platform is
a table of the client's keys, and `entity.py` has what their entities share. The
repairs are in `notices/`. `docs/contributing.md` has a map of the rest.
"""

import asyncio
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import (
    CONF_DEVICE,
    CONF_MODEL,
    EVENT_HOMEASSISTANT_STOP,
    Platform,
)
from homeassistant.core import Event, HassJob, HomeAssistant
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.typing import ConfigType

from . import card
from .actions.register import async_setup_services
from .blueprints.install import async_install_blueprints
from .const import DOMAIN
from .coordinator import SELF_TESTS, LineEntry, LineHub, VideoWallConfigEntry
from .groups.hub import GroupHub
from .groups.members import is_group
from .helpers.scene_calls import async_follow_scenes
from .logbook import async_announce_changes
from .notices.model_mismatch import async_clear_model_issues, async_watch_model
from .notices.noisy_line import async_watch_noise
from .notices.refuted_command import async_clear_command_issue, async_watch_commands
from .notices.setup_lost import async_clear_setup_issues, async_watch_setups
from .notices.shared_adapter_name import async_clear_adapter_issue, async_watch_adapter
from .notices.spare_found import async_clear_spare_issue, async_watch_spares
from .notices.telnet_mode import async_watch_bridge_mode
from .protocol import MODELS
from .setup.brightness_scale import infer_brightness_scales
from .setup.devices import async_add_devices, async_forget, async_known_units
from .setup.spares import async_take_over
from .stores.line import LineStores, async_remove_stores

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

CONTACT_TIMEOUT = 3.0
"""Seconds that set-up waits for the devices, so that it ends with their true state."""

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.IMAGE,
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.SCENE,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TEXT,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions, the card and the blueprints."""
    async_setup_services(hass)
    async_follow_scenes(hass)
    await card.async_setup(hass)
    async_at_started(hass, async_install_blueprints)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: ConfigEntry[Any]) -> bool:
    """Set up a line or a group."""
    if is_group(entry):
        hub = entry.runtime_data = GroupHub(hass, entry)
        entry.async_on_unload(hub.async_stop)
        await hub.async_start()
        await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    else:
        await _async_setup_line(hass, entry)
    return True


async def _async_setup_line(hass: HomeAssistant, entry: LineEntry) -> None:
    """Start a line.

    This succeeds with the devices absent, too. Home Assistant's retries back off
    to ten minutes, which is too slow for a wall that is switched off every night.
    """
    await async_take_over(hass, entry)
    model = MODELS[entry.data[CONF_MODEL]]
    wall = model.create_wall(
        entry.data[CONF_DEVICE],
        async_known_units(hass, entry),
        " ".join(entry.title.split()),
    )
    stores = LineStores(hass, entry, wall)
    await stores.async_load()
    hub = entry.runtime_data = LineHub(hass, entry, model, wall, stores)
    async_add_devices(hass, entry)
    infer_brightness_scales(hub)

    async def stop(_event: Event | None = None) -> None:
        await hub.async_stop()

    entry.async_on_unload(stop)  # For a set-up that fails from here on.
    entry.async_on_unload(entry.add_update_listener(_async_update_labels))
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stop))
    # This comes before Home Assistant cancels the callers, which would stop a fade.
    entry.async_on_unload(hass.async_add_shutdown_job(HassJob(wall.requests.interrupt)))
    async_watch_adapter(hass, entry)
    wall.start(polling=not entry.pref_disable_polling)
    async_watch_noise(hass, entry)
    async_watch_bridge_mode(hass, entry)
    hub.async_for_each_device(async_announce_changes)
    async_watch_model(hass, entry)
    async_watch_commands(hass, entry)
    async_watch_setups(hass, entry)
    async_watch_spares(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    with suppress(TimeoutError):
        async with asyncio.timeout(CONTACT_TIMEOUT):
            await wall.first_contact()


async def _async_update_labels(hass: HomeAssistant, entry: LineEntry) -> None:
    entry.runtime_data.async_update_labels(entry.options)


async def async_unload_entry(hass: HomeAssistant, entry: VideoWallConfigEntry) -> bool:
    """Unload an entry. A line's port is closed before a reload can open it again."""
    if isinstance(hub := entry.runtime_data, LineHub):
        await hub.wall.requests.interrupt()
    unloaded = await hass.config_entries.async_unload_platforms(entry, PLATFORMS)
    await hub.async_stop()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LineEntry) -> None:
    """Delete what was stored for a line or a group."""
    await async_remove_stores(hass, entry)
    hass.data.get(SELF_TESTS, {}).pop(entry.entry_id, None)
    await card.async_remove_entry(hass, entry)
    async_clear_model_issues(hass, entry)
    async_clear_command_issue(hass, entry)
    async_clear_adapter_issue(hass, entry)
    async_clear_setup_issues(hass, entry)
    async_clear_spare_issue(hass, entry)


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: LineEntry, device: dr.DeviceEntry
) -> bool:
    """Let a display be deleted once it has gone."""
    if is_group(entry):
        return False
    if entry.state is not ConfigEntryState.LOADED:
        return True
    return await async_forget(entry, device)
