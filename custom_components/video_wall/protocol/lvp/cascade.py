"""The processors of a line, as one wall."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any, override

from .. import keys
from ..device import not_supported
from ..errors import InvalidRequestError
from ..light.screen import Screen
from ..requests.request import Call
from ..requests.together import each, outcomes, raise_for
from ..state import Key
from ..values import Mosaic, Size, Window
from ..wall.group import Group
from .frames import LARGEST
from .placement import output_window
from .processor import Processor
from .settings import canvas_of

SHARED: Sequence[Key[Any]] = (
    keys.SOURCE,
    keys.BRIGHTNESS,
    keys.BLACK_OUT,
    keys.PIP,
    keys.PIP_SOURCE,
    keys.TRANSITION,
    keys.FREEZE,
    keys.TEXT,
    keys.TEXT_SOURCE,
    keys.TEXT_KEY,
)
MOSAIC_KEYS = (keys.RESOLUTION, keys.CROP_WINDOW, keys.OUTPUT_WINDOW, keys.MOSAIC)


def place_of(unit: Screen) -> int:
    """Return what orders the tiles: the unit ID, or that of the unit it replaced."""
    return int(unit.kept.get(keys.REPLACED_ID) or unit.unit_id or 0)


def _cuts(lengths: Sequence[int], whole: int) -> list[tuple[int, int]]:
    """Return where each part starts and how long it is, scaled to fill a whole."""
    edges = (round(whole * edge / sum(lengths)) for edge in accumulate((0, *lengths)))
    return [(start, end - start) for start, end in pairwise(edges)]


def tiles(mosaic: Mosaic, picture: Size) -> list[tuple[Window, Size]]:
    """Return each tile's part of the input and its size on the LEDs, row by row."""
    columns = list(zip(_cuts(mosaic.widths, picture.width), mosaic.widths, strict=True))
    rows = zip(_cuts(mosaic.heights, picture.height), mosaic.heights, strict=True)
    return [
        (Window(x, y, crop_width, crop_height), Size(width, height))
        for (y, crop_height), height in rows
        for (x, crop_width), width in columns
    ]


def _check_tile(unit: Screen, crop: Window, output: Window) -> None:
    values = _tile_values(crop, output)
    for key, value in values.items():
        unit.check(key, value, unit.state)
    if not unit.state[keys.MOSAIC]:
        unit.check_together(keys.MOSAIC, unit.state.merged(values))


def _tile_values(crop: Window, output: Window) -> dict[Key[Any], Any]:
    return {keys.CROP_WINDOW: crop, keys.OUTPUT_WINDOW: output, keys.MOSAIC: True}


async def _show_tile(
    unit: Screen, call: Call, crop: Window, output: Window, move_pip: bool
) -> None:
    values = _tile_values(crop, output)
    if not (move_pip and isinstance(unit, Processor)):
        await unit.put(values, call)
        return
    del values[keys.OUTPUT_WINDOW]
    await unit.put(values, call)
    await unit.windows.place(call, keys.OUTPUT_WINDOW, output, move_pip=True)


class Cascade(Group):
    """Each unit shows a part of one picture, so one that is away is an error."""

    def __init__(self, units: Iterable[Screen]) -> None:
        """Stand for some units of one model."""
        units = sorted(units, key=lambda unit: unit.unit_id or 0)
        first = self._sample = units[0]
        """Says what the model can do, even once every unit has been left out."""
        super().__init__(None, {k: first.options(k) for k in SHARED if first.writes(k)})
        for unit in units:
            self.include(unit)

    @property
    @override
    def targets(self) -> list[Screen]:
        return sorted(self._undo, key=place_of)

    @override
    def reads(self, key: Key[Any]) -> bool:
        return self.writes(key) and self._sample.reads(key)

    @override
    def _lacks(self, feature: object) -> InvalidRequestError:
        return InvalidRequestError("needs_one_unit", feature=feature)

    @override
    async def set_mosaic(
        self,
        mosaic: Mosaic,
        *,
        input_width: int | None = None,
        input_height: int | None = None,
        x: int | None = 0,
        y: int | None = 0,
        move_pip: bool = False,
    ) -> None:
        if not self._sample.writes(keys.CROP_WINDOW):
            is_own = self._sample.writes(keys.MOSAIC_LAYOUT)
            raise self._lacks("set_mosaic") if is_own else not_supported("set_mosaic")
        if len(mosaic.widths) * len(mosaic.heights) != len(self.targets):
            raise InvalidRequestError(
                "wrong_tile_count", layout=mosaic.layout, count=len(self.targets)
            )
        for size in (min, max):
            Size(size(mosaic.widths), size(mosaic.heights)).check_within(LARGEST)
        call = self._sample.requests.call()

        async def work() -> None:
            picture = await self._input_size(input_width, input_height)
            plans = {
                unit: (crop, output_window(size, x, y, unit.state[keys.OUTPUT_WINDOW]))
                for unit, (crop, size) in zip(
                    self.targets, tiles(mosaic, picture), strict=True
                )
            }
            for unit, plan in plans.items():
                _check_tile(unit, *plan)
            await each(
                {u: _show_tile(u, call, *plan, move_pip) for u, plan in plans.items()}
            )

        await self._sample.requests.run(call, work())

    async def _input_size(
        self, input_width: int | None, input_height: int | None
    ) -> Size:
        """Read the units, and return the size of the input, by default the output's."""
        read, errors = await outcomes(
            {u: u.read_all(MOSAIC_KEYS) for u in self.members}
        )
        canvas = canvas_of(next(iter(read), self._sample).state)
        picture = Size(
            canvas.width if input_width is None else input_width,
            canvas.height if input_height is None else input_height,
        )
        if canvas is LARGEST and None in (input_width, input_height):
            raise_for(errors, len(self.targets))
            raise InvalidRequestError("needs_input_size")
        picture.check_within(LARGEST)
        return picture
