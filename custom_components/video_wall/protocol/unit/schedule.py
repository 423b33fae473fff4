"""Keeps the time at which each page of one unit is next to be polled."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from math import inf
from typing import Any

from ..state import Key, Values
from .pages import Page, Tier, met

SLOW_ROUND_DELAY = 5.0
"""Seconds after contact that are left to commands, and to the pages of entities."""


class Schedule:
    """Polls the first pages in order, then the status and the watched values."""

    def __init__(self, pages: Sequence[Page], first_pages: Sequence[Page]) -> None:
        """Start with no page read."""
        self.watched: Counter[Key[Any]] = Counter()
        """How many entities want each value kept fresh."""
        self.watched_rarely: Counter[Key[Any]] = Counter()
        """The same for values that need no more than a slow round."""
        self.slow_round_delay = SLOW_ROUND_DELAY
        self.failures: Counter[Page] = Counter()
        """Failed polls in a row."""
        self._pages = pages
        self._first_pages = first_pages
        self._unread = list(first_pages)
        self._first_pages_read_at = 0.0
        self._due: dict[Page, float] = {}
        self._confirmed: Values = {}

    @property
    def first_pages_read(self) -> bool:
        """Whether the first pages have all been read."""
        return not self._unread

    def has_tried(self, pages: Iterable[Page]) -> bool:
        """Return whether each of some pages has been polled, with any result."""
        return all(page in self._due for page in pages)

    def was_read(self, page: Page) -> bool:
        """Return whether a page has been polled, and the last poll succeeded."""
        return page in self._due and page not in self.failures

    def due_at(self, page: Page) -> float:
        """Return when a page is due."""
        delay = self.slow_round_delay * (
            self.is_rare(page) and page not in self._first_pages
        )
        return self._due.get(page, self._first_pages_read_at + delay)

    def plan(
        self, confirmed: Values, lacking: frozenset[object], *, status_only: bool
    ) -> dict[Page, float]:
        """Return the pages to poll, and when each is due."""
        self._confirmed = confirmed
        if self._unread:
            return {page: self._due.get(page, -inf) for page in self._unread[:1]}
        return {
            page: self.due_at(page)
            for page in self._pages
            if page is self._first_pages[-1]
            or (not status_only and self._is_worth_polling(page, confirmed, lacking))
        }

    def _is_watched(self, page: Page) -> bool:
        return (
            page.tier is not None
            and not self.watched.keys().isdisjoint(page.fields)
            and met(page.polled_while, self._confirmed)
        )

    def is_rare(self, page: Page) -> bool:
        """Return whether a page is in the slow round, if it is polled at all."""
        return not (page is self._first_pages[-1] or self._is_watched(page))

    def tier_of(self, page: Page) -> Tier:
        """Return how often a page is polled."""
        is_slow = self.is_rare(page) and page not in self._unread
        return Tier.RARE if is_slow or page.tier is None else page.tier

    def _is_worth_polling(
        self, page: Page, confirmed: Values, lacking: frozenset[object]
    ) -> bool:
        return (
            (
                self._is_watched(page)
                or not self.watched_rarely.keys().isdisjoint(page.fields)
            )
            and not lacking.issuperset(page.fields)
            # Some displays answer in standby, so an unmet need still allows one try.
            and (met(page.needs, confirmed) or page not in self._due)
        )

    def note_read(self, page: Page, now: float, again: float) -> None:
        """Note that a page was read, and when it is due again."""
        self.failures.pop(page, None)
        self._due[page] = again
        if self._unread[:1] == [page]:
            del self._unread[0]
            self._first_pages_read_at = now

    def postpone(self, page: Page, until: float) -> None:
        """Set when a page is tried again."""
        self._due[page] = until

    def bring_forward(self, pages: Iterable[Page], due: float) -> None:
        """Make some pages due by a time."""
        for page in pages:
            if page in self._due:
                self._due[page] = min(self._due[page], due)

    def follow(self, changed: Collection[Key[Any]], now: float) -> None:
        """Make the pages due whose values may have changed along with some keys."""
        for page in self._pages:
            is_selected = not page.polled_while.keys().isdisjoint(changed)
            if not page.follows.isdisjoint(changed) or (
                is_selected and self._is_watched(page)
            ):
                self.bring_forward([page], now)

    def restart(self, *, with_first_pages: bool) -> None:
        """Make every page due. `with_first_pages`, those are read before any other."""
        self._due.clear()
        if with_first_pages:
            self._unread = list(self._first_pages)
