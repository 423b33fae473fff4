"""The test of one inferred row: its commands, its verdict, and its undoing."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Any, NamedTuple

from .. import Key, State
from ..errors import BusyError, NoReplyError, PortError, RefusedError, VideoWallError
from ..unit.channel import BUSY_LIMIT
from .probe import Exchange, Probe, Read

EFFECT_TIME = 2.0
"""Seconds that a command has to show, since a unit may work on after its reply."""
ATTEMPTS = 3
OUTAGE_LIMIT = 60.0
"""Seconds for which restoring waits for a unit that has gone away."""


class Verdict(StrEnum):
    """What became of an inference."""

    CONFIRMED = "confirmed"
    REFUTED = "refuted"
    NOT_TESTABLE = "not testable"


class Finding(NamedTuple):
    """A verdict, and what the reader needs to know about it."""

    verdict: Verdict
    note: str = ""

    def entry(self, log: Iterable[Exchange] = ()) -> dict[str, Any]:
        """Return a row of the report. Exchanges that repeat stand once."""
        frames = (exchange.frames() for exchange in log if exchange.sent)
        return {
            "verdict": self.verdict.value,
            "note": self.note,
            "frames": [pair for pair, _ in groupby(frames)],
        }


class NotTestableError(Exception):
    """The row cannot be judged. The argument says why."""


def judge(held: bool, otherwise: str) -> Finding:
    """Return that a row is confirmed, or else what refutes it."""
    return Finding(Verdict.CONFIRMED) if held else Finding(Verdict.REFUTED, otherwise)


@dataclass(frozen=True, slots=True)
class Status:
    """A model's status page, and how it says that the unit takes commands."""

    page: Read
    is_idle: Callable[[bytes], bool]


type Check = Callable[[Trial], Awaitable[Finding]]
type Condition = Callable[[bytes], object]


class Trial:
    """What a check may do. It registers the way back before each change."""

    def __init__(self, probe: Probe, status: Status, before: State | None) -> None:
        """Without the state `before`, nothing may be changed."""
        self.read = probe.read
        self.undone = True
        self.overwritten: list[Key[Any]] = []
        """The settings that turned out to be hidden, and so cannot be put back."""
        self._probe = probe
        self._status = status
        self._before = before
        self._undoing: list[Callable[[], Awaitable[bool]]] = []

    @property
    def may_write(self) -> bool:
        """Whether the user has allowed changes."""
        return self._before is not None

    def needs_writes(self) -> State:
        """End the check unless it may make changes. Return what the unit held."""
        if self._before is None:
            raise NotTestableError("It takes a command, so it needs confirm.")
        return self._before

    def needs_none_held(self, key: Key[Any]) -> None:
        """End the check if it would release a value that is waiting to be written."""
        if key in self._probe.unit.state.held:
            raise NotTestableError(f"A {key} that was chosen is waiting to apply.")

    async def status(self) -> bytes:
        """Return the status once the unit is idle."""
        page = self._status.page
        if not self._status.is_idle(status := await self.read(page)):
            if not await self._probe.shows(page, self._status.is_idle, BUSY_LIMIT):
                raise BusyError
            return await self.read(page)
        return status

    async def order(
        self,
        command: int,
        parameters: bytes,
        holds: Condition,
        page: Read | None = None,
        *,
        repeatable: bool = True,
    ) -> bool:
        """Return whether a command makes a page, by default the status, show a result.

        If it shows already, nothing is sent.
        """
        self.needs_writes()
        for _ in range(ATTEMPTS):
            status = await self.status()
            if holds(await self.read(page) if page else status):
                return True
            error = (await self._probe.ask(command, parameters)).error
            await self.status()
            if await self._probe.shows(page or self._status.page, holds, EFFECT_TIME):
                return True
            if error is None:
                return False
            if not repeatable and not isinstance(error, RefusedError):
                raise error
        if isinstance(error, RefusedError) and not error.transient:
            return False
        # A unit that answers reads may well ignore a command that it does not know.
        if isinstance(error, NoReplyError) and self._probe.unit.state.available:
            return False
        raise error or NoReplyError

    def undo(self, step: Callable[[], Awaitable[bool]]) -> None:
        """Have a step run at the end, before those that were registered earlier."""
        self._undoing.append(step)

    async def change(
        self,
        command: int,
        held: Callable[[bytes], bytes],
        new: bytes,
        page: Read | None = None,
    ) -> bool:
        """Try a command that sets one value, and have the old value put back.

        `held` takes the page, and returns the value as the command's parameters.
        """
        old = held(await (self.read(page) if page else self.status()))
        self.undo(lambda: self.order(command, old, lambda r: held(r) == old, page))
        return await self.order(command, new, lambda r: held(r) == new, page)

    async def run(self, check: Check) -> dict[str, Any]:
        """Return a check's part of the report. Whatever happens, undo its changes."""
        start = len(self._probe.log)
        try:
            finding = await check(self)
        except NotTestableError as err:
            finding = Finding(Verdict.NOT_TESTABLE, str(err))
        except VideoWallError as err:
            # Only the reason: an error's details can name the port.
            finding = Finding(Verdict.NOT_TESTABLE, f"It ended in: {err.reason}.")
        finally:
            await to_the_end(self._undo_all())
        return finding.entry(self._probe.log[start:])

    async def _undo_all(self) -> None:
        deadline = asyncio.get_running_loop().time() + OUTAGE_LIMIT
        for step in reversed(self._undoing):
            try:
                self.undone &= await outlast(step, deadline)
            except VideoWallError:
                self.undone = False


async def outlast[T](step: Callable[[], Awaitable[T]], deadline: float) -> T:
    """Repeat a step, up to a loop time, while the unit is out of reach."""
    while True:
        try:
            return await step()
        except NoReplyError, PortError:
            if asyncio.get_running_loop().time() > deadline:
                raise
        await asyncio.sleep(1)


async def to_the_end[T](work: Coroutine[None, None, T]) -> T:
    """Finish some work even if cancelled meanwhile, and only then pass that on."""
    task, cancelled = asyncio.create_task(work), None
    while not task.done():
        try:
            await asyncio.wait([task])
        except asyncio.CancelledError as err:
            cancelled = err
    if cancelled:
        raise cancelled
    return task.result()
