"""Takes several units to a brightness together, at once or in a fade.

A fade goes in *rounds*. In one, every unit is sent its next level. In the next, every
unit is read, to *look* for a change at its front panel. `lag` and `look` are the
seconds that those two kinds of round take.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any

from .. import keys
from ..device import not_supported
from ..link.line import Line
from ..requests.dispatcher import Dispatcher
from ..requests.request import Call
from ..requests.together import Team, each
from .fader import Fader
from .pace import Pace
from .screen import Screen

SLACK = 0.01
"""Seconds by which a look for a change at the front panel may delay a step."""
FEWEST_ROUNDS = 3
"""A read and two steps. A fade with no time for these and a poll is a single step."""
LAST_ROUNDS = 8
"""No poll starts within this many rounds of the end, which it could delay."""

type Calls = Mapping[Screen, Call]
"""The units of one request, each with the call that is for it."""


class Fade:
    """One fade, which units can join until it runs."""

    def __init__(self, duration: float) -> None:
        """Start without units."""
        self._duration = duration
        self._faders: dict[Screen, Fader] = {}

    def add(
        self,
        screens: Iterable[Screen],
        share: float | None,
        call: Call | None = None,
        after: asyncio.Future[Any] | None = None,
    ) -> None:
        """Include some units. From now on, another brightness ends it for them."""
        for screen in screens:
            call = call or screen.requests.call()
            if share is not None:
                screen.light.note_level_named(call)
            fader = Fader(screen.light, call, share, after)
            if not fader.reservation.is_over or screen not in self._faders:
                self._faders[screen] = fader

    async def run(self) -> None:
        """Return when the fade is over. To cancel this stops it where it is."""
        if self._faders:
            requests = _requests_of(self._faders)
            await requests.run(requests.call(), self.play(), interruptible=True)

    async def play(self, ready: Awaitable[object] | None = None) -> None:
        """Run the fade, once `ready` is done.

        If its caller cancels it, each unit stays at the level that it has reached. If
        the line closes, as for a reload, each is sent its last level at once.
        """
        faders = self._faders
        try:
            if ready is not None:
                await ready
            if faders:
                await _approach([*faders.values()], self._duration)
            await each({screen: fader.finish() for screen, fader in faders.items()})
        except asyncio.CancelledError:
            if not faders or not _requests_of(faders).interrupting:
                raise
            await each({s: fader.finish(at_once=True) for s, fader in faders.items()})
        finally:
            for fader in faders.values():
                fader.stop()
                if fader.task is not None:
                    fader.task.cancel()


def _requests_of(screens: Iterable[Screen]) -> Dispatcher:
    return next(iter(screens)).requests


async def fade(
    screens: Collection[Screen], share: float | None, duration: float
) -> None:
    """Go to a share of full brightness, or with None each to its chosen level.

    Return when the fade is over. Another brightness ends it for that unit.
    """
    if screens:
        call = _requests_of(screens).call()
        await go_to(dict.fromkeys(screens, call), share, duration)


async def go_to(calls: Calls, share: float | None, duration: float = 0.0) -> None:
    """Do what `fade` does, as part of a request that exists already."""

    async def work() -> None:
        if not duration:
            await each({s: s.light.set_share(c, share) for s, c in calls.items()})
            return
        together = Fade(duration)
        for screen, call in calls.items():
            together.add([screen], share, call)
        await together.play()

    await _run(calls, work(), interruptible=bool(duration))


async def black_out(calls: Calls, black: bool, duration: float = 0.0) -> None:
    """Start or end a black-out, and return when that is over.

    Ending one also brings back a unit that a stopped fade has left on its way.
    """

    def is_dimmed(screen: Screen) -> bool:
        return 0 < (screen.state[keys.BRIGHTNESS] or 0) < screen.light.output()

    def cut(screen: Screen, call: Call) -> Awaitable[None]:
        if not black and is_dimmed(screen):
            return screen.light.set_share(call, None)
        return screen.submit(call, keys.BLACK_OUT, black)

    async def work() -> None:
        if not duration:
            await each({s: cut(s, call) for s, call in calls.items()})
            return
        together = Fade(duration)
        for screen, call in calls.items():
            if black or is_dimmed(screen) or screen.state[keys.BLACK_OUT]:
                together.add([screen], 0 if black else None, call)
            screen.light.mark_black_out(call, black)
        await together.play()

    if not all(screen.writes(keys.BLACK_OUT) for screen in calls):
        raise not_supported(keys.BLACK_OUT)
    await _run(calls, work(), interruptible=bool(duration))


async def start_fade(
    calls: Calls, share: float | None, duration: float, name: str
) -> None:
    """Start a fade that nobody waits for. The log gives a failure under its `name`.

    The fades of one request that last equally long become one, and keep in step.
    """

    async def work() -> None:
        for screen, call in calls.items():
            joint_fade(screen.requests, call, duration, name).add([screen], share, call)

    await _run(calls, work())


def joint_fade(requests: Dispatcher, call: Call, duration: float, name: str) -> Fade:
    """Return the fade of a call's request. It runs once the request is gathered."""
    request = call.request

    async def until_gathered() -> None:
        await request.gathered.wait()
        del request.shared[Fade, duration]

    if (together := request.shared.get((Fade, duration))) is None:
        together = request.shared[Fade, duration] = Fade(duration)
        work = requests.spawn(together.play(until_gathered()), interruptible=True)
        requests.log_failure(work, name)
    assert isinstance(together, Fade)
    return together


async def _run(
    calls: Calls, work: Awaitable[None], *, interruptible: bool = False
) -> None:
    """Have the line's dispatcher run the work, and wait for it.

    The work only starts on a later turn of the event loop. So when an area's dimmers
    are stepped, each works its step out before any of them has changed a level.
    """
    screen, call = next(iter(calls.items()))
    await screen.requests.run(call, work, interruptible=interruptible)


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


def _hold_polls(faders: list[Fader], left: float, lag: float) -> None:
    if left <= LAST_ROUNDS * lag:
        for fader in faders:
            fader.hold_polls()


async def _approach(faders: list[Fader], duration: float) -> None:
    """Take all steps but the last, and return when that is due."""
    called = asyncio.get_running_loop().time()
    first, end = faders[0].unit, called + duration
    lag = _round_time(first.line, len(faders))
    _hold_polls(faders, duration, lag)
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
        _hold_polls(faders, 0 if part == 1 else duration - now(), lag)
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
