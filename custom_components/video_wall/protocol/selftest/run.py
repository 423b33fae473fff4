"""Runs the test on some units of a line, and writes the report."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
import logging
from typing import Any
from weakref import WeakKeyDictionary

from .. import State, Unit, Wall
from ..errors import VideoWallError
from ..requests.clean_up import uninterrupted
from ..unit.channel import FramePair
from .checks import CheckRun, Finding, Verdict
from .plans import PLANS, Plan
from .restore import restore, snapshot
from .survey import read_pages, time_link

_LOGGER = logging.getLogger(__name__)

VERSION = 1
AT_ONCE = 8
"""Units that are read side by side. More would keep users' commands waiting."""

_LOCKS: WeakKeyDictionary[Wall, asyncio.Lock] = WeakKeyDictionary()
"""A second test would take the first one's changes for the state to restore."""


async def self_test(
    wall: Wall, model: str, names: Iterable[str], *, confirm: bool
) -> dict[str, Any]:
    """Test some of a wall's units, and return the report as JSON data.

    Without `confirm` it only reads. What a unit or the link does wrong is a result,
    and raises nothing. If cancelled, it restores the unit before it ends.
    """
    units = {name: wall.units[name] for name in names}
    tests = {name: _UnitTest(unit, PLANS[model]) for name, unit in units.items()}
    async with _LOCKS.setdefault(wall, asyncio.Lock()):
        before = _counts(wall)
        link = await time_link(units.values()) if wall.line.dialect.replies else {}
        room = asyncio.Semaphore(AT_ONCE)
        await asyncio.gather(*(test.survey(room) for test in tests.values()))
        reports = {name: await test.finish(confirm) for name, test in tests.items()}
        counts = {name: count - before[name] for name, count in _counts(wall).items()}
    return {
        "version": VERSION,
        "model": model,
        "confirm": confirm,
        "link": link | {"echoes": counts["echo"] > 0, "frames": counts},
        "units": reports,
    }


def _counts(wall: Wall) -> dict[str, int]:
    stats = wall.line.stats
    frames = {str(direction): count for direction, count in stats.frames.items()}
    return frames | {"timeouts": stats.timeouts}


class _UnitTest:
    """Takes one unit through its pages and checks, and leaves it as it was."""

    def __init__(self, unit: Unit, plan: Plan) -> None:
        self._unit = unit
        self._plan = plan
        self._log: list[FramePair] = []
        self._pages: dict[str, Any] = {}
        self._runs: list[CheckRun] = []
        self._rows: dict[str, Any] = {}
        self._left_changed: list[str] | None = []
        for code, why in plan.untestable.items():
            self._skip(code, why)

    @property
    def _restored(self) -> bool:
        return self._left_changed == [] and all(run.undone for run in self._runs)

    async def survey(self, room: asyncio.Semaphore) -> None:
        """Read every page."""
        pages = (*self._unit.pages, *self._plan.more_pages)
        async with room:
            read = await read_pages(self._unit, pages, self._log)
        self._pages = {self._plan.page_name.format(p): row for p, row in read.items()}

    async def finish(self, confirm: bool) -> dict[str, Any]:
        """Run the checks, and return the unit's part of the report."""
        if self._plan.checks:
            await (self._check_and_restore() if confirm else self._check(None))
        log = [*self._log, *(pair for run in self._runs for pair in run.log)]
        return {
            "pages": dict(sorted(self._pages.items())),
            "traits": self._plan.traits(log),
            "inferred": dict(sorted(self._rows.items())),
            "restored": self._restored,
            "left_changed": self._left_changed,
        }

    def _start_run(self, before: State | None) -> CheckRun:
        self._runs.append(CheckRun(self._unit, before))
        return self._runs[-1]

    def _skip(self, code: str, why: str) -> None:
        self._rows[code] = Finding(Verdict.NOT_TESTABLE, why).as_row()

    async def _check(self, before: State | None) -> None:
        for code, check in self._plan.checks.items():
            if self._restored:
                self._rows[code] = await self._start_run(before).run(check)
            else:
                self._skip(code, "An earlier change could not be undone.")

    async def _check_and_restore(self) -> None:
        try:
            before = await snapshot(self._unit)
        except VideoWallError as err:
            for code in self._plan.checks:
                self._skip(code, f"The unit cannot be read: {err.reason}.")
            return
        try:
            if self._plan.provoke:
                with suppress(VideoWallError):
                    await self._plan.provoke(self._start_run(before))
            await self._check(before)
        finally:
            await uninterrupted(self._restore(before))

    async def _restore(self, before: State) -> None:
        if (left := await restore(self._unit, before)) is not None:
            overwritten = (str(key) for run in self._runs for key in run.overwritten)
            left = sorted({*left, *overwritten})
        self._left_changed = left
        if not self._restored:
            _LOGGER.warning(
                "%s: %s may not be as it was before the self-test. Check its %s",
                self._unit.line.name,
                self._unit.label,
                ", ".join(left or ["settings"]),
            )
