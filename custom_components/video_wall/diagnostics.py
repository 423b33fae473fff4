"""Diagnostics: decoded state, line statistics and the latest frames."""

from typing import Any

from homeassistant.components.diagnostics import REDACTED, async_redact_data
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from .coordinator import SELF_TESTS, LineEntry
from .groups.members import is_group
from .protocol import backup, keys

TO_REDACT = {
    CONF_DEVICE,
    keys.IP_ADDRESS.name,
    keys.SUBNET_MASK.name,
    keys.GATEWAY.name,
}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: LineEntry
) -> dict[str, Any]:
    """Return what a report about a line or a group needs."""
    if is_group(entry):
        hub = entry.runtime_data
        return {
            "data": dict(entry.data),
            "options": dict(entry.options),
            "units": {key: key in hub.units for key in hub.keys},
            "state": backup.dump(hub.main.data.values),
        }
    wall = entry.runtime_data.wall
    line, stats = wall.line, wall.line.stats
    scheme, is_url, _ = entry.data[CONF_DEVICE].partition("://")
    report = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "line": {
            "transport": scheme if is_url else "serial",
            "open": line.is_open,
            "answering": line.up,
            "echoes": line.echoes,
            "overlaps": line.overlaps,
            "opens": stats.opens,
            "bytes_received": stats.bytes_received,
            "timeouts": stats.timeouts,
            "spoiled": stats.spoiled,
            "frames": dict(stats.frames),
        },
        "learnt": wall.learnt,
        "units": {
            name: {
                "available": unit.available,
                "misses": unit.misses,
                "lacking": sorted(map(str, unit.state.lacking)),
                "assumed": sorted(map(str, unit.assumed)),
                "state": backup.dump(unit.state.values),
            }
            for name, unit in wall.units.items()
        },
        "self_test": hass.data.get(SELF_TESTS, {}).get(entry.entry_id),
        "frames": [
            {
                "time": dt_util.utc_from_timestamp(time).isoformat(
                    timespec="milliseconds"
                ),
                "direction": direction,
                "bytes": REDACTED if frame is None else frame.hex(" ").upper(),
            }
            for time, direction, frame in stats.trace
        ],
    }
    return async_redact_data(report, TO_REDACT)
