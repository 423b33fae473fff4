"""Says what is wanted, the newest per setting; what goes next, and what is held.

A wish is first proposed. It is admitted once it fits the state in which all wishes
would end, so the calls of a scene can come in any order.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InvalidRequestError, VideoWallError
from ..state import Key, State, Values
from .pages import met
from .profile import Setting, Turn


@dataclass(slots=True, eq=False)
class Wish:
    """One wanted value."""

    key: Key[Any]
    value: Any
    caller: Callable[[VideoWallError | None], None] | None
    """Told the outcome, once. None from then on."""
    passing: bool = False
    """Whether the next one is about to follow, so that it need not be read back."""
    attempts: int = 0
    held_over: bool = False

    def release(self, error: VideoWallError | None = None) -> bool:
        """Let the caller go on. Return false if it has already."""
        caller, self.caller = self.caller, None
        if caller is not None:
            caller(error)
        return caller is not None


class Wishes:
    """The wishes of one unit. They never pile up: a newer one releases the older."""

    def __init__(self, settings: Mapping[Key[Any], Setting[Any]]) -> None:
        """Take the model's settings, in their order."""
        self.wanted: dict[Key[Any], Wish] = {}
        self.proposed: dict[Key[Any], Wish] = {}
        self.under_way: Wish | None = None
        """The wish whose commands are being sent."""
        self._settings = settings
        self._places = {key: place for place, key in enumerate(settings)}

    @property
    def values(self) -> dict[Key[Any], Any]:
        """The admitted values."""
        return {key: wish.value for key, wish in self.wanted.items()}

    @property
    def awaited(self) -> dict[Key[Any], Wish]:
        """The admitted wishes whose callers still wait."""
        return {key: wish for key, wish in self.wanted.items() if wish.caller}

    @property
    def passing(self) -> bool:
        """Whether the wish under way need not be read back."""
        return self.under_way is not None and self.under_way.passing

    def wants(self, key: Key[Any], value: object) -> bool:
        """Return whether this value is waiting to be written."""
        return key in self.wanted and bool(self.wanted[key].value == value)

    def is_newest(self, wish: Wish) -> bool:
        """Return whether a wish is still wanted: neither ended nor replaced."""
        return self.wanted.get(wish.key) is wish

    def propose(self, wish: Wish) -> None:
        """Add a wish, for `admit` to look at."""
        _replace(self.proposed, wish)

    def admit(
        self,
        confirmed: Values,
        check: Callable[[Key[Any], State, Values], None],
        *,
        last_chance: bool = False,
    ) -> None:
        """Accept the proposals that pass a check. At the last chance, fail the rest."""
        proposed = {key: wish.value for key, wish in self.proposed.items()}
        target = State({**confirmed, **self.values, **proposed})
        for key in proposed:
            try:
                check(key, target, confirmed)
            except InvalidRequestError as err:
                if last_chance:
                    self.proposed.pop(key).release(err)
            else:
                _replace(self.wanted, self.proposed.pop(key))

    def held(self, confirmed: Values) -> frozenset[Key[Any]]:
        """Return the settings that are wanted, but cannot be written yet."""
        return frozenset(
            key for key in self.wanted if not met(self._settings[key].needs, confirmed)
        )

    def next(self, confirmed: Values) -> Key[Any] | None:
        """Return the first setting to write."""
        if not (ready := self.wanted.keys() - self.held(confirmed)):
            return None
        return min((self.wanted[key] for key in ready), key=self.rank).key

    def rank(self, wish: Wish) -> tuple[Turn, int]:
        """Return what puts a wish before or after the others."""
        turn = Turn.IN_ORDER if wish.value else self._settings[wish.key].goes_off
        return turn, self._places[wish.key]

    def fulfil(self, values: Values) -> None:
        """End the wishes for values that the unit now holds."""
        for key, value in values.items():
            if self.wants(key, value):
                self.wanted.pop(key).release()

    def drop(self, error: VideoWallError) -> None:
        """End every wish. Only the step of the one under way knows its outcome."""
        for waiting in (self.wanted, self.proposed):
            for wish in waiting.values():
                if wish is not self.under_way:
                    wish.release(error)
            waiting.clear()


def _replace(wishes: dict[Key[Any], Wish], wish: Wish) -> None:
    if replaced := wishes.get(wish.key):
        replaced.release()
    wishes[wish.key] = wish
