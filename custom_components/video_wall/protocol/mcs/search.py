"""Says when a chain is next searched for displays. `discovery.py` does the search."""

from math import inf

PAUSES = (0.0, 1.0, 2.0, 4.0, 8.0)
"""Seconds between searches while a display is missing. After a power cut, it answers
nothing until it has been registered again."""
FOLLOW_UPS, FOLLOW_UP_PAUSE = 3, 8.0
"""Extra searches after a new display is found, in case the reply of another new one
was lost, and the seconds between them. That leaves time to read 64 displays first."""
ROUTINE = 75.0
"""Seconds between searches otherwise, so that a new display shows in two minutes."""
LULL, LONGEST_DELAY = 2.0, 25.0
"""A search fills the wire. So it waits until no command has been sent for `LULL`
seconds, but no longer than `LONGEST_DELAY`."""


class SearchSchedule:
    """Searches come quickly after trouble, and then ever more slowly."""

    def __init__(self) -> None:
        """Start with a search due."""
        self.ended_at = -inf
        self._fruitless = 0
        self._follow_ups = 0

    def note_found(self, *, new: bool) -> None:
        """Note that a display without an ID has been heard."""
        self._fruitless = 0
        if new:
            self._follow_ups = FOLLOW_UPS + 1

    def note_unconfirmed(self) -> None:
        """Note that this search heard a new address only once. The next will tell."""
        self._follow_ups = max(self._follow_ups, 2)

    def note_end(self, now: float, *, heard: bool) -> None:
        """Note the end of a search, and whether any display answered it."""
        self.ended_at = now
        self._fruitless = self._fruitless + 1 if heard else 0
        self._follow_ups = max(0, self._follow_ups - 1)

    def is_due(
        self, now: float, commanded_at: float, *, troubled: bool, routine: bool
    ) -> bool:
        """Return whether to search now.

        `troubled` is whether a display is missing, and `routine` whether to look for
        new ones from time to time.
        """
        if troubled:
            pause = PAUSES[min(self._fruitless, len(PAUSES) - 1)]
        else:
            self._fruitless = 0
            pause = FOLLOW_UP_PAUSE if self._follow_ups else ROUTINE if routine else inf
        if pause and now < commanded_at + LULL:
            pause += LONGEST_DELAY
        return now - self.ended_at > pause
