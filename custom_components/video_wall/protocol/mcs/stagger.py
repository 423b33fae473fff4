"""Spaces the power-on of a chain's displays, whose inrush could trip a breaker."""

import asyncio
from math import inf

GAPS = tuple(tenths / 10 for tenths in range(101))
"""In seconds."""


class Stagger:
    """Gives out turns in the order of asking."""

    def __init__(self) -> None:
        """Start without a gap."""
        self.gap = 0.0
        self._queue = asyncio.Lock()
        self._last: object = None
        self._last_at = -inf

    async def wait(self, display: object) -> None:
        """Wait until a display may be turned on."""
        now = asyncio.get_running_loop().time
        async with self._queue:
            # The end of the wait moves when the last command is answered.
            while (left := self._last_at + self.gap - now()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(left)
            self._last, self._last_at = display, now()

    def note_answer(self, display: object) -> None:
        """Count the gap from now: the command may have waited for the wire."""
        if display is self._last:
            self._last_at = asyncio.get_running_loop().time()
