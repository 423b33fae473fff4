"""Keeps the device registry in step with a line's units."""

from functools import partial
from itertools import count, takewhile
import re
from typing import Any

from homeassistant.const import CONF_MODEL
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import CONF_LINE, CONF_UNIT_IDS, DOMAIN
from ..coordinator import LineEntry, VideoWallCoordinator
from ..groups.members import async_lines, async_replace_member, name_of, unit_name_of
from ..protocol import MODELS, Device, Display

ADDRESS = re.compile(r"[0-9a-f]{8}")
LINE_ENTITIES = ("problem", "preset", "after_outage")
"""The keys of those that are on the whole line, or else on a lone processor."""


def _registered(hass: HomeAssistant, entry: LineEntry) -> dict[str, dr.DeviceEntry]:
    """Return the entry's devices by ID or address, and the whole line's under ""."""
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return {unit_name_of(device): device for device in devices}


@callback
def async_known_units(hass: HomeAssistant, entry: LineEntry) -> list[str]:
    """Return the IDs of a line's processors, or the addresses of its known displays."""
    if MODELS[entry.data[CONF_MODEL]].unit is None:
        return [name for name in _registered(hass, entry) if ADDRESS.fullmatch(name)]
    return [str(unit_id) for unit_id in entry.data[CONF_UNIT_IDS]]


@callback
def async_unit_device_names(hass: HomeAssistant, entry: LineEntry) -> dict[str, str]:
    """Return what the user calls each unit, by its ID or address."""
    return {
        name: name_of(device)
        for name, device in _registered(hass, entry).items()
        if name
    }


@callback
def async_add_devices(hass: HomeAssistant, entry: LineEntry) -> None:
    """Give each device a registry entry and a coordinator, now and as it is found."""
    wall = entry.runtime_data.wall
    devices: dict[str, Device] = {"": wall.whole} if wall.whole else {}
    devices |= wall.units
    for name, device in devices.items():
        _async_add(hass, entry, name, device)
    _async_move_line_entities(hass, entry)
    for name, stale in _registered(hass, entry).items():
        if name not in devices:
            if not name and (last := entry.runtime_data.main.device_entry):
                async_replace_member(hass, stale.id, last.id)
            dr.async_get(hass).async_remove_device(stale.id)
    wall.on_new_unit = partial(_async_add, hass, entry)
    _async_leave_out_disabled(hass, entry)


@callback
def _async_move_line_entities(hass: HomeAssistant, entry: LineEntry) -> None:
    """Keep the line's own entities when it gains or loses its device for the whole."""
    registry, main = er.async_get(hass), entry.runtime_data.main
    for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
        key = entity.translation_key
        unique_id = f"{main.identifier}_{key}"
        is_taken = registry.async_get_entity_id(entity.domain, DOMAIN, unique_id)
        if key in LINE_ENTITIES and not is_taken and (device := main.device_entry):
            registry.async_update_entity(
                entity.entity_id, new_unique_id=unique_id, device_id=device.id
            )


@callback
def _async_leave_out_disabled(hass: HomeAssistant, entry: LineEntry) -> None:
    """Take disabled units out of service, and reload the line when that set changes.

    They keep their coordinators, so that their entities and presets stay registered.
    """

    def disabled_units() -> set[str]:
        devices = _registered(hass, entry).items()
        return {name for name, device in devices if name and device.disabled}

    left_out = disabled_units()
    for name in left_out:
        entry.runtime_data.wall.leave_out(name)

    @callback
    def may_change_them(data: dr.EventDeviceRegistryUpdatedData) -> bool:
        if data["action"] == "update":
            return "disabled_by" in data["changes"]
        return data["action"] == "remove"

    @callback
    def on_registry_change(_event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        nonlocal left_out
        if (disabled := disabled_units()) != left_out:
            left_out = disabled
            hass.config_entries.async_schedule_reload(entry.entry_id)

    entry.async_on_unload(
        hass.bus.async_listen(
            dr.EVENT_DEVICE_REGISTRY_UPDATED, on_registry_change, may_change_them
        )
    )


@callback
def _async_add(
    hass: HomeAssistant, entry: LineEntry, name: str, device: Device
) -> None:
    hub = entry.runtime_data
    identifier = f"{entry.entry_id}_{name}".rstrip("_")
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, identifier)},
        manufacturer=hub.model.manufacturer,
        model=hub.model.name,
        **_describe(hass, entry, name, device),
    )
    hub.async_add(VideoWallCoordinator(hass, entry, device, identifier))


def _describe(
    hass: HomeAssistant, entry: LineEntry, name: str, device: Device
) -> dict[str, Any]:
    """Return a new device's name. A known display keeps its own if its ID changes."""
    model, registry = entry.runtime_data.model, dr.async_get(hass)

    def find(suffix: str) -> dr.DeviceEntry | None:
        identifier = f"{entry.entry_id}_{suffix}".rstrip("_")
        return registry.async_get_device_by_identifier(
            (DOMAIN, identifier), entry.entry_id
        )

    if (known := find(name)) and known.model == model.name:
        return {}
    info: dict[str, Any] = {}
    placeholders = {"model": model.name, "id": name}
    if device.is_group:
        key = "chain" if model.unit is None else "cascade"
    elif isinstance(device, Display):
        key, placeholders["id"] = "display", str(device.unit_id)
        whole = find("")
        info = {"serial_number": name, "via_device_id": whole and whole.id}
    else:
        key = "first_unit" if name in ("0", "1") else "unit"
    if line := _async_line_number(hass, entry):
        key, placeholders["line"] = f"{key}_on_line", str(line)
    elif key == "first_unit":
        return {"name": model.name}
    return info | {"translation_key": key, "translation_placeholders": placeholders}


@callback
def _async_line_number(hass: HomeAssistant, entry: LineEntry) -> int | None:
    """Return the number that tells a line from earlier ones of its model, if any."""
    if CONF_LINE not in entry.data:
        lines = async_lines(hass)
        if not any(
            other.data[CONF_MODEL] == entry.data[CONF_MODEL]
            for other in takewhile(lambda other: other is not entry, lines)
        ):
            return None
        taken = {other.data.get(CONF_LINE) for other in lines}
        free = next(number for number in count(2) if number not in taken)
        hass.config_entries.async_update_entry(
            entry, data={**entry.data, CONF_LINE: free}
        )
    return int(entry.data[CONF_LINE])


async def async_forget(entry: LineEntry, device: dr.DeviceEntry) -> bool:
    """Return whether a device may be deleted: only a lost or a disabled display."""
    hub, name = entry.runtime_data, device.serial_number or ""
    if name in hub.wall.left_out:
        return True  # Its deletion reloads the line.
    display = hub.wall.units.get(name)
    if display is None or display.available:
        return False
    await hub.coordinators.pop(display).async_shutdown()
    await hub.wall.forget(name)
    hub.async_announce_units()
    return True
