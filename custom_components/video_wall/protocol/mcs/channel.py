"""Speaks to a display that is known by its address, but reached by a passing ID."""

import asyncio
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
import logging
from typing import Protocol, override

from .. import keys
from ..errors import NoReplyError, NotDeliveredError, RefusedError
from ..link.line import Line
from ..link.message import Message
from ..retry import RETRY_PAUSE
from ..state import Values
from ..unit.channel import Channel, UnaddressableError
from ..unit.controls import Command
from ..unit.pages import Page, Tier
from ..unit.presence import PresenceEvent
from ..unit.profile import Profile
from ..unit.tracker import STATUS_ONLY_AFTER
from . import frames
from .display_codes import POWER
from .id_table import SEARCHES, IdTable
from .stagger import Stagger

_LOGGER = logging.getLogger(__name__)

CHECKS = 3
"""Tries of "get address" before the whole chain is registered."""
SPREAD = 0.618
"""The share of a period between the polls of two IDs. It spreads any number evenly."""
SLOTS = 16
"""The moments in a status period at which polls fall due. Polls that follow each other
need no timer in between, which saves processor time."""


class Head(Protocol):
    """What a display needs of its chain."""

    line: Line
    ids: IdTable
    stagger: Stagger
    channels: dict[str, DisplayChannel]

    def period(self, tier: Tier) -> float:
        """Return the seconds between two polls of one display's page."""

    def register(self) -> asyncio.Task[None]:
        """Have every display name itself."""

    def assign(self, address: str, display_id: int) -> None:
        """Record which display has an ID."""

    def note_holder(self, address: str, display_id: int) -> None:
        """Take the answer to "get address"."""

    def note_trouble(self) -> None:
        """Note that a display has lost its ID or missed a reply."""

    def note_change(self, address: str, page: Page, change: Values) -> None:
        """Take a change that nobody asked for."""

    def may_skip_check(self, expected: Values) -> bool:
        """Return whether a command can go out without asking who has the ID."""


class DisplayChannel(Channel):
    """Checks who has its ID before each command, and before believing any change."""

    most_parameters = frames.VALUES

    def __init__(self, chain: Head, profile: Profile, address: str) -> None:
        """Join a chain, with no ID yet."""
        super().__init__(chain.line, profile)
        self.label = f"display {address}"
        self._address = address
        self._chain = chain
        self._ids = chain.ids
        self._heard: asyncio.Future[None] = asyncio.Future()
        self._was_away = False
        """Whether it has missed a read since it last named itself."""
        self._commanded_id = 0
        """The ID that its last command went to. It may have lost that ID since."""
        chain.channels[address] = self

    @property
    @override
    def unit_id(self) -> int | None:
        return self._ids.id_of(self._address)

    @property
    def is_sought(self) -> bool:
        """Whether a search has yet to hear this display."""
        return not self._heard.done()

    @property
    def _is_sure(self) -> bool:
        return self._ids.is_sure(self._address, self.now())

    @property
    def _is_in_standby(self) -> bool:
        return self.tracker.confirmed.get(keys.AWAKE) is False

    def assign(self, display_id: int) -> None:
        """Take the ID under which the display has just been heard."""
        if display_id != self.unit_id:
            _LOGGER.debug("%s has ID %d", self.log_name, display_id)
            self.unassign()
            self.tracker.presence.allow_more_tries()
            self.tracker.schedule.restart(with_first_pages=False)
            if (
                self.tracker.under_way is None
                or self.tracker.under_way.key is not keys.DISPLAY_ID
            ):
                self.tracker.note_outage(self.now())
            self.tracker.readings.values[keys.DISPLAY_ID] = display_id
        self._ids.assign(self._address, display_id, self.now())
        self._was_away = False
        if not self._heard.done():
            self._heard.set_result(None)
        self.on_change()

    def unassign(self) -> None:
        """Stop using the ID, also for requests that are already queued."""
        if (old := self.unit_id) is not None:
            self._ids.release(self._address)
            self._chain.note_trouble()
            self.line.withdraw(old)
            self.on_change()

    @override
    def lose(self, event: PresenceEvent) -> None:
        super().lose(event)
        self.unassign()

    @override
    def period(self, tier: Tier) -> float:
        return self._chain.period(tier)

    @override
    def next_poll(self, tier: Tier) -> float:
        # Each display keeps its own moment, so that some are always about to be read.
        now, period = self.now(), self.period(tier)
        slot = self.period(Tier.STATUS) / SLOTS
        offset = period * SPREAD * (self.unit_id or 0)
        moment = self.line.watchdog.opened_at + offset - offset % slot
        return now + period - (now - moment) % period

    async def _transmit(
        self,
        code: int,
        values: bytes = b"",
        *,
        alone: bool,
        polls_go_on: bool = False,
        repeats: bool = False,
        on_sent: Callable[[], None] | None = None,
        subject: object = None,
    ) -> bytes:
        while (display_id := self.unit_id) is None:
            await self.locate()
        frame = frames.encode(code, display_id, values)
        accepts = partial(frames.answers, frame, repeats=repeats)
        message = Message(
            display_id,
            frame,
            frames.reply_time(code),
            accepts,
            acts=code > frames.LAST_READ,
            silence_expected=self._may_sleep_through(code),
            on_sent=on_sent,
            subject=subject,
        )
        if message.acts:
            self._commanded_id = display_id
        was_steady = self._ids.is_steady(self._address, self.now())
        polls_go_on &= self.line.tuning.overlap.is_clean
        try:
            reply = await self.exchange(message, alone=alone, polls_go_on=polls_go_on)
        except NoReplyError:
            self._chain.note_trouble()
            raise
        if was_steady and self.unit_id == display_id:
            self._ids.note_reply(self._address, self.now())
        self.raise_refusal(frame, reply)
        return reply

    @override
    def revoke(self) -> bool:
        return self.line.revoke(self._commanded_id)

    @override
    def raise_refusal(self, frame: bytes, reply: bytes) -> None:
        frames.raise_refusal(reply)

    def _may_sleep_through(self, code: int) -> bool:
        """Return whether a read is one that standby may ignore: any but power."""
        return self._is_in_standby and code <= frames.LAST_READ and code != POWER.code

    async def locate(self, *, by_elimination: bool = False) -> None:
        """Search the chain until this display is heard.

        In standby it may answer neither a registration nor "get address". If no
        search has found it elsewhere, the ID that it had can be taken `by_elimination`.
        """
        searches = self.tries(SEARCHES)
        while self.tracker.presence.available:
            heard = self._heard = asyncio.Future()
            await asyncio.wait(
                [heard, self._chain.register()], return_when=asyncio.FIRST_COMPLETED
            )
            if self.unit_id is not None and (
                heard.done() or (by_elimination and await self._id_is_in_standby())
            ):
                self._ids.vouch(self._address, self.now())
                return
            await searches.retry(UnaddressableError())
        raise UnaddressableError

    async def _id_is_in_standby(self) -> bool:
        with suppress(NoReplyError, RefusedError):
            return POWER.decode(await self.read(POWER), {})[keys.POWER] is False
        return False

    async def _check_id(
        self, *, by_elimination: bool, polls_go_on: bool = False
    ) -> None:
        """Make sure of this display's ID: ask who has it, or else register."""
        # In standby, anything but power may be ignored.
        is_awake = self.tracker.confirmed.get(keys.AWAKE)
        checks = self.tries(CHECKS if is_awake else 1)
        with suppress(UnaddressableError):
            while self.unit_id is not None and not self._is_sure:
                counts = not self.silence_expected
                await self._ask_who_has_id(
                    alone=checks.failures > 1, polls_go_on=polls_go_on
                )
                if counts and not self._is_sure:
                    await checks.retry(UnaddressableError())
        if not self._is_sure:
            await self.locate(by_elimination=by_elimination)

    async def _ask_who_has_id(self, *, alone: bool, polls_go_on: bool) -> None:
        try:
            reply = await self._transmit(
                frames.GET_ADDRESS,
                subject="check who has the ID",
                alone=alone,
                polls_go_on=polls_go_on,
            )
        except NoReplyError:
            pass
        except RefusedError:
            await asyncio.sleep(RETRY_PAUSE * self.silence_expected)
        else:
            self._chain.note_holder(frames.address_in(reply), reply[4])

    async def _check_id_before_command(self, expected: Values) -> None:
        steady = self.unit_id is not None and not self.tracker.presence.misses
        if not (steady and self._chain.may_skip_check(expected)):
            # Two displays in standby could have each other's IDs.
            others = (c for c in self._chain.channels.values() if c is not self)
            await self._check_id(
                by_elimination=all(c.tracker.confirmed.get(keys.AWAKE) for c in others)
            )

    @override
    async def read(self, page: Page, *, alone: bool = False) -> bytes:
        presence, misses = self.tracker.presence, self.tracker.presence.misses
        try:
            return await self._transmit(
                page.code, subject=page, alone=alone, polls_go_on=True
            )
        except NoReplyError:
            self._was_away |= presence.misses > misses
            if self._is_in_standby and misses < presence.misses == STATUS_ONLY_AFTER:
                # Its remote may have turned it on, and it is deaf while it starts.
                presence.work(self.now() + frames.reply_time(frames.SET_POWER))
            raise

    @override
    async def proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        values = page.decode(reply, self.tracker.confirmed)
        # After a silence the IDs may be new, and a first reading has nothing to upset.
        is_first = (
            values.keys().isdisjoint(self.tracker.confirmed) and page is not POWER
        )
        doubtful = is_first and self._was_away and not self._is_in_standby
        if not doubtful and not self.tracker.readings.is_changed_by(values, self.now()):
            return True
        # A change may be another display's state: check the ID, then read it again.
        steady = self._ids.is_steady(self._address, self.now())
        if sightings > 1 and steady:
            return True
        confirmed = self.tracker.confirmed
        change = {key: v for key, v in values.items() if confirmed.get(key) != v}
        self._chain.note_change(self._address, page, change)
        if not steady:
            await self._check_id(
                by_elimination=values.get(keys.POWER) is False, polls_go_on=True
            )
        return False

    @override
    async def send(self, command: Command, *, alone: bool = False) -> bytes:
        stagger, awake = self._chain.stagger, self.tracker.confirmed.get(keys.AWAKE)
        spaced = stagger.gap and command.expects.get(keys.POWER) and not awake
        is_wanted = partial(self.tracker.queue.wants, keys.POWER, True)
        if spaced and not await stagger.until_clear(is_wanted):
            raise NotDeliveredError
        with stagger.block_others() if spaced else nullcontext() as on_sent:
            await self._check_id_before_command(command.expects)
            return await self._transmit(
                command.code,
                command.parameters,
                alone=alone,
                repeats=True,
                subject=command,
                on_sent=on_sent,
            )

    @override
    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        await self._check_id_before_command({})
        return await self._transmit(code, parameters, alone=False)
