"""The actions that arrange a processor's picture: windows, mosaics and text."""

from homeassistant.core import ServiceCall

from ..entity import VideoWallEntity
from ..protocol import (
    InvalidRequestError,
    KeyMode,
    Mosaic,
    Size,
    TextKey,
    Window,
    WindowKind,
    keys,
    typed_input,
)
from . import call_fields

WINDOW = ("x", "y", "width", "height")
COLORS = ("red", "green", "blue")


def _window(call: ServiceCall) -> Window:
    x, y = call_fields.numbers(call, "x", "y")
    return Window(x, y, *call_fields.lengths(call, "width", "height"))


def _given_numbers(call: ServiceCall) -> dict[str, int]:
    """Return those numbers of a window that are not missing or left empty."""
    starts = [name for name in ("x", "y") if call_fields.is_given(call, name)]
    sizes = [name for name in ("width", "height") if call_fields.is_given(call, name)]
    numbers = call_fields.numbers(call, *starts) + call_fields.lengths(call, *sizes)
    return dict(zip(starts + sizes, numbers, strict=True))


async def set_window(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Place the output, the crop or one of the two PIP pictures."""
    await entity.device.set_window(
        call_fields.choice(call, "window", list(WindowKind)),
        _given_numbers(call),
        pip_mode=call_fields.optional(call, "pip_mode", typed_input.whole_number),
        port=call_fields.optional(call, "port", typed_input.whole_number),
        move_pip=bool(call_fields.optional(call, "move_pip", typed_input.flag)),
    )


async def set_mosaic(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Split the picture over a grid of outputs, or of cascaded units."""
    columns, rows = call_fields.parse(call, "layout", typed_input.grid)
    widths = call_fields.parse(call, "widths", typed_input.whole_numbers)
    heights = call_fields.parse(call, "heights", typed_input.whole_numbers)
    if (len(widths), len(heights)) != (columns, rows):
        raise InvalidRequestError("bad_grid", columns=columns, rows=rows)
    await entity.device.set_mosaic(
        Mosaic(widths, heights),
        input_width=call_fields.optional(call, "input_width", typed_input.length),
        input_height=call_fields.optional(call, "input_height", typed_input.length),
        x=call_fields.optional(call, "x", typed_input.whole_number) or 0,
        y=call_fields.optional(call, "y", typed_input.whole_number) or 0,
    )


async def set_mosaic_tile(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Make one output show its part of a larger wall."""
    await entity.device.set_mosaic_tile(
        Size(*call_fields.lengths(call, "wall_width", "wall_height")),
        _window(call),
        call_fields.optional(call, "port", typed_input.whole_number),
    )


async def set_text_key(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Choose which colours of the text source are transparent."""
    key = TextKey(
        call_fields.choice(call, "mode", list(KeyMode)),
        *call_fields.numbers(call, *COLORS),
    )
    await entity.device.set(keys.TEXT_KEY, key)
