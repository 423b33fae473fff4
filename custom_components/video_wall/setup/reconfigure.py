"""What the config flow does to a line that exists already."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_DEVICE, CONF_MODEL
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_LINE, CONF_UNIT_IDS, CONF_USB_SOCKET
from ..notices.shared_adapter_name import async_clear_adapter_issue
from ..protocol import MODELS
from ..protocol.errors import UnitsMissingError
from ..stores.learnt_values import async_relearn
from . import ports
from .connection_test import async_check_line
from .spares import wish


def _title(data: Mapping[str, Any], port_name: str) -> str:
    return f"{MODELS[data[CONF_MODEL]].name} ({port_name})"


@callback
def async_default_title(hass: HomeAssistant, data: Mapping[str, Any]) -> str:
    """Return a title that names a line's model and port."""
    return _title(data, ports.async_readable_name(hass, data[CONF_DEVICE]))


@asynccontextmanager
async def async_port_released(
    hass: HomeAssistant, entry: ConfigEntry | None
) -> AsyncIterator[None]:
    """Unload a line for a while if it is running, so that its port can be tried."""
    if entry is not None:
        # An earlier try may have started a reload. Wait until that is over.
        async with entry.setup_lock:
            pass
    if entry is None or entry.state is not ConfigEntryState.LOADED:
        yield
        return
    await hass.config_entries.async_unload(entry.entry_id)
    try:
        yield
    finally:
        hass.config_entries.async_schedule_reload(entry.entry_id)


def silent_units(entry: ConfigEntry) -> dict[int, str]:
    """Return the device IDs of a line's silent processors, by their unit IDs."""
    if entry.state is not ConfigEntryState.LOADED or CONF_UNIT_IDS not in entry.data:
        return {}
    return {
        int(name): unit.device_entry.id
        for name, unit in entry.runtime_data.units.items()
        if not unit.data.available
    }


def _added(entry: ConfigEntry | None, data: Mapping[str, Any]) -> list[int]:
    """Return the unit IDs that are new to a line whose port and model stay."""
    if entry is None or any(
        entry.data[k] != data[k] for k in (CONF_DEVICE, CONF_MODEL)
    ):
        return []
    return [
        i for i in data.get(CONF_UNIT_IDS, ()) if i not in entry.data[CONF_UNIT_IDS]
    ]


async def async_check(entry: ConfigEntry | None, data: Mapping[str, Any]) -> None:
    """Try a line. A spare can be added to it while its old unit is dead."""
    try:
        await async_check_line(data)
    except UnitsMissingError as err:
        new, missing = _added(entry, data), str(err.details["units"]).split(", ")
        if not new or any(str(unit_id) in missing for unit_id in new):
            raise
        await async_check_line({**data, CONF_UNIT_IDS: new})


def spare_in(
    entry: ConfigEntry, data: Mapping[str, Any], silent: Mapping[int, str]
) -> dict[str, Any]:
    """Return more data, if one new ID has been typed in place of a silent unit's."""
    if len(added := _added(entry, data)) == 1:
        dropped = set(entry.data[CONF_UNIT_IDS]).difference(data[CONF_UNIT_IDS])
        if len(dropped) == 1 and (device_id := silent.get(dropped.pop())):
            return wish({device_id: str(added[0])}, restore=False)
    return {}


@callback
def async_update_line(
    hass: HomeAssistant, entry: ConfigEntry, data: Mapping[str, Any]
) -> None:
    """Give a line new data and reload it. A title that the user chose stays."""
    if CONF_LINE in entry.data:
        data = {**data, CONF_LINE: entry.data[CONF_LINE]}
    default_titles = (
        async_default_title(hass, entry.data),
        _title(entry.data, ports.public_name(entry.data[CONF_DEVICE])),
    )
    title = entry.title
    if title in default_titles:
        title = async_default_title(hass, data)
    async_relearn(hass, entry)
    async_clear_adapter_issue(hass, entry)
    hass.config_entries.async_update_entry(entry, title=title, data=data)
    hass.config_entries.async_schedule_reload(entry.entry_id)


async def async_hand_over_port(
    hass: HomeAssistant, giver: ConfigEntry, taker: ConfigEntry
) -> None:
    """Move a line to the port of another, which is about to leave it."""
    port = await hass.async_add_executor_job(ports.port_of_line, giver.data)
    data = {key: value for key, value in taker.data.items() if key != CONF_USB_SOCKET}
    async_update_line(
        hass, taker, data | {CONF_DEVICE: port or giver.data[CONF_DEVICE]}
    )
