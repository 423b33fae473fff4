"""Holds each level of a unit against `levels.should_be`, and dims it if they differ.

It reacts to no event in particular. A lowered ceiling, a power cut, a new input and a
reload all end in a level that is not what it should be. All that this depends on is
among the unit's kept values, so a reload in the middle changes nothing.
"""

import asyncio
from collections.abc import Callable

from .. import keys
from ..errors import NotConfirmedError
from ..requests.request import Call, Request
from ..requests.rules import JobState
from ..unit import Unit
from ..unit.comparison import Difference, Gap, Origin
from ..unit.controls import Controls
from ..unit.tracker import UnitTracker
from .asks import Asks
from .levels import Choice, limit_of, should_be

OWED = (keys.CEILING_OWED, keys.TRIM_OWED)
FIRST_PAUSE = 10.0
"""Seconds before a unit that would not dim is tried again. Each failure doubles it."""


class Limits:
    """Looks after one unit."""

    def __init__(self, unit: Unit, tracker: UnitTracker, asks: Asks) -> None:
        """Follow a unit. A lit level that is left standing becomes its chosen one."""
        self.found = False
        """Whether the level came across a gap, and has not been accepted yet."""
        self.awaits_restore: Callable[[], bool] = lambda: False
        """Says whether the unit is about to be put back, which sees to its level."""
        self.heading_for: int | None = None
        """The end of a fade that has begun to step."""
        self._unit = unit
        self._tracker = tracker
        self._comparison = tracker.comparison
        self._asks = asks
        self._work: asyncio.Future[None] | None = None
        """The last correction, or the pause after one that has failed."""
        self._pause = FIRST_PAUSE
        unit.enforced.append(lambda: [keys.BRIGHTNESS] * (self.limit < self.top))
        unit.watch([keys.BRIGHTNESS], rarely=True)

    @property
    def top(self) -> int:
        """The top of the unit's brightness scale."""
        return self._unit.options(keys.BRIGHTNESS)[-1]

    @property
    def limit(self) -> int:
        """The highest level that the ceiling allows."""
        return limit_of(self._unit.kept[keys.MAX_BRIGHTNESS], self.top)

    def due(self, level: int | None) -> int | None:
        """Return the level that the unit should be at, given the one that it holds."""
        return should_be(level, self._unit.kept, self.top, found=self.found)

    def set_ceiling(self, call: Call, ceiling: int) -> asyncio.Future[None]:
        """Store a ceiling. To raise it sends nothing."""
        kept, limit = self._unit.kept, limit_of(ceiling, self.top)
        is_owed = kept[keys.CEILING_OWED] or ceiling < kept[keys.MAX_BRIGHTNESS]
        return self.enforce(call, ceiling, owed=is_owed and limit < self.top)

    def enforce(self, call: Call, ceiling: int, *, owed: bool) -> asyncio.Future[None]:
        """Store a ceiling, and if it is `owed`, dim the unit as soon as possible."""
        self._work = outcome = asyncio.Future[None]()
        for job in self._tracker.queue.jobs:
            has_started = job.state is JobState.UNDER_WAY
            if job.key is keys.BRIGHTNESS and job.shows and not has_started:
                job.value = min(job.value, limit_of(ceiling, self.top))
        self._unit.keep({keys.MAX_BRIGHTNESS: ceiling, keys.CEILING_OWED: owed}, call)
        outcome.set_result(None)
        return self._correct(call) if owed and self._can_be_set else outcome

    @property
    def _can_be_set(self) -> bool:
        return self._unit.available and self._tracker.is_ready(keys.BRIGHTNESS)

    def note(self, difference: Difference) -> None:
        """Take a new level. One from the front panel or a raw command is a choice."""
        self.found = difference.origin is Origin.FOUND
        is_chosen = difference.origin is Origin.AT_DEVICE or difference.is_side_effect
        if is_chosen and difference.value:
            self._asks.store(Choice(difference.value))

    def follow(self) -> None:
        """Compare the level with what it should be."""
        level = self._tracker.confirmed.get(keys.BRIGHTNESS)
        due = self.due(level)
        pending = self._tracker.queue.newest(keys.BRIGHTNESS)
        if self.found and level == due and not (pending or self.awaits_restore()):
            self.found = False
            if level:
                self._asks.store(Choice(level))
        if not self.found:
            self._store_accepted()
        if not self._can_be_set:
            self._work, self._pause = None, FIRST_PAUSE
        elif (
            (any(map(self._unit.kept.get, OWED)) or (level and level != due))
            and not (pending and pending.shows)
            and not self.awaits_restore()
            and (self._work is None or self._work.done())
            and not self._unit.requests.closed
        ):
            name = f"Dimming {self._unit.label} to its limit"
            self._unit.requests.log_failure(self._correct(Call(Request())), name)

    def _store_accepted(self) -> None:
        """Store the levels that would be no news after a restart, or load them."""
        kept, key = self._unit.kept, keys.BRIGHTNESS
        low, high = kept[keys.LOWEST_SENT], kept[keys.HIGHEST_SENT]
        known, sent = self._comparison.known, self._comparison.sent
        if key not in known:
            if low is not None and low == high:
                known[key] = low
            elif low is not None and high is not None:
                way = range(low, min(high, self.limit) + 1)  # No step went higher.
                sent.setdefault(key, dict.fromkeys((low, *way, high)))
            return
        levels = [known[key], *sent.get(key, ())]
        levels += [] if self.heading_for is None else [self.heading_for]
        gap = self._comparison.gaps.get(key, Gap.NONE)
        is_switched = gap & ~Gap.OUTAGE or (gap and kept[keys.DARK_OWED])
        self._unit.keep(
            {
                keys.LOWEST_SENT: min(levels),
                keys.HIGHEST_SENT: max(levels),
                keys.DARK_OWED: bool(is_switched) and not known[key],
            }
        )

    def _correct(self, call: Call) -> asyncio.Future[None]:
        """Queue an action, since a value would replace what other calls want."""
        self._work = asyncio.Future()  # Queueing has the level compared once more.
        self._work = self._unit.submit_step(call, self._dim, key=keys.BRIGHTNESS)
        return self._work

    async def _dim(self, unit: Controls) -> None:
        try:
            await self._dim_once(unit)
        except Exception:
            if not self._unit.requests.closed:
                pause, self._pause = asyncio.sleep(self._pause), 2 * self._pause
                self._work = self._unit.requests.spawn(pause, interruptible=True)
                self._work.add_done_callback(self._try_again)
            raise
        self._pause = FIRST_PAUSE

    def _try_again(self, pause: asyncio.Future[None]) -> None:
        if not pause.cancelled():
            self.follow()

    async def _dim_once(self, unit: Controls) -> None:
        if not self._can_be_set:
            return  # An earlier job has put it in standby.
        # Unless it has just been read, read first, so that a limit never brightens.
        level = unit.confirmed.get(keys.BRIGHTNESS)
        limit, level = self.limit, level if self.found else await self._read(unit)
        due = self.due(level)
        # Of a level that cannot be read, a command that got no answer may have arrived.
        may_be_above = (
            not self._unit.reads(keys.BRIGHTNESS)
            and (self._unit.kept[keys.HIGHEST_SENT] or 0) > limit
        )
        if due is not None and (due != level or may_be_above):
            self._unit.keep({keys.CEILING_OWED: limit < self.top})
            await unit.write(keys.BRIGHTNESS, due)
            unit.confirm({keys.BRIGHTNESS: due})
            if (
                await self._read(unit) or 0
            ) > due + self._tracker.profile.level_tolerance:
                raise NotConfirmedError
        if limit <= self.limit:  # It has not been lowered again meanwhile.
            self._unit.keep(dict.fromkeys(OWED, False))

    async def _read(self, unit: Controls) -> int | None:
        """Return the level that the unit reports, or else the one last sent."""
        page = self._tracker.profile.page_of.get(keys.BRIGHTNESS)
        if page and self._tracker.can_read(page) and page not in self._tracker.withheld:
            return (await unit.read(page)).get(keys.BRIGHTNESS)
        return unit.confirmed.get(keys.BRIGHTNESS)
