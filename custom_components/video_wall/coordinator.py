"""The coordinator of each device, and the hub that holds those of a config entry."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import suppress
from typing import Any, cast, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from .const import DOMAIN, LOGGER
from .protocol import (
    Call,
    Device,
    Model,
    NoReplyError,
    Screen,
    State,
    VideoWallError,
    Wall,
)
from .protocol.light.fade import Calls
from .protocol.requests.dispatcher import Dispatcher
from .protocol.requests.request import Request
from .protocol.wall.restorer import Restorer
from .sources.labels import SourceLabels
from .stores.line import LineStores
from .stores.presets import Presets

SELF_TESTS: HassKey[dict[str, dict[str, Any]]] = HassKey(f"{DOMAIN}_self_tests")
"""The last report of each entry. It outlives a reload."""
SIGNAL_UNITS: SignalType[Hub] = SignalType(f"{DOMAIN}_units")
"""Sent when a hub has gained or lost a unit, or its inputs have new names."""
START_UP_TIME = 10.0
"""Seconds after a start in which a fault is no problem yet: a bridge may still be
holding the last connection, and the network may still be coming up."""

type VideoWallConfigEntry = ConfigEntry[Hub]
type LineEntry = ConfigEntry[LineHub]
type DeviceListener = Callable[[VideoWallCoordinator], None]
type LineWork = Callable[[Calls], Awaitable[None]]
"""Does a command's part on one line."""


def request_on(line: Dispatcher, context: Context | None) -> Request:
    """Return the request for a call. Those of one scene or area share a context."""
    return line.call(context and context.id, context).request


class Hub(ABC):
    """The runtime data of a config entry: what a line and a group have in common."""

    labels: SourceLabels

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry[Any], presets: Presets
    ) -> None:
        """Start without devices."""
        self.hass = hass
        self.entry = entry
        self.presets = presets
        self.coordinators: dict[Device, VideoWallCoordinator] = {}
        """Those of the entry's own devices. The first stands for all of it."""
        self._listeners: list[DeviceListener] = []
        presets.devices = lambda: [
            "",
            *(c.unit_name for c in self.coordinators.values()),
        ]

    @property
    def main(self) -> VideoWallCoordinator:
        """The whole line, the lone processor or the group."""
        return next(iter(self.coordinators.values()))

    @property
    @abstractmethod
    def line(self) -> LineHub:
        """The entry as a line, for what only a line can do. A group raises."""

    @property
    @abstractmethod
    def lines(self) -> Collection[LineHub]:
        """The loaded lines that its units are on."""

    @property
    @abstractmethod
    def units(self) -> Mapping[str, VideoWallCoordinator]:
        """Its units that are in service, by the keys under which presets hold them."""

    @property
    def screens(self) -> dict[str, Screen]:
        """The client's side of `units`."""
        return {key: cast(Screen, unit.device) for key, unit in self.units.items()}

    @property
    def keys(self) -> Collection[str]:
        """The keys of `units`, and of any whose line is not loaded just now."""
        return self.units.keys()

    @property
    def names(self) -> dict[str, str]:
        """What the user calls the unit behind each of `keys`."""
        return {key: unit.device_name for key, unit in self.units.items()}

    @property
    def setup_lost(self) -> list[str]:
        """The names of the units whose set-up is lost."""
        return [unit.device_name for unit in self.units.values() if unit.restorer.lost]

    @abstractmethod
    def is_given_up(self, key: str) -> bool:
        """Return whether a silent unit is missing, and not merely unread so far."""

    @callback
    def async_for_each_device(self, listener: DeviceListener) -> None:
        """Call a listener for every device, now and as displays are discovered."""
        self._listeners.append(listener)
        for coordinator in self.coordinators.values():
            listener(coordinator)

    @callback
    def async_add(self, coordinator: VideoWallCoordinator) -> None:
        """Take in one more device."""
        self.coordinators[coordinator.device] = coordinator
        for listener in self._listeners:
            listener(coordinator)
        self.async_announce_units()

    @callback
    def async_announce_units(self) -> None:
        """Tell the presets, the groups and the cards to look at `units` again."""
        async_dispatcher_send(self.hass, SIGNAL_UNITS, self)

    @abstractmethod
    async def async_run(
        self, calls: Calls, work: LineWork, context: Context | None
    ) -> None:
        """Carry out a command on each line that it has calls for."""

    @abstractmethod
    async def async_stop(self) -> None:
        """Let go of the units, and write the files."""


class LineHub(Hub):
    """One port and its devices."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry[Any],
        model: Model,
        wall: Wall,
        stores: LineStores,
    ) -> None:
        """Take a wall whose stores are loaded."""
        super().__init__(hass, entry, stores.presets)
        self.model = model
        self.wall = wall
        self.stores = stores
        self.labels = SourceLabels(entry.options)
        self._trusted_from = hass.loop.time() + START_UP_TIME
        self.async_for_each_device(self._async_attach)

    @callback
    def _async_attach(self, added: VideoWallCoordinator) -> None:
        name, device = added.unit_name, added.device
        self.stores.kept.async_attach(name, device)
        if isinstance(device, Screen):
            self.stores.remembered.async_attach(name, device, self.wall.units)

    @property
    @override
    def line(self) -> LineHub:
        return self

    @property
    @override
    def lines(self) -> Collection[LineHub]:
        return [self]

    @property
    @override
    def units(self) -> dict[str, VideoWallCoordinator]:
        units, known = self.wall.units.items(), self.coordinators
        return {name: known[unit] for name, unit in units if unit in known}

    @property
    def is_down(self) -> bool:
        """Whether nothing answers, although there has been time to."""
        is_trusted = self.hass.loop.time() >= self._trusted_from
        is_in_use = bool(self.wall.units or not self.wall.left_out)
        return is_trusted and is_in_use and self.wall.line.up is False

    @override
    def is_given_up(self, key: str) -> bool:
        is_trusted = self.hass.loop.time() >= self._trusted_from
        return self.is_down or (is_trusted and self.wall.units[key].missing)

    @callback
    def async_update_labels(self, options: Mapping[str, Any]) -> None:
        """Show new input names on every entity, without a reload."""
        self.labels = SourceLabels(options)
        for coordinator in self.coordinators.values():
            coordinator.labels = SourceLabels(options, coordinator.unit_name)
            coordinator.async_update_listeners()
        self.async_announce_units()

    def call(self, context: Context | None) -> Call:
        """Begin a call to the line."""
        return Call(request_on(self.wall.requests, context))

    @override
    async def async_run(
        self, calls: Calls, work: LineWork, context: Context | None
    ) -> None:
        if not calls:
            raise NoReplyError
        await work(calls)

    @override
    async def async_stop(self) -> None:
        """End the requests, close the port and write the files."""
        self._listeners.clear()
        await self.wall.stop()
        self.presets.is_closed = True
        await self.stores.async_flush()


class VideoWallCoordinator(DataUpdateCoordinator[State]):
    """Passes a device's state on to its entities.

    It has no interval of its own: the units of a line share one wire, so the client
    schedules their polls together. A listener's context is the keys that it needs.
    """

    config_entry: VideoWallConfigEntry

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry[Any],
        device: Device,
        identifier: str,
    ) -> None:
        """Follow a device."""
        super().__init__(
            hass, LOGGER, config_entry=entry, name=identifier, always_update=False
        )
        self.hub: Hub = entry.runtime_data
        self.device = device
        self.identifier = identifier
        self.unit_name = identifier.removeprefix(entry.entry_id).lstrip("_")
        """A unit's ID or address. Empty for the whole line, or a group."""
        self.labels = SourceLabels(entry.options, self.unit_name)
        self.data = device.state
        self.cause: Context | None = None
        """While a change is passed on, the context of the request that has made it."""
        device.subscribe(self._async_push)

    @property
    def device_entry(self) -> dr.DeviceEntry | None:
        """The device in the registry."""
        return dr.async_get(self.hass).async_get_device_by_identifier(
            (DOMAIN, self.identifier), self.config_entry.entry_id
        )

    @property
    def restorer(self) -> Restorer:
        """What remembers a unit's settings."""
        return self.hub.line.stores.remembered.restorers[self.unit_name]

    @property
    def player_id(self) -> str | None:
        """The entity ID of the device's media player."""
        return er.async_get(self.hass).async_get_entity_id(
            Platform.MEDIA_PLAYER, DOMAIN, f"{self.identifier}_screen"
        )

    @property
    def device_name(self) -> str:
        """What the user calls the device."""
        device = self.device_entry
        return (device and (device.name_by_user or device.name)) or self.identifier

    @callback
    def _async_push(self) -> None:
        # Not async_set_updated_data, whose debug line for each change says nothing.
        self.data, self.last_update_success = self.device.state, True
        caller = self.device.cause.caller if self.device.cause else None
        self.cause = caller if isinstance(caller, Context) else None
        self.async_update_listeners()
        self.cause = None

    @override
    async def _async_update_data(self) -> State:
        # The client decides on availability, and logs an outage once for its line.
        with suppress(VideoWallError):
            await self.device.refresh()
        return self.device.state

    @callback
    @override
    def async_add_listener(
        self, update_callback: CALLBACK_TYPE, context: Any = None
    ) -> Callable[[], None]:
        remove_listener = super().async_add_listener(update_callback, context)
        unwatch = self.device.watch(context or ())

        @callback
        def remove() -> None:
            unwatch()
            remove_listener()

        return remove
