"""Reads a unit's pages, as often as it takes to believe them."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from math import inf

from ..errors import (
    NoReplyError,
    NotConfirmedError,
    PortError,
    RefusedError,
    UnsupportedError,
)
from ..state import Values
from .channel import Channel
from .pages import Page, Tier
from .presence import SUSPICION, Event
from .turns import Turns

ATTEMPTS = 12
"""Tries of a read that a caller waits for: enough on a line that loses a third."""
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
            await self.ask(page, SUSPICION)

    async def poll(self, page: Page) -> None:
        """Read a page in the background."""
        channel = self._channel
        async with self._turns.lock:
            try:
                self._absorb(page, await self.fetch(page, background=True))
            except _GaveWayError, PortError:
                pass
            except (NoReplyError, NotConfirmedError, RefusedError) as err:
                period = channel.period(page.tier or Tier.RARE)
                up = channel.line.up is not False
                if self._parts.postpone(page, err, channel.now(), period, up=up):
                    channel.lose(Event.GIVEN_UP)
        channel.on_change()

    async def read(self, page: Page) -> Values:
        """Read a page and show it."""
        values = await self.fetch(page)
        self._absorb(page, values)
        self._channel.on_change()
        return values

    async def read_those_it_has(self, pages: Iterable[Page]) -> None:
        """Read some pages, but for those that the unit cannot give just now."""
        for page in filter(self._parts.can_read, pages):
            try:
                await self.read(page)
            except UnsupportedError:
                if page is self._parts.profile.status:
                    raise
                self._parts.lack(page.fields)

    async def read_in_turns(self, pages: Iterable[Page]) -> None:
        """Do the same from outside a step, and let commands go in between."""
        for page in pages:
            async with self._turns.claim():
                await self.read_those_it_has([page])

    def _absorb(self, page: Page, values: Values) -> None:
        now = self._channel.now()
        period = self._channel.period(page.tier) if self.polling and page.tier else inf
        self._parts.absorb(page, values, now, now + period)

    async def fetch(self, page: Page, *, background: bool = False) -> Values:
        """Return a page's values, without showing them.

        A reply with news is read again before it is believed: it could be late,
        doubled, or damaged in a way that a one-byte checksum misses.
        """
        seen: Counter[bytes] = Counter()
        for _ in range(MAX_READS):
            if not background:
                reply = await self.outwait(lambda: self.ask(page, ATTEMPTS))
            elif seen and self._turns.claims:
                raise _GaveWayError
            else:
                reply = await self.ask(page, 3 if seen else 1)
            seen[reply] += 1
            values = page.decode(reply, self._parts.confirmed)
            if self._parts.readings.knows(values) or await self._channel.proves(
                page, reply, seen[reply]
            ):
                self._channel.believe(page, reply)
                return values
            if len(seen) > 1 or seen[reply] > 3:
                await asyncio.sleep(DRAIN_PAUSE)
        raise NotConfirmedError

    async def ask(self, page: Page, attempts: int) -> bytes:
        """Ask for a page until something answers."""
        for attempt in range(attempts - 1):
            if self._parts.presence.hopeless:
                break
            with suppress(NoReplyError):
                return await self._channel.read(page, alone=attempt > 1)
        return await self._channel.read(page)

    async def outwait[T](self, request: Callable[[], Awaitable[T]]) -> T:
        """Repeat a request, for a bounded time, while its refusal is a passing one."""
        deadline = self._channel.now() + BUSY_LIMIT
        while True:
            try:
                return await request()
            except RefusedError as err:
                if not err.transient or self._channel.now() > deadline:
                    raise
            await asyncio.sleep(RETRY_PAUSE)
