"""Says how long a reply may take on this link, from what replies have taken."""

from collections import deque

UNMEASURED = 1.0
"""Seconds allowed until a reply has come. Generous, so that the first can be timed."""
FLOOR = 0.025
"""Added to what was measured, for a USB adapter's buffer and a busy computer."""
CEILING = 1.5
"""Beyond this a reply is late, and waiting only slows the search for a dead unit."""
MARGIN = 1.25
SECONDS = 30
"""How long a slow spell is remembered. Wi-Fi is fast between its spells."""
FLUKES = 2
"""The worst seconds that are ignored: a rare late reply only costs one more read."""


class Timing:
    """The round trip, as the worst delay of each of the last seconds with traffic."""

    def __init__(self) -> None:
        """Start unmeasured."""
        self.round_trip: float | None = None
        """Seconds from the end of a read to the start of its reply, in a bad spell."""
        self._worst: deque[float] = deque(maxlen=SECONDS)
        self._second: int | None = None

    @property
    def allowance(self) -> float:
        """Seconds to allow on top of the time that a manual gives."""
        if self.round_trip is None:
            return UNMEASURED
        return min(FLOOR + MARGIN * self.round_trip, CEILING)

    def note(self, delay: float, now: float) -> None:
        """Note how long the reply to a read took."""
        if int(now) != self._second:
            self._second = int(now)
            self._worst.append(max(delay, 0.0))
        elif delay > self._worst[-1]:
            self._worst[-1] = delay
        else:
            return
        flukes = min(FLUKES, len(self._worst) // 4)
        self.round_trip = sorted(self._worst)[-1 - flukes]
