"""Dims a unit that is above a lowered ceiling, as soon as that can be done."""

import asyncio
from math import inf

from .. import keys
from ..errors import NotConfirmedError
from ..requests.request import Call
from ..requests.rules import JobState
from ..retry import RETRY_PAUSE
from ..unit import Unit
from ..unit.channel import Channel
from ..unit.controls import Controls
from .levels import limit_of

FIRST_PAUSE = 10.0
"""Seconds before a unit that would not dim is tried again. Each failure doubles it."""


class Ceiling:
    """Enforces one unit's maximum brightness.

    A lowered ceiling is *owed* until the unit has been seen at or under it. That flag
    is stored, so the unit is still dimmed after standby, an outage or a restart.
    """

    def __init__(self, unit: Unit, channel: Channel) -> None:
        """Look after one unit."""
        self._unit = unit
        self._tracker = channel.tracker
        self._now = channel.now
        self._next_try_at, self._pause = -inf, FIRST_PAUSE

    @property
    def top(self) -> int:
        """The top of the unit's brightness scale."""
        return self._unit.options(keys.BRIGHTNESS)[-1]

    @property
    def limit(self) -> int:
        """The highest level that the ceiling allows."""
        return limit_of(self._unit.kept[keys.MAX_BRIGHTNESS], self.top)

    async def set(self, call: Call, ceiling: int) -> None:
        """Store a ceiling. To raise it sends nothing."""
        kept = self._unit.kept
        is_owed = kept[keys.CEILING_OWED] or ceiling < kept[keys.MAX_BRIGHTNESS]
        self._unit.keep({keys.MAX_BRIGHTNESS: ceiling})
        if is_owed:
            await self.apply(call)

    async def apply(self, call: Call) -> None:
        """Mark the ceiling as owed, and dim the unit now unless it is in standby."""
        is_a_limit = self.limit < self.top
        self._unit.keep({keys.CEILING_OWED: is_a_limit})
        for job in self._tracker.queue.jobs:
            has_started = job.state is JobState.UNDER_WAY
            if job.key is keys.BRIGHTNESS and job.shows and not has_started:
                job.value = min(job.value, self.limit)
        if is_a_limit and self._tracker.is_ready(keys.BRIGHTNESS):
            await self._start(call)
        self._unit.plan()

    def follow(self) -> None:
        """Dim the unit if the ceiling is owed, once it is available and awake."""
        if not self._unit.kept[keys.CEILING_OWED]:
            return
        if not (self._unit.available and self._tracker.is_ready(keys.BRIGHTNESS)):
            self._next_try_at, self._pause = -inf, FIRST_PAUSE
        elif self._now() >= self._next_try_at and not self._unit.requests.closed:
            requests = self._unit.requests
            name = f"Dimming {self._unit.label} to its ceiling"
            requests.log_failure(self._start(requests.call()), name)

    def _start(self, call: Call) -> asyncio.Future[None]:
        self._next_try_at = inf
        outcome = self._unit.submit_step(call, self._dim, key=keys.BRIGHTNESS)
        outcome.add_done_callback(self._plan_next_try)
        return outcome

    def _plan_next_try(self, _outcome: asyncio.Future[None]) -> None:
        self._next_try_at = self._now() + self._pause
        is_owed = self._unit.kept[keys.CEILING_OWED]
        if is_owed and not self._unit.requests.closed:
            self._unit.requests.spawn(self._wait(self._pause), interruptible=True)
        self._pause = 2 * self._pause if is_owed else FIRST_PAUSE

    async def _wait(self, seconds: float) -> None:
        """Look again after a pause, since a unit without polls may never change."""
        await asyncio.sleep(seconds + RETRY_PAUSE)
        self.follow()

    async def _dim(self, unit: Controls) -> None:
        """Read first, so that a ceiling never brightens a unit."""
        if not self._tracker.is_ready(keys.BRIGHTNESS):
            return  # An earlier job has put it in standby. The ceiling stays owed.
        limit, level = self.limit, await self._read(unit)
        if level is None or level > limit:
            await unit.write(keys.BRIGHTNESS, limit)
            unit.confirm({keys.BRIGHTNESS: limit})
            level = await self._read(unit)
            if level and level > limit + self._tracker.profile.level_tolerance:
                raise NotConfirmedError
        if limit <= self.limit:  # It has not been lowered again meanwhile.
            self._unit.keep({keys.CEILING_OWED: False})

    async def _read(self, unit: Controls) -> int | None:
        """Return the level that the unit reports, or else the one last sent."""
        page = self._tracker.profile.page_of.get(keys.BRIGHTNESS)
        is_readable = page is not None and self._tracker.can_read(page)
        values = await unit.read(page) if page and is_readable else unit.confirmed
        return values.get(keys.BRIGHTNESS)
