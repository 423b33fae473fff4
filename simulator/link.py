"""What lies between a client and the serial line: a network, a bridge, an adapter."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
import random

from .bus import Bus, now

MODES = ("raw", "telnet", "rfc2217", "client")
LONGEST_SPELL = 1.0
"""Seconds for which a jumping round trip keeps one value, at most."""


@dataclass
class Link:
    """How a link falls short of a perfect one. Times are in seconds."""

    round_trip: float = 0.0
    """Added to the wire's own time, half each way."""
    jitter: float = 0.0
    """The round trip jumps at random between `round_trip` and this."""
    pause: float = 0.0
    """A frame that starts sooner than this after the end of a reply is ignored."""
    deaf: float = 0.0
    """Bytes are lost for this long after a connection opens. A pty's opening cannot
    be seen, so there it counts from the first byte."""
    in_use: bool = False
    """The bridge tells each new connection that its port is taken, and closes it."""
    seed: int = 0
    two_wire: bool = False
    """Both directions share one pair of wires, as behind a two-wire RS-485 extender.
    A request and a reply that overlap destroy each other."""
    mode: str = "raw"
    """The bridge's work mode, one of `MODES`. In `client` mode it does not listen."""

    def __post_init__(self) -> None:
        """Seed the dice."""
        self._random = random.Random(self.seed)
        self._share = self._jumps_at = 0.0

    def one_way(self) -> float:
        """Return how long the bytes that start now will take."""
        if now() >= self._jumps_at:
            self._share = self._random.choice((0, 1, self._random.random()))
            self._jumps_at = now() + self._random.uniform(0, LONGEST_SPELL)
        spread = max(0, self.jitter - self.round_trip)
        return (self.round_trip + self._share * spread) / 2


class Lane:
    """One direction of a link, in which nothing overtakes."""

    def __init__(self, bus: Bus) -> None:
        """Use the bus's timers, which end with the simulation."""
        self._bus = bus
        self._on_the_way: deque[Callable[[], None]] = deque()
        self._last_at = 0.0

    def carry(self, delay: float, arrive: Callable[[], None]) -> None:
        """Call `arrive` after a delay, and after all that set out earlier."""
        if not delay and not self._on_the_way:
            arrive()
            return
        self._on_the_way.append(arrive)
        self._last_at = max(self._last_at, now() + delay)
        self._bus.later(self._last_at - now(), self._deliver)

    def _deliver(self) -> None:
        self._on_the_way.popleft()()
