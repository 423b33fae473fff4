"""What the operator chose for a unit, and the level that is sent for it.

A *share* is a brightness from 0 to 1. A *level* is one on a unit's own scale, from 0 to
its *top* of 64 or 100. A level above 0 is *lit*.

The chosen level is the one that a dark unit comes back to. It changes when somebody
asks for a lit level, unless that request fails; a fade chooses its level as it starts.
It also changes when a reading shows a lit level that the client did not send, which
must have come from the front panel. A ceiling, a black-out and the steps of a fade
leave it alone.

So after a black-out a unit gets its chosen level, or half its scale if it has none, but
no more than its ceiling. `output` works that out.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from .. import keys
from ..requests.rules import Order, Rank
from ..state import Key, Values

CEILINGS = range(1, 101)
TRIMS = range(10, 101)
"""Both in percent."""
UNKNOWN_SHARE = 0.5
"""What a unit that was never seen lit comes back to."""

DEFAULTS: dict[Key[Any], Any] = {
    keys.MAX_BRIGHTNESS: CEILINGS[-1],
    keys.CEILING_OWED: False,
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
    """The share that the whole line was given, if the level came from there."""


def level_of(share: float, top: int) -> int:
    """Return the nearest level. Only a share of 0 gives level 0."""
    return max(1, round(share * top)) if share else 0


def limit_of(ceiling: int, top: int) -> int:
    """Return the highest level under a ceiling, which always leaves some light."""
    return max(1, ceiling * top // 100)


def output(chosen: Choice, *, dark: bool, ceiling: int, trim: int, top: int) -> int:
    """Return the level to send."""
    if dark:
        return 0
    if chosen.line_share is not None:
        level = level_of(chosen.line_share * trim / 100, top)
    else:
        level = chosen.level or level_of(UNKNOWN_SHARE, top)
    return min(level, limit_of(ceiling, top))


class Span(NamedTuple):
    """The levels that a unit may hold through our own commands."""

    low: int
    high: int

    def holds(self, level: int) -> bool:
        """Return whether a level is within the span."""
        return self.low <= level <= self.high

    def widened(self, level: int, tolerance: int = 0) -> Span:
        """Return the span after a level is sent, which the unit may round."""
        low = min(self.low, max(0, level - tolerance))
        return Span(low, max(self.high, level + tolerance))


class ChosenLevel:
    """Keeps the chosen level of one unit. It is stored with the unit's kept values."""

    def __init__(
        self, kept: Values, keep: Callable[[Values], None], tolerance: int
    ) -> None:
        """Work on a unit's kept values. It rounds a level by up to `tolerance`."""
        self._kept = kept
        self._keep = keep
        self._tolerance = tolerance
        self._order = Order(0, Rank.OWN)
        """The order of the call that made the stored choice."""
        self._asked: list[tuple[Order, Choice]] = []
        """The choices whose requests are not over."""
        self._overruled: set[Order] = set()
        """The orders of calls to the whole line that do not count for this unit,
        because the same request also has a call to the unit itself."""
        self._replaced = (self._order, Choice(None))
        """The choice that was stored before the present one, with its order."""

    @property
    def choice(self) -> Choice:
        """The newest choice, even if it is still on its way to the unit."""
        return self._newest(self._asked)

    def choice_before(self, order: Order) -> Choice:
        """Return the newest choice, leaving out what later calls have asked for."""
        return self._newest([asked for asked in self._asked if asked[0] <= order])

    def _newest(self, asked: list[tuple[Order, Choice]]) -> Choice:
        valid = [each for each in reversed(asked) if each[0] not in self._overruled]
        return max([*valid, (self._order, self._stored)], key=lambda each: each[0])[1]

    @property
    def _stored(self) -> Choice:
        return Choice(self._kept[keys.LIT_LEVEL], self._kept[keys.LINE_SHARE])

    def note_call(self, order: Order) -> None:
        """Note any call for a level, even for 0.

        A call to the unit itself undoes what the whole line chose in the same request.
        """
        if order.rank is Rank.OWN:
            of_the_line = Order(order.number, Rank.WHOLE_LINE)
            self._overruled &= {asked for asked, _ in self._asked}
            self._overruled.add(of_the_line)
            if self._order == of_the_line:
                self._order, choice = self._replaced
                self.store(choice)

    def ask(self, order: Order, choice: Choice) -> None:
        """Note a choice that holds until `end` says how its request has ended."""
        self._asked.append((order, choice))

    def end(self, order: Order, choice: Choice, *, holds: bool) -> None:
        """Store a choice that was asked for, or forget it."""
        self._asked.remove((order, choice))
        if holds:
            self.choose(order, choice)

    def choose(self, order: Order, choice: Choice) -> None:
        """Store a choice, unless a later call has made one."""
        if order >= self._order and order not in self._overruled:
            if order != self._order:
                self._order, self._replaced = order, (self._order, self._stored)
            self.store(choice)

    def store(self, choice: Choice) -> None:
        """Store a choice that belongs to no call, such as the front panel's."""
        self._keep({keys.LIT_LEVEL: choice.level, keys.LINE_SHARE: choice.line_share})

    @property
    def sent(self) -> Span | None:
        """The levels that would be our own doing, if the unit reported one now."""
        low, high = self._kept[keys.LOWEST_SENT], self._kept[keys.HIGHEST_SENT]
        return None if low is None or high is None else Span(low, high)

    @sent.setter
    def sent(self, span: Span) -> None:
        if span != self.sent:
            self._keep({keys.LOWEST_SENT: span.low, keys.HIGHEST_SENT: span.high})

    def note_sent(self, level: int) -> None:
        """Note a level that the unit was given, or is about to be."""
        self.sent = (self.sent or Span(level, level)).widened(level, self._tolerance)

    def note_reading(self, level: int, *, at_rest: bool) -> None:
        """Note a reported level. A lit one that we did not send becomes the choice.

        `at_rest` is true if no job for the brightness is waiting or under way.
        """
        is_ours = (sent := self.sent) is not None and sent.holds(level)
        if at_rest:
            self.sent = Span(level, level)
        elif not is_ours:
            self.sent = (sent or Span(level, level)).widened(level)
        if level and not is_ours:
            self.store(Choice(level))
