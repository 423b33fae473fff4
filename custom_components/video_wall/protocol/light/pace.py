"""Says when the next step of a fade goes out, and how far along it is."""

from math import inf

LEAST_GAP = 0.1
"""Seconds between two steps. No less, as a unit may write each level to its memory."""
PLANNED_GAP = 0.11
"""A little more, so that a step that is slightly late does not cost the next."""


class Pace:
    """Spreads the time that is left over as many steps as the line can carry.

    Times are seconds from the start of the fade.
    """

    def __init__(self, duration: float, levels: int) -> None:
        """Plan a fade across a number of levels."""
        self._duration = duration
        self._interval = duration / max(1, min(levels, int(duration / PLANNED_GAP)))
        self._reached = 0.0
        """The moment of the fade whose level the last step was given."""
        self._sent_at = -inf

    def note_sent(self, now: float) -> None:
        """Note that a step has gone out."""
        self._sent_at = now

    def next(self, ready: float, lag: float) -> tuple[float, float]:
        """Return when to send, and the part of the way; 1 for the last step.

        A step can go once the line is `ready`, and is confirmed `lag` later. It takes
        effect about half way, so it is sent that much early.
        """
        lead, left = lag / 2, self._duration - self._reached
        allowed = self._sent_at + LEAST_GAP
        shortest = max(max(ready, allowed) + lead - self._reached, LEAST_GAP)
        steps = max(1, min(round(left / self._interval), int(left / shortest)))
        self._reached += left / steps
        if steps == 1 or self._reached + lag > self._duration:
            return max(self._duration - lead, allowed), 1.0
        return self._reached - lead, self._reached / self._duration


def level_at(start: int, target: int, part: float) -> int:
    """Return the level at a part of the way. Only the end reaches the target."""
    return start + int(round((target - start) * part, 6))
