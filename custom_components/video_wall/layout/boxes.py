"""Works out what a processor's layout picture shows."""

from dataclasses import dataclass
from typing import Literal

from ..protocol import Size, State, Window, keys
from ..sources.labels import SourceLabels

UNKNOWN = "?"

VALUES = (
    keys.RESOLUTION,
    keys.SOURCE,
    keys.PIP,
    keys.BRIGHTNESS,
    keys.OUTPUT_WINDOW,
    keys.CROP_WINDOW,
    *keys.PIP_MAIN.values(),
    *keys.PIP_SUB.values(),
    *keys.PORT_CROP.values(),
    *keys.PORT_OUTPUT.values(),
)
"""The values to watch. The others that `describe` needs are read along with these."""


@dataclass(frozen=True, slots=True)
class Box:
    """A labelled rectangle."""

    window: Window
    role: Literal["main", "outline", "tile", "pip"]
    lines: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Layout:
    """Boxes on a canvas, back to front."""

    canvas: Size
    area: Window
    """The part of the canvas that the LEDs show."""
    boxes: tuple[Box, ...]
    caption: str
    black_out: bool = False
    dark: bool = False
    """Whether the audience sees nothing: in a black-out, or at level 0."""


def size_text(size: Size) -> str:
    """Write a size for the picture."""
    return f"{size.width} \N{MULTIPLICATION SIGN} {size.height}"


def describe(state: State, labels: SourceLabels) -> Layout | None:
    """Return the layout, or None while the size of the output is unknown."""
    if (resolution := state[keys.RESOLUTION]) is None:
        return None
    canvas = Size.of(resolution)
    source = labels.get(state[keys.SOURCE]) or UNKNOWN
    tiles = _tiles(state, source)
    boxes = tiles or _output(state, source)
    whole = Window(0, 0, canvas.width, canvas.height)
    area = _hull([box.window for box in boxes]) or whole
    notes = [size_text(canvas)]
    if area != whole and not tiles:
        notes.append(f"LED {size_text(area.size)} @ {area.x}, {area.y}")
    if state[keys.PIP] and (mode := state[keys.PIP_MODE]):
        pip_source = labels.get(state[keys.PIP_SOURCE]) or UNKNOWN
        notes.append(f"PIP {mode}")
        if main := state[keys.PIP_MAIN[mode]]:
            # A mosaic is cut from the picture after PIP has been added. So the tiles
            # are still drawn, and the main picture is only an outline over them.
            lines = () if tiles else (source, size_text(main.size))
            boxes = [*tiles, Box(main, "outline" if tiles else "main", lines)]
        if sub := state[keys.PIP_SUB[mode]]:
            boxes.append(Box(sub, "pip", (pip_source, size_text(sub.size))))
        else:
            # An LVP919 cannot report where the window is.
            notes[-1] += f": {pip_source}"
    if state[keys.TEXT]:
        notes.append(f"TEXT: {labels.get(state[keys.TEXT_SOURCE]) or UNKNOWN}")
    if black_out := bool(state[keys.BLACK_OUT]):
        notes.append("BLACK-OUT")
    caption = " \N{MIDDLE DOT} ".join(notes)
    dark = black_out or state[keys.BRIGHTNESS] == 0
    return Layout(canvas, area, tuple(boxes), caption, black_out, dark)


def led_size(state: State, area: Window) -> Size:
    """Return how many LEDs show an area. An LVP919 scales its crops onto them."""
    mode = state[keys.DISPLAY_MODE] or 1
    for crop, (port, *_) in ports_by_crop(state).items():
        output = state[keys.PORT_OUTPUT[mode, port]]
        if output and all((crop.width, crop.height, output.width, output.height)):
            return Size(
                round(area.width * output.width / crop.width),
                round(area.height * output.height / crop.height),
            )
    return area.size


def intersection(one: Window, other: Window) -> Window | None:
    """Return what two windows share, if that is more than an edge."""
    x, y = max(one.x, other.x), max(one.y, other.y)
    width = min(one.x + one.width, other.x + other.width) - x
    height = min(one.y + one.height, other.y + other.height) - y
    return Window(x, y, width, height) if width > 0 and height > 0 else None


def _hull(windows: list[Window]) -> Window | None:
    """Return the smallest window around those that are not empty."""
    if not (windows := [w for w in windows if w.width and w.height]):
        return None
    x, y = min(w.x for w in windows), min(w.y for w in windows)
    right = max(w.x + w.width for w in windows)
    bottom = max(w.y + w.height for w in windows)
    return Window(x, y, right - x, bottom - y)


def _output(state: State, source: str) -> list[Box]:
    """Return the output window of a processor that has a single output."""
    if (window := state[keys.OUTPUT_WINDOW]) is None:
        return []
    lines = (source, size_text(window.size))
    if state[keys.MOSAIC] and (crop := state[keys.CROP_WINDOW]):
        part = f"\N{BLACK SCISSORS} {size_text(crop.size)} @ {crop.x}, {crop.y}"
        return [Box(window, "tile", (*lines, part))]
    return [Box(window, "main", lines)]


def ports_by_crop(state: State) -> dict[Window, list[int]]:
    """Return the ports of an LVP919 that are in use, by the part that they show."""
    mode = state[keys.DISPLAY_MODE] or 1
    # A port that the mosaic does not use still has its window from earlier. It is
    # recognised by overlapping the tile of a lower port, and is not drawn.
    tiles: dict[Window, list[int]] = {}
    for port in keys.FOUR:
        crop = state[keys.PORT_CROP[mode, port]]
        if crop and (
            crop in tiles or not any(_overlap(crop, other) for other in tiles)
        ):
            tiles.setdefault(crop, []).append(port)
    return tiles


def _tiles(state: State, source: str) -> list[Box]:
    """Return the part of the picture that each port shows, with its output size."""
    mode = state[keys.DISPLAY_MODE] or 1
    boxes = []
    for crop, ports in ports_by_crop(state).items():
        output = state[keys.PORT_OUTPUT[mode, ports[0]]]
        name = "OUT " + ", ".join(map(str, ports))
        size = size_text(output.size) if output else UNKNOWN
        boxes.append(Box(crop, "tile", (source, size, name)))
    return boxes


def _overlap(one: Window, other: Window) -> bool:
    """Return whether two windows overlap by more than a blended edge would."""
    shared = intersection(one, other)
    smaller = min(one.width * one.height, other.width * other.height)
    return shared is not None and 4 * shared.width * shared.height > smaller
