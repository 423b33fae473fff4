"""Keeps PIP windows in proportion to an output window that moves. It does no I/O."""

from dataclasses import dataclass

from .. import keys
from ..state import Key
from ..values import Size, Window

MOSTLY = 0.9
"""A window with this share of it on the LEDs was laid out for them."""
SUB_OF = {keys.PIP_MAIN[mode]: keys.PIP_SUB[mode] for mode in keys.FOUR}


def _share_inside(window: Window, area: Window) -> float:
    width = min(window.x + window.width, area.x + area.width) - max(window.x, area.x)
    height = min(window.y + window.height, area.y + area.height) - max(window.y, area.y)
    return max(0, width) * max(0, height) / (window.width * window.height or 1)


def project(window: Window, old: Window, new: Window) -> Window:
    """Return the window that is to `new` what `window` is to `old`, within `new`."""

    def along(start: int, length: int, was: int, now: int) -> tuple[int, int]:
        first = min(max(round(start * now / was), 0), now - 1)
        last = min(max(round((start + length) * now / was), first + 1), now)
        return first, last - first

    x, width = along(window.x - old.x, window.width, old.width, new.width)
    y, height = along(window.y - old.y, window.height, old.height, new.height)
    return Window(new.x + x, new.y + y, width, height)


@dataclass(slots=True)
class _Trail:
    """What is known of one PIP window since the output window began to move."""

    area: Window
    """The output window that it has last been fitted to."""
    placed: Window | None = None
    """Where that put it."""
    original: tuple[Window, Window] | None = None
    """The window as its owner laid it out, and the area that this was for."""
    main: Window | None = None
    """For a sub window, its main window, if that has just been found displaced."""


class PipFollower:
    """Works from each window as it was laid out, so that rounding never adds up."""

    def __init__(self) -> None:
        """Start with nothing moved."""
        self._asked: Window | None = None
        self._trails: dict[Key[Window], _Trail] = {}

    def note_move(self, old: Window, new: Window, windows: list[Key[Window]]) -> None:
        """Note that the output window is to move, and some windows with it."""
        if old != self._asked:  # Somebody else has moved it since.
            self._trails = {key: _Trail(old) for key in windows}
        self._asked = new

    def has_followed(
        self, key: Key[Window], window: Window | None, area: Window | None
    ) -> bool:
        """Return whether a window is already where it was put for an output window."""
        trail = self._trails[key]
        return window is not None and (trail.placed, trail.area) == (window, area)

    def place_for(
        self, key: Key[Window], window: Window, area: Window, canvas: Size
    ) -> Window:
        """Return where a window belongs, now that the output window is `area`."""
        trail = self._trails[key]
        if trail.original is None or window != trail.placed:
            trail.original = window, self._laid_out_for(key, window, canvas)
        trail.main = None
        return project(*trail.original, area)

    def _laid_out_for(self, key: Key[Window], window: Window, canvas: Size) -> Window:
        """Return the area in which a window that we have not placed makes sense."""
        trail = self._trails[key]
        if key in SUB_OF and window.size == trail.area.size:
            # It filled the LEDs where they were before, as in an old preset.
            self._trails[SUB_OF[key]].main = window
            return window
        for area in filter(None, (trail.main, trail.area)):
            if _share_inside(window, area) >= MOSTLY:
                return area
        return Window(0, 0, canvas.width, canvas.height)  # As when the unit is new.

    def note_placed(self, key: Key[Window], window: Window, area: Window) -> None:
        """Note that a window has followed."""
        trail = self._trails[key]
        trail.placed, trail.area = window, area
