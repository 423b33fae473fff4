"""The backups of several units, as one."""

from collections.abc import Mapping
from typing import Any

from .. import backup, typed
from ..errors import InvalidRequestError
from ..unit import Unit
from .together import outcomes, raise_for


async def get_settings(units: Mapping[str, Unit], model: str) -> dict[str, Any]:
    """Return each unit's backup under its name. Those without one are `missing`."""
    found, errors = await outcomes(
        {unit: backup.get_settings(unit, model) for unit in units.values()}
    )
    if not found:
        raise_for(errors, len(units))
    missing = [name for name, unit in units.items() if unit in errors]
    return {
        "version": backup.VERSION,
        "model": model,
        "units": {name: found[unit] for name, unit in units.items() if unit in found},
    } | ({"missing": missing} if missing else {})


def split(data: Mapping[str, Any], model: str) -> dict[str, Any] | None:
    """Return the backups in that of a line, by unit name. None if it is not one."""
    if not isinstance(units := data.get("units"), Mapping):
        return None
    backup.check_heading(data, model)
    return {typed.plain(name).lower(): part for name, part in units.items()}


async def apply_settings(
    units: Mapping[str, Unit],
    model: str,
    backups: Mapping[str, Any],
    find_source: backup.FindSource | None = None,
) -> None:
    """Check every backup against a fresh reading, then restore the units together."""
    for name in backups:
        if name not in units:
            raise InvalidRequestError("unknown_unit", unit=typed.excerpt(name))
    wanted = {
        units[name]: backup.parse(units[name], model, part, find_source)
        for name, part in backups.items()
    }
    ready, errors = await outcomes(
        {unit: backup.prepare(unit, values) for unit, values in wanted.items()}
    )
    for error in errors.values():
        if isinstance(error, InvalidRequestError):
            raise error
    calls = {unit: unit.restore(wanted[unit]) for unit in ready}
    raise_for(errors | (await outcomes(calls))[1], len(wanted))
