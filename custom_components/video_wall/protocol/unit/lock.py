"""Lets one poll, read or job use a unit at a time."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager


class UnitLock:
    """A lock with two priorities. Polls take it only when nobody else wants it."""

    def __init__(self, on_free: Callable[[], None]) -> None:
        """Start free."""
        self.for_poll = asyncio.Lock()
        self.claims = 0
        """How many hold the lock or wait for it, polls aside."""
        self._on_free = on_free

    @property
    def idle(self) -> bool:
        """Whether a poll may start."""
        return not self.claims and not self.for_poll.locked()

    @asynccontextmanager
    async def claim(self) -> AsyncIterator[None]:
        """Hold the lock. A poll that has it gives up after its present read."""
        self.claims += 1
        try:
            async with self.for_poll:
                yield
        finally:
            self.claims -= 1
            self._on_free()
