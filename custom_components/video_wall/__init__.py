"""The Video Wall integration."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN
from .health import async_watch_health
from .hub import VideoWallConfigEntry, VideoWallHub
from .services import async_setup_services
from .storage import AssumedValues

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.IMAGE,
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TEXT,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions."""
    async_setup_services(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: VideoWallConfigEntry) -> bool:
    """Set up a line.

    This succeeds with the devices absent, too. Home Assistant's retries back off
    to ten minutes, which is too slow for a wall that is switched off every night.
    """
    hub = entry.runtime_data = VideoWallHub(hass, entry)
    await hub.async_start()
    async_watch_health(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    await hub.async_wait_for_contact()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: VideoWallConfigEntry) -> bool:
    """Unload a line."""
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
    """Delete what was stored for a line."""
    await AssumedValues(hass, entry).async_remove()


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: VideoWallConfigEntry, device: dr.DeviceEntry
) -> bool:
    """Let a display be deleted once it has gone."""
    if entry.state is not ConfigEntryState.LOADED:
        return True
    return await entry.runtime_data.async_forget(device)
