"""Reads a unit's pages, as often as it takes to believe them."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from math import inf

from ..errors import (
    BadParameterError,
    NoReplyError,
    NotConfirmedError,
    PortError,
    RefusedError,
    UnsupportedError,
    VideoWallError,
)
from ..state import Values
from .channel import Channel
from .pages import Page, Tier
from .presence import Event
from .turns import Turns

ATTEMPTS = 12
"""Tries of a read that a caller waits for: enough on a line that loses a third."""
PROBE_ATTEMPTS = 5
"""Tries of a unit that may not exist, while somebody waits at a form."""
STATUS_EVERY = 4
"""Tries after which the status is read, so that one silent page is no outage."""
MAX_READS = 200
"""Reads of one page before giving up on their agreeing."""
DRAIN_PAUSE = 0.05
"""Seconds between those. Without a break, doubled replies would pile up."""
BUSY_LIMIT = 15.0
"""Seconds that a busy unit is waited for: longer than any command in a manual."""
RETRY_PAUSE = 0.25
"""Seconds between two looks at a unit that is not ready."""


class _GaveWayError(Exception):
    """A poll stopped for a command."""


class Reader:
    """The reading half of a unit's async layer."""

    def __init__(self, channel: Channel, turns: Turns) -> None:
        """Read through a channel."""
        self.polling = True
        self._channel = channel
        self._parts = channel.parts
        self._turns = turns

    async def probe(self) -> None:
        """Prove that the unit answers."""
        for page in self._parts.profile.first_pages[:1]:
            await self.ask(page, PROBE_ATTEMPTS)

    async def poll(self, page: Page) -> None:
        """Read a page in the background."""
        async with self._turns.lock:
            excused = self._channel.excused
            try:
                self._absorb(page, await self.fetch(page, background=True))
            except _GaveWayError, PortError:
                pass
            except (NoReplyError, NotConfirmedError, RefusedError) as err:
                self._postpone(page, err, excused=excused)
        self._channel.on_change()

    def _postpone(self, page: Page, error: VideoWallError, *, excused: bool) -> None:
        channel, now = self._channel, self._channel.now()
        period, up = channel.period(page.tier or Tier.RARE), channel.line.up
        if excused:
            self._parts.schedule.postpone(page, now + RETRY_PAUSE)
        elif self._parts.postpone(page, error, now, period, up=up is not False):
            channel.lose(Event.GIVEN_UP)

    async def read(self, page: Page) -> Values:
        """Read a page and show it."""
        self._absorb(page, values := await self.fetch(page))
        self._channel.on_change()
        return values

    async def read_those_it_has(self, pages: Iterable[Page]) -> bool:
        """Read the pages that the unit will give. Return whether all of it counted."""
        counted, status = True, self._parts.profile.status
        for page in filter(self._parts.can_read, pages):
            try:
                counted &= self._absorb(page, await self.fetch(page))
            except (NoReplyError, RefusedError) as err:
                if page is status or self._parts.presence.hopeless:
                    raise
                await self.read(status)
                if self._parts.can_read(page):
                    self._parts.do_without(page, self._channel.now(), self._again(page))
                    if isinstance(err, UnsupportedError):
                        self._parts.lack(page.fields)
            self._channel.on_change()
        return counted

    async def read_in_turns(self, pages: Iterable[Page]) -> None:
        """Do the same from outside a step, until no recent command hides the truth."""
        for page in pages:
            for _ in range(MAX_READS):
                async with self._turns.claim():
                    if await self.read_those_it_has([page]):
                        break
                await asyncio.sleep(RETRY_PAUSE)

    def _again(self, page: Page) -> float:
        return self._channel.next_poll(page.tier) if self.polling and page.tier else inf

    def _absorb(self, page: Page, values: Values) -> bool:
        return self._parts.absorb(page, values, self._channel.now(), self._again(page))

    async def fetch(
        self, page: Page, expected: Values | None = None, *, background: bool = False
    ) -> Values:
        """Return a page's values, without showing them.

        A reply with news is read again before it is believed: it could be late,
        doubled, or damaged in a way that a one-byte checksum misses.
        """
        seen: Counter[bytes] = Counter()
        for _ in range(MAX_READS):
            if not background:
                reply = await self.outwait(lambda: self.ask(page, ATTEMPTS))
            else:
                reply = await self._ask_in_passing(page, again=bool(seen))
            seen[reply] += 1
            values = page.decode(reply, self._parts.confirmed)
            if self._parts.readings.knows(
                values, expected
            ) or await self._channel.proves(page, reply, seen[reply]):
                self._channel.believe(page, reply)
                return values
            if len(seen) > 1 or seen[reply] > 3:
                await asyncio.sleep(DRAIN_PAUSE)
        raise NotConfirmedError

    async def _ask_in_passing(self, page: Page, *, again: bool) -> bytes:
        """Ask for a poll. A first loss is made good at once, unless a command waits."""
        for attempt in range(3 if again else 2):
            if (again or attempt) and self._turns.claims:
                raise _GaveWayError
            try:
                return await self._channel.read(page, alone=attempt > 1)
            except NoReplyError:
                if not again and self._parts.presence.misses != 1:
                    raise
        raise NoReplyError

    async def ask(self, page: Page, attempts: int) -> bytes:
        """Ask for a page until it is answered. Tries that are excused do not count."""
        tried, status = 0, self._parts.profile.status
        while True:
            free = self._channel.excused and self._channel.unit_id is not None
            tried += not free
            try:
                return await self._channel.read(page, alone=2 < tried < attempts)
            except NoReplyError:
                if not free and (tried >= attempts or self._parts.presence.hopeless):
                    raise
            if (
                not free
                and not tried % STATUS_EVERY
                and page not in self._parts.profile.first_pages
            ):
                with suppress(NoReplyError, RefusedError):
                    await self._channel.read(status)

    async def outwait[T](self, request: Callable[[], Awaitable[T]]) -> T:
        """Repeat a request, for a bounded time, while its refusal is a passing one."""
        deadline = self._channel.now() + BUSY_LIMIT
        while True:
            at_work = self._parts.presence.work_left(self._channel.now())
            try:
                return await request()
            except RefusedError as err:
                passing = err.transient or (
                    at_work and not isinstance(err, BadParameterError)
                )
                if not passing or self._channel.now() > deadline:
                    raise
            await asyncio.sleep(RETRY_PAUSE)
