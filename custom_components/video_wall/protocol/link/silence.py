"""Says whether anything answers on a line."""

from math import inf

WAKE_TIME = 3.5
"""Some devices and bridges are deaf for 3 s after the port opens."""
LIMIT = 7.0
"""Seconds of unanswered requests after which a line is down."""
FEWEST = 4
"""It also takes this many of them, since one lost reply says nothing."""


class Silence:
    """The requests that have gone unanswered since the last reply."""

    def __init__(self) -> None:
        """Start with the port closed."""
        self.opened_at = self.heard_at = -inf
        self._since = inf
        self._unanswered = 0

    def note_open(self, now: float) -> None:
        """Start afresh on a newly opened port."""
        self.opened_at, self._since, self._unanswered = now, inf, 0

    def note_reply(self, now: float) -> None:
        """Note a sign of life."""
        self.heard_at, self._since, self._unanswered = now, inf, 0

    def note_miss(self, now: float, count: int = 1) -> None:
        """Note requests that nobody answered."""
        self._since = min(self._since, now)
        self._unanswered += count

    def is_waking(self, now: float) -> bool:
        """Return whether the other end may not be listening yet."""
        return self.heard_at < self.opened_at > now - WAKE_TIME

    def is_outage(self, now: float) -> bool:
        """Return whether the line is down."""
        return self._unanswered >= FEWEST and now - self._since > LIMIT
