"""Delivers commands to a processor that never answers: the LVP615.

Without replies, the only evidence that a frame has arrived comes from the connection.

- Most units keep it open. A frame has arrived once TCP has acknowledged it.
- Some close it after each command, and drop whatever else was sent on it. Each frame
  then gets a connection of its own, and has arrived when the unit closes that.

The second kind is recognised by a close that follows a command. The recent commands
are then sent again, which is safe because each sets an absolute value.
"""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
import logging
from math import inf
from typing import override

from ..errors import NotDeliveredError, PortError, UnexpectedError, VideoWallError
from ..link.line import Line
from ..link.message import Dialect, Message
from ..link.watchdog import WAKE_TIME
from ..unit.channel import Channel
from ..unit.controls import Command
from ..unit.profile import Profile
from .frames import PARAMETERS, encode

_LOGGER = logging.getLogger(__name__)

DELIVERY_TIME = 3.0
"""Seconds for which TCP may try: several retransmissions, on a slow link too."""
CLOSE_TIME = 2.5
"""Seconds after a command in which a unit may close: its longest fade, and the link."""
TURN_AWAY_TIME = 1.0
"""Seconds in which a bridge that is in use closes a connection without any command."""
REOPEN_TIME = 2.0
"""Seconds that a unit may take to accept a new connection after it has closed one."""
CHECK_PERIOD = 0.025


@dataclass(slots=True)
class _Delivery:
    """A frame on its way. Its `arrived` is cancelled if the caller withdraws it."""

    message: Message
    arrived: asyncio.Future[bool]
    sent_at: float = inf

    def finish(self, *, arrived: bool) -> None:
        if not self.arrived.done():
            self.arrived.set_result(arrived)

    def fail(self, error: VideoWallError) -> None:
        if not self.arrived.done():
            self.arrived.set_exception(error)


class WriteOnlyLine(Line):
    """A line whose `exchange` returns once the frame has arrived."""

    def __init__(self, url: str, dialect: Dialect, name: str) -> None:
        """Start by assuming that the unit keeps its connection."""
        super().__init__(url, dialect, name)
        self.hangs_up = False
        self._unsent: list[_Delivery] = []
        self._recent: list[_Delivery] = []
        """What has been sent on this connection, and would be in doubt if it closed."""
        self._usable_at = 0.0
        self._added = asyncio.Event()
        self._sender: asyncio.Task[None] | None = None

    @property
    @override
    def is_open(self) -> bool:
        """Whether the port is open, or is being reopened between two commands."""
        return super().is_open or self._sender is not None

    @override
    async def open(self) -> None:
        await super().open()
        # Some bridges ignore what they get at first, which nothing would reveal.
        self._usable_at = self._loop.time() + WAKE_TIME

    @override
    async def close(self) -> None:
        if (sender := self._sender) is not None:
            sender.cancel()
            await asyncio.wait([sender])
            self._give_up()
        await super().close()

    @override
    def revoke(self, unit: int | None = None) -> bool:
        if not self.delivered:
            self.hangs_up = False  # Our own reset must not pass for the unit's close.
        return super().revoke(unit)

    @override
    async def exchange(
        self,
        request: Message,
        *,
        alone: bool = False,
        patience: float | None = None,
        routine: bool = False,
    ) -> bytes:
        if not self.is_open:
            raise PortError
        self._unsent.append(delivery := _Delivery(request, self._loop.create_future()))
        self._added.set()
        self._sender = self._sender or self._loop.create_task(self._deliver_all())
        if not await delivery.arrived:
            raise NotDeliveredError
        return b""

    def _give_up(self) -> None:
        for delivery in self._recent:  # Nobody can say whether these have arrived.
            delivery.fail(PortError())
        for delivery in self._unsent:
            delivery.finish(arrived=False)
        self._recent, self._unsent, self._sender = [], [], None

    async def _deliver_all(self) -> None:
        """Run until nothing is unsent or in doubt, or the port is lost for good."""
        try:
            while self._unsent or self._recent:
                if not super().is_open:
                    if not (self._recent and await self._reopen()):
                        return
                    self._note_close()
                elif self._unsent and self._may_send():
                    await self._send_next()
                else:
                    self._added.clear()
                    with suppress(TimeoutError):
                        await asyncio.wait_for(self._added.wait(), CHECK_PERIOD)
                    if super().is_open:
                        self._note_still_open()
        finally:
            self._give_up()

    def _may_send(self) -> bool:
        is_used_up = self.hangs_up and self._recent
        return self._loop.time() >= self._usable_at and not is_used_up

    async def _send_next(self) -> None:
        if not (delivery := self._unsent.pop(0)).arrived.cancelled():
            self._recent.append(delivery)
            try:
                await super().exchange(delivery.message)
            except PortError:
                pass  # What the closing of the connection means is decided later.
            except UnexpectedError as err:
                self._recent.remove(delivery)
                delivery.fail(err)
            delivery.sent_at = self._loop.time()

    async def _reopen(self) -> bool:
        await super().close()
        with suppress(TimeoutError):
            async with asyncio.timeout(REOPEN_TIME):
                while True:
                    with suppress(PortError):
                        await super().open()
                        return True
                    await asyncio.sleep(4 * CHECK_PERIOD)
        return False

    def _note_close(self) -> None:
        """Draw the conclusion from a connection that closed after a command."""
        recent, self._recent = self._recent, []
        if self.hangs_up:
            recent[0].finish(arrived=True)
            recent = recent[1:]
        else:
            _LOGGER.debug("%s: closed after a command, so that is resent", self.name)
            self._usable_at = self._loop.time() + TURN_AWAY_TIME
        self.hangs_up = True
        # Of one unit's frames with the same command, only the last matters.
        last = {delivery.message.frame[:3]: delivery for delivery in recent}
        self._unsent[:0] = last.values()

    def _note_still_open(self) -> None:
        """Draw the conclusions from a connection that has not closed so far."""
        now, awake_at = self._loop.time(), self.watchdog.opened_at + WAKE_TIME
        for delivery in tuple(self._recent):
            age = now - delivery.sent_at
            if not self.hangs_up:
                arrived = self.delivered is not False
                if arrived or age > DELIVERY_TIME:
                    delivery.finish(arrived=arrived)
                if delivery.arrived.done() and age > CLOSE_TIME:
                    self._recent.remove(delivery)
            elif delivery.sent_at < awake_at:
                if now > awake_at and age > TURN_AWAY_TIME:
                    # It may have been ignored, so soon after the port opened.
                    self._recent.remove(delivery)
                    self._unsent.insert(0, delivery)
            elif age > CLOSE_TIME:
                self.hangs_up = False


class WriteOnlyChannel(Channel):
    """Its frames end in the model byte, as in the one client that is known to work."""

    unit_id = 0
    most_parameters = PARAMETERS

    def __init__(self, line: Line, profile: Profile, unit_id: int, model: int) -> None:
        """Address one unit."""
        super().__init__(line, profile)
        self.unit_id = unit_id
        self.label = f"unit {unit_id}"
        self._model = model

    @override
    async def send(self, command: Command, *, alone: bool = False) -> bytes:
        return await self._send(command, command.code, command.parameters)

    @override
    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        return await self._send(None, code, parameters)

    async def _send(self, subject: object, code: int, parameters: bytes) -> bytes:
        frame = encode(self._model, self.unit_id, code, parameters, xor=False)
        return await self.line.exchange(
            Message(self.unit_id, frame, 0.0, acts=True, subject=subject)
        )
