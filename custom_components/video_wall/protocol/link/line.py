"""One port, shared by all its units: paces requests and matches their replies."""

import asyncio
from collections.abc import Callable
import logging
from math import inf

from ..errors import NoReplyError, PortError, VideoWallError
from .echo import Echoes
from .exchange import Dialect, Exchange, Request
from .habits import Habits
from .pause import PAUSE
from .port import Port
from .silence import Silence
from .stats import Direction, Statistics

_LOGGER = logging.getLogger(__name__)

POLL_HOLD = 0.04
"""Seconds that polls hold back after a request, to leave the wire to its sequel."""
WAKE, BURST = 0.12, 0.4
"""Commands come in bursts. On a chain, where the wire is seldom idle, polls go in the
wake of a command and then leave the wire alone until the burst seems over."""
LEAD = 0.002
"""A frame is written this much before the wire is free, so that it never idles."""
SEQUEL = 0.002
"""Seconds left after a reply for the command that it cleared, so that it goes next."""
PROXIES = "esphome"
"""The start of the URLs whose connection belongs to another program."""


class Line:
    """Sends commands before reads, never more than one frame ahead of the wire.

    Each unit has one request here at most, which bounds the queue. Polls never
    queue: the poller waits for `quiet_at`, so commands always go first.
    """

    def __init__(self, url: str, dialect: Dialect, name: str) -> None:
        """Prepare a line. Logs use `name`, since a URL can hold a key."""
        self.dialect = dialect
        self.name = name
        self.stats = Statistics()
        self.habits = Habits(dialect.frame_time)
        self.silence = Silence()
        self.up: bool | None = None
        """Whether anything answers; None until that is known."""
        self.stray_at = self._commanded_at = self._obeyed_at = -inf
        self.on_change: Callable[[], None] = lambda: None
        self.on_unasked: Callable[[bytes], bool] = lambda _frame: False
        self._url = url
        self._loop = asyncio.get_running_loop()
        self._reader = dialect.reader()
        self._port: Port | None = None
        self._queue: list[Exchange] = []
        self._open: list[Exchange] = []
        self._last: Exchange | None = None
        self._wire_free_at = self._rested_at = 0.0
        self._pacer: asyncio.TimerHandle | None = None
        self._echoes = Echoes()

    @property
    def is_open(self) -> bool:
        """Whether the port is open."""
        return self._port is not None and not self._port.lost

    @property
    def echoes(self) -> bool:
        """Whether requests come back. Until a read shows otherwise, they might."""
        return self._echoes.expected

    @property
    def overlaps(self) -> bool:
        """Whether requests to different units may be open together."""
        return self.dialect.overlaps and self.habits.overlap.allowed

    @property
    def allowance(self) -> float:
        """Seconds that the link may add to a reply."""
        return self.habits.timing.allowance

    @property
    def in_use_at(self) -> float:
        """The loop time at which a command was last sent, or still open."""
        return self._loop.time() if self._is_commanding else self._commanded_at

    @property
    def _is_commanding(self) -> bool:
        return any(exchange.request.acts for exchange in self._open)

    @property
    def quiet_at(self) -> float:
        """The loop time from which a poll would be in nobody's way."""
        if not self.is_open or self._queue or (self._open and not self.overlaps):
            return inf
        holds = [self._rested_at, *(ex.left_at + ex.patience for ex in self._open)]
        if self.overlaps and self._loop.time() > self._commanded_at + WAKE:
            holds.append(self._commanded_at + BURST)
        if self._is_commanding:
            # The replies to many commands fill the way back, and a poll's would cut in.
            holds.append(self._obeyed_at + POLL_HOLD)
        return max(holds)

    async def open(self) -> None:
        """Open the port."""
        port = Port(self._receive, self._abandon)
        self._reader.reset()
        await port.open(self._url)
        self._port = port
        self.stats.opens += 1
        self.silence.note_open(self._loop.time())
        if not self.up:
            self._echoes = Echoes()
        self.on_change()

    async def close(self) -> None:
        """Fail whatever is under way, and close the port."""
        port, self._port = self._port, None
        self._abandon()
        if port is not None:
            await port.close()

    async def exchange(
        self, request: Request, *, alone: bool = False, patience: float | None = None
    ) -> bytes:
        """Send a request and return its reply.

        With `alone` it waits until no other is open. Polls hold back for
        `patience` seconds after it, by default as long as a prompt reply takes.
        """
        if not self.is_open:
            raise PortError
        if patience is None:
            patience = POLL_HOLD
        exchange = Exchange(request, self._loop.create_future(), alone, patience)
        self._queue.append(exchange)
        self._pump()
        return await exchange.future

    @property
    def delivered(self) -> bool | None:
        """Whether every command has left this computer; None if nobody can say."""
        return self._port is None or self._port.delivered

    def revoke(self) -> bool:
        """See that no command can still arrive. Return whether that is certain."""
        if self._port is not None and not self.delivered:
            self._port.reset()
        return not self._url.startswith(PROXIES)

    def withdraw(self, unit: int) -> None:
        """Give up the requests to an ID that now means another unit."""
        for exchange in (*self._queue, *self._open):
            if exchange.request.unit == unit:
                self._finish(exchange, NoReplyError())
        self._pump()

    def _abandon(self) -> None:
        for exchange in (*self._queue, *self._open):
            self._finish(exchange, PortError())
        self._pump()

    def _finish(self, exchange: Exchange, outcome: bytes | VideoWallError) -> None:
        if exchange.timer is None:
            self._queue.remove(exchange)
        else:
            exchange.timer.cancel()
            self._open.remove(exchange)
            exchange.before = None
        if exchange.future.cancelled():
            return
        if isinstance(outcome, bytes):
            exchange.future.set_result(outcome)
        else:
            exchange.future.set_exception(outcome)

    def _pump(self) -> None:
        if self._pacer is not None:
            self._pacer.cancel()
            self._pacer = None
        while self._port and self.is_open and (exchange := self._next()) is not None:
            start = max(self._wire_free_at - LEAD, self._rested_at)
            if start > self._loop.time() + LEAD / 2:
                self._pacer = self._loop.call_at(start, self._pump)
                break
            self._send(self._port, exchange)
        self.on_change()

    def _next(self) -> Exchange | None:
        self._queue = [ex for ex in self._queue if not ex.future.cancelled()]
        for exchange in sorted(self._queue, key=lambda ex: not ex.request.acts):
            if not self._open or (self.overlaps and not exchange.alone):
                return exchange
        return None

    def _send(self, port: Port, exchange: Exchange) -> None:
        request, now = exchange.request, self._loop.time()
        exchange.before, self._last = self._last, exchange
        exchange.reply_before_at = self.silence.heard_at
        exchange.sent_at = max(self._wire_free_at, now)
        exchange.left_at = exchange.sent_at + self.dialect.frame_time
        self._wire_free_at = exchange.left_at
        if self._open:
            self.habits.overlap.note_overlap(exchange)
        else:
            # The stump of an old reply must not join up with the new one.
            self._reader.reset()
        wait = request.timeout - LEAD
        if request.accepts is not None:
            wait = request.timeout + self.dialect.frame_time + self.allowance
            if self.habits.pause.needed:
                self._rested_at = exchange.left_at + self.habits.spacing
        exchange.timer = self._loop.call_at(
            exchange.left_at + wait, self._expire, exchange
        )
        self._queue.remove(exchange)
        self._open.append(exchange)
        self._echoes.note_sent(request.frame, now, mirrored=request.mirrored)
        if request.acts:
            self._commanded_at = now
        self._record("sent", request.frame)
        port.write(request.frame, command=request.acts)
        if request.on_sent is not None:
            request.on_sent()

    def _expire(self, exchange: Exchange) -> None:
        if exchange.request.accepts is None:
            self._finish(exchange, b"")
        else:
            if not exchange.request.excused:
                self.stats.timeouts += 1
                self.silence.note_miss(exchange.request.unit, self._loop.time())
            self._conclude(exchange, None)
        self._pump()

    def _conclude(self, exchange: Exchange, reply: bytes | None) -> None:
        exchange.answered = reply is not None
        if exchange.answered and exchange.request.acts:
            self._obeyed_at = self._loop.time()
        overlapped = self.overlaps
        self.habits.note_outcome(exchange, self._loop.time(), overlaps=overlapped)
        if overlapped and not self.overlaps:
            _LOGGER.info("%s takes one request at a time", self.name)
        self._finish(exchange, NoReplyError() if reply is None else reply)

    def _receive(self, data: bytes) -> None:
        self.stats.bytes_received += len(data)
        if not (frames := self._reader.feed(data)):
            return
        now = self._loop.time()
        for frame in frames:
            direction = self._match(frame, now)
            self._record(direction, frame)
            if direction == "reply":
                self.silence.note_reply(now)
            elif direction == "stray":
                self.stray_at = now
                self.habits.note_stray(frame, now)
            if direction != "echo" and self.habits.pause.needed:
                self._rested_at = max(self._rested_at, now + PAUSE)
        if self._queue and self.dialect.overlaps and not self.overlaps:
            self._rested_at = max(self._rested_at, now + SEQUEL)
        self._pump()

    def _match(self, frame: bytes, now: float) -> Direction:
        if self._echoes.is_echo(frame, now):
            return "echo"
        for exchange in self._open:
            request = exchange.request
            if request.accepts is not None and request.accepts(frame):
                self._echoes.note_reply(exchange.sent_at - LEAD)
                self._conclude(exchange, frame)
                return "reply"
        return "reply" if self.on_unasked(frame) else "stray"

    def _record(self, direction: Direction, frame: bytes) -> None:
        shown = None if self.dialect.is_private(frame) else frame
        self.stats.record(direction, shown)
        if _LOGGER.isEnabledFor(logging.DEBUG):
            text = "(private)" if shown is None else shown.hex(" ")
            _LOGGER.debug("%s: %s %s", self.name, direction, text)
