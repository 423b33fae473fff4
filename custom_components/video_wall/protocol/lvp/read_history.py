"""Keeps one page's reply from being taken for another's.

A processor's reply to a read does not say which page it holds, so a late reply looks
like the answer to the next read. This is why a page with news is read more than once.
In the worst case, each recent read of another page is answered late and twice. A reply
is believed when it has been seen two times more often than that could explain.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ..unit.pages import Page
from ..unit.readings import LATE_REPLY_TIME

MEMORY = 5.0
"""Seconds for which a sighting of a reply counts."""
MEMORY_EXCHANGES = 20
"""A slow link adds the delay of this many exchanges, as other units share the wire."""


@dataclass(slots=True)
class PastRead:
    """One read request."""

    page: Page
    at: float
    reply: bytes | None = None
    believed: bool = False


class ReadHistory:
    """The read requests to one unit whose replies may still turn up."""

    def __init__(self, confusable: Callable[[Page, Page], bool]) -> None:
        """Take the model's rule for which pages have replies that look alike."""
        self._confusable = confusable
        self._entries: list[PastRead] = []
        self._late, self._memory = LATE_REPLY_TIME, MEMORY

    def add(self, page: Page, now: float, allowance: float = 0.0) -> PastRead:
        """Note a request, on a link that may delay its reply by some seconds more."""
        self._late, self._memory = (
            LATE_REPLY_TIME + allowance,
            MEMORY + MEMORY_EXCHANGES * allowance,
        )
        oldest = now - self._memory - self._late
        self._entries = [entry for entry in self._entries if entry.at > oldest]
        self._entries.append(entry := PastRead(page, now))
        return entry

    def believe(self, page: Page, reply: bytes) -> None:
        """Note which reply turned out to be the page's own."""
        for entry in self._entries:
            if entry.page is page and entry.reply == reply:
                entry.believed = True

    def proves(self, page: Page, reply: bytes, *, doubling: bool) -> bool:
        """Return whether a reply has come twice more than other pages can explain.

        `doubling` says that the line has lately delivered a frame that nobody awaited.
        """
        oldest = self._entries[-1].at - self._memory
        sightings = [
            e.at
            for e in self._entries
            if e.page is page and e.reply == reply and not e.believed and e.at > oldest
        ]
        others = [
            e
            for e in self._entries
            if e.page is not page and self._confusable(e.page, page)
        ]
        return any(
            count
            >= 2
            + _strays([e for e in others if e.at > since - self._late], reply, doubling)
            for count, since in enumerate(reversed(sightings), 1)
        )


def _strays(entries: list[PastRead], reply: bytes, doubling: bool) -> int:
    """Return how many copies of a reply some requests could still cause."""
    unknown = sum(not entry.believed for entry in entries)
    twins = sum(entry.believed and entry.reply == reply for entry in entries)
    # Pages often hold equal values, such as sixteen equal windows. Unless the line has
    # lost or doubled a reply, only two of these count, or each would take more reads.
    return 2 * (unknown + twins) if unknown or doubling else min(twins, 2)
