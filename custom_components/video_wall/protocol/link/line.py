"""One port, shared by all its units: paces messages and matches their replies."""

import asyncio
from collections.abc import Awaitable, Callable
import logging
from math import inf

from ..errors import NoReplyError, PortError, UnexpectedError, VideoWallError
from .echo import EchoFilter
from .frame_log import log_frame
from .message import Dialect, Message, Transaction
from .pause import PAUSE
from .port import Port
from .stats import Direction, Statistics
from .tcp import RAW_SCHEMES
from .telnet import Greeting
from .tuning import LinkTuning
from .watchdog import Watchdog

_LOGGER = logging.getLogger(__name__)

POLL_HOLD = 0.04
"""Seconds that polls wait after a message. A reply often leads to another message,
such as the command after an ID check, and that should find the wire free."""
BURST_STARTS, BURST_ENDS = 0.12, 0.4
"""Seconds after a command between which a chain is not polled. Commands often come in
bursts, and the next one is most likely then."""
LEAD = 0.002
"""A frame is written this much before the wire is free, so that it never idles."""
FOLLOW_UP = 0.002
"""Seconds that the queue waits after a reply, on a chain that takes one message at a
time. The command that follows an ID check can then go next, while the check holds."""
PROXIES = "esphome"
"""The start of the URLs whose connection belongs to another program."""


async def _as_it_is(url: str) -> str:
    return url


class Line:
    """Sends commands before reads, never more than one frame ahead of the wire.

    Each unit has one message here at most, which bounds the queue. Polls never wait
    in it: the poller starts one only from `quiet_at`, so a command never finds more
    than one poll in its way.
    """

    def __init__(self, url: str, dialect: Dialect, name: str) -> None:
        """Prepare a line. Logs use `name`, since a URL can hold a key."""
        self.dialect = dialect
        self.name = name
        self.stats = Statistics()
        self.tuning = LinkTuning(dialect.frame_time)
        self.watchdog = Watchdog()
        self.greeting = Greeting()
        """How the latest connection began."""
        self.up: bool | None = None
        """Whether anything answers; None until that is known."""
        self.stray_at = self._commanded_at = self._obeyed_at = -inf
        self.on_change: Callable[[], None] = lambda: None
        """Called whenever the line may have become free, opened or closed."""
        self.on_unasked: Callable[[bytes], bool] = lambda _frame: False
        """Takes a frame that answers no open message. Returns whether it was valid."""
        self.resolve_url: Callable[[str], Awaitable[str]] = _as_it_is
        """Gives what to open for the line's URL. It is asked before every opening."""
        self._url = url
        self._loop = asyncio.get_running_loop()
        self._reader = dialect.reader()
        self._port: Port | None = None
        self._queue: list[Transaction] = []
        self._open: list[Transaction] = []
        """The messages that have been sent, and still wait for a reply or a timeout."""
        self._last: Transaction | None = None
        self._last_broadcast: Transaction | None = None
        """The last request without a single reply, such as a chain's registration."""
        self._wire_free_at = 0.0
        self._rested_at = 0.0
        """The end of a gap that is being left before the next frame."""
        self._pacer: asyncio.TimerHandle | None = None
        self._echoes = EchoFilter()

    @property
    def habits(self) -> LinkTuning:
        """The name under which `tuning` was released."""
        return self.tuning

    @property
    def silence(self) -> Watchdog:
        """The name under which `watchdog` was released."""
        return self.watchdog

    @property
    def is_open(self) -> bool:
        """Whether the port is open."""
        return self._port is not None and not self._port.lost

    @property
    def is_raw_tcp(self) -> bool:
        """Whether the port is a TCP connection that should carry bytes as they are."""
        return self._url.lower().startswith(RAW_SCHEMES)

    @property
    def echoes(self) -> bool:
        """Whether the line may echo what is sent. That is assumed until disproved."""
        return self._echoes.expected

    @property
    def overlaps(self) -> bool:
        """Whether messages to different units may be open together."""
        return self.dialect.overlaps and self.tuning.overlap.allowed

    @property
    def allowance(self) -> float:
        """Seconds that the link may add to a reply."""
        return self.tuning.timing.allowance

    @property
    def in_use_at(self) -> float:
        """The loop time at which a command was last sent, or still open."""
        is_open = any(transaction.message.acts for transaction in self._open)
        return self._loop.time() if is_open else self._commanded_at

    @property
    def quiet_at(self) -> float:
        """The loop time from which a poll would be in nobody's way."""
        if not self.is_open or self._queue or (self._open and not self.overlaps):
            return inf
        quiet_at = self._rested_at
        for transaction in self._open:
            quiet_at = max(quiet_at, transaction.left_at + transaction.patience - LEAD)
            if transaction.message.acts:
                # While replies to commands stream in, a poll's reply would delay them.
                quiet_at = max(quiet_at, self._obeyed_at + POLL_HOLD)
        since_command = self._loop.time() - self._commanded_at
        if BURST_STARTS < since_command < BURST_ENDS and self.overlaps:
            return max(quiet_at, self._commanded_at + BURST_ENDS)
        return quiet_at

    async def open(self) -> None:
        """Open the port."""
        port = Port(self._receive, self._abandon)
        self._reader.reset()
        self.greeting = Greeting()
        await port.open(await self.resolve_url(self._url))
        self._port = port
        self.stats.opens += 1
        _LOGGER.debug("%s: the port is open", self.name)
        self.watchdog.note_open(self._loop.time())
        if not self.up:
            self._echoes = EchoFilter()
        self.on_change()

    async def close(self) -> None:
        """Fail whatever is under way, and close the port."""
        port, self._port = self._port, None
        self._abandon()
        if port is not None:
            await port.close()

    async def exchange(
        self,
        request: Message,
        *,
        alone: bool = False,
        patience: float | None = None,
        routine: bool = False,
    ) -> bytes:
        """Send a message and return its reply, or raise `NoReplyError`.

        With `alone` it waits until no other is open. Polls hold back for
        `patience` seconds after it, by default as long as a prompt reply takes.
        A `routine` request is logged with the polls.
        """
        if not self.is_open:
            raise PortError
        if patience is None:
            patience = POLL_HOLD
        transaction = Transaction(
            request, self._loop.create_future(), alone, patience, routine=routine
        )
        self._queue.append(transaction)
        self._pump()
        return await transaction.future

    @property
    def delivered(self) -> bool | None:
        """Whether every command has left this computer; None if nobody can say."""
        return self._port is None or self._port.has_delivered()

    def revoke(self, unit: int | None = None) -> bool:
        """See that no command to a unit, or to any, can still arrive.

        Return whether that is certain.
        """
        if self._port is not None and not self._port.has_delivered(unit):
            self._port.reset()
        return not self._url.startswith(PROXIES)

    def withdraw(self, unit: int) -> None:
        """Fail the messages to an ID, because it now belongs to another unit."""
        for transaction in (*self._queue, *self._open):
            if transaction.message.unit == unit:
                self._finish(transaction, NoReplyError())
        self._pump()

    def _abandon(self) -> None:
        for transaction in (*self._queue, *self._open):
            self._finish(transaction, PortError())
        self._pump()

    def _finish(
        self, transaction: Transaction, outcome: bytes | VideoWallError
    ) -> None:
        if transaction.timer is None:
            self._queue.remove(transaction)
        else:
            transaction.timer.cancel()
            self._open.remove(transaction)
            transaction.before = None
        if transaction.future.cancelled():
            return
        if isinstance(outcome, bytes):
            transaction.future.set_result(outcome)
        else:
            transaction.future.set_exception(outcome)

    def _pump(self) -> None:
        """Send what may be sent now, and set a timer for what has to wait."""
        if self._pacer is not None:
            self._pacer.cancel()
            self._pacer = None
        while self._queue and self._port and (transaction := self._next()):
            start = max(self._wire_free_at - LEAD, self._rested_at)
            if start > self._loop.time() + LEAD / 2:
                self._pacer = self._loop.call_at(start, self._pump)
                break
            try:
                self._send(self._port, transaction)
            except Exception:
                _LOGGER.exception("%s: a frame could not be sent", self.name)
                self._finish(transaction, UnexpectedError())
        self.on_change()

    def _next(self) -> Transaction | None:
        """Return the first command that may be sent now, or else the first read."""
        self._queue = [each for each in self._queue if not each.future.cancelled()]
        if not self.is_open or (self._open and not self.overlaps):
            return None
        first_read = None
        for transaction in self._queue:
            if not (self._open and transaction.alone):
                if transaction.message.acts:
                    return transaction
                first_read = first_read or transaction
        return first_read

    def _send(self, port: Port, transaction: Transaction) -> None:
        message, now = transaction.message, self._loop.time()
        transaction.before, self._last = self._last, transaction
        transaction.reply_before_at = self.watchdog.heard_at
        transaction.sent_at = max(self._wire_free_at, now)
        transaction.left_at = transaction.sent_at + self.dialect.frame_time
        self._wire_free_at = transaction.left_at
        if message.accepts is None:
            self._last_broadcast = transaction
        if self._open:
            self.tuning.overlap.note_overlap(transaction)
        else:
            # Half of an earlier reply must not be joined to the start of the next.
            self._reader.reset()
        wait = message.timeout - LEAD
        if message.accepts is not None:
            wait = message.timeout + self.dialect.frame_time + self.allowance
            if self.tuning.pause.needed:
                self._rested_at = transaction.left_at + self.tuning.spacing
            elif self.tuning.overlap.suspects_collisions:
                self._rested_at = transaction.left_at + self.tuning.reply_gap()
        transaction.timer = self._loop.call_at(
            transaction.left_at + wait, self._expire, transaction
        )
        self._queue.remove(transaction)
        self._open.append(transaction)
        self._echoes.note_sent(message.frame, now, mirrored=message.mirrored)
        if message.acts:
            self._commanded_at = now
        self._record("sent", message.frame, transaction)
        port.write(message.frame, command_to=message.unit if message.acts else None)
        if message.on_sent is not None:
            message.on_sent()

    def _expire(self, transaction: Transaction) -> None:
        if transaction.message.accepts is None:
            self._finish(transaction, b"")
        else:
            if not transaction.message.silence_expected:
                self.stats.timeouts += 1
                self.watchdog.note_miss(transaction.message.unit, self._loop.time())
            shown = self._shown(transaction.message.frame)
            log_frame(self.name, "no reply to", shown, transaction, self._loop.time())
            self._conclude(transaction, None)
        self._pump()

    def _conclude(self, transaction: Transaction, reply: bytes | None) -> None:
        """Learn from a reply or a timeout, and hand it to the sender."""
        transaction.answered = reply is not None
        if transaction.answered and transaction.message.acts:
            self._obeyed_at = self._loop.time()
        overlapped = self.overlaps
        self.tuning.note_outcome(transaction, self._loop.time(), overlaps=overlapped)
        if overlapped and not self.overlaps:
            _LOGGER.info("%s takes one request at a time", self.name)
        self._finish(transaction, NoReplyError() if reply is None else reply)

    def _receive(self, data: bytes) -> None:
        self.stats.bytes_received += len(data)
        self.greeting.note(data)
        if not (frames := self._reader.feed(data)):
            return
        now = self._loop.time()
        for frame in frames:
            direction, transaction = self._match(frame, now)
            self._record(direction, frame, transaction)
            if direction == "reply":
                self.watchdog.note_reply(now)
            elif direction == "stray":
                self.stray_at = now
                self.tuning.note_stray(frame, now)
            if direction != "echo" and self.tuning.pause.needed:
                self._rested_at = max(self._rested_at, now + PAUSE)
        if self._queue and self.dialect.overlaps and not self.overlaps:
            self._rested_at = max(self._rested_at, now + FOLLOW_UP)
        self._pump()

    def _match(self, frame: bytes, now: float) -> tuple[Direction, Transaction | None]:
        """Return what a frame is, and the request that has caused it, if known."""
        if self._echoes.is_echo(frame, now):
            return "echo", self._last
        for transaction in self._open:
            message = transaction.message
            if message.accepts is not None and message.accepts(frame):
                self._echoes.note_reply(transaction.sent_at - LEAD)
                self._conclude(transaction, frame)
                return "reply", transaction
        return (
            ("reply", self._last_broadcast)
            if self.on_unasked(frame)
            else ("stray", None)
        )

    def _record(
        self, direction: Direction, frame: bytes, request: Transaction | None
    ) -> None:
        self.stats.record(direction, shown := self._shown(frame))
        log_frame(self.name, direction, shown, request, self._loop.time())

    def _shown(self, frame: bytes) -> bytes | None:
        return None if self.dialect.is_private(frame) else frame
