"""Speaks to one processor that answers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import override

from ..errors import NoReplyError, RefusedError
from ..link.line import Line
from ..link.message import Message
from ..state import Key
from ..unit.channel import Channel
from ..unit.controls import Command
from ..unit.pages import Page
from ..unit.profile import Profile
from .ending import Ending
from .frames import PARAMETERS, encode
from .ledger import Ledger

READ_TIME = 0.25
"""Seconds that a unit may take to answer a read. No manual gives a figure."""
RAW_TIME = 5.0
"""The same for a command of unknown meaning."""
MOMENT = 0.05
"""Seconds spent on a reply that is not expected. If one comes, that is unlearnt."""
DOUBLING_MEMORY = 30.0
"""Seconds after a stray frame in which any reply may come twice."""


@dataclass(frozen=True, slots=True)
class Framing:
    """How a family of processors asks and answers."""

    model: int
    read: int
    answers: Callable[[bytes, bytes], bool]
    """Takes a request and a frame."""
    raise_refusal: Callable[[bytes, bytes], None]
    confusable: Callable[[Page, Page], bool]
    """Whether the replies for two pages look alike."""
    reply_bit: int = 0
    """What to add to a command to have it answered."""
    other_ending: Key[bool] | None = None
    """The trait of taking only the model byte as checksum, if a unit may have it."""


class LvpChannel(Channel):
    """A reply does not say which read it answers, so a ledger is kept."""

    unit_id = 0
    most_parameters = PARAMETERS

    def __init__(
        self, line: Line, profile: Profile, unit_id: int, framing: Framing
    ) -> None:
        """Address one unit."""
        super().__init__(line, profile)
        self.unit_id = unit_id
        self.label = f"unit {unit_id}"
        self._framing = framing
        self._ledger = Ledger(framing.confusable)
        self._ending = Ending()

    async def _ask(
        self, code: int, parameters: bytes, timeout: float, *, excused: bool = False
    ) -> bytes:
        framing, trait = self._framing, self._framing.other_ending
        model_byte = trait is not None and self._ending.is_model_byte(
            so_far=bool(self.parts.confirmed.get(trait))
        )
        frame = encode(
            framing.model,
            self.unit_id,
            code | framing.reply_bit,
            parameters,
            xor=not model_byte,
        )
        # The first page's reply never equals its request, so a copy is an echo.
        first = (framing.read, self.parts.profile.first_pages[0].code)
        request = Message(
            self.unit_id,
            frame,
            timeout,
            partial(framing.answers, frame),
            mirrored=(code, frame[3]) != first,
            acts=code != framing.read,
            excused=excused,
        )
        try:
            framing.raise_refusal(frame, reply := await self.exchange(request))
        except NoReplyError, RefusedError:  # A refusal need not give its reason.
            self._ending.note(understood=False)
            raise
        self._ending.note(understood=True)
        if trait is not None:
            self.parts.readings.values[trait] = model_byte
        return reply

    @override
    async def send(self, command: Command, *, alone: bool = False) -> bytes:
        time = command.time if command.awaited else MOMENT
        return await self._ask(
            command.code, command.parameters, time, excused=not command.awaited
        )

    @override
    async def send_quietly(self, command: Command) -> bool:
        if not self._framing.reply_bit:
            return False
        frame = encode(
            self._framing.model, self.unit_id, command.code, command.parameters
        )
        await self.line.exchange(Message(self.unit_id, frame, 0.0, acts=True))
        return True

    @override
    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        try:
            return await self._ask(
                code & ~self._framing.reply_bit, parameters, RAW_TIME
            )
        finally:
            # It may have been a read.
            self._ledger.add(Page(next(iter(parameters), 0), {}, None), self.now())

    @override
    async def read(self, page: Page, *, alone: bool = False) -> bytes:
        entry = self._ledger.add(page, self.now(), self.line.allowance)
        try:
            entry.reply = await self._ask(
                self._framing.read, bytes((page.code, page.argument)), READ_TIME
            )
        finally:
            entry.at = self.now()
        return entry.reply

    @override
    async def proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        doubling = self.line.stray_at > self.now() - DOUBLING_MEMORY
        return self._ledger.proves(page, reply, doubling=doubling)

    @override
    def believe(self, page: Page, reply: bytes) -> None:
        self._ledger.believe(page, reply)
