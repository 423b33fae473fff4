"""Sets the trims of a line's units, without changing what is on the wall."""

from collections.abc import Mapping

from ..helpers.errors import translate_errors
from ..protocol import Group, InvalidRequestError, NoReplyError, Screen, keys
from ..protocol.light.levels import TRIMS
from ..protocol.requests.together import outcomes
from .line_task import LineTask

type Trims = Mapping[str, int]
"""Percentages, by each unit's ID or address."""


class Balance(LineTask):
    """The trims of a whole line. It needs none of their entities."""

    @translate_errors
    async def async_keep(self, trims: Trims | None) -> dict[str, Trims]:
        """Store some trims, or for None those that keep the present levels in step.

        Return the trims from `before` and `after`. To store the former undoes it.
        """
        if not isinstance(line := self._target.device, Group):
            raise InvalidRequestError("needs_whole_line")
        units = self.hub.screens
        if trims is None:
            reads = {unit: unit.read_all([keys.BRIGHTNESS]) for unit in line.targets}
            if errors := (await outcomes(reads))[1]:
                cause = next(iter(errors.values()))
                raise InvalidRequestError(
                    "balance_not_read", units=list(errors), cause=cause
                )
        # A running fade follows the trims, and its levels are not yet a balance.
        if any(unit.state[keys.FADING] for unit in units.values()):
            raise InvalidRequestError("still_fading")
        if trims is None:
            found = _trims_for(line.targets)
            trims = {name: found[u] for name, u in units.items() if u in found}
        after = {name: trim for name, trim in trims.items() if name in units}
        before = {name: units[name].kept[keys.BRIGHTNESS_TRIM] for name in after}
        for name, trim in after.items():
            units[name].light.keep_trim(trim)
        return {"before": before, "after": after}


def _trims_for(units: list[Screen]) -> dict[Screen, int]:
    """Return each unit's share of its scale, in percent of the brightest unit's."""
    units = [unit for unit in units if keys.BRIGHTNESS not in unit.state.lacking]
    if not units:
        raise NoReplyError
    shares = {unit: (unit.state[keys.BRIGHTNESS] or 0) / unit.top for unit in units}
    if dark := [u for u in units if not shares[u] or u.state[keys.POWER] is False]:
        raise InvalidRequestError("no_level_to_keep", units=dark)
    brightest = max(shares.values())
    trims = {unit: round(100 * share / brightest) for unit, share in shares.items()}
    if dim := [unit for unit in units if trims[unit] not in TRIMS]:
        raise InvalidRequestError("too_dim_to_trim", units=dim, limit=TRIMS[0])
    return trims
