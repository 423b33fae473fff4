"""Where the displays of each chain hang."""

from typing import TypedDict

from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN

STORAGE_KEY = f"{DOMAIN}.places"
STORAGE_VERSION = 1
LONGEST_SIDE = 64
"""The most columns, and the most rows: a full chain in one line."""

SIGNAL_ARRANGED = SignalTypeFormat[()](f"{DOMAIN}_arranged_{{}}")
"""Sent for an entry's ID."""


class Place(TypedDict):
    """A cell of the grid, counted from 0 at the upper left."""

    column: int
    row: int


class Arrangement(TypedDict):
    """The grid of one chain."""

    columns: int
    places: dict[str, Place]
    """By address, because a display's ID can change."""


class Places:
    """The arrangement of every chain, by its entry's ID."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start empty."""
        self._hass = hass
        self._store = Store[dict[str, Arrangement]](hass, STORAGE_VERSION, STORAGE_KEY)
        self._chains: dict[str, Arrangement] = {}

    async def async_load(self) -> None:
        """Read the store."""
        self._chains = await self._store.async_load() or {}

    def get(self, entry_id: str) -> Arrangement | None:
        """Return a chain's arrangement, if it has been given one."""
        return self._chains.get(entry_id)

    async def async_set(self, entry_id: str, arrangement: Arrangement) -> None:
        """Replace a chain's arrangement, on every open card too."""
        self._chains = {**self._chains, entry_id: arrangement}
        async_dispatcher_send(self._hass, SIGNAL_ARRANGED.format(entry_id))
        await self._store.async_save(self._chains)

    async def async_remove(self, entry_id: str) -> None:
        """Forget a chain."""
        if self._chains.pop(entry_id, None):
            await self._store.async_save(dict(self._chains))


DATA_PLACES: HassKey[Places] = HassKey(STORAGE_KEY)
