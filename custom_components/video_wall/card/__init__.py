"""The server's side of the dashboard card, whose code is in `frontend/`.

Start with `commands`, the WebSocket commands. `feed` keeps an open card up to date
with what `view` says of its wall, from `units`, `details` and `presets`, within the
user's `rights`. `balance` sets the trims, `restore` previews a backup, `picture_setup`
serves the installer's sheet, and `files` serves the JavaScript.
"""

from homeassistant.core import HomeAssistant
from homeassistant.setup import async_when_setup

from ..coordinator import LineEntry
from ..stores.places import DATA_PLACES, Places
from .commands import async_register_commands
from .files import async_serve


async def async_setup(hass: HomeAssistant) -> None:
    """Offer the card's commands, and the card itself if there is a frontend."""
    await _async_get_places(hass)
    async_register_commands(hass)
    async_when_setup(hass, "frontend", async_serve)


async def async_remove_entry(hass: HomeAssistant, entry: LineEntry) -> None:
    """Delete the places of a line's displays."""
    await (await _async_get_places(hass)).async_remove(entry.entry_id)


async def _async_get_places(hass: HomeAssistant) -> Places:
    # A disabled entry can be removed without the integration having been set up.
    if DATA_PLACES not in hass.data:
        places = Places(hass)
        await places.async_load()
        hass.data.setdefault(DATA_PLACES, places)
    return hass.data[DATA_PLACES]
