"""Reads a unit's pages, as often as it takes to believe them."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
import logging
from math import inf

from .. import keys
from ..errors import (
    BadParameterError,
    NoReplyError,
    NotConfirmedError,
    PortError,
    RefusedError,
    StoppedError,
    UnexpectedError,
    UnsupportedError,
    VideoWallError,
)
from ..retry import RETRY_PAUSE, Deadline
from ..state import Values
from .channel import BUSY_LIMIT, Channel
from .log import log_reading
from .pages import WHOLE_REPLY, Page, Tier, undecoded
from .presence import SILENT_AFTER, PresenceEvent

_LOGGER = logging.getLogger(__name__)

ATTEMPTS = SILENT_AFTER
"""Tries of a read that a caller waits for: enough on a line that loses a third."""
WITHHELD_ATTEMPTS = 2
"""Tries of a page that the unit withholds. More could look like an outage."""
PROBE_ATTEMPTS = 5
"""Tries of a unit that may not exist, while somebody waits at a form."""
STATUS_EVERY = 4
"""Tries after which the status is read, so that one silent page is no outage."""
MAX_READS = 200
"""Replies for one page after which they are no longer expected to agree."""
DRAIN_PAUSE = 0.05
"""Seconds between replies that disagree. Without it, doubled ones would pile up."""


class _PollInterruptedError(Exception):
    """A poll has stopped, because a job is waiting for the unit."""


class Reader:
    """Reads for polls, for jobs, and for callers who want fresh values."""

    def __init__(self, channel: Channel) -> None:
        """Read through a channel."""
        self.polling = True
        self._channel = channel
        self._tracker = channel.tracker
        self._lock = channel.lock

    async def probe(self) -> None:
        """Prove that the unit answers."""
        # A refusal is proof enough, so it is not waited out.
        self._channel.deadline = Deadline(self._channel.log_name)
        for page in self._tracker.profile.first_pages[:1]:
            await self._ask(page, PROBE_ATTEMPTS)

    async def poll(self, page: Page) -> bool:
        """Read a page in the background. Return whether that may have brought news."""
        is_routine = self._tracker.is_routine(page)
        async with self._lock.for_poll:
            silence_expected = self._channel.silence_expected
            self._channel.in_poll = True
            try:
                values = await self.fetch(page, background=True)
                if is_routine and self._tracker.readings.knows(values):
                    schedule = self._tracker.schedule
                    schedule.note_read(page, self._channel.now(), self._again(page))
                    return False
                self.take_reading(page, values)
            except _PollInterruptedError, PortError:
                pass
            except VideoWallError as err:
                self._postpone(page, err, silence_expected=silence_expected)
            except Exception:
                _LOGGER.exception("%s: a poll failed", self._channel.log_name)
                self._postpone(page, UnexpectedError(), silence_expected=False)
            finally:
                self._channel.in_poll = False
        return True

    def _postpone(
        self, page: Page, error: VideoWallError, *, silence_expected: bool
    ) -> None:
        channel, now = self._channel, self._channel.now()
        period, up = channel.period(page.tier or Tier.RARE), channel.line.up
        if silence_expected and page not in self._tracker.withheld:
            self._tracker.schedule.postpone(page, now + RETRY_PAUSE)
        elif self._tracker.postpone(page, error, now, period, up=up is not False):
            channel.lose(PresenceEvent.GIVEN_UP)

    async def read(self, page: Page) -> Values:
        """Read a page and show it. The caller holds the unit's lock."""
        self.take_reading(page, values := await self.fetch(page))
        self._channel.on_change()
        return values

    async def read_available(self, pages: Iterable[Page]) -> bool:
        """Read those pages that the unit will give. The caller holds its lock.

        Return false if a reading was doubted, since it contradicts a recent command.
        """
        believed, status = True, self._tracker.profile.status
        for page in filter(self._tracker.can_read, pages):
            try:
                believed &= self.take_reading(page, await self.fetch(page))
            except (NoReplyError, RefusedError) as err:
                if page is status or not self._tracker.presence.responsive:
                    raise
                await self.read(status)
                if self._tracker.can_read(page):
                    self._tracker.mark_withheld(
                        page, self._channel.now(), self._again(page)
                    )
                    if isinstance(err, UnsupportedError):
                        self._tracker.mark_unsupported(page.fields)
            self._channel.on_change()
        return believed

    async def refresh(self, pages: Iterable[Page]) -> None:
        """Read pages between the unit's jobs, each until its reading is believed."""
        for page in pages:
            doubts = Deadline(self._channel.log_name, BUSY_LIMIT)
            with suppress(NotConfirmedError):  # Then the newest command stands.
                while not await self._read_in_turn(page):
                    await doubts.retry(NotConfirmedError(), RETRY_PAUSE)

    async def read_reply(self, code: int, argument: int) -> bytes:
        """Return the proven reply for any page, between the unit's jobs."""
        async with self._lock.claim():
            self._channel.set_deadline()
            reply: bytes = (await self.fetch(undecoded(code, argument)))[WHOLE_REPLY]
            return reply

    async def _read_in_turn(self, page: Page) -> bool:
        async with self._lock.claim():
            self._channel.set_deadline()
            try:
                return await self.read_available([page])
            except NoReplyError as err:
                if not self._tracker.presence.responsive:  # No job would fare better.
                    self._tracker.queue.call_off(err)
                raise

    def _again(self, page: Page) -> float:
        tier = self._tracker.schedule.tier_of(page)
        return self._channel.next_poll(tier) if self.polling else inf

    def take_reading(self, page: Page, values: Values) -> bool:
        """Take a fetched page as the unit's state. Return false if it is doubted."""
        return self._tracker.take_reading(
            page, values, self._channel.now(), self._again(page)
        )

    async def fetch(
        self, page: Page, expected: Values | None = None, *, background: bool = False
    ) -> Values:
        """Return a page's values, without showing them.

        A reply with news is read again before it is believed: it could be late,
        doubled, or damaged in a way that a one-byte checksum misses.
        """
        seen: dict[bytes, int] = {}
        for _ in range(MAX_READS):
            if background:
                reply = await self._ask_for_poll(page, again=bool(seen))
            else:
                withheld = page in self._tracker.withheld and not seen
                attempts = WITHHELD_ATTEMPTS if withheld else ATTEMPTS
                reply = await self._ask(page, attempts)
            seen[reply] = seen.get(reply, 0) + 1
            values = page.decode(reply, self._tracker.confirmed)
            believed = self._tracker.readings.knows(values, expected)
            if not believed:
                believed = await self._channel.proves(page, reply, seen[reply])
                # A poll's frames are not in the log, so its repeats need no reason.
                if believed or not background:
                    log_reading(self._channel, page, reply, values, believed=believed)
            if believed:
                self._channel.believe(page, reply)
                if self._tracker.may_be_other_input(values):
                    source = self._tracker.profile.page_of[keys.SOURCE]
                    self.take_reading(
                        source, await self.fetch(source, None, background=background)
                    )
                    self._channel.on_change()
                return values
            if len(seen) > 1 or seen[reply] > 3:
                await asyncio.sleep(DRAIN_PAUSE)
        raise NotConfirmedError

    async def _ask_for_poll(self, page: Page, *, again: bool) -> bytes:
        """Return one reply. A first loss is retried at once, unless a job waits."""
        losses = self._channel.tries(3 if again else 2)
        while not ((again or losses.failures) and self._lock.claims):
            try:
                return await self._channel.read(page, alone=losses.failures > 1)
            except NoReplyError as err:
                if not again and self._tracker.presence.misses != 1:
                    raise
                await losses.retry(err)
        raise _PollInterruptedError

    async def _ask(self, page: Page, attempts: int) -> bytes:
        """Return one reply. Silence while the unit is at work does not count."""
        channel = self._channel
        losses = channel.tries(attempts)
        while True:
            if channel.requests.closed and self._tracker.under_way is None:
                raise StoppedError
            at_work = bool(self._tracker.presence.work_left(channel.now()))
            silence_expected = channel.silence_expected and channel.unit_id is not None
            try:
                return await channel.read(
                    page, alone=1 < losses.failures < attempts - 1
                )
            except RefusedError as err:
                await self.wait_out(err, at_work=at_work)
            except NoReplyError as err:
                if not silence_expected:
                    await self._after_loss(page, err, losses)

    async def _after_loss(
        self, page: Page, error: NoReplyError, losses: Deadline
    ) -> None:
        if self._tracker.presence.out_of_tries:
            raise error
        # A unit that may be dead must not keep the wire from those that answer. Some
        # may be waiting for it, and go on as soon as they hear of this miss.
        pause = RETRY_PAUSE * self._channel.delays_others
        self._channel.requests.review()
        await losses.retry(error, pause)
        for _ in range(self._channel.misses - 1):
            if self._channel.delays_others:
                await asyncio.sleep(RETRY_PAUSE)
        profile = self._tracker.profile
        if not losses.failures % STATUS_EVERY and page not in profile.first_pages:
            with suppress(NoReplyError, RefusedError):
                await self._channel.read(profile.status)

    async def wait_out(self, refusal: RefusedError, *, at_work: bool) -> None:
        """Pause after a refusal that may pass, until the deadline. Raise any other."""
        if not refusal.transient and (
            not at_work or isinstance(refusal, BadParameterError)
        ):
            raise refusal
        await self._channel.deadline.retry(refusal, RETRY_PAUSE)
