"""Learns whether a device ignores a frame that follows its last reply too closely."""

from collections import deque

from .exchange import PROMPT, Exchange

PAUSE = 0.06
"""Seconds left after a reply, once that is needed. Such devices need 30 to 50 ms."""
GAPS = (0.025, PAUSE)
"""Judged apart, so that a short need is not hidden by the longer gaps that work."""
EVIDENCE = 4
"""Losses that convict. On a line that loses a sixth, one start in 1,000 has as many."""
MEMORY = 12
"""Outcomes that count. A device that has taken hasty frames needs this many losses."""


class PauseJudge:
    """Watches the hasty requests: those that follow an answered read at once.

    The gap is taken between the two requests, so a slow link does not hide it. A loss
    only counts if the same request is answered when it is repeated.
    """

    def __init__(self) -> None:
        """Start by assuming that no pause is needed."""
        self.needed = False
        self._losses = {gap: deque[bool](maxlen=MEMORY) for gap in GAPS}
        self._lost: dict[int, tuple[bytes, float]] = {}

    def note_outcome(self, exchange: Exchange) -> None:
        """Note a reply or a timeout, and set `needed` if that settles it."""
        request = exchange.request
        frame, gap = self._lost.pop(request.unit, (b"", 0.0))
        if exchange.answered and frame == request.frame:
            self._count(gap, lost=True)
        before = exchange.before
        if before is None or not before.answered or before.request.acts:
            return
        gap = exchange.sent_at - before.left_at - PROMPT
        if exchange.answered:
            self._count(gap, lost=False)
        else:
            self._lost[request.unit] = request.frame, gap

    def _count(self, gap: float, *, lost: bool) -> None:
        for limit, losses in self._losses.items():
            if gap < limit:
                losses.append(lost)
                self.needed |= sum(losses) >= max(EVIDENCE, 0.8 * len(losses))
                return
