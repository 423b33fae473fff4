"""Where windows go: the LEDs in an output, and PIP by corner and size on the LEDs."""

from ..values import PipPosition, PipSize, Size, Window

SHARES = {PipSize.SMALL: 0.25, PipSize.LARGE: 0.4}
"""Of the area's width, and of its height."""
MARGIN = 1 / 30
"""Of the area's width, on both sides of the corner."""
CORNERS = {
    (False, False): PipPosition.UPPER_LEFT,
    (True, False): PipPosition.UPPER_RIGHT,
    (False, True): PipPosition.LOWER_LEFT,
    (True, True): PipPosition.LOWER_RIGHT,
}
"""By whether it is on the right, and whether it is low."""
_SIDES = {corner: sides for sides, corner in CORNERS.items()}


def _even(number: float) -> int:
    """Round down to what an LVP919 takes."""
    return int(number) // 2 * 2


def _even_start(number: float, edge: int) -> int:
    """Round down likewise, but never off LEDs that start at an odd pixel."""
    return max(_even(number), edge)


def _size(area: Window, share: float) -> Size:
    return Size(_even(area.width * share), _even(area.height * share))


def _in_corner(area: Window, size: Size, corner: PipPosition) -> Window:
    def offset(room: int, far: bool) -> float:
        margin = min(round(area.width * MARGIN), room // 4)
        return max(0, room - margin if far else margin)

    right, low = _SIDES[corner]
    x = area.x + offset(area.width - size.width, right)
    y = area.y + offset(area.height - size.height, low)
    return Window(
        _even_start(x, area.x), _even_start(y, area.y), size.width, size.height
    )


def output_window(
    size: Size, x: int | None, y: int | None, old: Window | None
) -> Window:
    """Return a tile's output window. Where no start is given, it keeps its old one."""
    old = old or Window(0, 0, 0, 0)
    left, top = old.x if x is None else x, old.y if y is None else y
    return Window(left, top, size.width, size.height)


def halves(area: Window) -> tuple[Window, Window]:
    """Return the main and the sub window, side by side and undistorted."""
    size, y = _size(area, 0.5), _even(area.y + area.height / 4)
    left, right = area.x, area.x + size.width
    return (
        Window(left, y, size.width, size.height),
        Window(right, y, size.width, size.height),
    )


def position_of(area: Window, sub: Window) -> PipPosition | None:
    """Return the corner that a window is in, if it is in exactly one."""
    found = [c for c in PipPosition if _in_corner(area, sub.size, c) == sub]
    return found[0] if len(found) == 1 else None


def size_of(area: Window, sub: Window) -> PipSize | None:
    """Return the size that a window has, if it is one of the options."""
    if sub == halves(area)[1]:
        return PipSize.SIDE_BY_SIDE
    return next(
        (s for s, part in SHARES.items() if _size(area, part) == sub.size), None
    )


def moved(area: Window, sub: Window | None, corner: PipPosition) -> Window:
    """Return a window in another corner. An unknown one becomes small."""
    size = sub.size if sub else _size(area, SHARES[PipSize.SMALL])
    return _in_corner(area, size, corner)


def resized(area: Window, sub: Window | None, size: PipSize) -> Window:
    """Return a window of another size in its nearest corner, or the upper right."""
    if size is PipSize.SIDE_BY_SIDE:
        return halves(area)[1]
    corner = PipPosition.UPPER_RIGHT
    if sub is not None:
        corner = CORNERS[
            2 * sub.x + sub.width >= 2 * area.x + area.width,
            2 * sub.y + sub.height > 2 * area.y + area.height,
        ]
    return _in_corner(area, _size(area, SHARES[size]), corner)
