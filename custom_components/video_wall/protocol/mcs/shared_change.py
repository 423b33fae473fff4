"""Says when a change on some displays is likely to be on all of them."""

from math import inf

from ..state import Values
from ..unit.pages import Page

TOGETHER = 2.0
"""Seconds within which two displays must be seen with the same change."""
REST = 5.0
"""Seconds before a page is read on all displays again: longer than that takes."""


class SharedChangeDetector:
    """One remote control reaches every display of a wall."""

    def __init__(self) -> None:
        """Start having heard nothing."""
        self._last: dict[Page, tuple[str, Values, float]] = {}
        self._spread_at: dict[Page, float] = {}

    def note(self, address: str, page: Page, change: Values, now: float) -> bool:
        """Note a change that nobody asked for. Return whether to look at everyone."""
        other, its_change, at = self._last.get(page, (address, {}, -inf))
        self._last[page] = address, change, now
        if other == address or its_change != change or now > at + TOGETHER:
            return False
        if now < self._spread_at.get(page, -inf) + REST:
            return False
        self._spread_at[page] = now
        return True
