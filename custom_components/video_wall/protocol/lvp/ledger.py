"""Keeps one page's reply from being taken for another's.

A read reply does not say which request it answers. So recent requests are
counted, and a reply is believed once it has been seen more often than they
could have caused it, each arriving late and twice.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ..polled import LATE
from ..tables import Page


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

    def expire(self, now: float) -> None:
        """Forget the requests that are too old to be answered."""
        self._entries = [entry for entry in self._entries if entry.at > now - LATE]

    def add(self, page: Page, now: float) -> Entry:
        """Note a request."""
        self._entries.append(entry := Entry(page, now))
        return entry

    def believe(self, page: Page, reply: bytes) -> None:
        """Note which reply turned out to be the page's own."""
        for entry in self._entries:
            if entry.page is page and entry.reply == reply:
                entry.believed = True

    def strays(self, page: Page, reply: bytes, *, doubling: bool) -> int:
        """Return how many copies of a reply the other pages could account for."""
        others = [
            entry
            for entry in self._entries
            if entry.page is not page and self._confusable(entry.page, page)
        ]
        unknown = sum(not entry.believed for entry in others)
        twins = sum(entry.believed and entry.reply == reply for entry in others)
        # Pages often hold equal values. On a line with no sign of trouble, the
        # price of reading a row of them must not double with each one.
        return 2 * unknown + (twins if unknown or doubling else min(twins, 2))
