"""Keeps a line that is stored under a by-id name off another line's adapter.

The name is checked before every opening of the port. While it means one adapter, the
line notes that adapter's USB socket. Once another adapter claims the name, a repair
says so, and the line opens only the noted socket, or nothing if it has none.
"""

import os

from homeassistant.components import usb
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import CONF_USB_SOCKET, DOMAIN
from ..coordinator import LineEntry
from ..groups.members import async_lines
from ..helpers.usb_adapters import Adapter, find_adapter, is_by_id, is_by_path
from ..protocol.errors import CannotOpenError


def _issue_id(entry: LineEntry) -> str:
    return f"shared_adapter_name_{entry.entry_id}"


@callback
def async_clear_adapter_issue(hass: HomeAssistant, entry: LineEntry) -> None:
    """Delete a line's repair."""
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


@callback
def async_watch_adapter(hass: HomeAssistant, entry: LineEntry) -> None:
    """Check a by-id name before each opening, and whenever an adapter comes or goes."""
    if not is_by_id(entry.data[CONF_DEVICE]):
        return

    async def resolve(name: str) -> str:
        if (port := await _async_safe_port(hass, entry, name)) is None:
            raise CannotOpenError(cause="two USB adapters share its name")
        return port

    @callback
    def on_usb_change(_added: object, _removed: object) -> None:
        check = _async_safe_port(hass, entry, entry.data[CONF_DEVICE])
        entry.async_create_task(hass, check, "check the adapter's name")

    entry.runtime_data.wall.line.resolve_url = resolve
    entry.async_on_unload(usb.async_register_port_event_callback(hass, on_usb_change))


async def _async_safe_port(
    hass: HomeAssistant, entry: LineEntry, name: str
) -> str | None:
    """Return the path that leads to the line's own adapter, or None if in doubt."""
    socket: str | None = entry.data.get(CONF_USB_SOCKET)
    sockets_of_others = [
        other.data[CONF_DEVICE]
        for other in async_lines(hass)
        if is_by_path(other.data[CONF_DEVICE])
    ]

    def look() -> tuple[Adapter | None, bool]:
        """Return the adapter that has the name, and whether it may be the wrong one."""
        if (adapter := find_adapter(name)) is None:
            return None, False
        taken = adapter.device in map(os.path.realpath, sockets_of_others)
        return adapter, adapter.has_twin or (adapter.anonymous and taken)

    adapter, shared = await hass.async_add_executor_job(look)
    if entry.data[CONF_DEVICE] != name:
        return None  # The line has just been reconfigured, and is about to reload.
    if shared:
        _async_raise_issue(hass, entry)
    elif socket and adapter and adapter.by_path == socket:
        async_clear_adapter_issue(hass, entry)
    # The repair outlasts the second adapter: the one that is left may be the wrong one.
    if ir.async_get(hass).async_get_issue(DOMAIN, _issue_id(entry)):
        return None if socket in sockets_of_others else socket
    if adapter is None or adapter.by_path is None:
        return name
    hass.config_entries.async_update_entry(
        entry, data={**entry.data, CONF_USB_SOCKET: adapter.by_path}
    )
    return adapter.by_path


@callback
def _async_raise_issue(hass: HomeAssistant, entry: LineEntry) -> None:
    ir.async_create_issue(
        hass,
        DOMAIN,
        _issue_id(entry),
        is_fixable=False,
        is_persistent=True,
        severity=ir.IssueSeverity.ERROR,
        translation_key="shared_adapter_name",
        translation_placeholders={"line": entry.title},
    )
