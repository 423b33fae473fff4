"""Tells an adapter's echo from a reply, which can be the very same bytes."""

from collections import deque
from math import inf
from typing import NamedTuple

CREDIT = 8
"""A line that has echoed is believed to, until this many replies come without one."""
OWED = 3.0
"""Seconds for which a sent frame may still come back: twice the slowest round trip."""


class _Sent(NamedTuple):
    frame: bytes
    at: float
    mirrored: bool


class EchoFilter:
    """On a line that echoes, the first copy of each frame is its echo."""

    def __init__(self) -> None:
        """Start by assuming that the line may echo."""
        self._credit = 1
        self._seen_at = -inf
        self._owed: deque[_Sent] = deque()

    @property
    def expected(self) -> bool:
        """Whether the line may echo what is sent. That is assumed until disproved."""
        return self._credit > 0

    def note_sent(self, frame: bytes, now: float, *, mirrored: bool) -> None:
        """Note a frame. It is `mirrored` if its true reply can equal it."""
        self._expire(now)
        self._owed.append(_Sent(frame, now, mirrored))

    def is_echo(self, frame: bytes, now: float) -> bool:
        """Return whether a frame that has arrived is one of ours."""
        self._expire(now)
        for sent in self._owed:
            if sent.frame == frame:
                self._owed.remove(sent)
                if not sent.mirrored:  # No reply looks like this, so it proves an echo.
                    self._credit = CREDIT
                if self.expected:
                    self._seen_at = now
                return self.expected
        return False

    def note_reply(self, sent_at: float) -> None:
        """Note a reply. If no echo came before it, the line may not echo after all."""
        if self._credit:
            self._credit = CREDIT if self._seen_at >= sent_at else self._credit - 1
        else:
            self._expire(sent_at + OWED)  # The echoes of earlier frames are not coming.

    def _expire(self, now: float) -> None:
        while self._owed and self._owed[0].at < now - OWED:
            self._owed.popleft()
