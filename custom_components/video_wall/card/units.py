"""The units of a line or group, in the order in which the card shows them."""

from dataclasses import dataclass
from typing import cast

from homeassistant.const import CONF_MODEL
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN
from ..coordinator import Hub, LineEntry, VideoWallCoordinator
from ..groups.members import is_group, name_of, numbers_in_name, unit_name_of
from ..protocol import MODELS, Screen
from ..protocol.lvp.cascade import place_of


@dataclass(frozen=True)
class Unit:
    """A processor or a display."""

    key: str
    """What its hub, and so its presets and the card, call it."""
    address: str
    """What its line calls it."""
    name: str
    line: LineEntry
    coordinator: VideoWallCoordinator | None
    """None for a group's member whose line is not loaded."""

    @property
    def identifier(self) -> str:
        """That of its device."""
        return f"{self.line.entry_id}_{self.address}"


def kind_of(line: LineEntry) -> str:
    """Return what a line's units are."""
    return "displays" if MODELS[line.data[CONF_MODEL]].unit is None else "processors"


def units_of(hub: Hub) -> list[Unit]:
    """Return a hub's units, line by line and with the processors first."""
    registry, loaded = dr.async_get(hub.hass), hub.units
    entries = hub.hass.config_entries
    found: list[tuple[tuple[bool, str, list[int]], Unit]] = []
    for key in hub.keys:
        if is_group(hub.entry):
            device = registry.async_get(key)
        else:
            device = loaded[key].device_entry
        if device and (line := entries.async_get_entry(device.config_entry_id)):
            unit = Unit(
                key, unit_name_of(device), name_of(device), line, loaded.get(key)
            )
            is_display = kind_of(line) == "displays"
            if unit.coordinator and not is_display:
                numbers = [place_of(cast(Screen, unit.coordinator.device))]
            else:
                numbers = numbers_in_name(device)
            found.append(((is_display, line.entry_id, numbers), unit))
    return [unit for _, unit in sorted(found, key=lambda pair: pair[0])]


def line_name(hub: Hub, line: LineEntry) -> str:
    """Return what the user calls a whole line. A lone processor has no such name."""
    device = dr.async_get(hub.hass).async_get_device_by_identifier(
        (DOMAIN, line.entry_id), line.entry_id
    )
    return name_of(device) if device else ""
