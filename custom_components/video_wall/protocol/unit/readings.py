"""Keeps the values that a unit is known to hold.

A reply can be older than the last command, and would then undo it on screen. So a value
that a command has set is protected for a short time. A reading that contradicts it in
that time is "doubted": it is ignored, and the page is read again later.
"""

from collections.abc import Iterable
from typing import Any

from ..state import Key, Values

LATE_REPLY_TIME = 2.1
"""Seconds for which the reply to an old request can still turn up."""


class Readings:
    """The confirmed values, from readings and from commands that have arrived."""

    def __init__(self) -> None:
        """Start knowing nothing."""
        self.values: dict[Key[Any], Any] = {}
        self.lacking: frozenset[object] = frozenset()
        """The keys and options that the unit has refused as unsupported."""
        self.unverified: set[Key[Any]] = set()
        """The keys that a command or a new input may have changed, until read."""
        self._protected_until: dict[Key[Any], float] = {}

    def knows(self, values: Values, expected: Values | None = None) -> bool:
        """Return whether a reading says only what is confirmed or expected already."""
        known = {**self.values, **expected} if expected else self.values
        return bool(values) and values.items() <= known.items()

    def is_changed_by(self, values: Values, now: float) -> bool:
        """Return whether a reading would replace a confirmed value."""
        return any(
            self.values.get(key, value) != value
            and self._protected_until.get(key, now) <= now
            for key, value in values.items()
        )

    def confirm(self, values: Values, until: float) -> None:
        """Take values that a command has set. No reading undoes them until then."""
        self.values.update(values)
        self.unverified.update(values)
        self._protected_until.update(dict.fromkeys(values, until))

    def take_reading(self, values: Values, now: float) -> tuple[Values, float | None]:
        """Return the values that changed, and when a doubted one loses protection."""
        news, doubts = {}, []
        for key, value in values.items():
            protected_until = self._protected_until.get(key, now)
            if key in self.values and self.values[key] == value:
                # The unit has caught up. Only a late reply can still say otherwise.
                if protected_until > now + LATE_REPLY_TIME:
                    self._protected_until[key] = now + LATE_REPLY_TIME
            elif protected_until > now:
                doubts.append(protected_until)
                continue
            else:
                news[key] = value
            self.unverified.discard(key)
        self.values.update(news)
        return news, min(doubts, default=None)

    def expect_changes(self, only: Key[Any] | None = None) -> None:
        """End the protection of all values, or of `only` one."""
        if only is None:
            self._protected_until.clear()
        else:
            self._protected_until.pop(only, None)

    def forget(self, keys: Iterable[Key[Any]]) -> None:
        """Drop some values."""
        for key in keys:
            self.values.pop(key, None)
