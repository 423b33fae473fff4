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
from .checksum import ChecksumChooser
from .frames import PARAMETERS, encode
from .read_history import ReadHistory

READ_TIME = 0.25
"""Seconds that a unit may take to answer a read. No manual gives a figure."""
RAW_TIME = 5.0
"""The same for a command of unknown meaning."""
UNAWAITED_TIME = 0.05
"""Seconds to listen after a command, to a unit that is thought not to answer any."""
SPARE_EVERY = 3
"""One of this many tries to reach a silent unit asks for the spare page."""
DOUBLING_MEMORY = 30.0
"""Seconds after a stray frame in which any reply may come twice."""


@dataclass(frozen=True, slots=True)
class Framing:
    """How a family of processors asks and answers."""

    model: int
    read: int
    answers: Callable[[bytes, bytes], bool]
    """Given a request and a received frame, whether the frame is its reply."""
    raise_refusal: Callable[[bytes, bytes], None]
    confusable: Callable[[Page, Page], bool]
    """Whether the replies for two pages look alike."""
    reply_bit: int = 0
    """What to add to a command to have it answered."""
    needs_model_byte: Key[bool] | None = None
    """The trait of taking only the model byte as checksum, if a unit may have it."""
    spare_page: Page | None = None
    """A page whose reply never equals its request, to stand in for the first page."""


class LvpChannel(Channel):
    """Makes the frames for one unit, and keeps a history to tell its replies apart."""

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
        self._history = ReadHistory(framing.confusable)
        self._checksum = ChecksumChooser()

    async def _ask(
        self,
        subject: object,
        code: int,
        parameters: bytes,
        timeout: float,
        *,
        silence_expected: bool = False,
    ) -> bytes:
        framing, trait = self._framing, self._framing.needs_model_byte
        model_byte = trait is not None and self._checksum.is_model_byte(
            so_far=bool(self.tracker.confirmed.get(trait))
        )
        frame = encode(
            framing.model,
            self.unit_id,
            code | framing.reply_bit,
            parameters,
            xor=not model_byte,
        )
        # Most replies can equal their request. That for the first page cannot, so a
        # copy of this request shows that the line echoes.
        first = (framing.read, self.tracker.profile.first_pages[0].code)
        request = Message(
            self.unit_id,
            frame,
            timeout,
            partial(framing.answers, frame),
            mirrored=(code, frame[3]) != first,
            acts=code != framing.read,
            silence_expected=silence_expected,
            subject=subject,
        )
        try:
            self.raise_refusal(frame, reply := await self.exchange(request))
        except NoReplyError, RefusedError:  # A refusal need not give its reason.
            self._checksum.note(understood=False)
            raise
        self._checksum.note(understood=True)
        if trait is not None:
            self.tracker.readings.values[trait] = model_byte
        return reply

    @override
    def raise_refusal(self, frame: bytes, reply: bytes) -> None:
        self._framing.raise_refusal(frame, reply)

    @override
    async def send(self, command: Command, *, alone: bool = False) -> bytes:
        time = command.time if command.awaited else UNAWAITED_TIME
        return await self._ask(
            command,
            command.code,
            command.parameters,
            time,
            silence_expected=not command.awaited,
        )

    @override
    async def send_quietly(self, command: Command) -> bool:
        if not self._framing.reply_bit:
            return False
        frame = encode(
            self._framing.model, self.unit_id, command.code, command.parameters
        )
        await self.line.exchange(
            Message(self.unit_id, frame, 0.0, acts=True, subject=command)
        )
        return True

    @override
    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        try:
            return await self._ask(
                None, code & ~self._framing.reply_bit, parameters, RAW_TIME
            )
        finally:
            # It may have been a read, whose late reply would look like another page.
            self._history.add(Page(next(iter(parameters), 0), {}, None), self.now())

    @override
    async def read(self, page: Page, *, alone: bool = False) -> bytes:
        presence, spare = self.tracker.presence, self._framing.spare_page
        if (
            spare is None
            or page is not self.tracker.profile.first_pages[0]
            or presence.available
            or presence.misses % SPARE_EVERY != SPARE_EVERY - 1
        ):
            return await self._read(page)
        # The unit may be absent, or may only ignore this page. If it answers another
        # and then ignores this one again, that is as good as a refusal.
        await self._read(spare)
        try:
            return await self._read(page)
        except NoReplyError:
            raise RefusedError from None

    async def _read(self, page: Page) -> bytes:
        entry = self._history.add(page, self.now(), self.line.allowance)
        try:
            entry.reply = await self._ask(
                page, self._framing.read, bytes((page.code, page.argument)), READ_TIME
            )
        finally:
            entry.at = self.now()
        return entry.reply

    @override
    async def proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        doubling = self.line.stray_at > self.now() - DOUBLING_MEMORY
        return self._history.proves(page, reply, doubling=doubling)

    @override
    def believe(self, page: Page, reply: bytes) -> None:
        self._history.believe(page, reply)
