"""Raises a repair while a line's bridge is in telnet mode."""

from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_track_time_interval

from ..const import DOMAIN
from ..coordinator import LineEntry
from ..protocol.link.telnet import GREETING_TIME

INTERVAL = timedelta(seconds=5)


@callback
def async_watch_bridge_mode(hass: HomeAssistant, entry: LineEntry) -> None:
    """Go by the greeting of the latest connection, until the entry is unloaded."""
    line = entry.runtime_data.wall.line
    if not line.is_raw_tcp:
        return
    issue_id = f"telnet_mode_{entry.entry_id}"

    @callback
    def clear() -> None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)

    @callback
    def judge(_now: datetime) -> None:
        if line.greeting.is_telnet:
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.ERROR,
                translation_key="telnet_mode",
                translation_placeholders={"line": entry.title},
            )
        elif (
            line.is_open and hass.loop.time() > line.watchdog.opened_at + GREETING_TIME
        ):
            clear()

    entry.async_on_unload(clear)
    entry.async_on_unload(
        async_track_time_interval(hass, judge, INTERVAL, cancel_on_shutdown=True)
    )
