"""The row for a setting that the device lacks, and the client makes out of others."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..state import Key, State


@dataclass(frozen=True, slots=True)
class Extra[T]:
    """Shows and is set like any other, but is in no backup and no preset."""

    key: Key[T]
    options: Sequence[T]
    set: Callable[[T], Awaitable[None]]
    shows: Callable[[State], T | None] | None = None
    """Works its value out. Without this, it shows the value that the unit keeps."""
    behind: Sequence[Key[Any]] = ()
    """What has to be polled for that."""
