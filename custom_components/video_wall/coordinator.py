"""The coordinator of each device, and the hub that holds those of a line."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN, LOGGER
from .protocol import Call, Device, Model, Screen, State, VideoWallError, Wall
from .sources.labels import SourceLabels
from .stores.line import LineStores
from .stores.presets import Presets

SELF_TESTS: HassKey[dict[str, dict[str, Any]]] = HassKey(f"{DOMAIN}_self_tests")
"""The last report of each entry. It outlives a reload."""

type VideoWallConfigEntry = ConfigEntry[VideoWallHub]
type DeviceListener = Callable[[VideoWallCoordinator], None]


@dataclass(eq=False)
class VideoWallHub:
    """The runtime data of a config entry."""

    model: Model
    wall: Wall
    labels: SourceLabels
    stores: LineStores
    coordinators: dict[Device, VideoWallCoordinator] = field(default_factory=dict)
    _listeners: list[DeviceListener] = field(default_factory=list)

    @property
    def presets(self) -> Presets:
        """The line's presets."""
        return self.stores.presets

    @property
    def screens(self) -> dict[str, Screen]:
        """The units, by their IDs or addresses."""
        return {
            n: unit for n, unit in self.wall.units.items() if isinstance(unit, Screen)
        }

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

    @callback
    def async_update_labels(self, options: Mapping[str, Any]) -> None:
        """Show new input names on every entity, without a reload."""
        self.labels = SourceLabels(options)
        for coordinator in self.coordinators.values():
            coordinator.labels = SourceLabels(options, coordinator.unit_name)
            coordinator.async_update_listeners()

    def call(self, context: Context | None) -> Call:
        """Begin a call to the line. Those of one scene or area share a context."""
        return self.wall.requests.call(context and context.id, context)

    async def async_stop(self) -> None:
        """End the requests, close the port and write the files."""
        self._listeners.clear()
        await self.wall.stop()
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
        entry: VideoWallConfigEntry,
        device: Device,
        identifier: str,
    ) -> None:
        """Follow a device."""
        super().__init__(
            hass, LOGGER, config_entry=entry, name=identifier, always_update=False
        )
        self.device = device
        self.identifier = identifier
        self.unit_name = identifier.removeprefix(entry.entry_id).lstrip("_")
        """A unit's ID or address. Empty for the whole line."""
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
