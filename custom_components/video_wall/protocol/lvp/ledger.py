"""Keeps one page's reply from being taken for another's.

A read reply does not say which request it answers. So recent requests are
counted, and a reply is believed once it has been seen more often than they
could have caused it, each arriving late and twice.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ..unit.pages import Page
from ..unit.readings import LATE

SIGHTED = 5.0
"""Seconds for which a sighting of a reply counts."""
TURNS = 20
"""On a slow link it also counts for this many exchanges, which other units may need."""


@dataclass(slots=True)
class Entry:
    """One read request."""

    page: Page
    at: float
    reply: bytes | None = None
    believed: bool = False


class Ledger:
    """The read requests to one unit whose replies may still turn up."""

    def __init__(self, confusable: Callable[[Page, Page], bool]) -> None:
        """Take the model's rule for which pages have replies that look alike."""
        self._confusable = confusable
        self._entries: list[Entry] = []
        self._late, self._sighted = LATE, SIGHTED

    def add(self, page: Page, now: float, allowance: float = 0.0) -> Entry:
        """Note a request, on a link that may delay its reply by some seconds more."""
        self._late, self._sighted = LATE + allowance, SIGHTED + TURNS * allowance
        oldest = now - self._sighted - self._late
        self._entries = [entry for entry in self._entries if entry.at > oldest]
        self._entries.append(entry := Entry(page, now))
        return entry

    def believe(self, page: Page, reply: bytes) -> None:
        """Note which reply turned out to be the page's own."""
        for entry in self._entries:
            if entry.page is page and entry.reply == reply:
                entry.believed = True

    def proves(self, page: Page, reply: bytes, *, doubling: bool) -> bool:
        """Return whether a reply has come twice more than other pages can explain."""
        oldest = self._entries[-1].at - self._sighted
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


def _strays(entries: list[Entry], reply: bytes, doubling: bool) -> int:
    """Return how many copies of a reply some requests could still cause."""
    unknown = sum(not entry.believed for entry in entries)
    twins = sum(entry.believed and entry.reply == reply for entry in entries)
    # Pages often hold equal values. On a line with no sign of trouble, the price of
    # reading a row of them must not double with each one.
    return 2 * (unknown + twins) if unknown or doubling else min(twins, 2)
