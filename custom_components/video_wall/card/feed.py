"""Keeps one open card up to date."""

from collections.abc import Callable
from functools import partial
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import LOGGER
from ..coordinator import VideoWallConfigEntry, VideoWallCoordinator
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
        """Send the first message, and follow the line until `async_stop`."""
        self._view = view
        self._places = places
        self._send = send
        self._wall: dict[str, Any] | None = {}
        self._details: dict[str, dict[str, Any]] = {}
        self._following: dict[VideoWallCoordinator, CALLBACK_TYPE] = {}
        self._soon = Debouncer(
            hass,
            LOGGER,
            cooldown=SETTLE_TIME,
            immediate=False,
            function=self._async_refresh,
        )
        arranged = SIGNAL_ARRANGED.format(view.entry.entry_id)
        self._undo = [
            self._soon.async_shutdown,
            view.entry.async_on_state_change(self._async_refresh),
            view.entry.add_update_listener(self._async_options_changed),
            hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._async_later),
            async_dispatcher_connect(hass, arranged, self._async_refresh),
        ]
        self._async_refresh()

    @callback
    def async_stop(self) -> None:
        """Stop following."""
        for undo in (*self._undo, *self._following.values()):
            undo()

    @callback
    def _async_later(self, _event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        self._soon.async_schedule_call()

    async def _async_options_changed(
        self, _hass: HomeAssistant, _entry: VideoWallConfigEntry
    ) -> None:
        self._soon.async_schedule_call()

    @callback
    def _async_refresh(self) -> None:
        view, units = self._view, self._view.units
        for gone in self._following.keys() - units:
            self._following.pop(gone)()
        for new in units - self._following.keys():
            self._following[new] = new.async_add_listener(
                partial(self._async_unit_changed, new), WATCHED
            )
        wall = view.describe(self._places)
        details = {unit.unit_name: view.details(unit) for unit in units}
        if (wall, details) != (self._wall, self._details):
            self._wall, self._details = wall, details
            self._send({"wall": wall, "details": details})

    @callback
    def _async_unit_changed(self, unit: VideoWallCoordinator) -> None:
        if not self._view.may_read(unit):
            self._soon.async_schedule_call()
            return
        name, details = unit.unit_name, self._view.details(unit)
        if details != self._details[name]:
            self._details[name] = details
            self._send({"details": {name: details}})
