"""Typed, frozen state."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, override


@dataclass(frozen=True, slots=True, eq=False)
class Key[T]:
    """Names one thing that a device holds, and carries its type."""

    name: str
    kind: type[T] = field(repr=False)

    @override
    def __str__(self) -> str:
        """Return the name."""
        return self.name


type Values = Mapping[Key[Any], Any]


def describe(values: Values) -> str:
    """Return some values as text for a log."""
    return ", ".join(f"{key}={value}" for key, value in values.items())


@dataclass(frozen=True, slots=True)
class State:
    """What is known of one device at one moment."""

    values: Values = field(default_factory=dict)
    available: bool = False
    lacking: frozenset[object] = frozenset()
    """The keys and sources that the device itself has called unsupported."""
    held: frozenset[Key[Any]] = frozenset()
    """The keys whose values are wanted, but cannot be sent yet."""

    def __getitem__[T](self, key: Key[T]) -> T | None:
        """Return a value, or None if it is unread or its code is not listed."""
        return self.values.get(key)

    def merged(self, values: Values) -> State:
        """Return this state with some values replaced."""
        return replace(self, values={**self.values, **values})
