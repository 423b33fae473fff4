"""Fills a line's quiet moments with the most urgent read of any of its units."""

import asyncio
from collections.abc import Collection
from math import inf

from ..link.line import Line
from ..unit import Unit
from ..unit.pages import Page, Tier


class Poller:
    """Picks each poll at the moment the line is free, earliest deadline first."""

    def __init__(self, line: Line, units: Collection[Unit]) -> None:
        """Serve a live collection of units."""
        self._line = line
        self._units = units
        self._loop = asyncio.get_running_loop()
        self._running = False
        self._status_next = False
        """Whether the last poll was of a detail. On a full line, every other is not."""
        self._soon: asyncio.Handle | None = None
        self._later: asyncio.TimerHandle | None = None
        self._polls: set[asyncio.Task[None]] = set()

    def start(self) -> None:
        """Begin polling."""
        self._running = True
        self.wake()

    async def stop(self) -> None:
        """End polling, and the polls under way."""
        self._running = False
        for pending in (self._soon, self._later, *self._polls):
            if pending is not None:
                pending.cancel()
        self._soon = self._later = None
        if self._polls:
            await asyncio.wait(self._polls)

    def wake(self) -> None:
        """Look again, once whoever has just been answered has had its say."""
        if self._running and self._soon is None:
            self._soon = self._loop.call_soon(self._tick)

    def _tick(self) -> None:
        for handle in (self._soon, self._later):
            if handle is not None:
                handle.cancel()
        self._soon = self._later = None
        # Timers can fire a clock tick early.
        now = self._loop.time() + 0.001
        again = self._line.quiet_at
        if again <= now:
            again = self._poll_most_urgent(now)
        if again < inf:
            self._later = self._loop.call_at(again, self._tick)

    def _poll_most_urgent(self, now: float) -> float:
        """Start a poll if one is due. Return when the next will be."""
        best: tuple[Unit, Page] | None = None
        urgency, soonest = (True, inf), inf
        for unit in self._units:
            for page, due in unit.schedule.items():
                if due > now:
                    if due < soonest:
                        soonest = due
                    continue
                tier = page.tier or Tier.RARE
                its = (self._status_next and tier is not Tier.STATUS, due + tier.value)
                if its < urgency and unit.idle:
                    best, urgency = (unit, page), its
        if best is not None:
            unit, page = best
            self._status_next = page.tier is not Tier.STATUS
            poll = asyncio.Task(unit.poll(page), loop=self._loop, eager_start=True)
            self._polls.add(poll)
            poll.add_done_callback(self._polls.discard)
            poll.add_done_callback(lambda _poll: self.wake())
        return soonest
