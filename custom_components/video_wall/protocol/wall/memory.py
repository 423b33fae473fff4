"""What one unit should hold, as against what it was found with. It does no I/O.

| A new value | Is remembered |
| --- | --- |
| Ours, or chosen at the device | At once, unless it is of a set-up that is lost |
| Found, of the set-up | When the owner keeps it. Until then the set-up is *lost* |
| Found, of the look | At once, unless the old one is to be put back |
| Found, of the rest | Once it is known that nothing is lost, or to be put back |
| Sent by a restore of these values | When that is over |
"""

from collections.abc import Callable, Collection
from typing import Any

from .. import keys
from ..state import Key
from ..unit.comparison import Difference, Gap, Origin
from .looks import ALWAYS

SETUP: frozenset[Key[Any]] = frozenset(
    (
        keys.RESOLUTION,
        keys.OUTPUT_WINDOW,
        keys.CROP_WINDOW,
        keys.MOSAIC,
        keys.SYNC_MOSAIC,
        keys.MOSAIC_LAYOUT,
        *keys.MOSAIC_GRID.values(),
        *keys.WALL_SIZE.values(),
        *keys.PORT_TILE.values(),
        *keys.PORT_CROP.values(),
        *keys.PORT_OUTPUT.values(),
    )
)
"""Where the picture sits on the LEDs."""
LOOK: frozenset[Key[Any]] = frozenset(
    (
        *ALWAYS,
        keys.PIP_SOURCE,
        keys.PIP_MODE,
        keys.PIP_SIZE,
        keys.PIP_POSITION,
        keys.TEXT_SOURCE,
        keys.PREVIEW_SOURCE,
        keys.OUTPUT_PORT,
        keys.FREEZE,
        keys.BYPASS,
    )
)
"""What an operator changes during a show."""


class Memory:
    """The remembered values, and those that the unit holds in their place."""

    def __init__(self) -> None:
        """Start with nothing remembered."""
        self.values: dict[Key[Any], Any] = {}
        self.found: dict[Key[Any], Any] = {}
        self.black_out = False
        """Whether the remembered level is the 0 of a black-out, which "on" ends."""
        self.unsure: Collection[Key[Any]] = frozenset()
        """What a command of ours may have changed. It is stored once it is read."""
        self.on_change: Callable[[], None] = lambda: None

    @property
    def lost(self) -> dict[Key[Any], Any]:
        """The values of the set-up that differ from the remembered ones."""
        return {key: value for key, value in self.found.items() if key in SETUP}

    def note(self, news: Difference, *, restores: bool, is_restore: bool) -> bool:
        """Take a new value, and return whether the old one is now to be put back.

        `restores` is whether that is done after an outage. `is_restore` is whether the
        value comes from such a restore.
        """
        key, value = news.key, news.value
        after_outage = news.origin is Origin.FOUND and Gap.OUTAGE in news.gap
        is_in_doubt = (
            is_restore
            or (after_outage and (restores or key not in LOOK))
            or (key in SETUP and bool(self.lost))
        )
        if not is_in_doubt or self.values.get(key, value) == value:
            self.remember(key, value)
            return False
        self.found[key] = value
        self.on_change()
        return after_outage and restores

    def remember(self, key: Key[Any], value: Any) -> None:
        """Take a value as the one that the unit should hold."""
        if self.found.pop(key, None) is not None or self.values.get(key) != value:
            self.values[key] = value
            self.on_change()

    def accept(self, among: Collection[Key[Any]] | None = None) -> None:
        """Remember what was found, or some of it."""
        for key, value in tuple(self.found.items()):
            if among is None or key in among:
                self.remember(key, value)
