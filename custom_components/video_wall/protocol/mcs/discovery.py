"""Finds out which displays are on a chain, and under which IDs."""

import asyncio
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from functools import partial
from random import Random

from ..errors import NoReplyError
from ..link.line import Line
from ..link.message import Message
from . import frames

REGISTER_EVERY = 16
"""IDs that are asked between two registrations, on a chain that has just fallen silent.
After a power cut it answers nothing else, and a command may be waiting for it."""


class Discovery:
    """Sends a registration, and if that is not enough, asks each ID for its address.

    The checksum is a sum, which two flipped bits can leave as it was. So an address
    that is not yet known only counts once it has been heard twice.
    """

    def __init__(
        self,
        line: Line,
        known: Collection[str],
        on_heard: Callable[[str, int], bool],
        is_in_doubt: Callable[[int], bool],
    ) -> None:
        """Search for a live collection of `known` addresses, and for any others.

        `on_heard` takes an address and its ID, and returns whether that is news.
        `is_in_doubt` says whether an ID is worth asking.
        """
        self.heard: set[str] = set()
        """The addresses that have answered the latest search."""
        self.unconfirmed: set[int] = set()
        """The IDs under which that search has heard a new address, but only once."""
        self._line = line
        self._known = known
        self._on_heard = on_heard
        self._is_in_doubt = is_in_doubt
        self._candidates: dict[int, str] = {}
        """For each ID, the new address that was last heard under it."""
        self._is_asking = self._has_news = False
        self._began_at = 0.0
        self._dice = Random(0)
        line.on_unasked = self._on_frame

    @property
    def is_unanswered(self) -> bool:
        """Whether nothing at all has answered since the latest search began."""
        return self._line.watchdog.heard_at < self._began_at

    def note(self, address: str, display_id: int) -> bool:
        """Take an address that was named under an ID. Return whether that is news."""
        if self._candidates.pop(display_id, None) == address or address in self._known:
            self.unconfirmed.discard(display_id)
            return self._on_heard(address, display_id)
        self._candidates[display_id] = address
        self.unconfirmed.add(display_id)
        return True

    async def run(self) -> None:
        """Search the chain once."""
        self._began_at, known = asyncio.get_running_loop().time(), len(self._known)
        self.heard, self.unconfirmed = set(), set()
        if not known:
            # Every display is new and must be heard twice. This is the quickest way.
            await self._register()
        await self._register(
            frames.reply_time(frames.REGISTER) + frames.DIALECT.frame_time
        )
        await asyncio.sleep(self._line.allowance)
        if len(self.heard) > 1:
            if self.unconfirmed:
                await self._ask(sorted(self.unconfirmed))
            return
        # The head is the first display, which has the cable to the computer.
        # Perhaps only the head answers a registration, or only unregistered displays.
        # A head that is busy with one answer may miss the next question, so where
        # several displays are expected, each ID is asked at least twice. But a chain
        # that has answered nothing is waiting for the next registration.
        again, ids = known > 1 and not self.is_unanswered, list(frames.IDS)
        while await self._ask(filter(self._is_in_doubt, ids)) or again:
            again = False
            self._dice.shuffle(ids)  # Or the same IDs would be missed each time.
        if not self.is_unanswered:
            await self._ask_likely_ids()

    async def _send(
        self, frame: bytes, meaning: str, wait: float, patience: float
    ) -> None:
        """Send a request whose replies go to `_on_frame`."""
        message, line = Message(0, frame, wait, subject=meaning), self._line
        await line.exchange(message, patience=patience, routine=bool(line.up))

    async def _register(self, wait: float = 0.0) -> None:
        """Send a registration. Wait for prompt replies, or for some longer time."""
        # Polls hold back while the replies, one frame for each display, fill the wire.
        replies = (len(self._known) or len(frames.IDS)) * frames.DIALECT.frame_time
        replies += self._line.tuning.reply_gap()
        frame = frames.encode(frames.REGISTER, 0)
        await self._send(frame, "register", wait or replies, replies)

    async def _ask(self, ids: Iterable[int]) -> bool:
        """Ask some IDs for their addresses. Return whether that brought news."""
        line = self._line
        self._is_asking, self._has_news = True, False
        try:
            for asked, display_id in enumerate(ids):
                if line.up and self.is_unanswered and not asked % REGISTER_EVERY:
                    await self._register()
                frame = frames.encode(frames.GET_ADDRESS, display_id)
                gap = line.tuning.reply_gap()
                # Polls go in between, unless they only delay the search of a mute line.
                patience = gap if self.is_unanswered else 0
                await self._send(frame, "search the IDs", gap, patience)
            await asyncio.sleep(frames.REPLY_TIME + line.allowance)
        finally:
            self._is_asking = False
        return self._has_news

    async def _ask_likely_ids(self) -> None:
        """Ask the ID that follows each display's, since IDs are mostly in a row.

        Each question has the line to itself, so even a slow head does not miss it.
        """
        for display_id in filter(self._is_in_doubt, frames.IDS):
            follows = display_id == 1 or not self._is_in_doubt(display_id - 1)
            if follows and display_id not in self.unconfirmed:
                await self._ask_alone(display_id)
            if display_id in self.unconfirmed:
                await self._ask_alone(display_id)

    async def _ask_alone(self, display_id: int) -> None:
        frame = frames.encode(frames.GET_ADDRESS, display_id)
        message = Message(
            display_id,
            frame,
            frames.REPLY_TIME,
            partial(frames.answers, frame),
            silence_expected=True,
            subject="search the IDs",
        )
        line = self._line
        with suppress(NoReplyError):
            reply = await line.exchange(
                message, alone=True, patience=frames.REPLY_TIME, routine=bool(line.up)
            )
            self._take(reply)

    def _on_frame(self, frame: bytes) -> bool:
        # At other times an answer to "get address" is late, and may no longer be true.
        awaited = frame[3] == frames.REGISTER or (
            frame[3] == frames.GET_ADDRESS and self._is_asking
        )
        return awaited and self._take(frame)

    def _take(self, frame: bytes) -> bool:
        """Note the address in a reply. Return whether it names one."""
        if frame[:3] != frames.ACK or frame[4] not in frames.IDS:
            return False
        address = frames.address_in(frame)
        self._has_news |= self.note(address, frame[4])
        if address in self._known:
            self.heard.add(address)
        return True
