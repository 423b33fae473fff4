"""The LVP919."""

from dataclasses import dataclass, field
from typing import override

from .bus import ANSWER_TIME
from .lvp import (
    BUSY,
    OUT_OF_RANGE,
    Lvp,
    Rect,
    RefusalError,
    fitted,
    single,
    unused,
    unwords,
    words,
)

NO_CARD, WRONG_STATE, WRONG_MODE = 0x09, 0x0B, 0x0D
CANVASES = {
    0: (1024, 768),
    1: (1440, 1440),
    2: (1280, 1024),
    3: (1920, 1200),
    5: (1920, 1080),
    6: (1920, 1080),
}
GRIDS = ((1, 2), (2, 1), (1, 3), (3, 1), (1, 4), (4, 1), (2, 2))
"""Columns and rows of each layout."""
LEVELS = {
    0x00: ("take_mode", 1),
    0x03: ("fade", 3),
    0x08: ("brightness", 100),
    0x09: ("contrast", 100),
    0x0A: ("color", 100),
    0x0B: ("output_brightness", 32),
    0x10: ("display_mode", 3),
    0x11: ("port", 3),
    0x14: ("layout", 6),
    0x1E: ("hot_plug", 1),
}


def _per_port(*rects: Rect) -> list[list[Rect]]:
    return [[list(rects[port % len(rects)]) for port in range(4)] for _mode in range(4)]


def _quarters() -> list[list[Rect]]:
    return _per_port(*([left, 960, top, 540] for top in (0, 540) for left in (0, 960)))


@dataclass
class Lvp919(Lvp):
    """Answers at once, then stays busy, and refuses commands until it is idle."""

    READS = (0xFE,)
    TRAITS = (
        *Lvp.TRAITS,
        "module",
        "switch_time",
        "refusal_form",
        "success_form",
        "selects_on_air",
        "select_in_take_mode",
        "select_under_pip",
        "ignored",
    )

    replies_when_done: bool = False
    resolution: int = 6
    source: int = 4
    preview: int = 2
    pip_source: int = 5
    pip: int = 0
    pip_mode: int = 0
    take_mode: int = 0
    fade: int = 0
    brightness: int = 50
    contrast: int = 50
    color: int = 50
    output_brightness: int = 16
    display_mode: int = 0
    port: int = 0
    layout: int = 6
    hot_plug: int = 0
    module: int = 1
    language: int = 0
    audio: list[int] = field(default_factory=lambda: [7, 6, 5])
    network: list[list[int]] = field(
        default_factory=lambda: [[192, 0, 2, 10], [255, 255, 255, 0], [192, 0, 2, 1]]
    )
    pip_windows: list[list[Rect]] = field(
        default_factory=lambda: [
            [[64, 576, 64, 324], [0, 1920, 0, 1080]] for _ in range(4)
        ]
    )
    """For each PIP mode the sub window, then the main one."""
    crops: list[list[Rect]] = field(default_factory=_quarters)
    outputs: list[list[Rect]] = field(
        default_factory=lambda: _per_port([0, 960, 0, 540])
    )
    tiles: list[list[Rect]] = field(default_factory=_quarters)
    walls: list[list[int]] = field(
        default_factory=lambda: [[1920, 1080] for _ in range(4)]
    )
    grids: list[list[int]] = field(
        default_factory=lambda: [unwords([960, 960, 540, 540]) for _ in range(4)]
    )
    takes: int = 0
    adjustments: int = 0
    calibrations: int = 0
    switch_time: float = 0.4
    refusal_form: int = 0
    """0: the command, the code, then FF. 1 and 2: command FF, the code in B3 or B4.
    3: as 0, with 00 for the code. 4: as 2, with the command in B3."""
    success_form: int = 0
    """0: the request. 1 and 2: command FF, with the command or 00 in B3."""
    selects_on_air: bool = False
    """Whether command 01 goes on air in take mode too."""
    select_in_take_mode: str = "obey"
    select_under_pip: str = "obey"
    """What it does with command 01 then: `obey`, `refuse`, or ACK and `ignore` it."""
    ignored: list[int] = field(default_factory=list)
    """Commands that are acknowledged to no effect, as a wrong inference would be."""

    @override
    def refusal(self, command: int, code: int) -> list[int]:
        forms = (
            [command, code, *[0xFF] * 8],
            [0xFF, code],
            [0xFF, 0, code],
            [command, 0, *[0xFF] * 8],
            [0xFF, command, code],
        )
        return forms[self.refusal_form]

    @override
    def handle(self, command: int, parameters: bytes) -> tuple[float, list[int]]:
        if command == 0xFE:
            unused(parameters[2:])
            self.admit_read(parameters[0])
            return ANSWER_TIME, [command, parameters[0], *self._page(*parameters[:2])]
        if self.busy or self.refuse:
            raise RefusalError(self.refuse.pop(0) if self.refuse else BUSY)
        if command in self.ignored:
            pass
        elif command in LEVELS:
            name, top = LEVELS[command]
            setattr(self, name, single(parameters, range(top + 1)))
        elif command in (0x0E, 0x12, 0x13, 0x15, 0x16, 0x17, 0x18):
            self._place(command, parameters)
        elif command <= 0x06:
            self._switch(command, parameters)
        else:
            self._maintain(command, parameters)
        forms = ([command, *parameters], [0xFF, command], [0xFF])
        return self.reply_delay(), forms[self.success_form]

    def _input(self, parameters: bytes) -> int:
        if not (source := single(parameters, range(8))) and not self.module:
            raise RefusalError(NO_CARD)
        return source

    def _switch(self, command: int, parameters: bytes) -> None:
        if command in (0x05, 0x06) and not self.pip:
            raise RefusalError(WRONG_MODE)
        manners = (
            self.take_mode and self.select_in_take_mode,
            self.pip and self.select_under_pip,
        )
        match command:
            case 0x01 if "refuse" in manners:
                raise RefusalError(WRONG_MODE)
            case 0x01 if "ignore" in manners:
                return
            case 0x01:
                waits = self.take_mode and not self.selects_on_air
                setattr(self, "preview" if waits else "source", self._input(parameters))
            case 0x02:
                unused(parameters)
                if not self.take_mode:
                    raise RefusalError(WRONG_MODE)
                self.source, self.preview = self.preview, self.source
                self.takes += 1
            case 0x04:
                self.pip = single(parameters, range(2))
            case 0x05:
                self.pip_source = self._input(parameters)
            case _:
                self.pip_mode = single(parameters, range(4))
        self.work(self.switch_time + (self.fade / 2 if command < 0x03 else 0))

    def _maintain(self, command: int, parameters: bytes) -> None:
        if command not in (0x19, 0x1A, 0xFC):
            raise RefusalError(0x05, "the manual's page for this command is lost")
        unused(parameters)
        if command == 0x19:
            self.adjustments += 1
        elif command == 0x1A:
            self.reset({})
        elif self.source < 5 or self.pip or self.take_mode:
            raise RefusalError(WRONG_STATE)
        else:
            self.calibrations += 1
        self.work(2.0)

    def _place(self, command: int, parameters: bytes) -> None:
        width, height = CANVASES[self.resolution]
        mode, data = self.display_mode, parameters[1:]
        if command in (0x12, 0x13, 0x16, 0x17):
            unused(parameters[:1])
        match command:
            case 0x0E:
                rect = fitted(data, width, height)
                if any(number % 2 for number in rect):
                    raise RefusalError(OUT_OF_RANGE, "a PIP value is odd")
                self.pip_windows[self.pip_mode][single(parameters[:1], range(2))] = rect
            case 0x12 | 0x13:
                rects = self.crops if command == 0x12 else self.outputs
                rects[mode][self.port] = fitted(data, width, height)
            case 0x15:
                unused(parameters[8:])
                widths, heights = self._grid(list(parameters[:8]))
                fitted(bytes(unwords([0, max(widths), 0, max(heights)])), width, height)
                self.grids[mode] = list(parameters[:8])
            case 0x16:
                unused(data[4:])
                fitted(b"\0\0" + data[:2] + b"\0\0" + data[2:4], 4 * width, 4 * height)
                self.walls[mode] = words(data[:4])
            case 0x17:
                fitted(b"\0\0" + data[2:4] + b"\0\0" + data[6:], width, height)
                self.tiles[mode][self.port] = fitted(data, *self.walls[mode])
            case _ if single(parameters, range(2)):
                self._cut(self.port, self.tiles[mode][self.port], *self.walls[mode])
            case _:
                self._cut_grid()

    def _grid(self, data: list[int]) -> tuple[list[int], list[int]]:
        columns, rows = GRIDS[self.layout]
        numbers = words(bytes(data))
        if 4 in (columns, rows):
            numbers[1:] = (
                data[2] // 16 * 256 + data[3],
                data[2] % 16 * 256 + data[4],
                data[5] // 16 * 256 + data[6],
                data[5] % 16 * 256 + data[7],
            )
        return numbers[:columns], numbers[columns : columns + rows]

    def _cut_grid(self) -> None:
        widths, heights = self._grid(self.grids[self.display_mode])
        if not all(widths + heights):
            raise RefusalError(OUT_OF_RANGE)
        for row, height in enumerate(heights):
            for column, width in enumerate(widths):
                tile = [sum(widths[:column]), width, sum(heights[:row]), height]
                self._cut(row * len(widths) + column, tile, sum(widths), sum(heights))

    def _cut(self, port: int, tile: Rect, wall_width: int, wall_height: int) -> None:
        """Give a port the part of the picture that its tile is of the wall."""
        width, height = CANVASES[self.resolution]
        self.crops[self.display_mode][port] = [
            *(number * width // wall_width for number in tile[:2]),
            *(number * height // wall_height for number in tile[2:]),
        ]
        self.outputs[self.display_mode][port] = [0, tile[1], 0, tile[3]]
        self.work(self.switch_time)

    def _page(self, page: int, argument: int) -> list[int]:
        if argument > (15 if page >= 0x09 else 0):
            raise RefusalError(OUT_OF_RANGE, "no such port or mode")
        mode, port = divmod(argument, 4)
        match page:
            case 0x00:
                return self._status()
            case 0x01 | 0x05:
                return []
            case 0x02 | 0x03 | 0x04:
                return self.network[page - 2]
            case 0x09 | 0x0A | 0x0C:
                rects = {0x09: self.crops, 0x0A: self.outputs, 0x0C: self.tiles}[page]
                return unwords(rects[mode][port])
            case 0x0B:
                return unwords(self.walls[mode])
            case 0x0D:
                return self.grids[mode]
        raise RefusalError(OUT_OF_RANGE, "the manual's text for this page is lost")

    def _status(self) -> list[int]:
        flags = self.language + 2 * self.take_mode + 4 * self.pip
        return [
            int(not self.busy),
            self.resolution,
            self.source + 16 * self.fade,
            self.pip_source + 16 * self.preview,
            self.audio[0] + 16 * self.hot_plug + 32 * self.module,
            self.audio[2] + 16 * self.audio[1],
            self.layout + 16 * self.pip_mode,
            flags + 8 * self.display_mode + 32 * self.port,
        ]
