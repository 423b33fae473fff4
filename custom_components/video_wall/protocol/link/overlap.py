"""Learns whether a chain can have more than one message under way at a time.

Two kinds of hardware cannot. The head of a chain may be deaf while it serves an
earlier message. A two-wire RS-485 extender has one pair of wires for both
directions, so a reply and a message that cross destroy each other.

Noise and dead displays lose messages too. So each message that shared the line is
marked with the hazards that it met. Overlap is given up when nearly all that met
one hazard were lost, and their displays have answered since.
"""

from collections import deque
from collections.abc import Iterator
from itertools import takewhile
from math import inf

from .message import PROMPT, Hazard, OverlapSample, Transaction
from .timing import RoundTripEstimator

MEMORY = 30.0
"""Seconds for which a sample counts as evidence."""
CHANCE = 1e-5
"""The losses must be less likely than this, at the line's own error rate."""
LONG = 0.1
"""Seconds of work from which a command counts as a slow one."""
CLEAN_RUN = 8
"""Replies in a row after which a line counts as clean."""
CROSSINGS = (Hazard.CROSSED_IF_PROMPT, Hazard.CROSSED_IF_SLOW)


class OverlapDetector:
    """Tells the losses that overlap causes from those of noise and of dead units."""

    def __init__(self) -> None:
        """Start by assuming that overlap works."""
        self.allowed = True
        self._samples: deque[OverlapSample] = deque(maxlen=256)
        self._answered_at: dict[int, float] = {}
        self._silent: set[int] = set()
        self._error_rate = 0.0
        """The share of messages that are lost with the line to themselves."""
        self._lost_at = -inf
        self._lost_in_a_row = self._answered_in_a_row = 0

    @property
    def is_clean(self) -> bool:
        """Whether the latest messages were all answered, but for those to dead units.

        Only then may reads follow each other without waiting for their replies. On a
        line that loses messages, that would hide what the cause is.
        """
        return self._answered_in_a_row >= CLEAN_RUN

    @property
    def suspects_collisions(self) -> bool:
        """Whether frames should be spaced out, so that some reply gets through."""
        return self.allowed and self._lost_in_a_row > 1

    def note_overlap(self, transaction: Transaction) -> None:
        """Note a message that was sent while another was open."""
        for each in (transaction.before, transaction):
            if each is not None and each.answered is None and each.overlap is None:
                each.overlap = OverlapSample(
                    each.message.unit, each.left_at, each.reply_before_at
                )
                self._samples.append(each.overlap)

    def note_outcome(
        self, transaction: Transaction, now: float, timing: RoundTripEstimator
    ) -> None:
        """Note a reply or a timeout, and withdraw `allowed` if that settles it."""
        unit, sample = transaction.message.unit, transaction.overlap
        if sample is not None:
            sample.answered = transaction.answered
            self._mark_hazards(transaction, sample, now, timing)
        elif unit not in self._silent:
            self._error_rate += 0.05 * ((not transaction.answered) - self._error_rate)
        if not transaction.answered:
            if unit not in self._silent:
                self._answered_in_a_row = 0
            self._silent.add(unit)
            self._lost_at = now
            if sample is not None and not sample.hazards.isdisjoint(CROSSINGS):
                self._lost_in_a_row += 1
            return
        self._silent.discard(unit)
        self._answered_at[unit] = now
        self._lost_in_a_row = 0
        self._answered_in_a_row += 1
        while self._samples and self._samples[0].left_at < now - MEMORY:
            self._samples.popleft()
        if self._lost_at > now - MEMORY:
            self._decide()

    def explains(self, transaction: Transaction) -> bool:
        """Return whether a message met a hazard that none has been seen to survive."""
        if transaction.overlap is None:
            return False
        return any(
            not any(s.answered and hazard in s.hazards for s in self._samples)
            for hazard in transaction.overlap.hazards
        )

    def note_late(self, transaction: Transaction) -> None:
        """Take back a loss whose reply has come after all, and any verdict from it."""
        if transaction.overlap is not None and transaction.overlap.answered is False:
            transaction.overlap.answered = True
            self._decide()

    def _mark_hazards(
        self,
        transaction: Transaction,
        sample: OverlapSample,
        now: float,
        timing: RoundTripEstimator,
    ) -> None:
        """Work out how a message and those sent after it were in each other's way."""
        frame_time = transaction.left_at - transaction.sent_at
        # How long the head was occupied. The link's own delay does not count.
        busy_for = max(PROMPT, now - timing.allowance - sample.left_at)
        answer_times = PROMPT - frame_time, timing.fastest
        for later in self._sent_after(sample):
            ended = later.left_at - sample.left_at
            if sample.answered and ended < busy_for:
                later.hazards.add(Hazard.HEAD_BUSY)
            if sample.answered and ended < busy_for - LONG:
                later.hazards.add(Hazard.HEAD_LONG_BUSY)
            for hazard, answer_time in zip(CROSSINGS, answer_times, strict=True):
                if answer_time < ended < answer_time + 2 * frame_time:
                    sample.hazards.add(hazard)

    def _sent_after(self, sample: OverlapSample) -> Iterator[OverlapSample]:
        return takewhile(lambda s: s.left_at > sample.left_at, reversed(self._samples))

    def _decide(self) -> None:
        self.allowed = not any(map(self._is_fatal, Hazard))

    def _is_fatal(self, hazard: Hazard) -> bool:
        met = [sample for sample in self._samples if hazard in sample.hazards]
        answered = sum(sample.answered is True for sample in met)
        lost = [
            sample
            for sample in met
            if sample.answered is False
            and self._answered_at.get(sample.unit, 0) > sample.left_at
        ]
        trials = len(lost)
        if hazard in CROSSINGS:
            # A pulled cable also loses message after message. So the losses between
            # two replies are only one trial.
            trials = len({sample.reply_before_at for sample in lost})
        unlikely = max(self._error_rate, 0.01) ** trials < CHANCE
        return len(lost) >= 4 * answered and unlikely
