"""Says whether a call may still set a value, or a later one has overtaken it.

A preset or a backup reads before it writes, which can take seconds. It must not undo
a black-out that was asked for meanwhile. So calls are numbered as they begin.
"""

from itertools import count
from typing import Any, NewType

from ..state import Key

SCENE_TIME = 0.02
"""Seconds within which all the calls of a scene arrive, in no order."""

Call = NewType("Call", int)
_NUMBERS = count(1)


def new_call() -> Call:
    """Return a number that is later than all before it."""
    return Call(next(_NUMBERS))


class Calls:
    """The latest call that has asked for each setting of one unit."""

    def __init__(self) -> None:
        """Start with none."""
        self._latest: dict[Key[Any], Call] = {}

    def admit(self, key: Key[Any], call: Call) -> bool:
        """Note that a call asks for a setting. Return whether it is the latest."""
        self._latest[key] = max(call, self._latest.get(key, call))
        return self._latest[key] == call
