"""The reading half of a unit: what to poll, what to believe, and who is there."""

from abc import abstractmethod
import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Sequence
from contextlib import asynccontextmanager, suppress
import logging
from math import inf
from typing import Any, override

from ..device import Device
from ..errors import NoReplyError, NotConfirmedError, PortError, RefusedError
from ..link.exchange import Request
from ..link.line import Line
from ..state import Key, Values
from .tables import Page, Tier

_LOGGER = logging.getLogger(__name__)

LATE = 2.1
"""Seconds for which the reply to an old request can still turn up."""
ATTEMPTS = 12
"""Tries of a read that a caller waits for."""
SUSPECT = 8
"""Misses in a row that make a unit suspect. As many more make it missing."""
MAX_READS = 200
"""Reads of one page before giving up on their agreeing."""
BUSY_LIMIT = 15.0
RETRY_PAUSE = 0.25
DRAIN_PAUSE = 0.05
PROBE_PERIOD = 3.0
PERIODS = {Tier.STATUS: 1.0, Tier.DETAIL: 2.0, Tier.RARE: 60.0}


class _GaveWayError(Exception):
    """A poll stopped for a command."""


class PolledUnit(Device):
    """Keeps the confirmed values of one unit on a line."""

    pages: Sequence[Page] = ()
    first_pages: Sequence[Page] = ()
    """Read in order before the unit counts as available. The last is its pulse."""

    def __init__(self, line: Line) -> None:
        """Attach to a line."""
        super().__init__()
        self.line = line
        self.available = False
        self.misses = 0
        self.polling = True
        """If false, each page is read on contact and after commands only."""
        self.schedule: dict[Page, float] = {}
        """The pages to poll, and the loop time at which each is due."""
        self._loop = asyncio.get_running_loop()
        self._confirmed: dict[Key[Any], Any] = {}
        self._settling: dict[Key[Any], float] = {}
        self._watched: Counter[Key[Any]] = Counter()
        self._due: dict[Page, float] = {}
        self._failures: Counter[Page] = Counter()
        self._introduced = 0
        self._found_at = 0.0
        self._lock = asyncio.Lock()
        self._claims = 0
        self._suspected_at = inf
        self._strikes = 0
        self._missing = False

    @property
    @abstractmethod
    def label(self) -> str:
        """Names the unit in logs."""

    async def _request_page(self, page: Page, *, alone: bool) -> bytes:
        """Ask for a page once. A model that has pages says how."""
        raise NotImplementedError

    def _period(self, tier: Tier) -> float:
        """Return the seconds between two polls of a page."""
        return PERIODS[tier]

    @abstractmethod
    def _publish(self) -> None:
        """Show the present values."""

    async def _proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        """Return whether a reply with news can be believed yet."""
        raise NotImplementedError

    def _note_belief(self, page: Page, reply: bytes) -> None:
        """Note which reply was taken to be a page's own."""

    def _applies(self, page: Page) -> bool:
        """Return whether a page is worth polling in the present state."""
        return True

    @property
    def idle(self) -> bool:
        """Whether the unit is free for a poll."""
        return not self._claims and not self._lock.locked()

    @property
    def settled(self) -> bool:
        """Whether every page in the schedule has had its first turn."""
        return self.available and self._due.keys() >= self.schedule.keys()

    @override
    def reads(self, key: Key[Any]) -> bool:
        return any(key in page.fields for page in self.pages)

    @override
    def watch(self, keys: Iterable[Key[Any]]) -> Callable[[], None]:
        watched = Counter(keys)
        self._watched += watched
        self.plan()

        def unwatch() -> None:
            self._watched -= watched
            self.plan()

        return unwatch

    @override
    async def refresh(self) -> None:
        await self._read_pages(tuple(self.schedule))

    async def read_all(self) -> Values:
        """Read every page, watched or not, and return what the unit holds."""
        await self._read_pages(self.pages)
        return dict(self._confirmed)

    async def _read_pages(self, pages: Iterable[Page]) -> None:
        for page in pages:
            async with self._claim():
                await self._read(page)

    async def probe(self) -> None:
        """Prove that the unit answers."""
        for page in self.first_pages[:1]:
            await self._ask(page, SUSPECT)

    def plan(self) -> None:
        """Work out what to poll."""
        if not self.available:
            pages = self.first_pages[self._introduced :][:1]
            self.schedule = {page: self._due.get(page, -inf) for page in pages}
        else:
            pulse = self.first_pages[-1:]
            self.schedule = {
                page: self._due.get(page, self._found_at)
                for page in self.pages
                if page in pulse
                or (
                    self.misses < 3
                    and page.tier is not None
                    and not self._watched.keys().isdisjoint(page.fields)
                    and self._applies(page)
                )
            }
        self.line.on_change()

    async def poll(self, page: Page) -> None:
        """Read a page in the background."""
        async with self._lock:
            try:
                self._absorb(page, await self._fetch(page, background=True))
            except _GaveWayError, PortError:
                pass
            except (NoReplyError, NotConfirmedError, RefusedError) as err:
                self._postpone(page, err)
        self.plan()

    def _postpone(self, page: Page, error: Exception) -> None:
        self._failures[page] += 1
        failures, pulse = self._failures[page], self.first_pages[-1]
        if self._missing or self.line.up is False:
            pause = PROBE_PERIOD
        elif failures > 3 and page not in self.first_pages:
            pause = self._period(page.tier or Tier.RARE)
        else:
            pause = 0.0 if isinstance(error, NoReplyError) else 1.0
        self._due[page] = self._loop.time() + pause
        if page is not pulse and failures == 2:
            self._hasten([pulse])
        lasting = isinstance(error, RefusedError) and not error.transient
        if lasting and page is pulse and failures >= SUSPECT:
            self._go_missing()

    def _hasten(self, pages: Iterable[Page], delay: float = 0.0) -> None:
        due = self._loop.time() + delay
        for page in pages:
            if page in self._due:
                self._due[page] = min(self._due[page], due)

    @asynccontextmanager
    async def _claim(self) -> AsyncIterator[None]:
        """Have the unit to oneself, ahead of its polls."""
        self._claims += 1
        try:
            async with self._lock:
                yield
        finally:
            self._claims -= 1
            self.plan()

    async def _exchange(self, request: Request, *, alone: bool = False) -> bytes:
        """Send a request once, and keep count of whether the unit answers."""
        try:
            reply = await self.line.exchange(
                request, alone=alone, patience=0.0 if self.misses > 1 else None
            )
        except NoReplyError:
            self._count_miss()
            raise
        if self.available:
            self.line.stats.spoiled += min(self.misses, 3)
        self.misses = self._strikes = 0
        self._suspected_at = inf
        return reply

    def _count_miss(self) -> None:
        self.misses += 1
        if self.misses == SUSPECT:
            self._suspected_at = self._loop.time()
        # While nobody answers, the fault is the line's and not this unit's.
        elif self.line.heard_at > self._suspected_at:
            self._strikes += 1
            if self._strikes >= SUSPECT:
                self._go_missing()

    def _go_missing(self) -> None:
        if not self._missing:
            _LOGGER.warning("%s: %s does not answer", self.line.name, self.label)
        self._missing = True
        self.lose()

    def lose(self) -> None:
        """Become unavailable, and forget what may change unseen."""
        self.available = False
        self._introduced = 0
        self._due.clear()
        self._settling.clear()
        for page in self.pages:
            for key in page.fields:
                self._confirmed.pop(key, None)
        self._publish()
        self.plan()

    async def _outwait[T](self, request: Callable[[], Awaitable[T]]) -> T:
        """Repeat a request, for a bounded time, while its refusal is a passing one."""
        deadline = self._loop.time() + BUSY_LIMIT
        while True:
            try:
                return await request()
            except RefusedError as err:
                if not err.transient or self._loop.time() > deadline:
                    raise
            await asyncio.sleep(RETRY_PAUSE)

    async def _ask(self, page: Page, attempts: int) -> bytes:
        for attempt in range(attempts - 1):
            if self.misses >= 2 * SUSPECT:
                break
            with suppress(NoReplyError):
                return await self._request_page(page, alone=attempt > 1)
        return await self._request_page(page, alone=False)

    async def _fetch(self, page: Page, *, background: bool = False) -> Values:
        """Return a page's values, without showing them.

        A reply with news is read again before it is believed: it could be late,
        doubled, or damaged in a way that a one-byte checksum misses.
        """
        seen: Counter[bytes] = Counter()
        for _ in range(MAX_READS):
            if not background:
                reply = await self._outwait(lambda: self._ask(page, ATTEMPTS))
            elif seen and self._claims:
                raise _GaveWayError
            else:
                reply = await self._ask(page, 3 if seen else 1)
            seen[reply] += 1
            values = page.decode(reply)
            known = bool(values) and values.items() <= self._confirmed.items()
            if known or await self._proves(page, reply, seen[reply]):
                self._note_belief(page, reply)
                return values
            if len(seen) > 1 or seen[reply] > 3:
                # Asking without a break would let doubled replies pile up on the wire.
                await asyncio.sleep(DRAIN_PAUSE)
        raise NotConfirmedError

    async def _read(self, page: Page) -> Values:
        """Read a page and show it."""
        values = await self._fetch(page)
        self._absorb(page, values)
        return values

    async def _await(
        self, page: Page, expected: Values, patience: float = LATE
    ) -> Values:
        """Read a page until it holds what is expected, without showing it."""
        deadline = self._loop.time() + patience
        while not expected.items() <= (values := await self._fetch(page)).items():
            if self._loop.time() > deadline:
                raise NotConfirmedError
            await asyncio.sleep(RETRY_PAUSE)
        return values

    def _page_of(self, key: Key[Any]) -> Page | None:
        return next((page for page in reversed(self.pages) if key in page.fields), None)

    def _absorb(self, page: Page, values: Values) -> None:
        now = self._loop.time()
        self._failures.pop(page, None)
        polled = self.polling and page.tier
        self._due[page] = now + self._period(polled) if polled else inf
        news = {}
        for key, value in values.items():
            if key in self._confirmed and self._confirmed[key] == value:
                continue
            if (settles := self._settling.get(key, now) - now) > 0:
                self._hasten([page], min(settles, 1.0))
            else:
                news[key] = value
        if not self.available and page is self.first_pages[self._introduced]:
            self._introduced += 1
            if self._introduced == len(self.first_pages):
                self._find()
        self._learn(news)

    def resume(self) -> None:
        """Start afresh on a line that has come up."""
        self.misses = self._strikes = 0
        self._suspected_at = inf
        self._hasten(self.first_pages)
        if not self.first_pages:
            self._find()
            self._publish()
        self.plan()

    def _find(self) -> None:
        if self._missing:
            _LOGGER.info("%s: %s answers again", self.line.name, self.label)
        self._missing = False
        self._found_at = self._loop.time()
        self.available = True

    def _learn(self, news: Values) -> None:
        if news or self.available != self.state.available:
            self._confirmed.update(news)
            self._hasten(p for p in self.pages if not p.follows.isdisjoint(news))
            self._publish()
