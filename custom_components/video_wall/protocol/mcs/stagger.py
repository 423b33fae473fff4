"""Spaces the power-on of a chain's displays, whose inrush could trip a breaker.

A display first waits for its turn. Its frame may then be held up by a search, or be
sent again. So the frames are spaced as well.
"""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf

GAPS = tuple(tenths / 10 for tenths in range(101))
"""In seconds."""
LOOK = 0.02
"""Seconds between two looks at a way that is taken."""


class Stagger:
    """Gives out turns in the order of asking."""

    def __init__(self) -> None:
        """Start without a gap."""
        self.gap = 0.0
        self.run: set[object] = set()
        """The displays that have asked since the queue was last at rest."""
        self._now = asyncio.get_running_loop().time
        self._queue = asyncio.Lock()
        self._on_the_way: object = None
        """Stands for a power-on until its frame is on the wire."""
        self._last: object = None
        self._last_at = self._sent_at = -inf

    async def wait(self, display: object) -> None:
        """Wait until a display may be turned on."""
        if not self._queue.locked() and self._left(self._last_at) <= 0:
            self.run.clear()
        self.run.add(display)
        async with self._queue:
            # The end of the wait moves when the last command is sent, and answered.
            while (left := self._left(self._last_at)) > 0:  # noqa: ASYNC110
                await asyncio.sleep(left)
            self._last, self._last_at = display, self._now()

    def _left(self, since: float = -inf) -> float:
        if self._on_the_way is not None:
            return LOOK
        return max(since, self._sent_at) + self.gap - self._now()

    async def until_clear(self, is_wanted: Callable[[], bool]) -> bool:
        """Wait until a frame may go. Return false as soon as it is called off."""
        while is_wanted():
            if (left := self._left()) <= 0:
                return True
            await asyncio.sleep(min(left, LOOK))
        return False

    @contextmanager
    def block_others(self) -> Iterator[Callable[[], None]]:
        """Keep others waiting. Yield what to call once the frame has gone."""
        own = self._on_the_way = object()

        def note_sent() -> None:
            self._on_the_way, self._sent_at = None, self._now()

        try:
            yield note_sent
        finally:
            if self._on_the_way is own:
                self._on_the_way = None

    def note_answer(self, display: object) -> None:
        """Count the gap from now: the link may have delayed the command."""
        if display is self._last:
            self._last_at = self._now()
