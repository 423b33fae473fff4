"""Sends the steps of a fade, for all its units together.

A fade goes in *rounds*. In one, every unit is sent its next level. In the next, every
unit is read, to *look* for a change at its front panel. `lag` and `look` are the
seconds that those two kinds of round take.
"""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from .. import keys
from ..link.line import Line
from ..requests.together import Team
from .fader import Fader
from .pace import Pace

SLACK = 0.01
"""Seconds by which a look for a change at the front panel may delay a step."""
FEWEST_ROUNDS = 3
"""A read and two steps. A fade with no time for these and a poll is a single step."""
LAST_ROUNDS = 8
"""No poll starts within this many rounds of the end, which it could delay."""


def _round_time(line: Line, count: int) -> float:
    """Return how long it should take to ask some units one thing each."""
    frame, wait = line.dialect.frame_time, line.tuning.timing.round_trip or 0.0
    if not line.dialect.replies:
        return count * frame
    if line.overlaps:
        return (count + 1) * frame + wait
    return count * (2 * frame + wait)


async def _rest(faders: list[Fader], until: float) -> None:
    """Wait until a loop time, or until the fade has ended for all."""
    if (left := until - asyncio.get_running_loop().time()) > 0:
        await asyncio.wait([fader.ended for fader in faders], timeout=left)


def _pause_polls(faders: list[Fader], left: float, lag: float) -> None:
    if left <= LAST_ROUNDS * lag:
        for fader in faders:
            fader.pause_polls()


async def approach(faders: list[Fader], duration: float) -> None:
    """Take all steps but the last, and return when that is due."""
    called = asyncio.get_running_loop().time()
    first, end = faders[0].unit, called + duration
    lag = _round_time(first.line, len(faders))
    _pause_polls(faders, duration, lag)
    if duration < FEWEST_ROUNDS * lag + _round_time(first.line, 1):
        await _rest(faders, end - lag / 2)
        return
    took = await _round(faders, Fader.begin, lag)
    # Time spent waiting for busy units shortens the fade, but is not counted as lag.
    began = max(called, *(fader.ready_at for fader in faders))
    look = max(0.0, called + took - began)
    lag = max(lag, look)
    if first.reads(keys.BUSY) and len(faders) == 1:
        look += lag  # After a step, a unit is first asked whether it is free.
    if began < end:
        await _walk(faders, began, end - began, lag, look)


async def _walk(
    faders: list[Fader], began: float, duration: float, lag: float, look: float
) -> None:
    """Step and read by turns, from a guess at the seconds that each of those takes."""

    def now() -> float:
        return asyncio.get_running_loop().time() - began

    pace, ready = Pace(duration, max(fader.distance for fader in faders)), now()
    while not all(fader.ended.done() for fader in faders):
        at, part = pace.next(ready, lag)
        if part == 1:
            await _rest(faders, began + at - look - lag)
        _pause_polls(faders, 0 if part == 1 else duration - now(), lag)
        if at - look > now() - SLACK:
            await _rest(faders, began + at - look)
            look = await _round(faders, Fader.look, look)
        await _rest(faders, began + at)
        if part == 1:
            return
        pace.note_sent(now())
        lag = await _round(faders, partial(Fader.step, part=part), lag)
        if len(faders) > 1 and lag < look / 2:
            lag += look  # That step was not read back, but the last will be.
        ready = now() + look


async def _round(
    faders: list[Fader], work: Callable[[Fader], Awaitable[None]], usual: float
) -> float:
    """Run one round on the units that have finished their last.

    Return the seconds that it took, leaving out any unit too slow to be waited for.
    """
    free = [f for f in faders if not f.ended.done() and (not f.task or f.task.done())]
    if not free:
        return usual
    requests, now = free[0].unit.requests, asyncio.get_running_loop().time
    team, began, took = Team(requests, free, slack=usual), now(), usual

    async def attempt(fader: Fader) -> None:
        nonlocal took
        await fader.attempt(work)
        took = now() - began
        await team.meet(fader)

    for fader in free:
        fader.task = requests.spawn(team.take_part(fader, attempt))
    # The prompt ones leave their meeting together.
    tasks = [fader.task for fader in free if fader.task]
    await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    return took
