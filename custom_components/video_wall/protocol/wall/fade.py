"""Fades the brightness of some units, in step."""

import asyncio
from collections.abc import Callable, Collection, Coroutine, Iterable
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any

from .. import keys
from ..errors import NotConfirmedError, RefusedError, VideoWallError
from ..link.line import Line
from ..unit.screen import Screen
from .pace import Pace, level_at
from .together import each

PATIENCE = 0.5
"""Seconds that the others wait for a unit, beyond what their last step took."""
SLACK = 0.01
"""Seconds by which a look for a change at the front panel may delay a step."""
FEWEST_ROUNDS = 3
"""A fade with a step on the way needs a read and two steps, after any open poll."""
LAST_ROUNDS = 8
"""No poll starts within this many rounds of the end, which it could delay."""


class _Fader:
    """One unit's part in a fade."""

    def __init__(self, screen: Screen, share: float | None) -> None:
        self.screen = screen
        self.fading = screen.begin_fade(to_black=share == 0)
        self.ended = self.fading.ended
        self.task: asyncio.Task[None] | None = None
        self.ready_at = -inf
        """When the unit had finished what it was doing before."""
        self._share = share
        self._start = screen.state[keys.BRIGHTNESS]
        self._error: VideoWallError | None = None

    @property
    def _target(self) -> int:
        return min(self.screen.level_of(self._share), self.screen.limit)

    @property
    def levels(self) -> int:
        """How far it has to go."""
        start = self._start
        return self.screen.top if start is None else abs(self._target - start)

    async def attempt(self, work: Work) -> None:
        """Do something on the way. A refusal costs only that; silence ends the fade."""
        try:
            with suppress(RefusedError, NotConfirmedError):
                await work(self)
        except VideoWallError as err:
            self._error = err
            self.screen.finish_fade(self.fading)

    async def begin(self) -> None:
        """Find the level to start from."""
        await self.screen.until_ready(self.fading)
        self.ready_at = asyncio.get_running_loop().time()
        await self.screen.read_all([keys.BRIGHTNESS])
        self._start = self.screen.state[keys.BRIGHTNESS]
        if self._start is not None:
            self.fading.recent.append(self._start)

    async def look(self) -> None:
        """Give way to somebody at the front panel."""
        if self.fading.recent and await self.screen.has_left(self.fading.recent):
            self.screen.finish_fade(self.fading)

    async def step(self, part: float) -> None:
        """Send the level for a part of the way. From an unknown one, it jumps."""
        level = self._target
        if self._start is not None:
            level = min(level_at(self._start, level, part), self.screen.limit)
        if level != self.fading.sent and (level != self._start or part == 1):
            self.fading.recent.append(level)
            await self.screen.fade_to(level, last=level == self._target)
            self.fading.sent = min(
                level, self.screen.limit
            )  # It may have been lowered.

    async def finish(self) -> None:
        """Take the last step, which has to arrive."""
        if self.task is not None:
            await self.task
        if self._error is not None:
            raise self._error
        if not self.ended.done():
            await self.step(1)


type Work = Callable[[_Fader], Coroutine[Any, Any, None]]


class Fade:
    """One fade, which units can join until it runs."""

    def __init__(self, duration: float) -> None:
        """Start without units."""
        self._duration = duration
        self._faders: dict[Screen, _Fader] = {}

    def add(self, screens: Iterable[Screen], share: float | None) -> None:
        """Include some units. From now on, another brightness ends it for them."""
        self._faders |= {screen: _Fader(screen, share) for screen in screens}

    async def run(self) -> None:
        """Return when the fade is over."""
        try:
            if self._faders:
                await _approach([*self._faders.values()], self._duration)
            await each({s: fader.finish() for s, fader in self._faders.items()})
        finally:
            for screen, fader in self._faders.items():
                screen.finish_fade(fader.fading)
                if fader.task is not None:
                    fader.task.cancel()


async def fade(
    screens: Collection[Screen], share: float | None, duration: float
) -> None:
    """Go to a share of full brightness, or with None each to its last lit level.

    Return when the fade is over. Another brightness ends it for that unit.
    """
    if not duration:
        await each({screen: screen.go_to(share) for screen in screens})
        return
    together = Fade(duration)
    together.add(screens, share)
    await together.run()


def _round_time(line: Line, count: int) -> float:
    """Return how long it should take to ask some units one thing each."""
    frame, wait = line.dialect.frame_time, line.tuning.timing.round_trip or 0.0
    if not line.dialect.replies:
        return count * frame
    if line.overlaps:
        return (count + 1) * frame + wait
    return count * (2 * frame + wait)


async def _rest(faders: list[_Fader], until: float) -> None:
    """Wait until a loop time, or until the fade has ended for all."""
    if (left := until - asyncio.get_running_loop().time()) > 0:
        await asyncio.wait([fader.ended for fader in faders], timeout=left)


def _clear_the_way(faders: list[_Fader], left: float, lag: float) -> None:
    if left <= LAST_ROUNDS * lag:
        for fader in faders:
            fader.screen.clear_the_way(fader.fading)


async def _approach(faders: list[_Fader], duration: float) -> None:
    """Take all steps but the last, and return when that is due."""
    called = asyncio.get_running_loop().time()
    first, end = faders[0].screen, called + duration
    lag = _round_time(first.line, len(faders))
    _clear_the_way(faders, duration, lag)
    if duration < FEWEST_ROUNDS * lag + _round_time(first.line, 1):
        await _rest(faders, end - lag / 2)
        return
    took = await _round(faders, _Fader.begin, lag)
    # A wait for the units says nothing of the line. The fade takes what is left.
    began = max(called, *(fader.ready_at for fader in faders))
    look = max(0.0, called + took - began)
    lag = max(lag, look)
    if first.reads(keys.BUSY) and len(faders) == 1:
        look += lag  # After a step, a unit is first asked whether it is free.
    if began < end:
        await _walk(faders, began, end - began, lag, look)


async def _walk(
    faders: list[_Fader], began: float, duration: float, lag: float, look: float
) -> None:
    """Step and read by turns, from a guess at the seconds that each of those takes."""

    def now() -> float:
        return asyncio.get_running_loop().time() - began

    pace, ready = Pace(duration, max(fader.levels for fader in faders)), now()
    while not all(fader.ended.done() for fader in faders):
        at, part = pace.next(ready, lag)
        if part == 1:
            await _rest(faders, began + at - look - lag)
        _clear_the_way(faders, 0 if part == 1 else duration - now(), lag)
        if at - look > now() - SLACK:
            await _rest(faders, began + at - look)
            look = await _round(faders, _Fader.look, look)
        await _rest(faders, began + at)
        if part == 1:
            return
        pace.note_sent(now())
        lag = await _round(faders, partial(_Fader.step, part=part), lag)
        if len(faders) > 1 and lag < look / 2:
            lag += look  # That step was not read back, but the last will be.
        ready = now() + look


async def _round(faders: list[_Fader], work: Work, usual: float) -> float:
    """Have all do something, and return how long that took. None waits for the dead."""
    loop = asyncio.get_running_loop()
    began, tasks = loop.time(), set[asyncio.Task[None]]()
    for fader in faders:
        if not fader.ended.done() and (fader.task is None or fader.task.done()):
            fader.task = asyncio.Task(fader.attempt(work), loop=loop, eager_start=True)
            tasks.add(fader.task)
    took, patience = usual, None
    while tasks:
        done, tasks = await asyncio.wait(
            tasks, timeout=patience, return_when=asyncio.FIRST_COMPLETED
        )
        if not done:
            break
        took, patience = loop.time() - began, usual + PATIENCE
    return took
