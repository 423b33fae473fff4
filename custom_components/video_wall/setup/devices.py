"""Keeps the device registry in step with a line's units."""

from functools import partial
from itertools import count, takewhile
import re
from typing import Any

from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..const import CONF_LINE, CONF_UNIT_IDS, DOMAIN
from ..coordinator import VideoWallConfigEntry, VideoWallCoordinator
from ..protocol import MODELS, Device, Display

ADDRESS = re.compile(r"[0-9a-f]{8}")


def _registered(
    hass: HomeAssistant, entry: VideoWallConfigEntry
) -> dict[str, dr.DeviceEntry]:
    """Return the entry's devices by unit name; that of a whole line is empty."""
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return {
        identifier.removeprefix(entry.entry_id).lstrip("_"): device
        for device in devices
        for _, identifier in device.identifiers
    }


@callback
def async_known_units(hass: HomeAssistant, entry: VideoWallConfigEntry) -> list[str]:
    """Return the names of a line's units. The registry remembers a chain's."""
    if MODELS[entry.data[CONF_MODEL]].unit is None:
        return [name for name in _registered(hass, entry) if ADDRESS.fullmatch(name)]
    return [str(unit_id) for unit_id in entry.data[CONF_UNIT_IDS]]


@callback
def async_unit_device_names(
    hass: HomeAssistant, entry: VideoWallConfigEntry
) -> dict[str, str]:
    """Return what the user calls each unit, by its ID or address."""
    return {
        name: device.name_by_user or device.name or name
        for name, device in _registered(hass, entry).items()
        if name
    }


@callback
def async_add_devices(hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
    """Give each device a registry entry and a coordinator, now and as it is found."""
    wall = entry.runtime_data.wall
    devices: dict[str, Device] = {"": wall.whole} if wall.whole else {}
    devices |= wall.units
    for name, stale in _registered(hass, entry).items():
        if name not in devices:
            dr.async_get(hass).async_remove_device(stale.id)
    for name, device in devices.items():
        _async_add(hass, entry, name, device)
    wall.on_new_unit = partial(_async_add, hass, entry)


@callback
def _async_add(
    hass: HomeAssistant, entry: VideoWallConfigEntry, name: str, device: Device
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
    hass: HomeAssistant, entry: VideoWallConfigEntry, name: str, device: Device
) -> dict[str, Any]:
    """Return what a new device needs. A known one keeps its name, whatever its ID."""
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
def _async_line_number(hass: HomeAssistant, entry: VideoWallConfigEntry) -> int | None:
    """Return the number that tells a line from earlier ones of its model, if any."""
    if CONF_LINE not in entry.data:
        lines = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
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


async def async_forget(entry: VideoWallConfigEntry, device: dr.DeviceEntry) -> bool:
    """Stop looking for a display that has gone. Refuse any other device."""
    hub, name = entry.runtime_data, device.serial_number or ""
    display = hub.wall.units.get(name)
    if display is None or display.available:
        return False
    await hub.coordinators.pop(display).async_shutdown()
    await hub.wall.forget(name)
    return True
