"""Where the displays of each chain hang, for the card.

Format: `{entry ID: Arrangement}`.
"""

from collections.abc import Mapping
from typing import Any, TypedDict

from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN
from . import schema
from .checked_store import CheckedStore

STORAGE_KEY = f"{DOMAIN}.places"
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


_INDEX = schema.whole_number(0, LONGEST_SIDE - 1)
_FIELDS = schema.record(
    {
        "columns": schema.whole_number(1, LONGEST_SIDE),
        "places": schema.each(schema.record({"column": _INDEX, "row": _INDEX})),
    },
    fallback={"columns": 1},
)


def _check_arrangement(raw: object, at: schema.Position) -> Any:
    """Check an arrangement, and make it wide enough for all its places."""
    found = _FIELDS(raw, at)
    needed = [place["column"] + 1 for place in found["places"].values()]
    return found | {"columns": max([found["columns"], *needed])}


class Places:
    """The arrangement of every chain, by its entry's ID."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start empty."""
        self._hass = hass
        self._store = CheckedStore(hass, STORAGE_KEY)

    async def async_load(self) -> None:
        """Read the file."""
        await self._store.async_load(schema.each(_check_arrangement))

    def get(self, entry_id: str) -> Arrangement | None:
        """Return a chain's arrangement, if it has been given one."""
        return self._store.data.get(entry_id)

    async def async_set(self, entry_id: str, arrangement: Arrangement) -> None:
        """Replace a chain's arrangement, on every open card too."""
        await self._store.async_save(self._store.data | {entry_id: arrangement})
        async_dispatcher_send(self._hass, SIGNAL_ARRANGED.format(entry_id))

    async def async_move(self, entry_id: str, spares: Mapping[str, str]) -> None:
        """Give the place of each of some displays to its spare."""
        if (found := self.get(entry_id)) is not None:
            places = found["places"]
            rest = {name: at for name, at in places.items() if name not in spares}
            moved = {new: places[old] for old, new in spares.items() if old in places}
            await self.async_set(entry_id, found | {"places": rest | moved})

    async def async_remove(self, entry_id: str) -> None:
        """Forget a chain."""
        chains = dict(self._store.data)
        if chains.pop(entry_id, None):
            await self._store.async_save(chains)


DATA_PLACES: HassKey[Places] = HassKey(STORAGE_KEY)
