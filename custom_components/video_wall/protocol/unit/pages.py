"""The rows with which a model declares what can be read, and their code tables."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from typing import Any, override

from ..state import Key, Values

ABSENT = object()
"""Returned by a field on which this reply has nothing to say."""

type Field = Callable[[bytes], object]
type Needs = Mapping[Key[Any], Container[Any]]
"""For each of some keys, the values of which it must hold one."""

ON_OFF = {0: False, 1: True}


def met(needs: Needs, values: Values) -> bool:
    """Return whether each key in `needs` holds one of its allowed values."""
    return all(values.get(key) in allowed for key, allowed in needs.items())


class Tier(Enum):
    """How often a page is polled (see `PERIODS` in `channel.py`).

    The value is the seconds by which a due poll may be put off for more urgent ones.
    """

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
    needs: Needs = field(default_factory=dict)
    """Without these the unit may not answer, and the page cannot change."""
    polled_while: Needs = field(default_factory=dict)
    """Without these the page can be read, but is not worth polling."""
    interpret: Callable[[Values, Values], Values] = lambda read, _confirmed: read
    """For fields whose meaning depends on what else the unit holds."""

    @override
    def __str__(self) -> str:
        """Say what a request for the page is, as the protocol tables number it."""
        argument = f" {self.argument:02X}" if self.argument else ""
        return f"read page {self.code:02X}{argument}"

    def decode(self, reply: bytes, confirmed: Values) -> Values:
        """Return the values in a reply."""
        read = {
            key: value
            for key, read_field in self.fields.items()
            if (value := read_field(reply)) is not ABSENT
        }
        return self.interpret(read, confirmed)


WHOLE_REPLY = Key("reply", bytes)


@cache
def undecoded(code: int, argument: int = 0) -> Page:
    """Return a page whose only value is its `WHOLE_REPLY`."""
    return Page(code, {WHOLE_REPLY: lambda reply: reply}, None, argument)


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


def only_if(applies: Callable[[bytes], object], read_field: Field) -> Field:
    """Return a field that only some replies have."""
    return lambda reply: read_field(reply) if applies(reply) else ABSENT


def codes[T](values: Iterable[T], start: int = 0) -> dict[int, T]:
    """Return a table for values whose codes count up."""
    return dict(enumerate(values, start))


def code_of[T](table: Mapping[int, T], value: T) -> bytes:
    """Return the first code of a value, as a command's parameter."""
    return bytes([next(code for code, listed in table.items() if listed == value)])


def options_of[T](table: Mapping[int, T]) -> tuple[T, ...]:
    """Return a table's values, each once."""
    return tuple(dict.fromkeys(table.values()))
