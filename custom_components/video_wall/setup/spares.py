"""Makes a spare take the place of a unit that is missing.

The wish is noted in the config entry, and carried out as the line is set up. So no unit
is running meanwhile, and a power cut half way only means that it is done again.
"""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_SPARES, CONF_UNIT_IDS, CONF_UNIT_NAMES, DOMAIN
from ..coordinator import LineEntry, LineHub
from ..groups.members import async_replace_member, name_of, unit_name_of
from ..protocol import InvalidRequestError, NoReplyError, VideoWallError
from ..protocol.errors import NotLoadedError, RefusedError, SpareNotRestoredError
from ..stores.places import DATA_PLACES
from ..stores.spare import async_move_to_spares

RESTORE_TIME = 90.0
"""Seconds that a caller waits for the spares' settings. They are sent in any case."""
LOOK_PERIOD = 0.2
ONE_AT_A_TIME: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_replacing")
"""An entry notes one wish, and its reload would end the checks of another."""


def wish(spares: Mapping[str, str], *, restore: bool) -> dict[str, Any]:
    """Return the entry's data for each old unit's device ID, with its spare's name."""
    return {CONF_SPARES: {"devices": dict(spares), "restore": restore}}


async def async_replace(
    hass: HomeAssistant, entry: LineEntry, spares: Mapping[str, str]
) -> None:
    """Check and replace some devices by the units of these names, and restore those."""
    async with hass.data.setdefault(ONE_AT_A_TIME, asyncio.Lock()):
        await asyncio.sleep(LOOK_PERIOD)  # For parallel calls to find their targets.
        await _async_replace(hass, entry, spares)


def _running(entry: LineEntry) -> LineHub:
    if entry.state is not ConfigEntryState.LOADED:
        raise NotLoadedError
    return entry.runtime_data


async def _async_replace(
    hass: HomeAssistant, entry: LineEntry, spares: Mapping[str, str]
) -> None:
    hub = _running(entry)
    old = [await _async_check(hub, device_id, new) for device_id, new in spares.items()]
    if _running(entry) is not hub:
        raise NotLoadedError
    data = {**entry.data, **wish(spares, restore=True)}
    if CONF_UNIT_IDS in data:
        data[CONF_UNIT_IDS] = [i for i in data[CONF_UNIT_IDS] if str(i) not in old]
    hass.config_entries.async_update_entry(entry, data=data)
    await asyncio.shield(
        hass.async_create_task(hass.config_entries.async_reload(entry.entry_id))
    )
    hub = _running(entry)
    waiting = {
        hub.wall.units[n]: hub.stores.remembered.restorers[n] for n in spares.values()
    }
    with suppress(TimeoutError):
        async with asyncio.timeout(RESTORE_TIME):
            while any(each.is_at_work for each in waiting.values()):  # noqa: ASYNC110
                await asyncio.sleep(LOOK_PERIOD)
    for unit, restorer in waiting.items():
        if error := restorer.error or (None if unit.available else NoReplyError()):
            raise SpareNotRestoredError(cause=error)


async def _async_check(hub: LineHub, device_id: str, new: str) -> str:
    """Return the unit name of a device, if a spare may replace it."""
    device = dr.async_get(hub.hass).async_get(device_id)
    entry = device and hub.hass.config_entries.async_get_entry(device.config_entry_id)
    if not (device and entry and entry.domain == DOMAIN and unit_name_of(device)):
        raise InvalidRequestError("not_a_unit")
    if entry.data[CONF_MODEL] != hub.model.key:
        raise InvalidRequestError("spare_of_other_model", other=name_of(device))
    if entry is not hub.entry:
        raise InvalidRequestError("spare_on_other_line", other=name_of(device))
    if not (new in hub.wall.units and hub.wall.units[new].available):
        raise NoReplyError
    unit = hub.wall.units.get(old := unit_name_of(device))
    if unit is not None and not unit.missing:
        try:
            with suppress(RefusedError):  # That is an answer, too.
                await unit.probe()
        except VideoWallError:
            return old
        raise InvalidRequestError("still_answers", other=name_of(device))
    return old


async def async_take_over(hass: HomeAssistant, entry: LineEntry) -> None:
    """Carry out the entry's last wish, as far as that has not been done."""
    registry, noted = dr.async_get(hass), entry.data.get(CONF_SPARES, {})
    devices = {
        new: device
        for device_id, new in noted.get("devices", {}).items()
        if (device := registry.async_get(device_id)) and unit_name_of(device) != new
    }
    if not (spares := {unit_name_of(old): new for new, old in devices.items()}):
        return
    await async_move_to_spares(hass, entry, spares, owed=noted["restore"])
    await hass.data[DATA_PLACES].async_move(entry.entry_id, spares)
    if spares.keys() & (names := entry.options.get(CONF_UNIT_NAMES, {})).keys():
        moved = {new: names[old] for old, new in spares.items() if old in names}
        rest = {unit: own for unit, own in names.items() if unit not in spares}
        options = {**entry.options, CONF_UNIT_NAMES: rest | moved}
        hass.config_entries.async_update_entry(entry, options=options)
    for new, old in devices.items():
        _async_move_device(hass, old, new)


@callback
def _async_move_device(hass: HomeAssistant, old: dr.BaseDeviceEntry, new: str) -> None:
    """Remove the spare's own device, and give its identifier to the old one."""
    devices, entities = dr.async_get(hass), er.async_get(hass)
    entry_id = old.config_entry_id
    before, after = f"{entry_id}_{unit_name_of(old)}", f"{entry_id}_{new}"
    if spare := devices.async_get_device_by_identifier((DOMAIN, after), entry_id):
        async_replace_member(hass, spare.id, old.id)
        devices.async_remove_device(spare.id)
    for entity in er.async_entries_for_config_entry(entities, entry_id):
        if (key := entity.unique_id.removeprefix(f"{before}_")) != entity.unique_id:
            entities.async_update_entity(
                entity.entity_id, new_unique_id=f"{after}_{key}"
            )
    devices.async_update_device(
        old.id,
        new_identifiers={(DOMAIN, after)},
        serial_number=new if getattr(old, "serial_number", None) else None,
        disabled_by=None,
    )
