"""Runs the test on some units of a line, and writes the report."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
import logging
from typing import Any
from weakref import WeakKeyDictionary

from .. import State, Wall
from ..errors import VideoWallError
from .plans import PLANS, Plan
from .probe import Probe
from .restore import restore, snapshot
from .survey import read_pages, time_link
from .trial import Finding, Status, Trial, Verdict, to_the_end

_LOGGER = logging.getLogger(__name__)

VERSION = 1
AT_ONCE = 8
"""Units that are read side by side. More would keep users' commands waiting."""

_TURNS: WeakKeyDictionary[Wall, asyncio.Lock] = WeakKeyDictionary()
"""A second test would take the first one's changes for the state to restore."""


async def self_test(
    wall: Wall, model: str, names: Iterable[str], *, confirm: bool
) -> dict[str, Any]:
    """Test some of a wall's units, and return the report as JSON data.

    Without `confirm` it only reads. What a unit or the link does wrong is a result,
    and raises nothing. If cancelled, it restores the unit before it ends.
    """
    plan = PLANS[model]
    probes = [
        Probe(wall.line, name, wall.units[name], plan.layout, plan.pages)
        for name in names
    ]
    async with _TURNS.setdefault(wall, asyncio.Lock()):
        before = _counts(wall)
        link = await time_link(probes) if plan.pages else {}
        units = await _survey(probes)
        for probe in probes:
            units[probe.name] |= await _Examination(wall, probe, plan).run(confirm)
        after = _counts(wall)
    counts = {name: after[name] - before[name] for name in after}
    return {
        "version": VERSION,
        "model": model,
        "confirm": confirm,
        "link": link | {"echoes": counts["echo"] > 0, "frames": counts},
        "units": units,
    }


def _counts(wall: Wall) -> dict[str, int]:
    stats = wall.line.stats
    frames = {str(direction): count for direction, count in stats.frames.items()}
    return frames | {"timeouts": stats.timeouts}


async def _survey(probes: list[Probe]) -> dict[str, dict[str, Any]]:
    room = asyncio.Semaphore(AT_ONCE)

    async def read(probe: Probe) -> dict[str, Any]:
        async with room:
            return {"pages": await read_pages(probe)}

    async with asyncio.TaskGroup() as group:
        tasks = {probe.name: group.create_task(read(probe)) for probe in probes}
    return {name: task.result() for name, task in tasks.items()}


class _Examination:
    """Takes one unit through its checks, and leaves it as it was."""

    def __init__(self, wall: Wall, probe: Probe, plan: Plan) -> None:
        self._label = f"{wall.line.name}: unit {probe.name}"
        self._probe = probe
        self._plan = plan
        self._trials: list[Trial] = []
        self._rows = {
            code: Finding(Verdict.NOT_TESTABLE, why).entry()
            for code, why in plan.untestable.items()
        }
        self._left: list[str] | None = []

    @property
    def _restored(self) -> bool:
        return self._left == [] and all(trial.undone for trial in self._trials)

    async def run(self, confirm: bool) -> dict[str, Any]:
        if status := self._plan.status:
            await (self._check_and_restore(status) if confirm else self._check(status))
        return {
            "traits": self._plan.traits(self._probe.log),
            "inferred": dict(sorted(self._rows.items())),
            "restored": self._restored,
            "left_changed": self._left,
        }

    async def _check(self, status: Status, before: State | None = None) -> None:
        for code, check in self._plan.checks.items():
            # After a change that could not be undone, it makes no more.
            if self._restored:
                self._trials.append(trial := Trial(self._probe, status, before))
                self._rows[code] = await trial.run(check)
            else:
                self._skip([code], "An earlier change could not be undone.")

    def _skip(self, codes: Iterable[str], why: str) -> None:
        self._rows |= {
            code: Finding(Verdict.NOT_TESTABLE, why).entry() for code in codes
        }

    async def _check_and_restore(self, status: Status) -> None:
        try:
            before = await snapshot(self._probe.unit)
        except VideoWallError as err:
            self._skip(self._plan.checks, f"The unit cannot be read: {err.reason}.")
            return
        try:
            if self._plan.provoke:
                with suppress(VideoWallError):
                    await self._plan.provoke(self._probe)
            await self._check(status, before)
        finally:
            await to_the_end(self._restore(before))

    async def _restore(self, before: State) -> None:
        self._left = await restore(self._probe.unit, before)
        if self._left is not None:
            hidden = (str(key) for trial in self._trials for key in trial.overwritten)
            self._left = sorted({*self._left, *hidden})
        if not self._restored:
            _LOGGER.warning(
                "%s may not be as it was before the self-test. Check its %s",
                self._label,
                ", ".join(self._left or ["settings"]),
            )
