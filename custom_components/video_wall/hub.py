"""Ties one line's client to Home Assistant's devices and coordinators."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import re
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_MODEL, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from .const import CONF_UNIT_IDS, DOMAIN
from .coordinator import VideoWallCoordinator
from .labels import SourceLabels
from .protocol import MODELS, Device, Display
from .storage import AssumedValues

type VideoWallConfigEntry = ConfigEntry[VideoWallHub]

CONTACT_TIMEOUT = 3.0
ADDRESS = re.compile(r"[0-9a-f]{8}")


class VideoWallHub:
    """The runtime data of a config entry."""

    def __init__(self, hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
        """Build the client. The device registry remembers a chain's displays."""
        self._hass = hass
        self._entry = entry
        self._registry = dr.async_get(hass)
        self._assumed = AssumedValues(hass, entry)
        self._listeners: list[Callable[[VideoWallCoordinator], None]] = []
        self.model = MODELS[entry.data[CONF_MODEL]]
        self.labels = SourceLabels(entry.options)
        self.coordinators: dict[Device, VideoWallCoordinator] = {}
        if self.model.unit is None:
            units = [name for name in self._registered() if ADDRESS.fullmatch(name)]
        else:
            units = [str(unit_id) for unit_id in entry.data[CONF_UNIT_IDS]]
        self.wall = self.model.create_wall(
            entry.data[CONF_DEVICE], units, " ".join(entry.title.split())
        )

    def _registered(self) -> dict[str, dr.DeviceEntry]:
        """Return the entry's devices by unit name; that of a chain is empty."""
        entry_id = self._entry.entry_id
        return {
            identifier.removeprefix(entry_id).lstrip("_"): device
            for device in dr.async_entries_for_config_entry(self._registry, entry_id)
            for _, identifier in device.identifiers
        }

    async def async_start(self) -> None:
        """Register the devices, and connect in the background."""
        entry, wall = self._entry, self.wall
        devices: dict[str, Device] = {"": wall.whole} if wall.whole else {}
        devices |= wall.units
        for name, stale in self._registered().items():
            if name not in devices:
                self._registry.async_remove_device(stale.id)
        await self._assumed.async_attach(wall.units)
        for name, device in devices.items():
            self._async_add(name, device)
        wall.on_new_unit = self._async_add
        entry.async_on_unload(self._async_stop)
        entry.async_on_unload(
            self._hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_stop)
        )
        wall.start(polling=not entry.pref_disable_polling)

    async def async_wait_for_contact(self) -> None:
        """Give the devices a moment, so that set-up ends with their true state."""
        with suppress(TimeoutError):
            async with asyncio.timeout(CONTACT_TIMEOUT):
                await self.wall.first_contact()

    async def _async_stop(self, _event: Event | None = None) -> None:
        self._listeners.clear()
        await self.wall.stop()
        await self._assumed.async_flush()

    @callback
    def async_for_each_device(
        self, listener: Callable[[VideoWallCoordinator], None]
    ) -> None:
        """Call a listener for every device, now and as displays are discovered."""
        self._listeners.append(listener)
        for coordinator in self.coordinators.values():
            listener(coordinator)

    @callback
    def _async_add(self, name: str, device: Device) -> None:
        identifier = f"{self._entry.entry_id}_{name}".rstrip("_")
        self._registry.async_get_or_create(
            config_entry_id=self._entry.entry_id,
            identifiers={(DOMAIN, identifier)},
            manufacturer=self.model.manufacturer,
            model=self.model.name,
            **self._describe(name, device),
        )
        coordinator = VideoWallCoordinator(self._hass, self._entry, device, identifier)
        self.coordinators[device] = coordinator
        for listener in self._listeners:
            listener(coordinator)

    def _describe(self, name: str, device: Device) -> dict[str, Any]:
        if device.is_group:
            return {"translation_key": "chain"}
        if not isinstance(device, Display):
            if name == "1":
                return {"name": self.model.name}
            placeholders = {"model": self.model.name, "id": name}
            return {"translation_key": "unit", "translation_placeholders": placeholders}
        if device.unit_id is None:
            # Known from before. Its name stays, whatever ID it is dealt this time.
            return {}
        return {
            "translation_key": "display",
            "translation_placeholders": {"id": str(device.unit_id)},
            "serial_number": name,
            "via_device_id": self._registered()[""].id,
        }

    async def async_forget(self, device: dr.DeviceEntry) -> bool:
        """Stop looking for a display that has gone. Refuse any other device."""
        name = device.serial_number or ""
        display = self.wall.units.get(name)
        if display is None or display.available:
            return False
        await self.coordinators.pop(display).async_shutdown()
        await self.wall.forget(name)
        return True
