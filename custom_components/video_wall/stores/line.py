"""The files of one line, opened, flushed and removed together."""

import asyncio
from collections.abc import Iterable
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant

from ..const import DOMAIN
from ..protocol import Wall
from .assumed_values import AssumedValues
from .checked_store import CheckedStore
from .kept_values import KeptValues
from .learnt_values import LearntValues
from .presets import SUFFIXES, Presets
from .remembered import RememberedSettings

LINE_SUFFIXES = ("", ".kept", ".learnt", ".remembered", *SUFFIXES)


def open_files(
    hass: HomeAssistant,
    entry: ConfigEntry[Any],
    suffixes: Iterable[str] = LINE_SUFFIXES,
) -> list[CheckedStore]:
    """Return some files of an entry, by default all that a line has."""
    return [
        CheckedStore(hass, f"{DOMAIN}.{entry.entry_id}{suffix}", entry.title)
        for suffix in suffixes
    ]


class LineStores:
    """What is stored for one config entry."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry[Any], wall: Wall
    ) -> None:
        """Take a wall that has not been started yet."""
        self._wall = wall
        self._files = assumed, kept, learnt, remembered, presets, former = open_files(
            hass, entry
        )
        self._assumed = AssumedValues(assumed, entry.data[CONF_MODEL])
        self._learnt = LearntValues(hass, entry, learnt, wall)
        self.kept = KeptValues(kept)
        self.remembered = RememberedSettings(remembered, entry.data[CONF_MODEL])
        self.presets = Presets(presets, former, entry.data[CONF_MODEL])

    async def async_load(self) -> None:
        """Read the files, and give the wall and its units what is theirs."""
        await asyncio.gather(
            self._assumed.async_attach(self._wall.units),
            self._learnt.async_attach(),
            self.kept.async_load(),
            self.remembered.async_load(self._wall.units),
            self.presets.async_load(self._wall),
        )

    async def async_flush(self) -> None:
        """Write all that is not written yet."""
        self._learnt.async_note()
        await asyncio.gather(*(file.async_flush() for file in self._files))


async def async_remove_stores(hass: HomeAssistant, entry: ConfigEntry[Any]) -> None:
    """Delete the files of a line or group that is not running."""
    await asyncio.gather(*(file.async_remove() for file in open_files(hass, entry)))
