"""The devices on one line, as the wire sees them."""

from abc import ABC, abstractmethod
import asyncio
from collections import deque
from collections.abc import Callable
from typing import Any

ANSWER_TIME = 0.005


def now() -> float:
    """Return the event loop's time."""
    return asyncio.get_running_loop().time()


class Bus(ABC):
    """Takes whole frames and answers them.

    Units keep their state in public attributes, in the manuals' own codes:
    assigning to one is a change at the front panel.
    """

    frame_length: int
    header: bytes

    def __init__(self, model: str) -> None:
        """Start with no wire attached."""
        self.model = model
        self.units: list[Any] = []
        self.violations: deque[str] = deque(maxlen=1000)
        """Requests that the manuals forbid, even if a real unit might take them."""
        self.obeyed: deque[tuple[float, int, bytes]] = deque(maxlen=20_000)
        """Each command that a unit accepted: the time, its place from 1, the frame."""
        self.reply: Callable[[bytes], None] = lambda _frame: None
        self.hang_up: Callable[[], None] = lambda: None
        """Closes the client's connection, as a unit with its own LAN port can."""
        self.hung_up = False
        """Whether it has done so, and no new connection has come since."""
        self._timers: set[asyncio.TimerHandle] = set()

    @abstractmethod
    def receive(self, frame: bytes) -> None:
        """Act on a frame whose last byte has just arrived."""

    def complain(self, frame: bytes, fault: str) -> None:
        """Note a request that breaks the manual."""
        self.violations.append(f"{fault}: {frame.hex(' ')}")

    def later(self, delay: float, action: Callable[[], object]) -> None:
        """Do something after a delay, unless the simulator stops first."""

        def run() -> None:
            self._timers.discard(timer)
            action()

        timer = asyncio.get_running_loop().call_later(delay, run)
        self._timers.add(timer)

    def stop(self) -> None:
        """Cancel whatever is still to happen."""
        for timer in self._timers:
            timer.cancel()
        self._timers.clear()
