"""Sends single commands to a unit, and keeps the frames."""

import asyncio
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from .. import Line, Unit, keys
from ..errors import NoReplyError, NotConfirmedError, RefusedError, VideoWallError
from ..unit.readings import LATE

PAUSE = 0.25
AGREEING = 3
"""Equal replies in a row that are believed. One that is late and doubled makes two."""
READS = 300
FAILURES, WORK_TIME = 6, 5.0
"""A page is given up after this many bad reads in a row, over this many seconds."""
WITHHELD = "withheld"


class Read(NamedTuple):
    """The request for a page."""

    command: int
    parameters: bytes = b""
    private: bool = False
    """Whether its frames must stay out of the report."""

    @property
    def code(self) -> str:
        """The request as the protocol page writes it."""
        return spelt(bytes((self.command, *self.parameters)))


@dataclass(frozen=True, slots=True)
class Exchange:
    """A request and what became of it."""

    sent: bytes | None
    """None if it never left, or is private."""
    reply: bytes | None
    error: VideoWallError | None = None

    @property
    def outcome(self) -> str:
        """One word for the report."""
        if self.error is None:
            return "answered"
        return "refused" if isinstance(self.error, RefusedError) else "silent"

    def frames(self, *, private: bool = False) -> dict[str, str | None]:
        """Return both frames for the report."""
        if private:
            return {"sent": WITHHELD, "reply": WITHHELD}
        return {
            "sent": spelt(self.sent) if self.sent else None,
            "reply": spelt(self.reply) if self.reply else None,
        }


class Layout(NamedTuple):
    """Where a family's frames have their unit ID and their command."""

    id_at: int
    command_at: int
    parameters_at: int
    names_pages: bool
    """Whether a reply says in full which read it answers."""


LVP = Layout(id_at=1, command_at=2, parameters_at=3, names_pages=False)
MCS = Layout(id_at=4, command_at=3, parameters_at=5, names_pages=True)


def spelt(data: bytes) -> str:
    """Return bytes as the manuals print them."""
    return data.hex(" ").upper()


class Probe:
    """Talks to one unit. `log` has every exchange that is not private."""

    def __init__(
        self, line: Line, name: str, unit: Unit, layout: Layout, pages: Sequence[Read]
    ) -> None:
        """Take a unit, with its name in the wall and the pages of its model."""
        self.pages = pages
        self.unit = unit
        self.name = name
        self.log: list[Exchange] = []
        self._stats = line.stats
        self.layout = layout
        self._last_read: tuple[Read, int] | None = None
        recent = Counter(traced.direction for traced in line.stats.trace)
        # The trace may lack the request of its first reply, or the reply to its last.
        calm = not recent["stray"] and recent["sent"] <= recent["reply"] + 1
        self._old_mishaps = self._mishaps if calm else -1

    async def ask(
        self, command: int, parameters: bytes = b"", private: bool = False
    ) -> Exchange:
        """Send a command once. A failure is a result like any other."""
        counted = sum(self._stats.frames.values())
        reply, error = None, None
        try:
            reply = await self.unit.send_command(command, parameters)
        except VideoWallError as err:
            error = err
        if private:
            return Exchange(None, None, error)
        sent, answer = self._traced(counted, command, parameters)
        if isinstance(error, RefusedError):
            reply = answer
        self.log.append(exchange := Exchange(sent, reply or None, error))
        return exchange

    def _traced(
        self, counted: int, command: int, parameters: bytes
    ) -> tuple[bytes | None, bytes | None]:
        """Find a request and its reply in the trace: an error carries neither."""
        at, reply = self.layout, None
        unit_id = int(self.name) if at is LVP else self.unit.state[keys.DISPLAY_ID]
        new = sum(self._stats.frames.values()) - counted
        for traced in islice(reversed(self._stats.trace), new):
            if (frame := traced.frame) is None or frame[at.id_at] != unit_id:
                continue
            if traced.direction == "reply":
                reply = frame
            elif (
                traced.direction == "sent"
                # The client may add the bit that asks for a reply.
                and frame[at.command_at] in (command, command | 0x80)
                and frame.startswith(parameters, at.parameters_at)
            ):
                return frame, reply
        return None, None

    async def _insist(self, page: Read) -> bytes:
        """Return one reply. A unit at work may refuse or ignore reads meanwhile."""
        loop, failures = asyncio.get_running_loop(), 0
        deadline = loop.time() + WORK_TIME
        while True:
            exchange = await self.ask(*page)
            reply = None if exchange.error else exchange.reply
            last_try = (failures := failures + 1) >= FAILURES and loop.time() > deadline
            # A page of zeros equals its request, but so does an echo that slipped by.
            may_be_echo = reply == exchange.sent and self._stats.frames["echo"]
            if reply and (last_try or not may_be_echo):
                return reply
            if last_try:
                raise exchange.error or NoReplyError
            await asyncio.sleep(PAUSE)
            if may_be_echo:
                await self.ask(*self.pages[0])  # This shows the line its echo.

    async def read(self, page: Read) -> bytes:
        """Return a page's reply, once it cannot be a late one to another request.

        A processor's reply does not say which request it answers. So on a line that
        loses or adds replies, a page is read until all older requests have run out.
        """
        loop, last, agreeing = asyncio.get_running_loop(), b"", 0
        drained_at = 0.0
        if self._mishaps > self._old_mishaps and self._last_read != self._mark(page):
            await asyncio.sleep(PAUSE)  # Or doubled replies would pile up on the wire.
            await self._insist(page)
            drained_at = loop.time() + LATE
        for _ in range(READS):
            reply = await self._insist(page)
            last, agreeing = reply, agreeing + 1 if reply == last else 1
            if agreeing >= AGREEING and loop.time() > drained_at:
                self._last_read = self._mark(page)
                return reply
        raise NotConfirmedError

    @property
    def _mishaps(self) -> int:
        return self._stats.timeouts + self._stats.frames["stray"]

    def _mark(self, page: Read) -> tuple[Read, int]:
        """Return what stays equal while nobody asks for another page."""
        return page, self._stats.frames["sent"] - len(self.log)

    async def shows(
        self, page: Read, holds: Callable[[bytes], object], seconds: float
    ) -> bool:
        """Return whether a page comes to meet a condition in some time."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + seconds
        while True:
            last_chance = loop.time() > deadline
            if holds(await self.read(page)):
                return True
            if last_chance:
                return False
            await asyncio.sleep(PAUSE)
