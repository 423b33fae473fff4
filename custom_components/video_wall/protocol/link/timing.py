"""Says how long a reply may take on this link, from what replies have taken."""

from collections import deque
from math import inf

UNMEASURED = 1.0
"""Seconds allowed until a reply has come. Generous, so that the first can be timed."""
FLOOR = 0.025
"""Added to what was measured, for a USB adapter's buffer and a busy computer."""
CEILING = 1.5
"""The most that is ever allowed. Waiting longer would be slow to find a dead unit."""
MARGIN = 1.25
SAMPLES = 128
"""Replies that are remembered: enough to span several slow and fast spells of Wi-Fi."""
OUTLIERS = 8
"""The slowest one in this many is ignored. A rare late reply only costs a second read,
while waiting for it would slow down every loss."""


class RoundTripEstimator:
    """Estimates the round trip as one that all but a few recent replies beat."""

    def __init__(self) -> None:
        """Start unmeasured."""
        self.round_trip: float | None = None
        """Seconds from the end of a read to the start of its reply."""
        self._delays: deque[float] = deque(maxlen=SAMPLES)

    @property
    def allowance(self) -> float:
        """Seconds to allow on top of the time that a manual gives."""
        if self.round_trip is None:
            return UNMEASURED
        return min(FLOOR + MARGIN * self.round_trip, CEILING)

    @property
    def fastest(self) -> float:
        """The shortest of the last round trips. The device needs no longer."""
        return min(self._delays, default=0.0)

    def note(self, delay: float) -> None:
        """Note how long the reply to a read took."""
        delays, delay = self._delays, max(delay, 0.0)
        forgotten = delays[0] if len(delays) == SAMPLES else inf
        delays.append(delay)
        # Exchanging one quick reply for another changes nothing.
        if self.round_trip is None or max(delay, forgotten) >= self.round_trip:
            self.round_trip = sorted(delays)[-1 - len(delays) // OUTLIERS]
