"""Tells where a difference between two readings has come from.

| Origin | How it is known |
| --- | --- |
| Ours | A command explains it |
| At the device | It came between two readings, with nothing in between |
| Found | It came across a gap, in which nobody was watching |

This is the one place that decides. The limits of brightness, the remembered settings
and the logbook all act on its verdict.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, Flag, auto
from math import inf
from typing import Any

from .. import keys
from ..requests.request import Request
from ..state import Key, Values

SIDE_EFFECTS: Mapping[Key[Any], Collection[Key[Any]]] = {
    keys.MENU: (keys.PIP, keys.PIP_SOURCE, keys.TEXT, keys.TEXT_SOURCE),
    keys.PIP: (keys.PIP_SOURCE, keys.PIP_SIZE),
    keys.POWER: (keys.POWER,),  # A display may acknowledge it, and stay off.
    keys.MOSAIC_LAYOUT: tuple(keys.MOSAIC_GRID.values()),
}
"""The values that a command for a key may leave in any state."""


class Origin(Enum):
    """Where a difference has come from."""

    OURS = auto()
    AT_DEVICE = auto()
    FOUND = auto()


class Gap(Flag):
    """Why a value may have changed without anybody choosing it."""

    NONE = 0
    OUTAGE = auto()
    """The unit did not answer, or the client was not running."""
    STANDBY = auto()
    INPUT = auto()
    """A display was switched, and may have gone to that input's own levels."""


@dataclass(frozen=True, slots=True)
class Difference:
    """A value that a unit holds now, and was not known to hold before."""

    key: Key[Any]
    value: Any
    origin: Origin
    gap: Gap = Gap.NONE
    request: Request | None = None
    """The request that explains it, unless an earlier run made that."""
    is_side_effect: bool = False
    """Whether it is ours, but no command has asked for this very value."""


class Comparison:
    """Keeps what one unit last held, what it has been sent, and the open gaps."""

    def __init__(self, readable: Iterable[Key[Any]], level_tolerance: int) -> None:
        """Start with a gap for every value. A brightness may read back rounded."""
        self.known: dict[Key[Any], Any] = {}
        """The last values that were read or confirmed, even before an outage."""
        self.gaps = dict.fromkeys(readable, Gap.OUTAGE)
        self.sent: dict[Key[Any], dict[Any, Request | None]] = {}
        """The values that commands may have left in the unit since it was read."""
        self._left_behind: dict[Key[Any], set[int]] = {}
        """Levels that a command has replaced. A backlight may have stopped short."""
        self.disturbed: dict[Key[Any], Request | None] = {}
        """The values that a request may have left in any state, until they are read."""
        self._open_until: dict[Key[Any], float] = {}
        self._tolerance = level_tolerance

    def is_settled(self, among: Collection[Key[Any]]) -> bool:
        """Return whether a reading that repeats some values would tell nothing."""
        waiting = (self.gaps, self.sent, self.disturbed)
        return all(not each or each.keys().isdisjoint(among) for each in waiting)

    def open_gap(
        self, gap: Gap, among: Iterable[Key[Any]], until: float = -inf
    ) -> None:
        """Note a gap, which the first reading after a time will close."""
        for key in among:
            self.gaps[key] = self.gaps.get(key, Gap.NONE) | gap
            self._open_until[key] = max(until, self._open_until.get(key, until))

    def open_until(self, among: Iterable[Key[Any]]) -> float:
        """Return the time from which a reading closes the gaps of some values."""
        return max((self._open_until.get(key, -inf) for key in among), default=-inf)

    def note_sent(self, values: Values, request: Request | None) -> None:
        """Note the values of a command that is going out."""
        for key, value in values.items():
            self.sent.setdefault(key, {})[value] = request
            self.note_disturbed(SIDE_EFFECTS.get(key, ()), request)

    def note_disturbed(self, among: Iterable[Key[Any]], by: Request | None) -> None:
        """Note that a request may have left some values in any state."""
        self.disturbed |= dict.fromkeys(among, by)

    def confirm(
        self, values: Values, request: Request | None, *, passing: bool
    ) -> list[Difference]:
        """Take values that a command has set. A `passing` one may not have arrived."""
        for key, value in values.items():
            sent = self.sent.setdefault(key, {})
            if key in self.known and key not in self.gaps:
                sent.setdefault(self.known[key], request)
            if not passing:
                if self._may_clamp(key):
                    self._left_behind.setdefault(key, set()).update(sent)
                sent.clear()
            sent[value], self.known[key] = request, value
        return [
            Difference(k, v, Origin.OURS, request=request) for k, v in values.items()
        ]

    def _may_clamp(self, key: Key[Any]) -> bool:
        return key is keys.BRIGHTNESS and self._tolerance > 0

    def explains(self, key: Key[Any], value: Any) -> bool:
        """Return whether a command has asked for a value, give or take rounding."""
        sent = self.sent.get(key, {})
        if not (sent and self._may_clamp(key)):
            return value in sent
        if key in self.gaps:
            return value in sent or value == self.known.get(key)
        # A backlight with limits stops anywhere on the way.
        way = [*sent, *self._left_behind.get(key, ())]
        return bool(min(way) - self._tolerance <= value <= max(way) + self._tolerance)

    def narrow(self, key: Key[Any], value: Any) -> bool:
        """Take a reading between two steps of a fade. Return whether it is theirs."""
        if not self.explains(key, value):
            return bool(value == self.known.get(key))
        request = next(reversed(self.sent[key].values()))
        self.sent[key] = dict.fromkeys((value, self.known.get(key, value)), request)
        self._left_behind.pop(key, None)
        return True

    def compare(self, values: Values, now: float, *, at_rest: bool) -> list[Difference]:
        """Take a reading. Only one `at_rest` uses up what the commands explain."""
        found = [
            self._judge(key, value)
            for key, value in values.items()
            if key not in self.known or self.known[key] != value
        ]
        self.known.update(values)
        self.settle(values, now, at_rest=at_rest)
        return found

    def settle(self, among: Iterable[Key[Any]], now: float, *, at_rest: bool) -> None:
        """Note that some values have been read, or are known not to apply."""
        for key in among:
            if now >= self._open_until.get(key, now):
                self.gaps.pop(key, None)
            if at_rest:
                self.sent.pop(key, None)
                self._left_behind.pop(key, None)
                self.disturbed.pop(key, None)

    def _judge(self, key: Key[Any], value: Any) -> Difference:
        gap = self.gaps.get(key, Gap.NONE)
        if self.explains(key, value):
            sent = self.sent[key]
            request = sent.get(value, next(reversed(sent.values())))
            return Difference(key, value, Origin.OURS, gap, request)
        if key in self.disturbed and (not gap or key is not keys.BRIGHTNESS):
            return Difference(key, value, Origin.OURS, gap, self.disturbed[key], True)
        is_watched = key in self.known and not gap
        return Difference(
            key, value, Origin.AT_DEVICE if is_watched else Origin.FOUND, gap
        )
