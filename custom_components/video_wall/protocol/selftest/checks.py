"""The tools for checking one inferred command: send it, judge it, and undo it."""

from collections.abc import Awaitable, Callable, Iterable
from enum import StrEnum
from itertools import groupby
from typing import Any, NamedTuple

from .. import Key, State, Unit
from ..errors import NoReplyError, NotConfirmedError, RefusedError, VideoWallError
from ..lvp.settings import SWITCH_TIME
from ..requests.clean_up import uninterrupted
from ..state import Values
from ..unit.channel import FramePair
from ..unit.controls import Command, Controls
from ..unit.pages import Page
from .restore import retry_while_away
from .survey import in_hex


class Verdict(StrEnum):
    """What became of an inference."""

    CONFIRMED = "confirmed"
    REFUTED = "refuted"
    NOT_TESTABLE = "not testable"


class Finding(NamedTuple):
    """A verdict, and what the reader needs to know about it."""

    verdict: Verdict
    note: str = ""

    def as_row(self, log: Iterable[FramePair] = ()) -> dict[str, Any]:
        """Return a row of the report. Frames that repeat stand once."""
        frames = [pair for pair, _ in groupby(map(in_hex, log))]
        return {"verdict": self.verdict.value, "note": self.note, "frames": frames}


class NotTestableError(Exception):
    """The row cannot be judged. The argument says why."""


def judge(held: bool, otherwise: str) -> Finding:
    """Return that a row is confirmed, or else what refutes it."""
    return Finding(Verdict.CONFIRMED) if held else Finding(Verdict.REFUTED, otherwise)


type Check = Callable[[CheckRun], Awaitable[Finding]]


class CheckRun:
    """One check on one unit. The check registers the way back before each change."""

    def __init__(self, unit: Unit, before: State | None) -> None:
        """Take what the unit held at the start. Without it, nothing may be changed."""
        self.unit = unit
        self.before = before
        self.log: list[FramePair] = []
        self.undone = True
        self.overwritten: list[Key[Any]] = []
        """The settings that turned out to be unreadable, and so cannot be put back."""
        self._undo_steps: list[Callable[[], Awaitable[object]]] = []

    def needs_writes(self) -> State:
        """End the check unless it may make changes. Return what the unit held."""
        if self.before is None:
            raise NotTestableError("It takes a command, so it needs confirm.")
        return self.before

    def needs_none_held(self, key: Key[Any]) -> None:
        """End the check if it would release a value that is waiting to be written."""
        if key in self.unit.state.held:
            raise NotTestableError(f"A {key} that was chosen is waiting to apply.")

    async def step[T](self, work: Callable[[Controls], Awaitable[T]]) -> T:
        """Do something while the unit does nothing else, and record the frames."""

        async def record(unit: Controls) -> T:
            with self.unit.recording(self.log):
                return await work(unit)

        return await self.unit.run(record)

    async def read(self, key: Key[Any] | None = None) -> Values:
        """Read the page of a value, or else the status. Return all that is known."""

        async def work(unit: Controls) -> Values:
            await unit.idle_status()
            await unit.read(self._page_of(key))
            return dict(unit.confirmed)

        return await self.step(work)

    async def reply_for(self, page: int) -> bytes:
        """Return a page as the unit sends it."""
        with self.unit.recording(self.log):
            return await self.unit.read_reply(page)

    def _page_of(self, key: Key[Any] | None) -> Page:
        having = (page for page in reversed(self.unit.pages) if key in page.fields)
        return next(having, self.unit.first_pages[-1])

    async def send(
        self, code: int, parameters: bytes, expects: Values, *, once: bool = False
    ) -> bool:
        """Return whether a command makes the unit show some values.

        If it shows them already, nothing is sent. A command that is not safe to
        repeat goes `once`.
        """
        self.needs_writes()
        if expects.items() <= (await self.read(next(iter(expects)))).items():
            return True
        command = Command(code, parameters, SWITCH_TIME, expects)

        async def work(unit: Controls) -> bool:
            answered = await (unit.send_once if once else unit.send)(command)
            await unit.idle_status()
            try:
                unit.confirm(await unit.wait_for(expects))
            except NotConfirmedError:
                if answered is False:
                    raise NoReplyError from None
                return False
            return True

        try:
            return await self.step(work)
        except RefusedError as err:
            if err.transient:
                raise
        except NoReplyError, NotConfirmedError:
            # A unit that still answers reads may ignore a command that it lacks.
            if once or self.log[-1].reply is None:
                raise
        return False

    def undo(self, step: Callable[[], Awaitable[object]]) -> None:
        """Have a step run at the end, before those that were registered earlier."""
        self._undo_steps.append(step)

    async def change[T](
        self, code: int, key: Key[T], encode: Callable[[T], bytes], new: T
    ) -> bool:
        """Try a command that sets one value, and have the old value put back."""
        old = (await self.read(key))[key]
        self.undo(lambda: self.send(code, encode(old), {key: old}))
        return await self.send(code, encode(new), {key: new})

    async def run(self, check: Check) -> dict[str, Any]:
        """Return a check's row of the report. Whatever happens, undo its changes."""
        try:
            finding = await check(self)
        except NotTestableError as err:
            finding = Finding(Verdict.NOT_TESTABLE, str(err))
        except VideoWallError as err:
            # Only the reason: an error's details can name the port.
            finding = Finding(Verdict.NOT_TESTABLE, f"It ended in: {err.reason}.")
        finally:
            results = await uninterrupted(
                retry_while_away(self.unit, *reversed(self._undo_steps))
            )
            self.undone = all(results)
        return finding.as_row(self.log)
