"""Reaching a display that is known by its address, but spoken to by a passing ID."""

import asyncio
from contextlib import suppress
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any, override

from .. import keys
from ..errors import InvalidRequestError, NoReplyError, RefusedError
from ..link.exchange import Request
from ..state import Key, Values
from ..unit import Unit
from ..unit.polled import SUSPECT
from ..unit.tables import Page
from . import frames

if TYPE_CHECKING:
    from .chain import Chain

TRUST = 0.1
"""Seconds after a reply in which a display cannot have restarted under another ID."""
SEARCHES = 4
"""Registrations that a display may miss before it is given up."""


class Addressed(Unit):
    """Checks who has its ID before each command, and before believing any change."""

    def __init__(self, chain: Chain, address: str) -> None:
        """Join a chain, with no ID yet."""
        super().__init__(chain.line)
        self.address = address
        self.unit_id: int | None = None
        self._chain = chain
        self._trusted_until = -inf
        self._heard: asyncio.Future[None] = self._loop.create_future()
        self._unheard = 0

    @property
    @override
    def label(self) -> str:
        return f"display {self.address}"

    @property
    def troubled(self) -> bool:
        """Whether a registration might help."""
        return self.unit_id is None or self.misses >= SUSPECT // 2

    @override
    def reads(self, key: Key[Any]) -> bool:
        return key is keys.DISPLAY_ID or super().reads(key)

    def assign(self, display_id: int) -> None:
        """Take the ID under which the display has just been heard."""
        if display_id != self.unit_id:
            self.unassign()
            self.unit_id = display_id
            # One that registers but answers nothing else gets only a few tries.
            self.misses = min(self.misses, 2 * SUSPECT - 3)
            self._due.clear()
            self._learn({keys.DISPLAY_ID: display_id})
        self._unheard = 0
        self._trusted_until = self._loop.time() + TRUST
        if not self._heard.done():
            self._heard.set_result(None)
        self.plan()

    def unassign(self) -> None:
        """Stop using the ID, also for requests that are already queued."""
        old, self.unit_id = self.unit_id, None
        self._trusted_until = -inf
        if old is not None:
            self.line.withdraw(old)
        self.plan()

    def note_registration(self) -> None:
        """Give the display up if the others keep registering without it."""
        if self.unit_id is None:
            self._unheard += 1
            if self._unheard == SEARCHES:
                self._go_missing()

    @override
    def lose(self) -> None:
        super().lose()
        self.unassign()

    @override
    def plan(self) -> None:
        super().plan()
        if self.unit_id is None:
            self.schedule = {}

    async def _transmit(
        self, command: int, values: bytes = b"", *, alone: bool, repeats: bool = False
    ) -> bytes:
        while self.unit_id is None:
            await self._locate()
        frame = frames.encode(command, self.unit_id, values)
        accepts = partial(frames.answers, frame, repeats=repeats)
        request = Request(self.unit_id, frame, frames.reply_time(command), accepts)
        trusted = self._trusted
        reply = await self._exchange(request, alone=alone)
        if trusted and self.unit_id == request.unit:
            self._trusted_until = self._loop.time() + TRUST
        frames.raise_refusal(reply)
        return reply

    @property
    def _trusted(self) -> bool:
        return self._loop.time() < self._trusted_until

    async def _locate(self) -> None:
        """Register the chain until this display is heard."""
        for _ in range(SEARCHES):
            if not self.available:
                break
            heard = self._heard = self._loop.create_future()
            await asyncio.wait(
                [heard, self._chain.register()], return_when=asyncio.FIRST_COMPLETED
            )
            if heard.done() and self.unit_id is not None:
                self._trusted_until = self._loop.time() + TRUST
                return
        raise NoReplyError

    async def _check_id(self) -> None:
        """Make sure of this display's ID: ask who has it, or else register."""
        # In standby, anything but power may be ignored.
        for attempt in range(3 if self._confirmed.get(keys.POWER) else 1):
            if self.unit_id is not None and not self._trusted:
                with suppress(NoReplyError, RefusedError):
                    reply = await self._transmit(frames.GET_ADDRESS, alone=attempt > 1)
                    self._chain.note_holder(frames.address_in(reply), reply[4])
        if not self._trusted:
            await self._locate()

    async def _check_id_before_command(self, expected: Values) -> None:
        steady = self.unit_id is not None and not self.misses
        if not (steady and self._chain.may_skip_check(expected)):
            await self._check_id()

    @override
    async def _request_page(self, page: Page, *, alone: bool) -> bytes:
        return await self._transmit(page.code, alone=alone)

    @override
    async def _proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        now = self._loop.time()
        if all(
            self._confirmed.get(key, value) == value or self._settling.get(key, 0) > now
            for key, value in page.decode(reply).items()
        ):
            return True
        # A change may be another display's state: check the ID, then read it again.
        if sightings > 1 and self._trusted:
            return True
        await self._check_id()
        return False

    async def _send(
        self, command: int, values: bytes, expected: Values, alone: bool = False
    ) -> bytes:
        await self._check_id_before_command(expected)
        return await self._transmit(command, values, alone=alone, repeats=True)

    @override
    async def set_display_id(self, display_id: int) -> None:
        if display_id not in frames.IDS:
            raise InvalidRequestError(
                "out_of_range", setting=keys.DISPLAY_ID, low=1, high=frames.IDS[-1]
            )
        if self._chain.holder(display_id) not in (None, self):
            raise InvalidRequestError("display_id_taken", display_id=display_id)
        async with self._turn():
            for _ in range(SEARCHES):
                if self.unit_id == display_id:
                    return
                try:
                    await self._send(frames.SET_ID, bytes((display_id,)), {})
                except NoReplyError:
                    self.unassign()
                    await self._locate()
                else:
                    self._chain.assign(self.address, display_id)
            if self.unit_id != display_id:
                raise NoReplyError

    @override
    async def send_command(self, command: int, parameters: bytes) -> bytes:
        if len(parameters) > frames.VALUES:
            raise InvalidRequestError("too_many_parameters", limit=frames.VALUES)
        async with self._turn():
            await self._check_id_before_command({})
            try:
                return await self._transmit(command, parameters, alone=False)
            finally:
                self._unsettle()
