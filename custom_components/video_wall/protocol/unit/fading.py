"""What a unit has to know of the fade that it is in."""

import asyncio
from collections import deque

POLLS_WAIT = 1.5
"""Seconds by which polls give way to a fade, so that a short one has the wire."""


class Fading:
    """One unit's part in one fade."""

    def __init__(self, *, to_black: bool) -> None:
        """Start with nothing sent."""
        self.to_black = to_black
        self.ended: asyncio.Future[None] = asyncio.Future()
        """Done when the fade is over, or something else has set the brightness."""
        self.polls_wait = POLLS_WAIT
        self.sent: int | None = None
        self.recent: deque[int] = deque(maxlen=4)
        """What the unit may hold: it may report a step late, or miss a few."""

    def note_ceiling(self, limit: int) -> None:
        """Note that a lowered ceiling has sent its level, which is no front panel's."""
        self.sent = limit
        self.recent.append(limit)
