"""Which version of each blueprint was installed, to tell whether it has been edited.

Format: `{file name: SHA-256}`.
"""

from homeassistant.core import HomeAssistant

from ..const import DOMAIN
from . import schema
from .checked_store import CheckedStore


async def async_load_digests(hass: HomeAssistant) -> CheckedStore:
    """Return the file, read and checked."""
    store = CheckedStore(hass, f"{DOMAIN}.blueprints")
    await store.async_load(schema.each(schema.text))
    return store
