"""Draws a layout. The picture brings its own colours, so it suits any theme."""

from html import escape
import unicodedata

from ..protocol import Window
from .boxes import UNKNOWN, Layout, intersection

WIDTH, HEIGHT, MARGIN, CAPTION = 960, 600, 24, 48
FONT_SIZES = (40.0, 30.0, 26.0)
SMALLEST_FONT = 18.0
DARK_OPACITY = 0.25
BORDER, BLACK_OUT_BORDER = "#8a94a3", "#ff6b6b"
COLORS = {
    "main": ("#0b4f7c", "#7cc7f7"),
    "outline": ("none", "#7cc7f7"),
    "tile": ("#14584a", "#6fd9bd"),
    "pip": ("#8a4500", "#ffc078"),
}
"""The fill and the outline of each role of box."""

type Area = tuple[float, float, float, float]
"""X, y, width and height, in the pixels of the drawing."""


def draw(layout: Layout | None) -> str:
    """Return an SVG document."""
    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#2a303a"/>']
    if layout is None:
        parts += _label((UNKNOWN,), (0, 0, WIDTH, HEIGHT))
    else:
        parts += _wall(layout)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}"'
        f' viewBox="0 0 {WIDTH} {HEIGHT}" font-family="Roboto, Arial, sans-serif"'
        f' text-anchor="middle" fill="#fff">{"".join(parts)}</svg>'
    )


def _wall(layout: Layout) -> list[str]:
    """Draw the LEDs' area, and as much of each box as lies on it."""
    leds, room = layout.area, HEIGHT - MARGIN - CAPTION
    scale = min((WIDTH - 2 * MARGIN) / leds.width, room / leds.height)
    left = (WIDTH - leds.width * scale) / 2 - leds.x * scale
    top = MARGIN + (room - leds.height * scale) / 2 - leds.y * scale

    def place(w: Window) -> Area:
        return left + w.x * scale, top + w.y * scale, w.width * scale, w.height * scale

    seen = [
        (box, place(window))
        for box in layout.boxes
        if (window := intersection(box.window, leds))
    ]
    parts = [_rect(place(leds), "#000", BORDER)]
    inset = next((area for box, area in seen if box.role == "pip"), None)
    for box, area in seen:
        parts.append(_rect(area, *COLORS[box.role]))
        if box.lines:
            free = area if box.role == "pip" else _largest_free_strip(area, inset)
            parts += _label(box.lines, free)
    if layout.dark:
        border = BLACK_OUT_BORDER if layout.black_out else BORDER
        parts = _darkened(parts, place(leds), border)
    return parts + _label((layout.caption,), (0, HEIGHT - CAPTION, WIDTH, CAPTION - 6))


def _darkened(parts: list[str], whole: Area, border: str) -> list[str]:
    """Darken a wall. What would be on air stays just legible."""
    return [
        _rect(whole, "#000", "none"),
        f'<g opacity="{DARK_OPACITY}">',
        *parts,
        "</g>",
        _rect(whole, "none", border),
    ]


def _largest_free_strip(area: Area, cover: Area | None) -> Area:
    """Return the largest strip of an area that is not covered."""
    x, y, width, height = area
    if cover is None:
        return area
    left, top, right, bottom = *cover[:2], cover[0] + cover[2], cover[1] + cover[3]
    strips = (
        (x, y, min(width, left - x), height),
        (max(x, right), y, x + width - max(x, right), height),
        (x, y, width, min(height, top - y)),
        (x, max(y, bottom), width, y + height - max(y, bottom)),
    )
    return max(strips, key=lambda strip: strip[2] * strip[3])


def _rect(area: Area, fill: str, stroke: str) -> str:
    x, y, width, height = area
    return (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
        f' fill="{fill}" stroke="{stroke}" stroke-width="3"/>'
    )


def _width_in_ems(text: str) -> float:
    """Estimate the width of a text, generously."""
    return sum(1.0 if unicodedata.east_asian_width(c) in "WF" else 0.64 for c in text)


def _label(lines: tuple[str, ...], area: Area) -> list[str]:
    """Centre lines in an area. They shrink to a legible minimum, then are cut short."""
    x, y, width, height = area
    fonts = FONT_SIZES[: len(lines)]
    squeeze = min(1.0, height / (1.4 * sum(fonts)))
    sizes = [
        max(SMALLEST_FONT, min(font * squeeze, 0.94 * width / _width_in_ems(line)))
        for line, font in zip(lines, fonts, strict=True)
    ]
    baseline, parts = y + (height - 1.25 * sum(sizes)) / 2, []
    for line, size in zip(lines, sizes, strict=True):
        text = line
        while len(text) > 12 and _width_in_ems(text) * size > width:
            text = text[:-2] + "\N{HORIZONTAL ELLIPSIS}"
        baseline += 1.25 * size
        parts.append(
            f'<text x="{x + width / 2:.1f}" y="{baseline - 0.28 * size:.1f}"'
            f' font-size="{size:.1f}">{escape(text)}</text>'
        )
    return parts
