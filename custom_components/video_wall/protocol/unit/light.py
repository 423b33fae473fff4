"""The arithmetic of brightness, and what a level means for a black-out.

A share runs from 0 to 1. A level runs from 0 to the top of a unit's own scale.
"""

from typing import Any

from .. import keys
from ..state import Key, Values

CEILINGS = range(1, 101)
"""In percent."""
UNKNOWN_SHARE = 0.5
"""What a unit that was never seen lit comes back to."""


def level_of(share: float, top: int) -> int:
    """Return the nearest level. Only a share of nothing is black."""
    return max(1, round(share * top)) if share else 0


def limit_of(ceiling: int, top: int) -> int:
    """Return the highest level under a ceiling, which always leaves some light."""
    return max(1, ceiling * top // 100)


def lessons(
    shown: int | None, confirmed: int | None, *, readable: bool, fading: bool
) -> Values:
    """Return what to keep in mind of a unit's level.

    A black-out lasts until light is confirmed, so it outlives a failed command. Neither
    that command's level nor those on the way of a fade are any to come back to.
    """
    learnt: dict[Key[Any], Any] = {}
    if shown and shown == confirmed and not fading:
        learnt[keys.LIT_LEVEL] = shown
    if (shown and confirmed) or (shown is None and not readable):
        learnt[keys.BLACK_OUT] = False
    return learnt
