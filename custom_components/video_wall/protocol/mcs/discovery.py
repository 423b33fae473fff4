"""Has the displays of a chain name themselves, however they are willing to."""

import asyncio
from collections.abc import Callable
from random import Random

from ..link.line import Line
from ..link.message import Message
from . import frames


class Discovery:
    """A registration, and if that is not enough a question to each ID."""

    def __init__(
        self,
        line: Line,
        on_heard: Callable[[str, int], bool],
        is_in_doubt: Callable[[int], bool],
    ) -> None:
        """`on_heard` takes an address and its ID, and returns whether that is news."""
        self.heard: set[str] = set()
        """The addresses that have answered the latest call."""
        self._line = line
        self._on_heard = on_heard
        self._is_in_doubt = is_in_doubt
        self._asking_each = self._news = False
        self._order = list(frames.IDS)
        self._dice = Random(0)
        line.on_unasked = self._on_frame

    async def run(self, known: int) -> None:
        """Call the roll of a chain on which so many displays are known."""
        line, frame_time = self._line, self._line.dialect.frame_time
        self.heard, began = set(), asyncio.get_running_loop().time()
        time = frames.reply_time(frames.REGISTER) + frame_time
        message = Message(0, frames.encode(frames.REGISTER, 0), time)
        await line.exchange(message, patience=(known or len(frames.IDS)) * frame_time)
        await asyncio.sleep(line.allowance)
        # Perhaps only the head answers, or only displays that were unregistered.
        self._asking_each = self._news = len(self.heard) < 2
        # A head that is busy with one answer may miss the next question. Where that
        # is the only way to find a display, each ID is asked twice at least.
        # But a chain that answers nothing is waiting for the next registration.
        twice = known > 1 and line.watchdog.heard_at > began
        try:
            while self._asking_each and self._news:
                self._news, twice = twice, False
                await self._ask_each_id()
        finally:
            self._asking_each = False

    async def _ask_each_id(self) -> None:
        line = self._line
        for display_id in filter(self._is_in_doubt, self._order):
            frame = frames.encode(frames.GET_ADDRESS, display_id)
            await line.exchange(Message(0, frame, line.tuning.spacing), patience=0)
        # Or the same IDs would fall into the head's deaf spells each time.
        self._dice.shuffle(self._order)
        await asyncio.sleep(frames.REPLY_TIME + line.allowance)

    def _on_frame(self, frame: bytes) -> bool:
        # At other times an answer to "get address" is late, and may no longer be true.
        awaited = frame[3] == frames.REGISTER or (
            frame[3] == frames.GET_ADDRESS and self._asking_each
        )
        if not awaited or frame[:3] != frames.ACK or frame[4] not in frames.IDS:
            return False
        self.heard.add(address := frames.address_in(frame))
        self._news |= self._on_heard(address, frame[4])
        return True
