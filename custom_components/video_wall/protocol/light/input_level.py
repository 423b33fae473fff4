"""Keeps a change of source from lighting a dark unit, or taking it over its ceiling.

Many monitors keep a brightness for each input, and go to it when they are switched. So
after a switch that the client has sent, a unit that is dark or has a ceiling is read.
If its level has risen too far, it is brought back down. Other units are sent nothing.

A rise at the front panel just after the switch looks the same, and is undone too. So
this is only for the models that have `Profile.level_per_input`.
"""

from collections.abc import Callable
from typing import NamedTuple

from .. import keys
from ..unit import Unit
from ..unit.channel import Channel
from .ceiling import Ceiling

SWITCH_TIME = 3.0
"""Seconds after a change of source in which a unit may go to that input's level."""


class _Doubt(NamedTuple):
    until: float
    unwatch: Callable[[], None]


class InputLevel:
    """Tells the level that a new input has brought from one set at the front panel."""

    def __init__(
        self, unit: Unit, channel: Channel, ceiling: Ceiling, dim: Callable[[int], None]
    ) -> None:
        """Look after one unit. `dim` is given the level to bring it down to."""
        self._dim = dim
        self._unit = unit
        self._tracker = channel.tracker
        self._now = channel.now
        self._ceiling = ceiling
        self._source: object = None
        self._level: int | None = None
        self._doubt: _Doubt | None = None
        """Set from a switch until the level has been read, and the unit has settled."""

    def follow(self) -> None:
        """Look at what the unit holds, before anything takes its level for a choice."""
        confirmed = self._tracker.confirmed
        unverified = self._tracker.readings.unverified
        source, before = self._source, self._level
        self._source = confirmed.get(keys.SOURCE)
        self._level = level = confirmed.get(keys.BRIGHTNESS)
        if level is None or before is None:
            self._end_doubt()
        elif self._source != source and keys.SOURCE in unverified:
            self._begin_doubt(level)
        elif self._doubt and keys.BRIGHTNESS not in unverified:
            highest = self._ceiling.limit if before else 0
            tolerance = self._tracker.profile.level_tolerance
            if level > max(before, highest) + tolerance:
                self._dim(highest)
                self._end_doubt()
            elif self._now() >= self._doubt.until:
                self._end_doubt()

    def _begin_doubt(self, level: int) -> None:
        self._end_doubt()
        page = self._tracker.profile.page_of.get(keys.BRIGHTNESS)
        is_limited = not level or self._ceiling.limit < self._ceiling.top
        if is_limited and page is not None and self._tracker.can_read(page):
            self._tracker.readings.unverified.add(keys.BRIGHTNESS)
            # Have the level polled, even if no entity shows it.
            unwatch = self._unit.watch([keys.BRIGHTNESS])
            self._doubt = _Doubt(self._now() + SWITCH_TIME, unwatch)

    def _end_doubt(self) -> None:
        doubt, self._doubt = self._doubt, None
        if doubt is not None:
            doubt.unwatch()
