"""The LVP919's grid of tiles, packed into eight bytes."""

from contextlib import suppress
import struct

from ..errors import InvalidRequestError
from ..unit.pages import codes
from ..values import Mosaic, Size

LAYOUTS = codes(("1x2", "2x1", "1x3", "3x1", "1x4", "4x1", "2x2"))
LARGEST_TILE = Size(0xFFF, 0xFFF)


def check(mosaic: Mosaic, canvas: Size) -> None:
    """Refuse a layout that the unit lacks, or a tile larger than an output."""
    if mosaic.layout not in LAYOUTS.values():
        raise InvalidRequestError(
            "not_an_option",
            setting="layout",
            value=mosaic.layout,
            options=tuple(LAYOUTS.values()),
        )
    limit = Size(
        min(canvas.width, LARGEST_TILE.width), min(canvas.height, LARGEST_TILE.height)
    )
    for width in mosaic.widths:
        for height in mosaic.heights:
            Size(width, height).check_within(limit)


def pack(mosaic: Mosaic) -> bytes:
    """Return the widths, then the heights. Of five numbers, four get 12 bits each."""
    first, *rest = *mosaic.widths, *mosaic.heights
    if len(rest) < 4:
        return struct.pack(f">{1 + len(rest)}H", first, *rest).ljust(8, b"\0")
    return first.to_bytes(2) + b"".join(
        bytes((one >> 8 << 4 | other >> 8, one & 0xFF, other & 0xFF))
        for one, other in (rest[:2], rest[2:])
    )


def unpack(data: bytes, layout: str) -> Mosaic:
    """Return the grid that eight bytes mean in a layout."""
    columns, rows = map(int, layout.split("x"))
    numbers = list(struct.unpack(">4H", data))
    if columns + rows > 4:
        del numbers[1:]
        for high, one, other in (data[2:5], data[5:8]):
            numbers += (high >> 4 << 8 | one, (high & 0xF) << 8 | other)
    return Mosaic(tuple(numbers[:columns]), tuple(numbers[columns : columns + rows]))


def interpret(data: bytes, layout: str | None, canvas: Size) -> Mosaic | None:
    """Return the grid in the unit's layout, or else in the first that explains it.

    The unit names one layout, but keeps sizes for each display mode: those of
    another mode may have been written under another layout.
    """
    for candidate in sorted(LAYOUTS.values(), key=lambda other: other != layout):
        mosaic = unpack(data, candidate)
        with suppress(InvalidRequestError):
            check(mosaic, canvas)
            if pack(mosaic) == data:
                return mosaic
    return None
