"""The coordinator of each device, and the hub that holds those of a line."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .const import LOGGER
from .labels import SourceLabels
from .protocol import Device, Key, Model, State, VideoWallError, Wall

type VideoWallConfigEntry = ConfigEntry[VideoWallHub]
type DeviceListener = Callable[[VideoWallCoordinator], None]


@dataclass
class VideoWallHub:
    """The runtime data of a config entry."""

    model: Model
    wall: Wall
    labels: SourceLabels
    coordinators: dict[Device, VideoWallCoordinator] = field(default_factory=dict)
    _listeners: list[DeviceListener] = field(default_factory=list)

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

    async def async_stop(self) -> None:
        """Close the line."""
        self._listeners.clear()
        await self.wall.stop()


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
        self.data = device.state
        self.calls: dict[Key[Any], Context | None] = {}
        """The context of the call that is setting each value just now."""
        device.subscribe(self._async_push)

    @callback
    def _async_push(self) -> None:
        self.async_set_updated_data(self.device.state)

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
