"""Keeps what is learnt of a link and its units, and reports a refuted command."""

from datetime import timedelta
from functools import partial
from typing import Any

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..coordinator import VideoWallConfigEntry
from ..protocol.lvp.inferred import refuted_codes

STORAGE_VERSION = 1
INTERVAL = timedelta(minutes=1)
"""Between looks for a new verdict, so that a power cut does not lose it."""
RELEARN: HassKey[set[str]] = HassKey(f"{DOMAIN}_relearn")

type Record = dict[str, Any]


def _store(hass: HomeAssistant, entry: VideoWallConfigEntry) -> Store[Record]:
    return Store(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}.learnt")


def _issue_id(entry: VideoWallConfigEntry) -> str:
    return f"refuted_command_{entry.entry_id}"


def _verdicts(record: Record) -> Record:
    """Return a record without the round trip, which changes all the time."""
    return record | {"link": record["link"] | {"round_trip_ms": None}}


async def async_keep(hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
    """Give a line what it learnt before, and store what it learns until it unloads."""
    wall, store = entry.runtime_data.wall, _store(hass, entry)
    if entry.entry_id in hass.data.get(RELEARN, ()):
        await async_forget(hass, entry)
    elif stored := await store.async_load():
        wall.recall(stored)
    saved = wall.learnt

    async def save(_event: object = None) -> None:
        nonlocal saved
        if wall.learnt != saved:
            await store.async_save(saved := wall.learnt)

    async def save_verdicts(_now: object) -> None:
        if _verdicts(wall.learnt) != _verdicts(saved):
            await save()

    entry.async_on_unload(save)
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, save))
    entry.async_on_unload(
        async_track_time_interval(
            hass, save_verdicts, INTERVAL, cancel_on_shutdown=True
        )
    )
    _async_report(hass, entry)
    if entry.runtime_data.model.unit is not None:
        for unit in wall.units.values():
            entry.async_on_unload(unit.subscribe(partial(_async_report, hass, entry)))


@callback
def _async_report(hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
    units = entry.runtime_data.wall.units.values()
    if codes := {code for unit in units for code in refuted_codes(unit.learnt)}:
        ir.async_create_issue(
            hass,
            DOMAIN,
            _issue_id(entry),
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key="refuted_command",
            translation_placeholders={
                "line": entry.title,
                "commands": ", ".join(sorted(codes)),
            },
        )


@callback
def async_relearn(hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
    """Have a line start afresh when it is next set up. It may be running now."""
    hass.data.setdefault(RELEARN, set()).add(entry.entry_id)


async def async_forget(hass: HomeAssistant, entry: VideoWallConfigEntry) -> None:
    """Delete the record of a line that is not running, and its repair."""
    hass.data.get(RELEARN, set()).discard(entry.entry_id)
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))
    await _store(hass, entry).async_remove()
