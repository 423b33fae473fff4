"""The LVP919's source, preview and take, whose pages in the manual are lost.

Command 01 is taken to select the source in direct mode and the preview in take mode,
and command 02 to put the preview on air. Every use is checked against the status.
Where 01 does not do that, it is tried again in direct mode and then with PIP off, and
the unit is put back afterwards. What was needed twice in a row is done from the start.
"""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any, NamedTuple

from .. import keys
from ..errors import (
    InvalidRequestError,
    NoInputCardError,
    NoReplyError,
    NotConfirmedError,
    RefusedError,
    WentOnAirError,
)
from ..state import Key, State, Values
from ..unit.controls import Command, Controls, undone_by
from ..unit.pages import code_of
from ..values import Source, SwitchMode
from .inferred import Inference, InferredCommand
from .lvp919_codes import SOURCES, STATUS
from .lvp919_geometry import temporarily
from .settings import SWITCH_TIME

SELECT, TAKE = InferredCommand(0x01), InferredCommand(0x02)
SELECT_UNDER_PIP = Inference("may_need_pip_off", "needs_pip_off")


class _Fallback(NamedTuple):
    """A value that command 01 needs on a unit where an inference does not hold."""

    inference: Inference
    key: Key[Any]
    value: object


DIRECT_MODE = _Fallback(SELECT, keys.SWITCH_MODE, SwitchMode.DIRECT)
PIP_OFF = _Fallback(SELECT_UNDER_PIP, keys.PIP, False)
FOR_SOURCE = (DIRECT_MODE, PIP_OFF)
"""The audience can see PIP go off, so that comes last."""
FOR_PREVIEW = (PIP_OFF,)


def in_take_mode(values: Values) -> bool:
    """Return whether a source goes to the preview first."""
    return values.get(keys.SWITCH_MODE) is SwitchMode.TAKE


async def verify(unit: Controls, status: Values, expects: Values) -> Values:
    """Return a status that shows some values: the one at hand, or else a later one."""
    return status if expects.items() <= status.items() else await unit.wait_for(expects)


def _is_rejection(error: NotConfirmedError | RefusedError) -> bool:
    """Return whether the unit's mode may be why it did not obey. Codes are no guide."""
    if isinstance(error, RefusedError):
        return not (error.transient or isinstance(error, NoInputCardError))
    return True


async def _send_select(unit: Controls, source: Source, before: Values) -> Values:
    """Send command 01. Return a status with the source on air or on the preview."""
    previews = in_take_mode(before)
    expects: Values = {keys.PREVIEW_SOURCE if previews else keys.SOURCE: source}
    # An unanswered command may have had the other effect, which the status will show.
    with suppress(NoReplyError):
        await unit.send(
            Command(SELECT.code, code_of(SOURCES, source), SWITCH_TIME, expects)
        )
    status = await unit.idle_status(expects)
    if not in_take_mode(status):
        return await verify(unit, status, {keys.SOURCE: source})
    if previews and status[keys.SOURCE] is source is not before[keys.SOURCE]:
        unit.learn(SELECT.refuted)  # It went on air, which must not happen twice.
        return status
    return await verify(unit, status, {keys.PREVIEW_SOURCE: source})


async def _select(
    unit: Controls, source: Source, before: Values, fallbacks: Sequence[_Fallback]
) -> Values:
    """Send command 01 with one fallback more each time, until the unit obeys."""
    untried = [one for one in fallbacks if before.get(one.key) != one.value]
    changes: dict[Key[Any], Any] = {}
    added: _Fallback | None = None
    while any(one.inference.is_refuted(unit.confirmed) for one in untried):
        known = untried.pop(0)
        changes[known.key] = known.value
    while True:
        try:
            async with temporarily(unit, changes) if changes else nullcontext():
                status = await _send_select(unit, source, {**before, **changes})
            break
        except (NotConfirmedError, RefusedError) as err:
            if not (untried and _is_rejection(err)):
                raise
        added = untried.pop(0)
        changes[added.key] = added.value
    if added:
        added.inference.note(unit, held=False)
    for unneeded in untried:
        unneeded.inference.note(unit, held=True)
    return status


async def set_preview(unit: Controls, source: Source) -> None:
    """Line a source up for the next take."""
    SELECT.require(unit)
    # Outside take mode the same command would put the source on air.
    if not in_take_mode(before := await unit.read(STATUS)):
        raise InvalidRequestError("needs_take_mode")
    try:
        status = await _select(unit, source, before, FOR_PREVIEW)
    except (NotConfirmedError, RefusedError) as err:
        if _is_rejection(err):
            SELECT.note(unit, held=False)
        raise
    if status[keys.SOURCE] is source is not (on_air := before[keys.SOURCE]):
        async with undone_by(partial(_put_back, unit, on_air), keys.SOURCE):
            raise WentOnAirError
    SELECT.note(unit, held=True)


async def _put_back(unit: Controls, source: Source | None) -> None:
    if source is None:
        raise InvalidRequestError("unlisted_code")
    await _select(unit, source, unit.confirmed, FOR_SOURCE)


async def set_source(unit: Controls, source: Source) -> None:
    """Put a source on air, in either switch mode, and leave the preview as it was."""
    before = dict(unit.confirmed)
    if in_take_mode(before) or SELECT_UNDER_PIP.is_refuted(before):
        before = dict(await unit.idle_status())
        if before[keys.SOURCE] is source:
            return
    if in_take_mode(before) and before[keys.PREVIEW_SOURCE] is source:
        # The status could not show whether 01 reaches the preview. If it does not, the
        # preview could not be put back after a take.
        direct: Values = {keys.SWITCH_MODE: SwitchMode.DIRECT}
        async with temporarily(unit, direct):
            await _select(unit, source, {**before, **direct}, FOR_SOURCE)
        return
    if in_take_mode(before) and not SELECT.is_refuted(unit.confirmed):
        TAKE.require(unit)
    if (await _select(unit, source, before, FOR_SOURCE))[keys.SOURCE] is source:
        return

    async def restore_preview() -> None:
        lined_up, status = before.get(keys.PREVIEW_SOURCE), await unit.idle_status()
        if lined_up is not None and lined_up != status[keys.PREVIEW_SOURCE]:
            await _select(unit, lined_up, status, FOR_PREVIEW)

    async with undone_by(restore_preview, keys.PREVIEW_SOURCE):
        await _take_to(unit, source)


async def _take_to(unit: Controls, source: Source | None) -> Values:
    """Take once. A second take could undo it, so only the status can tell."""
    TAKE.require(unit)
    answered = await unit.send_once(Command(TAKE.code, b"", SWITCH_TIME, name="take"))
    status = await unit.idle_status()
    with TAKE.counting(unit) if answered else nullcontext():
        return await verify(unit, status, {keys.SOURCE: source})


def check_take(state: State) -> None:
    """Refuse a take outside take mode."""
    if not in_take_mode(state.values):
        raise InvalidRequestError("needs_take_mode")


async def take(unit: Controls) -> None:
    """Put the preview on air."""
    status = await _take_to(unit, (await unit.idle_status())[keys.PREVIEW_SOURCE])
    unit.confirm({key: status[key] for key in (keys.SOURCE, keys.PREVIEW_SOURCE)})
