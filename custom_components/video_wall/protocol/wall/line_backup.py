"""The backups of several units, as one."""

from collections.abc import Mapping
import re
from typing import Any

from .. import backup, keys, typed_input
from ..errors import InvalidRequestError
from ..light.screen import Screen
from ..requests.request import Call
from ..requests.together import Team, outcomes, raise_for
from ..state import Values
from ..unit import Unit
from ..unit.channel import BUSY_LIMIT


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
    return {_unit_name(name): part for name, part in units.items()}


def _unit_name(key: object) -> str:
    """Return an ID without zeros around it, as in `02`. An address keeps its own."""
    text = typed_input.plain(key).lower()
    return found[1] if (found := re.fullmatch(r"0{0,2}(\d{1,3})(\.0)?", text)) else text


async def apply_settings(
    units: Mapping[str, Screen],
    model: str,
    backups: Mapping[str, Any],
    find_source: backup.FindSource | None = None,
    call: Call | None = None,
) -> None:
    """Check every backup against a fresh reading, then restore the units together."""
    for name in backups:
        if name not in units:
            raise InvalidRequestError("unknown_unit", unit=typed_input.excerpt(name))
    wanted = {
        units[name]: backup.parse(units[name], model, part, find_source)
        for name, part in backups.items()
    }
    if wanted:
        requests = next(iter(wanted)).requests
        call = call or requests.call()
        await requests.run(call, _restore(wanted, call), interruptible=True)


async def _restore(wanted: Mapping[Screen, Values], call: Call) -> None:
    requests = next(iter(wanted)).requests
    # Nothing is sent until each unit that answers has had its backup checked.
    readers, writers = Team(requests, wanted, slack=BUSY_LIMIT), Team(requests, wanted)
    refusals: list[InvalidRequestError] = []

    async def check(unit: Screen) -> None:
        try:
            await backup.prepare(unit, wanted[unit])
        except InvalidRequestError as err:
            refusals.append(err)
        await readers.meet(unit)

    async def restore(unit: Screen) -> None:
        with unit.light.expecting(call, wanted[unit].get(keys.BRIGHTNESS)):
            await readers.take_part(unit, check)
            if not refusals:
                await unit.restore(wanted[unit], call, writers)

    _, errors = await outcomes(writers.parts(restore))
    if refusals:
        raise refusals[0]
    raise_for(errors, len(wanted))
