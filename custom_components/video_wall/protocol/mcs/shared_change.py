"""Says when a change on some displays is likely to be on all of them."""

from math import inf

from ..state import Values
from ..unit.pages import Page

TOGETHER = 2.0
"""Seconds within which two displays must be seen with the same change."""
REST = 5.0
"""Seconds before one change is looked for again: longer than reading 64 takes."""


class SharedChangeDetector:
    """Watches for the same change on two displays within a moment.

    One remote control reaches every display of a wall. Reading all of them at once
    then shows the change much sooner than their regular polls would.
    """

    def __init__(self) -> None:
        """Start with no change seen."""
        self._last: dict[Page, tuple[str, Values, float]] = {}
        self._sought: dict[Page, tuple[Values, float]] = {}

    def note(self, address: str, page: Page, change: Values, now: float) -> bool:
        """Note a change that nobody asked for. Return whether to look at everyone."""
        other, its_change, at = self._last.get(page, (address, {}, -inf))
        self._last[page] = address, change, now
        if other == address or its_change != change or now > at + TOGETHER:
            return False
        sought, sought_at = self._sought.get(page, ({}, -inf))
        if sought == change and now < sought_at + REST:
            return False
        self._sought[page] = change, now
        return True
