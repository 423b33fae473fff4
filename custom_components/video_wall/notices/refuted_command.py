"""Raises a repair when a command that was inferred, not documented, proves wrong."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from ..coordinator import LineEntry
from ..protocol.lvp.inferred import refuted_codes


def _issue_id(entry: LineEntry) -> str:
    return f"refuted_command_{entry.entry_id}"


@callback
def async_clear_command_issue(hass: HomeAssistant, entry: LineEntry) -> None:
    """Delete a line's repair."""
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


@callback
def async_watch_commands(hass: HomeAssistant, entry: LineEntry) -> None:
    """Watch a line's processors. The repair stays until the line is reconfigured."""
    hub = entry.runtime_data
    processors = [] if hub.model.unit is None else list(hub.wall.units.values())

    def refuted() -> list[str]:
        return sorted({code for u in processors for code in refuted_codes(u.learnt)})

    @callback
    def report() -> None:
        if codes := refuted():
            ir.async_create_issue(
                hass,
                DOMAIN,
                _issue_id(entry),
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key="refuted_command",
                translation_placeholders={
                    "line": entry.title,
                    "commands": ", ".join(codes),
                },
            )

    if not refuted():
        async_clear_command_issue(hass, entry)
    report()
    for unit in processors:
        entry.async_on_unload(unit.subscribe(report))
