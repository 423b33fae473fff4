"""Counters and recent traffic of one line, for support."""

from collections import deque
from dataclasses import dataclass, field
import time
from typing import Literal, NamedTuple

TRACE_LENGTH = 400

type Direction = Literal["sent", "reply", "echo", "stray"]


class Traced(NamedTuple):
    """One frame, with its Unix time. A private frame is None."""

    time: float
    direction: Direction
    frame: bytes | None


@dataclass(slots=True)
class Statistics:
    """What has happened on a line since it was set up."""

    opens: int = 0
    bytes_received: int = 0
    timeouts: int = 0
    spoiled: int = 0
    """Timeouts of units that then answered: the cable's fault, not an outage."""
    frames: dict[Direction, int] = field(
        default_factory=lambda: {"sent": 0, "reply": 0, "echo": 0, "stray": 0}
    )
    trace: deque[Traced] = field(default_factory=lambda: deque(maxlen=TRACE_LENGTH))

    def record(self, direction: Direction, frame: bytes | None) -> None:
        """Count a frame and keep it for a while."""
        self.frames[direction] += 1
        self.trace.append(Traced(time.time(), direction, frame))
