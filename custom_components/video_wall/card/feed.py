"""Keeps one open card up to date."""

from collections.abc import Callable
from functools import partial
from typing import Any

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import DOMAIN, LOGGER
from ..coordinator import SIGNAL_UNITS, VideoWallCoordinator
from ..presets.recall import SIGNAL_CHANGED
from ..stores.places import SIGNAL_ARRANGED, Places
from .details import WATCHED
from .view import WallView

SETTLE_TIME = 0.2
"""A new display brings its entities in a burst, which should cost one message."""


class Feed:
    """Sends `wall` with all `details` at first, and then only what has changed."""

    def __init__(
        self,
        hass: HomeAssistant,
        view: WallView,
        places: Places,
        send: Callable[[dict[str, Any]], None],
    ) -> None:
        """Send the first message, and follow the wall until `async_stop`."""
        self._view = view
        self._places = places
        self._send = send
        self._wall: dict[str, Any] | None = {}
        self._details: dict[str, dict[str, Any]] = {}
        self._connect = partial(async_dispatcher_connect, hass)
        self._following: dict[VideoWallCoordinator, CALLBACK_TYPE] = {}
        self._chains: dict[str, CALLBACK_TYPE] = {}
        """For the ID of each line, how to stop following where its displays hang."""
        self._soon = Debouncer(
            hass,
            LOGGER,
            cooldown=SETTLE_TIME,
            immediate=False,
            function=self._async_refresh,
        )
        self._undo = [
            self._soon.async_shutdown,
            view.entry.async_on_state_change(self._async_refresh),
            self._connect(SIGNAL_CONFIG_ENTRY_CHANGED, self._async_entry_changed),
            self._connect(SIGNAL_UNITS, self._async_later),
            self._connect(
                SIGNAL_CHANGED.format(view.entry.entry_id), self._async_refresh
            ),
            hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._async_later),
            hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._async_later),
        ]
        self._async_refresh()

    @callback
    def async_stop(self) -> None:
        """Stop following."""
        for undo in (*self._undo, *self._following.values(), *self._chains.values()):
            undo()

    @callback
    def _async_later(self, _news: object = None) -> None:
        self._soon.async_schedule_call()

    @callback
    def _async_entry_changed(self, _change: object, entry: ConfigEntry[Any]) -> None:
        """Follow the wall's options, and the groups that lie within it."""
        if entry.domain == DOMAIN:
            self._async_later()

    @callback
    def _async_refresh(self) -> None:
        view, units = self._view, self._view.units
        keys = {unit.coordinator: unit.key for unit in units if unit.coordinator}
        for gone in self._following.keys() - keys.keys():
            self._following.pop(gone)()
        for new in keys.keys() - self._following.keys():
            self._following[new] = new.async_add_listener(
                partial(self._async_unit_changed, keys[new], new), WATCHED
            )
        for line in {unit.line.entry_id for unit in units} - self._chains.keys():
            arranged = SIGNAL_ARRANGED.format(line)
            self._chains[line] = self._connect(arranged, self._async_refresh)
        wall = view.describe(self._places)
        details = {key: view.details(unit) for unit, key in keys.items()}
        if (wall, details) != (self._wall, self._details):
            self._wall, self._details = wall, details
            self._send({"wall": wall, "details": details})

    @callback
    def _async_unit_changed(self, key: str, unit: VideoWallCoordinator) -> None:
        if not self._view.rights.may_read(unit.identifier):
            self._async_later()
            return
        if (details := self._view.details(unit)) != self._details.get(key):
            self._details[key] = details
            self._send({"details": {key: details}})
