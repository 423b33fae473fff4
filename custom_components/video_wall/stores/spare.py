"""Gives a spare what a line's files hold for the unit that it replaces.

To do this again, as after a power cut, changes nothing. What was learnt of the old
unit's firmware, and what it was assumed to hold, is not true of the spare.
"""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..const import CONF_UNIT_IDS
from ..protocol import keys
from . import schema
from .line import open_files
from .presets import SUFFIXES

REPLACED_ID = keys.REPLACED_ID.name


def _moved(parts: Any, spares: Mapping[str, str], **changes: Any) -> Any:
    """Return parts by unit name, with each old unit's under its spare's name."""
    if not isinstance(parts, dict):
        return parts  # The file's own check reports that.
    return {name: part for name, part in parts.items() if name not in spares} | {
        new: parts[old] | changes
        for old, new in spares.items()
        if isinstance(parts.get(old), dict)
    }


async def async_move_to_spares(
    hass: HomeAssistant,
    entry: ConfigEntry[Any],
    spares: Mapping[str, str],
    *,
    owed: bool,
) -> None:
    """Take each old unit's name with its spare's. The line must not be running."""
    files = open_files(hass, entry, (".kept", ".remembered", *SUFFIXES))
    for file in files:
        await file.async_load(schema.record())
    kept, remembered, *preset_files = files
    parts = kept.data
    if CONF_UNIT_IDS in entry.data:
        parts = parts | {
            old: part | {REPLACED_ID: part.get(REPLACED_ID) or int(old)}
            for old in spares
            if isinstance(part := parts.get(old), dict)
        }
    await kept.async_save(_moved(parts, spares))
    if "units" in remembered.data:
        units = _moved(remembered.data["units"], spares, owed=owed, not_met=[])
        await remembered.async_save(remembered.data | {"units": units})
    for file in preset_files:
        await file.async_save(
            {i: _with_spares(p, spares) for i, p in file.data.items()}
        )


def _with_spares(preset: Any, spares: Mapping[str, str]) -> Any:
    if not isinstance(preset, dict):
        return preset
    device = spares.get(str(preset.get("device")), preset.get("device"))
    return preset | {"device": device, "units": _moved(preset.get("units"), spares)}
