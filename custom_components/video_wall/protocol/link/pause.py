"""Learns whether a device ignores a frame that follows its last reply too closely."""

from collections import defaultdict, deque

from .message import PROMPT, Transaction

PAUSE = 0.06
"""Seconds left after a reply, once that is needed. Such devices need 30 to 50 ms."""
SHORT = 0.025
"""Gaps below this are judged apart, so that longer ones that work do not hide them."""
EVIDENCE = 4
"""Losses that prove the need. Noise that loses one frame in six causes that many in a
row about once in 1,000 starts."""
MEMORY, SHARE = 12, 0.8
"""Of the last `MEMORY` hasty messages, at least this share must have been lost."""

type Haste = tuple[str, bool]
"""What a message followed ("reply" or "read"), and whether the gap was `SHORT`."""


class PauseDetector:
    """Counts the losses of hasty messages: those sent soon after a reply.

    Behind a slow link, a reply leaves the device long before it arrives here. So a
    message is also hasty if it closely follows a read that was answered. A loss only
    counts if the same frame is answered when it is repeated.
    """

    def __init__(self) -> None:
        """Start by assuming that no pause is needed."""
        self.needed = False
        self._losses: defaultdict[Haste, deque[Transaction | None]] = defaultdict(
            lambda: deque(maxlen=MEMORY)
        )
        """The latest hasty messages of each kind; None for one that was answered."""
        self._lost: dict[int, tuple[Transaction, list[Haste]]] = {}
        """Each unit's last loss, until its next message shows whether that counts."""

    def note_outcome(self, transaction: Transaction) -> None:
        """Note a reply or a timeout, and set `needed` if that settles it."""
        message = transaction.message
        lost, kinds = self._lost.pop(message.unit, (None, []))
        if not transaction.answered:
            self._lost[message.unit] = transaction, _hastes(transaction)
            return
        if lost is not None and lost.message.frame == message.frame:
            self._count(kinds, lost)
        self._count(_hastes(transaction), None)

    def note_late(self, transaction: Transaction) -> None:
        """Take back a loss whose reply has come after all, and any verdict from it."""
        if self._lost.get(unit := transaction.message.unit, (None,))[0] is transaction:
            del self._lost[unit]
        for losses in self._losses.values():
            if transaction in losses:
                losses[losses.index(transaction)] = None
                self.needed &= any(map(_proves_need, self._losses.values()))

    def _count(self, kinds: list[Haste], lost: Transaction | None) -> None:
        for kind in kinds:
            # The evidence for a verdict is kept, since late replies may overturn it.
            if not self.needed:
                self._losses[kind].append(lost)
                self.needed = lost is not None and _proves_need(self._losses[kind])


def _proves_need(losses: deque[Transaction | None]) -> bool:
    return len(losses) - losses.count(None) >= max(EVIDENCE, SHARE * len(losses))


def _hastes(transaction: Transaction) -> list[Haste]:
    """Return the ways in which a message was hasty."""
    gaps = {"reply": transaction.sent_at - transaction.reply_before_at}
    before = transaction.before
    if before is not None and before.answered and not before.message.acts:
        gaps["read"] = transaction.sent_at - before.left_at - PROMPT
    return [(after, gap < SHORT) for after, gap in gaps.items() if gap < PAUSE]
