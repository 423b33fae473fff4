"""What is learnt of a link from its traffic: round trip, pause and overlap."""

from collections import deque
from collections.abc import Mapping
from random import Random
from typing import Any

from .message import PROMPT, Transaction
from .overlap import OverlapDetector
from .pause import PAUSE, PauseDetector
from .timing import CEILING, RoundTripEstimator

OVERDUE = 2 * CEILING
"""Seconds after a read in which a frame may still be its reply."""
GAPS = (0.023, 0.04)
"""The least and the most seconds that `reply_gap` leaves."""


class LinkTuning:
    """Feeds each reply and timeout to three learners, and stores their results."""

    def __init__(self, frame_time: float) -> None:
        """Start knowing nothing."""
        self.timing = RoundTripEstimator()
        self.pause = PauseDetector()
        self.overlap = OverlapDetector()
        self._frame_time = frame_time
        self._dice = Random(0)
        self._overdue: deque[Transaction] = deque(maxlen=128)
        """The messages that have lately timed out, and may yet be answered."""

    @property
    def spacing(self) -> float:
        """Seconds to leave between two frames, for a reply and any pause after it."""
        return PROMPT + PAUSE * self.pause.needed

    def reply_gap(self) -> float:
        """Return seconds to leave free after a frame, in case replies collide with it.

        A prompt reply always fits. The length is random, as on Ethernet, so that a
        slower reply does not meet one of the next frames every time.
        """
        return self._dice.uniform(*GAPS) + PAUSE * self.pause.needed

    def note_outcome(
        self, transaction: Transaction, now: float, *, overlaps: bool
    ) -> None:
        """Note a reply or a timeout."""
        message = transaction.message
        while self._overdue and self._overdue[0].left_at < now - OVERDUE:
            self._overdue.popleft()
        if not transaction.answered:
            self._overdue.append(transaction)
        # Soon after a timeout, a reply may be the late answer to the earlier message,
        # so it is not timed. The first timeout of a link is too long for that doubt.
        elif not message.acts and (
            self.timing.round_trip is None
            or all(earlier.message.unit != message.unit for earlier in self._overdue)
        ):
            self._measure(transaction, now)
        if message.silence_expected and not transaction.answered:
            return
        if overlaps:
            self.overlap.note_outcome(transaction, now, self.timing)
        if not self.overlap.explains(transaction):
            paused = self.pause.needed
            self.pause.note_outcome(transaction)
            if self.pause.needed and not paused:
                # The missing pause explains the losses so far, so overlap is retried.
                self.overlap = OverlapDetector()

    def note_stray(self, frame: bytes, now: float) -> None:
        """Note a frame that nothing awaited. It may show that a loss was a delay."""
        for transaction in reversed(self._overdue):
            message = transaction.message
            if message.accepts and message.accepts(frame):
                self._overdue.remove(transaction)
                self.pause.note_late(transaction)
                self.overlap.note_late(transaction)
                if not message.acts:
                    self._measure(transaction, now)
                return

    def _measure(self, transaction: Transaction, now: float) -> None:
        self.timing.note(now - transaction.left_at - self._frame_time)

    def record(self) -> dict[str, Any]:
        """Return what was learnt as JSON data."""
        round_trip = self.timing.round_trip
        return {
            "round_trip_ms": None if round_trip is None else round(1000 * round_trip),
            "pause_ms": round(1000 * PAUSE) * self.pause.needed,
            "one_at_a_time": not self.overlap.allowed,
        }

    def recall(self, record: Mapping[str, Any]) -> None:
        """Start from an earlier `record`. Whatever it lacks is learnt again."""
        if (round_trip := record.get("round_trip_ms")) is not None:
            self.timing.note(round_trip / 1000)
        self.pause, self.overlap = PauseDetector(), OverlapDetector()
        self.pause.needed = bool(record.get("pause_ms"))
        self.overlap.allowed = not record.get("one_at_a_time")
