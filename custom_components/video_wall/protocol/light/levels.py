"""Which level is sent for a choice, and which level a unit should be at.

A *share* is a brightness from 0 to 1. A *level* is one on a unit's own scale, from 0 to
its *top* of 64 or 100. A level above 0 is *lit*.
"""

from typing import Any, NamedTuple

from .. import keys
from ..state import Key, Values

CEILINGS = range(1, 101)
TRIMS = range(10, 101)
"""Both in percent."""
UNKNOWN_SHARE = 0.5
"""What a unit that was never seen lit comes back to."""

DEFAULTS: dict[Key[Any], Any] = {
    keys.MAX_BRIGHTNESS: CEILINGS[-1],
    keys.CEILING_OWED: False,
    keys.TRIM_OWED: False,
    keys.DARK_OWED: False,
    keys.BLACK_OUT: False,
    keys.BRIGHTNESS_TRIM: TRIMS[-1],
    keys.LIT_LEVEL: None,
    keys.LINE_SHARE: None,
    keys.LOWEST_SENT: None,
    keys.HIGHEST_SENT: None,
}


class Choice(NamedTuple):
    """A level that somebody asked for."""

    level: int | None
    line_share: float | None = None
    """The share that the whole line or a group was given, if it came from there."""


def level_of(share: float, top: int) -> int:
    """Return the nearest level. Only a share of 0 gives level 0."""
    return max(1, round(share * top)) if share else 0


def limit_of(ceiling: int, top: int) -> int:
    """Return the highest level under a ceiling, which always leaves some light."""
    return max(1, ceiling * top // 100)


def output(choice: Choice, kept: Values, top: int) -> int:
    """Return the level to send for a choice: trimmed, and under the ceiling."""
    if choice.line_share is not None:
        level = level_of(choice.line_share * kept[keys.BRIGHTNESS_TRIM] / 100, top)
    else:
        level = level_of(UNKNOWN_SHARE, top) if choice.level is None else choice.level
    return min(level, limit_of(kept[keys.MAX_BRIGHTNESS], top))


def should_be(level: int | None, kept: Values, top: int, *, found: bool) -> int | None:
    """Return the level that a unit should be at, given the one that it is at.

    A level that we sent, or that was set at the front panel, stands until the ceiling
    or the trim is lowered. One that was `found` after a gap was chosen by nobody. It
    has to be under the ceiling, and after standby or a change of input a dark unit has
    to be dark.
    """
    limit = limit_of(kept[keys.MAX_BRIGHTNESS], top)
    if found and kept[keys.DARK_OWED]:
        return 0
    if kept[keys.TRIM_OWED] and level is not None:
        chosen = Choice(kept[keys.LIT_LEVEL], kept[keys.LINE_SHARE])
        return min(level, output(chosen, kept, top))
    if found or kept[keys.CEILING_OWED]:
        return limit if level is None else min(level, limit)
    return level
