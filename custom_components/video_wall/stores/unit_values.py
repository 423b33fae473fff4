"""Keeps across restarts what a unit cannot report, and what only the client has."""

from collections.abc import Mapping
from functools import partial
from typing import Any, TypedDict

from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from ..coordinator import VideoWallConfigEntry, VideoWallCoordinator
from ..protocol import Unit, backup

STORAGE_VERSION = 1
SAVE_DELAY = 1
"""Short, since the mains may be switched off just after a black-out."""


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


class KeptValues:
    """The ceilings, black-outs, scales and power-on gap of one config entry."""

    def __init__(self, hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
        """Prepare the store."""
        self._store = Store[dict[str, dict[str, Any]]](
            hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}.kept"
        )
        self._devices: dict[str, dict[str, Any]] = {}
        self._changed = False

    async def async_load(self) -> None:
        """Read the store."""
        self._devices = await self._store.async_load() or {}

    @callback
    def async_attach(self, coordinator: VideoWallCoordinator) -> None:
        """Give a device its stored values, and store them as they change."""
        device = coordinator.device
        stored = self._devices.get(coordinator.unit_name, {})
        device.keep(
            {key: stored[key.name] for key in device.kept if key.name in stored}
        )
        device.on_kept = partial(self._async_note, coordinator)

    @callback
    def _async_note(self, coordinator: VideoWallCoordinator) -> None:
        kept = backup.dump(coordinator.device.kept)
        self._devices = {**self._devices, coordinator.unit_name: kept}
        self._changed = True
        self._store.async_delay_save(self._devices.copy, SAVE_DELAY)

    async def async_flush(self) -> None:
        """Write now what would be written later."""
        if self._changed:
            self._changed = False
            await self._store.async_save(self._devices)

    async def async_remove(self) -> None:
        """Delete the store."""
        await self._store.async_remove()
