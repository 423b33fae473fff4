"""Says whether anything answers on a line."""

from collections import Counter
from math import inf

WAKE_TIME = 3.5
"""Some devices and bridges are deaf for 3 s after the port opens."""
LIMIT = 7.0
"""Seconds of unanswered requests after which a line is down."""
FEWEST = 4
"""It also takes this many of them, since one lost reply says nothing."""


class Watchdog:
    """Counts the messages that have gone unanswered since the last reply."""

    def __init__(self) -> None:
        """Start with the port closed."""
        self.opened_at = self.heard_at = -inf
        self._since = inf
        self._misses: Counter[int] = Counter()

    @property
    def has_misses(self) -> bool:
        """Whether any message has gone unanswered since the last reply."""
        return bool(self._misses)

    def note_open(self, now: float) -> None:
        """Start afresh on a newly opened port."""
        self.opened_at, self._since = now, inf
        self._misses.clear()

    def note_reply(self, now: float) -> None:
        """Note a sign of life."""
        self.heard_at, self._since = now, inf
        self._misses.clear()

    def note_miss(self, unit: int, now: float, count: int = 1) -> None:
        """Note requests that a unit did not answer."""
        self._since = min(self._since, now)
        self._misses[unit] += count

    def is_waking(self, now: float) -> bool:
        """Return whether the other end may not be listening yet."""
        return self.heard_at < self.opened_at > now - WAKE_TIME

    def is_outage(self, now: float, polled: int) -> bool:
        """Return whether the line is down, given how many of its units are polled.

        Retries to one dead unit can keep the others from being asked at all. So where
        there are several units, at least two must have been silent.
        """
        return (
            self._misses.total() >= FEWEST
            and len(self._misses) >= min(polled, 2)
            and now - self._since > LIMIT
        )
