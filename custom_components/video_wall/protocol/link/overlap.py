"""Learns whether the head of a chain can take more than one request at a time."""

from collections import deque

from .message import PROMPT, OverlapSample, Transaction

MEMORY = 30.0
"""Seconds for which an overlapped request counts as evidence."""
CHANCE = 1e-5
"""Losses must be less likely than this on the line's own error rate."""
DEPTHS = (0.0, 0.1)
"""Some heads choke on any overlap, others only while a slow command runs."""


class OverlapDetector:
    """Tells losses caused by overlap from those of noise and of dead units."""

    def __init__(self) -> None:
        """Start by assuming that overlap works."""
        self.allowed = True
        self._overlapped: deque[OverlapSample] = deque(maxlen=256)
        self._answered_at: dict[int, float] = {}
        self._silent: set[int] = set()
        self._noise = 0.0

    def note_overlap(self, transaction: Transaction) -> None:
        """Note a request that was sent while another was open."""
        transaction.overlap = OverlapSample(
            transaction.message.unit, transaction.left_at
        )
        self._overlapped.append(transaction.overlap)

    def note_outcome(
        self, transaction: Transaction, now: float, allowance: float
    ) -> None:
        """Note a reply or a timeout, and withdraw `allowed` if that settles it."""
        unit = transaction.message.unit
        if transaction.overlap is not None:
            transaction.overlap.answered = transaction.answered
        elif unit not in self._silent:
            self._noise += 0.05 * ((not transaction.answered) - self._noise)
        if not transaction.answered:
            self._silent.add(unit)
            return
        self._silent.discard(unit)
        self._answered_at[unit] = now
        while self._overlapped and self._overlapped[0].left_at < now - MEMORY:
            self._overlapped.popleft()
        # What counts is how long the head was occupied, without the link's delay.
        done_at = max(transaction.left_at + PROMPT, now - allowance)
        for later in reversed(self._overlapped):
            if later.left_at <= transaction.left_at:
                break
            later.depth = max(later.depth, done_at - later.left_at)
        self._judge()

    def note_late(self, transaction: Transaction) -> None:
        """Take back a loss whose reply has come after all, and any verdict from it."""
        if transaction.overlap is not None and transaction.overlap.answered is False:
            transaction.overlap.answered = True
            self._judge()

    def _judge(self) -> None:
        self.allowed = not any(self._convicts(depth) for depth in DEPTHS)

    def _convicts(self, depth: float) -> bool:
        answered = lost = 0
        for one in self._overlapped:
            if one.answered is None or one.depth <= depth:
                continue
            if one.answered:
                answered += 1
            elif self._answered_at.get(one.unit, 0) > one.left_at:
                lost += 1
        return lost >= 4 * answered and max(self._noise, 0.01) ** lost < CHANCE
