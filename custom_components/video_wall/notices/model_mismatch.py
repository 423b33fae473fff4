"""Raises a repair when a running unit turns out to be another model."""

from contextlib import suppress

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import CONF_INSISTED, DOMAIN
from ..coordinator import LineEntry
from ..protocol import MODELS, Unit, VideoWallError
from ..protocol.lvp import identify


def _issue_id(entry: LineEntry, model: str) -> str:
    return f"not_{model}_{entry.entry_id}"


@callback
def async_clear_model_issues(
    hass: HomeAssistant, entry: LineEntry, keep: str | None = None
) -> None:
    """Delete a line's wrong-model repairs, except the one for the model `keep`."""
    for model in identify.LOOKALIKES:
        if model != keep:
            ir.async_delete_issue(hass, DOMAIN, _issue_id(entry, model))


@callback
def async_watch_model(hass: HomeAssistant, entry: LineEntry) -> None:
    """Watch a line's units. The repair stays until the line is reconfigured."""
    hub = entry.runtime_data
    watching = hub.model.key in identify.LOOKALIKES and not entry.data.get(
        CONF_INSISTED
    )
    async_clear_model_issues(hass, entry, keep=hub.model.key if watching else None)
    if watching:
        for name, unit in hub.wall.units.items():
            _async_watch(hass, entry, name, unit)


@callback
def _async_watch(hass: HomeAssistant, entry: LineEntry, name: str, unit: Unit) -> None:
    model, was_odd = entry.runtime_data.model, False

    async def look() -> None:
        # The state only shows that the unit gave a code which its model lacks. Read
        # the page again, to see whether another model has that code.
        with suppress(VideoWallError):
            if (found := await identify.shown_model(unit)) and found != model.key:
                ir.async_create_issue(
                    hass,
                    DOMAIN,
                    _issue_id(entry, model.key),
                    is_fixable=False,
                    is_persistent=True,
                    severity=ir.IssueSeverity.ERROR,
                    translation_key="wrong_model",
                    translation_placeholders={
                        "line": entry.title,
                        "unit": name,
                        "chosen": model.name,
                        "found": MODELS[found].name,
                    },
                )

    @callback
    def on_change() -> None:
        nonlocal was_odd
        odd = unit.available and identify.has_foreign_code(unit.state)
        if odd and not was_odd:
            entry.async_create_background_task(
                hass, look(), "identify a unit", eager_start=False
            )
        was_odd = odd

    entry.async_on_unload(unit.subscribe(on_change))
