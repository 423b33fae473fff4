"""Fills a line's quiet moments with the most urgent read of any of its units.

One task normally makes all the polls that are due, each as soon as the last has been
answered. That wakes Home Assistant once for each poll, which is the least possible.
Where replies are too slow for that to keep up, further tasks join in.
"""

import asyncio
from collections.abc import Collection
from math import inf

from ..requests.dispatcher import Dispatcher
from ..unit import Unit
from ..unit.pages import Page, Tier

OVERDUE = 0.5
"""Seconds that a poll waits for those under way, before it gets a task of its own."""
CALL_PAUSE = 0.01
"""Seconds after a call in which no poll starts. Its first frame is about to be sent."""
DETAILS_PER_RARE = 3
"""Polls of details between two of the slow round, on a line that cannot keep up."""
CLOCK_TICK = 0.001
"""Seconds by which a timer may fire early."""


class Poller:
    """Picks each poll at the moment that the line is free, earliest deadline first."""

    def __init__(self, requests: Dispatcher, units: Collection[Unit]) -> None:
        """Serve a live collection of units, and give way to their requests."""
        self._requests = requests
        self._line = requests.line
        self._units = units
        self._loop = asyncio.get_running_loop()
        self._running = False
        self._status_next = False
        """Whether the last poll was of a detail. Two details never keep a status
        waiting, so that it stays fresh even on a line that cannot keep up."""
        self._details_next = 0
        """How many details go before the next page of the slow round."""
        self._soon: asyncio.Handle | None = None
        self._later: asyncio.TimerHandle | None = None
        self._tasks: set[asyncio.Task[None]] = set()
        self._polling = 0
        """How many of the tasks have not yet made their last poll."""

    def start(self) -> None:
        """Begin polling."""
        self._running = True
        self.wake()

    async def stop(self) -> None:
        """End polling, and the polls under way."""
        self._running = False
        self._cancel_look()
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks)
        self._polling = 0

    def wake(self) -> None:
        """Look again soon, unless a task is polling and a timer is watching over it."""
        if self._running and not self._soon and not (self._polling and self._later):
            self._soon = self._loop.call_soon(self._look)

    def _cancel_look(self) -> None:
        for handle in (self._soon, self._later):
            if handle is not None:
                handle.cancel()
        self._soon = self._later = None

    def _quiet_at(self) -> float:
        """Return the time from which a poll would be in nobody's way."""
        return max(self._line.quiet_at, self._requests.called_at + CALL_PAUSE)

    def _look(self) -> None:
        """Start a task if a poll is due, and set a timer for the next look."""
        self._cancel_look()
        now = self._loop.time() + CLOCK_TICK
        if not self._running or (quiet_at := self._quiet_at()) == inf:
            return
        # A unit that is in use says so when it is free again.
        due = min(
            [unit.poll_at for unit in self._units if unit.poll_at > now or unit.idle],
            default=inf,
        )
        again = max(quiet_at, due + OVERDUE * bool(self._polling))
        if again <= now:
            self._polling += 1
            task = self._loop.create_task(self._poll_while_due())
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
            again = due + OVERDUE
        if self._polling:
            again = min(again, now + OVERDUE)
        # With polls overdue, the frame that the new task sends causes the next look.
        if now < again < inf:
            self._later = self._loop.call_at(again, self._look)

    async def _poll_while_due(self) -> None:
        frames = self._line.stats.frames
        try:
            while poll := self._most_urgent():
                (unit, page), sent = poll, frames["sent"]
                tier = unit.tier_of(page)
                self._status_next = tier is not Tier.STATUS
                if tier is Tier.RARE:
                    self._details_next = DETAILS_PER_RARE
                elif tier is Tier.DETAIL:
                    self._details_next -= 1
                await unit.poll(page)
                # A job that has waited for this poll goes before the next one. And a
                # poll that has failed without waiting must not block the event loop.
                if not unit.idle or frames["sent"] == sent:
                    break
        finally:
            self._polling -= 1
            self._look()

    def _most_urgent(self) -> tuple[Unit, Page] | None:
        """Return the poll to make now, if the line is quiet and any is due."""
        now = self._loop.time() + CLOCK_TICK
        if self._quiet_at() > now:
            return None
        best, best_rank = None, (True, True, inf)
        for unit in self._units:
            if unit.poll_at > now or not unit.idle:
                continue
            for page, due in unit.schedule.items():
                if due <= now:
                    tier = unit.tier_of(page)
                    gives_way = self._status_next and tier is not Tier.STATUS
                    goes_last = tier is Tier.RARE and self._details_next > 0
                    if (rank := (goes_last, gives_way, due + tier.value)) < best_rank:
                        best, best_rank = (unit, page), rank
        return best
