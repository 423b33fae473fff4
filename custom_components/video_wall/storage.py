"""Keeps the values that a processor cannot report, across restarts."""

from collections.abc import Mapping
from functools import partial
from typing import Any, TypedDict

from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .const import DOMAIN
from .coordinator import VideoWallConfigEntry
from .protocol import Unit, backup

STORAGE_VERSION = 1
SAVE_DELAY = 5


class _Stored(TypedDict):
    model: str
    units: dict[str, dict[str, Any]]


class AssumedValues:
    """The store of one config entry."""

    def __init__(self, hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
        """Prepare the store."""
        self._store = Store[_Stored](
            hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}"
        )
        self._data = _Stored(model=entry.data[CONF_MODEL], units={})
        self._changed = False

    async def async_attach(self, units: Mapping[str, Unit]) -> None:
        """Give the units their stored values, and store those that they send."""
        stored = await self._store.async_load()
        if stored and stored["model"] == self._data["model"]:
            self._data = stored
        for name, unit in units.items():
            unit.assume(backup.load(unit, self._data["units"].get(name, {})))
            unit.on_assumed = partial(self._async_note, name, unit)

    @callback
    def _async_note(self, name: str, unit: Unit) -> None:
        self._data["units"] = {**self._data["units"], name: backup.dump(unit.assumed)}
        self._changed = True
        self._store.async_delay_save(self._data.copy, SAVE_DELAY)

    async def async_flush(self) -> None:
        """Write now what would be written later."""
        if self._changed:
            self._changed = False
            await self._store.async_save(self._data)

    async def async_remove(self) -> None:
        """Delete the store."""
        await self._store.async_remove()
