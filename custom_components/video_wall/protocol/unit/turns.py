"""Who has the unit: one poll, step or action at a time, and polls last."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager


class Turns:
    """A lock that polls take only when it is free, and give up when asked."""

    def __init__(self, on_free: Callable[[], None]) -> None:
        """Start free."""
        self.lock = asyncio.Lock()
        self.claims = 0
        self._on_free = on_free

    @property
    def idle(self) -> bool:
        """Whether the unit is free for a poll."""
        return not self.claims and not self.lock.locked()

    @asynccontextmanager
    async def claim(self) -> AsyncIterator[None]:
        """Have the unit to oneself, ahead of its polls."""
        self.claims += 1
        try:
            async with self.lock:
                yield
        finally:
            self.claims -= 1
            self._on_free()
