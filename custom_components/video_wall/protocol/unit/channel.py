"""How one unit is spoken to. Each protocol has a channel."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ..errors import NoReplyError, RefusedError
from ..link.line import Line
from ..link.message import Message
from ..requests.dispatcher import Dispatcher
from ..requests.rules import PATIENCE
from ..requests.together import Barrier
from ..retry import Deadline
from .controls import Command
from .lock import UnitLock
from .pages import Page, Tier
from .presence import OUTAGE_AFTER, OUTAGE_TIME, PresenceEvent
from .profile import Profile
from .tracker import STATUS_ONLY_AFTER, UnitTracker

PERIODS = {Tier.STATUS: 1.0, Tier.DETAIL: 2.0, Tier.RARE: 60.0}
"""Seconds between polls. A change at the front panel should show within three."""
BUSY_LIMIT = 15.0
"""Seconds that a busy unit is waited for: longer than any command in a manual."""
ROUND_TRIPS = 4
"""Round trips of the link that a deadline allows on top of that."""
FEWEST_TRIES = 12
"""Tries that a job gets however long it had to wait for the wire."""


class FramePair(NamedTuple):
    """One request and its reply, as they were on the wire."""

    subject: object
    sent: bytes
    reply: bytes | None
    refused: bool
    seconds: float


class UnaddressableError(NoReplyError):
    """A frame was not sent, since it could have reached another unit."""


class Channel(ABC):
    """Turns pages and commands into frames, and keeps count of who answers."""

    label: str
    """Names the unit in logs."""
    most_parameters: int

    def __init__(self, line: Line, profile: Profile) -> None:
        """Attach a unit of some model to a line."""
        self.line = line
        self.tracker = UnitTracker(profile)
        self.lock = UnitLock(lambda: self.on_change())  # noqa: PLW0108
        self.requests = Dispatcher(line)
        self.barrier: Barrier[Channel] | None = None
        """Where its commands wait for those of the other units of a cascade."""
        self.now = asyncio.get_running_loop().time
        self.on_change: Callable[[], None] = lambda: None
        """Whoever changes the tracker calls this, so that the change shows."""
        self.heard_at = self._silent_since = -inf
        self.in_poll = False
        """Whether a poll is running, whose frames go to a logger of their own."""
        self.recording: list[FramePair] | None = None
        """While the self-test sets this, every exchange is added to it."""
        self.deadline = Deadline(line.name)
        """Until when the job or read in hand waits for a unit that is not ready."""
        self._in_command = False

    @property
    def log_name(self) -> str:
        """Names the line and the unit."""
        return f"{self.line.name}: {self.label}"

    def set_deadline(self, work_time: float = 0.0) -> None:
        """Set the deadline for something that takes the unit so many seconds."""
        seconds = BUSY_LIMIT + work_time + ROUND_TRIPS * self.line.allowance
        self.deadline = Deadline(self.log_name, seconds, FEWEST_TRIES)

    @contextmanager
    def one_deadline(self) -> Iterator[None]:
        """Have `deadline` end all that is tried for a command, reads and ID checks too.

        What follows the command, such as putting PIP back, has its full tries again.
        """
        self._in_command = True
        try:
            yield
        finally:
            self._in_command = False

    def tries(self, most: int) -> Deadline:
        """Return the limit for one frame: so many tries, or its command's deadline."""
        within = self.deadline if self._in_command else None
        return Deadline(self.log_name, tries=most, within=within)

    @property
    @abstractmethod
    def unit_id(self) -> int | None:
        """The ID on the wire; None while the unit cannot be addressed."""

    @abstractmethod
    async def send(self, command: Command, *, alone: bool = False) -> bytes:
        """Send a command once. With `alone`, no other request may be open."""

    async def send_quietly(self, command: Command) -> bool:
        """Send a command that asks for no reply. Return whether that is possible."""
        return False

    @abstractmethod
    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        """Send a command of unknown meaning once."""

    async def read(self, page: Page, *, alone: bool = False) -> bytes:
        """Ask for a page once. A protocol that has pages says how."""
        raise NotImplementedError

    async def proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        """Return whether a reply with new values, seen so often, can be believed."""
        raise NotImplementedError

    def believe(self, page: Page, reply: bytes) -> None:  # noqa: B027
        """Note the reply that was accepted for a page, to know a late copy of it."""

    def raise_refusal(self, frame: bytes, reply: bytes) -> None:  # noqa: B027
        """Raise the error that a reply names, if it refuses a frame."""

    def period(self, tier: Tier) -> float:
        """Return the seconds between two polls of a page."""
        return PERIODS[tier]

    def next_poll(self, tier: Tier) -> float:
        """Return when a page that has just been read is due again."""
        return self.now() + self.period(tier)

    def lose(self, event: PresenceEvent) -> None:
        """Make the unit unavailable."""
        self.tracker.lose(event)
        self.on_change()

    @property
    def delays_others(self) -> bool:
        """Whether other units have work that waits for each of this one's timeouts."""
        others = self.barrier.members if self.barrier else []
        return any(
            other.lock.claims or other.tracker.queue.next() or self.requests.reviews
            for other in others
            if other is not self and not other.misses
        )

    def is_at_work_for(self, other: Channel) -> bool:
        """Return whether the unit is within a command's time, in another's request."""
        own, others = self.tracker.under_way, other.tracker.under_way
        if own is None or others is None or own.call.request is not others.call.request:
            return False
        return self.now() < own.works_until + PATIENCE

    @property
    def misses(self) -> int:
        """The frames in a row that the unit has not answered."""
        return self.tracker.presence.misses

    @property
    def silence_expected(self) -> bool:
        """Whether the unit, or the port, may well ignore a request just now."""
        now = self.now()
        return bool(
            self.tracker.presence.work_left(now)
        ) or self.line.watchdog.is_waking(now)

    def revoke(self) -> bool:
        """See that none of its commands can still arrive. Return if that is certain."""
        return self.line.revoke(self.unit_id)

    async def exchange(
        self, request: Message, *, alone: bool = False, polls_go_on: bool = False
    ) -> bytes:
        """Send a request once, and tell presence the outcome.

        With `polls_go_on`, other units are polled while the reply is awaited.
        """
        presence = self.tracker.presence
        if self.silence_expected:
            request = replace(request, silence_expected=True)
        patience = 0.0 if polls_go_on or presence.misses > 1 else None
        start = self.now()
        try:
            reply = await self.line.exchange(
                request, alone=alone, patience=patience, routine=self.in_poll
            )
        except NoReplyError:
            self._record(request, None, start)
            if not presence.misses:
                self._silent_since = start
            heard_at = self.line.watchdog.heard_at
            if not request.silence_expected and presence.miss(self.now(), heard_at):
                self.lose(PresenceEvent.GIVEN_UP)
            elif presence.misses == OUTAGE_AFTER:
                self.tracker.note_outage(self.now())
            raise
        if presence.available:
            self.line.stats.spoiled += min(presence.misses, STATUS_ONLY_AFTER)
        if (
            0 < presence.misses < OUTAGE_AFTER
            and start > self._silent_since + OUTAGE_TIME
        ):
            self.tracker.note_outage(self.now())
        presence.answer()
        self.heard_at = self.now()
        self._record(request, reply, start)
        return reply

    def _record(self, request: Message, reply: bytes | None, start: float) -> None:
        if self.recording is None:
            return
        refused = False
        try:
            if reply:
                self.raise_refusal(request.frame, reply)
        except RefusedError:
            refused = True
        self.recording.append(
            FramePair(
                request.subject, request.frame, reply, refused, self.now() - start
            )
        )
