"""The rows with which a model declares what it can read and write."""

from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from ..state import Key, State, Values

ABSENT = object()
"""Returned by a field on which this reply has nothing to say."""

type Field = Callable[[bytes], object]

ON_OFF = {0: False, 1: True}


class Tier(Enum):
    """How fresh a page is kept. The value is how long it gives way, in seconds."""

    STATUS = 0.0
    DETAIL = 10.0
    RARE = 30.0


@dataclass(frozen=True, slots=True, eq=False)
class Page:
    """One read request, and the values in its reply."""

    code: int
    fields: Mapping[Key[Any], Field]
    tier: Tier | None
    """None for a page that is only read on demand."""
    argument: int = 0
    follows: frozenset[Key[Any]] = frozenset()
    """A change of these makes the page due at once."""

    def decode(self, reply: bytes) -> Values:
        """Return the values in a reply."""
        return {
            key: value
            for key, field in self.fields.items()
            if (value := field(reply)) is not ABSENT
        }


@dataclass(frozen=True, slots=True)
class Setting[T]:
    """One value that can be written."""

    key: Key[T]
    write: Callable[[T], Awaitable[None]]
    options: Sequence[T] | None = None
    check: Callable[[T, State], None] | None = None
    """Raises if the value is wrong for a device in this state."""
    ready: Callable[[], bool] = lambda: True
    """While this is false, a wanted value is held."""


def bits(index: int, shift: int = 0, width: int = 8) -> Callable[[bytes], int]:
    """Return a field for a byte, or for some of its bits."""
    return lambda reply: reply[index] >> shift & (1 << width) - 1


def coded(
    table: Mapping[int, object], index: int, shift: int = 0, width: int = 8
) -> Field:
    """Return a field that looks a code up. An unlisted code reads as None."""
    code = bits(index, shift, width)
    return lambda reply: table.get(code(reply))


def flag(index: int, shift: int) -> Field:
    """Return a field for one bit."""
    return coded(ON_OFF, index, shift, 1)


def codes[T](values: Iterable[T], start: int = 0) -> dict[int, T]:
    """Return a table for values whose codes count up."""
    return dict(enumerate(values, start))


def code_of[T](table: Mapping[int, T], value: T) -> int:
    """Return the first code of a value."""
    return next(code for code, listed in table.items() if listed == value)


def options_of[T](table: Mapping[int, T]) -> tuple[T, ...]:
    """Return a table's values, each once."""
    return tuple(dict.fromkeys(table.values()))
