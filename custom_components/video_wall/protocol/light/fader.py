"""One unit's part in a fade."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from .. import keys
from ..errors import NotConfirmedError, RefusedError, VideoWallError
from ..requests.dispatcher import as_error
from ..requests.request import Call
from .light import Light
from .pace import level_at

POLL_DELAY = 1.5
"""Seconds by which polls give way to a fade, so that a short one has the wire."""


class Fader:
    """Reserves a unit's brightness, and sends the steps that it is told to."""

    def __init__(
        self,
        light: Light,
        call: Call,
        share: float | None,
        after: asyncio.Future[Any] | None = None,
    ) -> None:
        """Head for a share, or with None for the chosen level.

        The fade waits for the work `after`, and is called off if that does not succeed.
        """
        self.unit = light.unit
        self.task: asyncio.Future[None] | None = None
        """The step or the read that it is busy with."""
        self.ready_at = -inf
        """When the unit had finished what it was doing before."""
        self._light = light
        self.call = call = replace(call)  # A copy, which marks this fade's jobs.
        self._after = after
        self._choice = None if share is None else light.choice_for(share, call.rank)
        self._ask = self._choice and light.ask(call, self._choice)
        self._start = self.unit.state[keys.BRIGHTNESS]
        self._has_begun = self._arrived = False
        self._is_chosen = self.unit.available
        self._error: VideoWallError | None = None
        # First, so that no state shows between the end of one fade and the next.
        previous, light.fade = light.fade, self
        self.reservation = self.unit.reserve(call, keys.BRIGHTNESS)
        self.ended = self.reservation.outcome
        """Done when the fade is over, or something else has set the brightness."""
        self.ended.add_done_callback(self._clean_up)
        if after is not None:
            after.add_done_callback(self._stop_if_failed)
        if self.ended.done():
            light.fade = previous
        self.unit.delay_polls(POLL_DELAY if light.fade else 0.0)

    @property
    def misses(self) -> int:
        """The frames in a row that the unit has not answered."""
        return self.unit.misses

    @property
    def target(self) -> int:
        """The level to end on. It follows a ceiling or a trim that changes."""
        light = self._light
        return light.output(self._choice or light.asks.chosen(self.call.order))

    @property
    def distance(self) -> int:
        """How many levels it has to go."""
        start = self._start
        return self._light.limits.top if start is None else abs(self.target - start)

    def choose(self) -> None:
        """Store the target as the chosen level, now that its request is complete."""
        if self._ask and self._is_chosen and not self._ask.is_over:
            self._light.asks.choose(self._ask)

    async def attempt(self, work: Callable[[Fader], Awaitable[None]]) -> None:
        """Do a step or a read. If it is refused, skip it. Other errors end the fade."""
        try:
            with suppress(RefusedError, NotConfirmedError):
                await work(self)
        except Exception as err:  # noqa: BLE001
            self._error = as_error(err)
            self.stop()

    async def until_ready(self) -> None:
        """Wait until the unit has come on if it is about to, and has done its work."""
        while not self.ended.done() and (awaited := self._work_ahead()):
            await asyncio.wait([awaited, self.ended], return_when="FIRST_COMPLETED")
        if self.unit.state[keys.POWER] and not self.unit.state[keys.AWAKE]:
            await self.unit.read_all([keys.POWER])
        await self.unit.until_free()

    def _work_ahead(self) -> asyncio.Future[Any] | None:
        ahead = (self._after, self.unit.outcome_of(keys.POWER))
        return next((work for work in ahead if work and not work.done()), None)

    async def begin(self) -> None:
        """Find the level to start from. One that is about to be dimmed is not it."""
        await self.until_ready()
        self.ready_at = asyncio.get_running_loop().time()
        await self.unit.read_all([keys.BRIGHTNESS])
        if self._light.is_fading:  # Otherwise the state shows a later request's level.
            self._start = self._light.limits.due(self.unit.state[keys.BRIGHTNESS])
        self._has_begun = self._start is not None

    async def look(self) -> None:
        """Read the level. If the front panel has changed it, that ends the fade."""
        if self._has_begun:
            is_a_step = partial(self._light.comparison.narrow, keys.BRIGHTNESS)
            await self.unit.read_back(keys.BRIGHTNESS, is_a_step)

    def give_way(self) -> None:
        """End, and leave a level from the front panel as the chosen one."""
        if self._has_begun:
            self._is_chosen = False
            self.stop()

    async def step(self, part: float) -> None:
        """Send the level for a part of the way. With no known start, send the last."""
        level = target = self.target
        if self._start is not None:
            level = min(level_at(self._start, target, part), self._light.limits.limit)
        is_new = level != self.unit.state[keys.BRIGHTNESS]
        if not self.ended.done() and (is_new or (part == 1 and not self._arrived)):
            await self._send(level, last=level == target)

    async def _send(self, level: int, *, last: bool) -> None:
        """Send one level. Only the last has to arrive."""
        # Otherwise each step would be stored, and the last one lost in a power cut.
        self._light.limits.heading_for = self.target
        await self.unit.write(self.call, keys.BRIGHTNESS, level, passing=not last)
        self._arrived = last

    def pause_polls(self) -> None:
        """Start no poll until the fade is over, because its last step is near."""
        if self._light.fade is self:
            self.unit.delay_polls(inf)

    async def finish(self, *, at_once: bool = False) -> None:
        """Take the last step, or raise what has ended the fade before."""
        if self.task is not None and at_once:
            self.task.cancel()
        if at_once and self._after is not None and not self._after.done():
            self.stop()
        if ahead := [w for w in (self.task, self._after) if w and not at_once]:
            await asyncio.wait(ahead)
        if self._error is not None:
            raise self._error
        if self.ended.done():
            await self.ended
        elif at_once:
            await self._send(self.target, last=True)
        else:
            await self.step(1)
        self.unit.release(self.reservation)

    def stop(self) -> None:
        """End the fade where it is, unless it is over."""
        if not self.ended.done():
            self.unit.withdraw(self.call)

    def _stop_if_failed(self, work: asyncio.Future[Any]) -> None:
        if work.cancelled() or work.exception():
            self.stop()

    def _clean_up(self, ended: asyncio.Future[None]) -> None:
        ended.exception()  # `finish` raises it, if anybody is left to hear it.
        if self._ask:
            self._light.asks.end(self._ask, failed=not self._is_chosen)
        if self._light.fade is self:
            self._light.fade = self._light.limits.heading_for = None
            self.unit.delay_polls(0.0)
