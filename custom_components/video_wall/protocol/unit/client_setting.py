"""The row for a setting that the client handles, in place of the model's table."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..requests.request import Call
from ..state import Key, State


@dataclass(frozen=True, slots=True)
class ClientSetting[T]:
    """A value that the client stores, works out, or adjusts before it is sent.

    The ceiling is only stored, and a PIP's corner is worked out from its window.
    Neither is in a backup or a preset. Brightness is adjusted to fit the ceiling.
    """

    key: Key[T]
    set: Callable[[Call, T], Awaitable[None]] | None = None
    options: Sequence[T] = ()
    """Empty for a setting of the model's table, which has its own."""
    shows: Callable[[State], T | None] | None = None
    """Works its value out. Without this, the kept or confirmed value shows."""
    made_of: Sequence[Key[Any]] = ()
    """The values that `shows` reads, which are polled when this one is watched."""
    limit: Callable[[T], T] = lambda value: value
    """Returns what the unit is sent for a value that is asked for."""
