"""Finds the units behind a group's members, whether or not their lines are loaded."""

from collections.abc import Iterable
from dataclasses import dataclass
import re
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..const import CONF_MEMBERS, DOMAIN
from ..coordinator import LineEntry, LineHub, VideoWallCoordinator


def is_group(entry: ConfigEntry[Any]) -> bool:
    """Return whether one of the integration's entries is a group, and not a line."""
    return CONF_MEMBERS in entry.data


@callback
def async_lines(hass: HomeAssistant) -> list[LineEntry]:
    """Return the entries that have a port."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return [entry for entry in entries if not is_group(entry)]


def unit_name_of(device: dr.BaseDeviceEntry) -> str:
    """Return a device's unit ID or address. That of a whole line is empty."""
    ours = (name for domain, name in device.identifiers if domain == DOMAIN)
    return next(ours, "").removeprefix(device.config_entry_id).lstrip("_")


def name_of(device: dr.BaseDeviceEntry) -> str:
    """Return what the user calls a device."""
    return device.name_by_user or device.name or device.id


def numbers_in_name(device: dr.BaseDeviceEntry) -> list[int]:
    """Return what to sort units by. A device's name keeps the ID that it first had."""
    return [int(number) for number in re.findall(r"\d+", device.name or "")]


@dataclass(frozen=True)
class Member:
    """One unit of a group."""

    name: str
    whole_line: str | None
    """The name of the whole line, if that is a member."""
    line: LineHub | None
    unit: VideoWallCoordinator | None
    """None while its line is not loaded."""


@callback
def async_find_units(
    hass: HomeAssistant, device_ids: Iterable[str]
) -> dict[str, Member]:
    """Return the units by their device IDs, without the deleted and the disabled."""
    registry, found = dr.async_get(hass), dict[str, Member]()
    lines = {entry.entry_id: entry for entry in async_lines(hass)}
    named = filter(None, map(registry.async_get, device_ids))
    for member in sorted(named, key=lambda device: bool(unit_name_of(device))):
        entry = lines.get(member.config_entry_id)
        if entry is None or entry.disabled_by:
            continue
        line = entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
        units = line.units if line else {}
        whole = None if unit_name_of(member) else name_of(member)
        on_line = dr.async_entries_for_config_entry(registry, entry.entry_id)
        for device in on_line if whole else [member]:
            name = unit_name_of(device)
            if name and not device.disabled and (line is None or name in units):
                unit = Member(name_of(device), whole, line, units.get(name))
                found.setdefault(device.id, unit)
    return found


@callback
def async_fault_in(
    hass: HomeAssistant, device_ids: list[str]
) -> tuple[str, str] | None:
    """Return the form's error for some members, and the name of the device at fault."""
    if not device_ids:
        return "no_members", ""
    for device_id in device_ids:
        if (device := dr.async_get(hass).async_get(device_id)) is None:
            return "unknown_member", ""
        entry = hass.config_entries.async_get_entry(device.config_entry_id)
        if entry is None or entry.domain != DOMAIN:
            return "foreign_member", name_of(device)
        if is_group(entry):
            return "nested_group", name_of(device)
    return None


@callback
def async_replace_member(hass: HomeAssistant, old_id: str, new_id: str) -> None:
    """Have each group hold another device, in place of one that is about to go."""
    for group in filter(is_group, hass.config_entries.async_entries(DOMAIN)):
        members = (new_id if m == old_id else m for m in group.data[CONF_MEMBERS])
        data = {**group.data, CONF_MEMBERS: list(dict.fromkeys(members))}
        hass.config_entries.async_update_entry(group, data=data)
