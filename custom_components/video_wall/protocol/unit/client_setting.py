"""The row for a setting that the client handles, in place of the model's table."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..requests.request import Call
from ..state import Key, State


@dataclass(frozen=True, slots=True)
class ClientSetting[T]:
    """A value that the client keeps or works out, or one that it has to see first.

    A ceiling is kept, and a PIP's corner is worked out from its window. Neither is in
    a backup or a preset. Brightness is seen first, to apply the ceiling.
    """

    key: Key[T]
    set: Callable[[Call, T], Awaitable[None]] | None = None
    options: Sequence[T] = ()
    """Empty for a setting of the model's table, which has its own."""
    shows: Callable[[State], T | None] | None = None
    """Works its value out. Without this, the kept or confirmed value shows."""
    made_of: Sequence[Key[Any]] = ()
    """What has to be polled for that."""
    limit: Callable[[T], T] = lambda value: value
    """Returns what the unit is sent for a value that is asked for."""
