"""What the client has found out about a link's timing and each unit's firmware.

Format: `{"link": {name: value}, "units": {unit name: {trait: value}}}`, as in
`Wall.learnt`. It is stored so that a restart need not find it out again by failing.
"""

from datetime import timedelta
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..protocol import Key, Wall, keys
from . import schema
from .checked_store import CheckedStore
from .file import Data

INTERVAL = timedelta(minutes=1)
"""How often new findings are saved, so that a power cut does not lose them."""
LONGEST_TIME = 60_000
"""Milliseconds. A link's stored times are not believed above this."""
BRIGHTNESS_SCALES = (64, 100)
RELEARN: HassKey[set[str]] = HassKey(f"{DOMAIN}_relearn")
"""The IDs of the entries that start afresh when they are next set up."""


@callback
def async_relearn(hass: HomeAssistant, entry: ConfigEntry[Any]) -> None:
    """Have a line start afresh when it is next set up. It may be running now."""
    hass.data.setdefault(RELEARN, set()).add(entry.entry_id)


class LearntValues:
    """Those of one line."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry[Any],
        store: CheckedStore,
        wall: Wall,
    ) -> None:
        """Take the file, and the wall that learns."""
        self._hass = hass
        self._entry = entry
        self._store = store
        self._wall = wall
        self._saved = wall.learnt

    async def async_attach(self) -> None:
        """Give the wall what it learnt before, and store what it learns from now on."""
        await self._store.async_load(_check_for(self._wall))
        if self._entry.entry_id in (afresh := self._hass.data.get(RELEARN, set())):
            afresh.remove(self._entry.entry_id)
            await self._store.async_save(self._wall.learnt)
        elif self._store.data:
            self._wall.load_learnt(self._store.data)
        self._saved = self._wall.learnt
        self._entry.async_on_unload(
            async_track_time_interval(
                self._hass, self._async_note_findings, INTERVAL, cancel_on_shutdown=True
            )
        )

    @callback
    def async_note(self) -> None:
        """Save what has changed, even if that is only the round trip."""
        if self._wall.learnt != self._saved:
            self._saved = self._wall.learnt
            self._store.async_save_soon(self._saved)

    @callback
    def _async_note_findings(self, _now: object) -> None:
        if _findings(self._wall.learnt) != _findings(self._saved):
            self.async_note()


def _findings(learnt: Data) -> Data:
    """Return what is learnt without the round trip, which changes all the time."""
    return learnt | {"link": learnt["link"] | {"round_trip_ms": None}}


def _check_for(wall: Wall) -> schema.Check:
    milliseconds = schema.or_none(schema.whole_number(0, LONGEST_TIME))
    link = {
        name: milliseconds
        if name.endswith("_ms")
        else schema.value(Key(name, type(now)))
        for name, now in wall.learnt["link"].items()
    }
    traits = {
        keys.BRIGHTNESS_TOP.name: schema.value(keys.BRIGHTNESS_TOP, BRIGHTNESS_SCALES)
    }
    return schema.record(
        {
            "link": schema.record(optional=link),
            "units": schema.each(schema.record(optional=traits)),
        },
        fallback={"link": {}, "units": {}},
    )
