"""Spaces the power-on of a chain's displays, whose inrush could trip a breaker.

A display first waits for its turn, where a power-off can still call it off. Its frame
may then be held up by a search, or be sent again. So the frames are spaced as well.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager
from math import inf

GAPS = tuple(tenths / 10 for tenths in range(101))
"""In seconds."""


class Stagger:
    """Gives out turns in the order of asking."""

    def __init__(self) -> None:
        """Start without a gap."""
        self.gap = 0.0
        self._now = asyncio.get_running_loop().time
        self._queue = asyncio.Lock()
        self._way = asyncio.Lock()
        """Held by a power-on until its frame is on the wire."""
        self._last: object = None
        self._last_at = self._sent_at = -inf

    async def wait(self, display: object) -> None:
        """Wait until a display may be turned on."""
        async with self._queue:
            # The end of the wait moves when the last command is sent, and answered.
            while (left := await self._left()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(left)
            self._last, self._last_at = display, self._now()

    async def _left(self) -> float:
        async with self._way:
            return max(self._last_at, self._sent_at) + self.gap - self._now()

    @asynccontextmanager
    async def slot(self) -> AsyncIterator[Callable[[], None]]:
        """Wait until a frame may go. Yield what to call once it has."""
        await self._way.acquire()
        with ExitStack() as held:
            held.callback(self._way.release)

            def note_sent() -> None:
                self._sent_at = self._now()
                held.close()

            await asyncio.sleep(self._sent_at + self.gap - self._now())
            yield note_sent

    def note_answer(self, display: object) -> None:
        """Count the gap from now: the link may have delayed the command."""
        if display is self._last:
            self._last_at = self._now()
