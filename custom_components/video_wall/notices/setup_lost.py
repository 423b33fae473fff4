"""Raises a repair for a unit that has turned up with another set-up."""

from collections.abc import Collection
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from ..coordinator import LineEntry, VideoWallCoordinator
from ..helpers.wording import as_code, local_text, setting_name, value_text
from ..protocol import backup

SETUP_LOST = "setup_lost"
MOST_LISTED = 12


@callback
def async_clear_setup_issues(
    hass: HomeAssistant, entry: ConfigEntry[Any], keep: Collection[str] = ()
) -> None:
    """Delete a line's repairs, but those of the units to `keep`."""
    for issue in list(ir.async_get(hass).issues.values()):
        data = issue.data or {}
        is_ours = (issue.domain, data.get("entry_id")) == (DOMAIN, entry.entry_id)
        if is_ours and "unit" in data and data["unit"] not in keep:
            ir.async_delete_issue(hass, DOMAIN, issue.issue_id)


@callback
def async_watch_setups(hass: HomeAssistant, entry: LineEntry) -> None:
    """Have a repair for each unit while its set-up is lost."""
    hub = entry.runtime_data

    @callback
    def review(name: str) -> None:
        issue_id = f"{SETUP_LOST}_{entry.entry_id}_{name}"
        if (unit := hub.units.get(name)) is None or not unit.restorer.lost:
            ir.async_delete_issue(hass, DOMAIN, issue_id)
            return
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            data={"entry_id": entry.entry_id, "unit": name},
            is_fixable=True,
            severity=ir.IssueSeverity.ERROR,
            translation_key=SETUP_LOST,
            translation_placeholders=describe(unit),
        )

    hub.stores.remembered.on_change = review
    async_clear_setup_issues(hass, entry, keep=hub.units)
    for name in hub.units:
        review(name)


def describe(unit: VideoWallCoordinator) -> dict[str, str]:
    """Return the texts for a unit's repair: its name, and a list of what differs."""
    hass, memory = unit.hass, unit.restorer.memory
    before = backup.dump(memory.values)
    lines = [
        local_text(
            hass,
            "common.setting_was",
            {
                "setting": setting_name(hass, key),
                "before": value_text(hass, key, before[key]),
                "value": value_text(hass, key, value),
            },
        )
        for key, value in backup.dump(memory.lost).items()
    ]
    if (more := len(lines) - MOST_LISTED) > 0:
        lines[MOST_LISTED:] = [f"\N{HORIZONTAL ELLIPSIS} (+{more})"]
    return {
        "device": unit.device_name,
        "name": as_code(unit.device_name),
        "differences": "\n".join(f"- {line}" for line in lines),
    }
