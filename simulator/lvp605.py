"""The LVP605, and the four-input processor that speaks a subset of its protocol."""

from dataclasses import dataclass, field
from typing import ClassVar, override

from .bus import ANSWER_TIME, now
from .lvp import Lvp, Rect, RefusalError, fitted, single, unused, unwords

SWITCHING, PIP_PREPARED, PIP, TEXT_PREPARED, TEXT = 0, 1, 3, 4, 5
BOTH = (0, 1)

SIZES = {
    0x00: (1024, 768),
    0x01: (1024, 768),
    0x02: (1280, 1024),
    0x03: (1280, 1024),
    0x04: (1600, 1200),
    0x05: (1920, 1080),
    0x06: (1920, 1080),
    0x07: (1366, 768),
    0x08: (1440, 900),
    0x09: (2048, 1152),
    0x10: (2560, 816),
}
DECIMAL = {0x0A: 0x10, 0x0B: 0x11, 0x0C: 0x12}
"""The LVP605's last three resolution codes, if the manual prints them in decimal."""
ANY_INPUT = (0xFFFF, 0xFFFF)


def _pip_windows() -> list[list[Rect]]:
    return [
        [[0, 1920, 0, 1080], [1280, 576, 64, 324]],
        [[0, 1920, 0, 1080], [64, 576, 692, 324]],
        [[0, 960, 270, 540], [960, 960, 270, 540]],
        [[0, 1440, 135, 810], [1440, 480, 405, 270]],
    ]


@dataclass
class Lvp605(Lvp):
    """Refuses what its menu state forbids, and everything but reads while busy."""

    READS = (0x17, 0x97)
    TRAITS: ClassVar[tuple[str, ...]] = (
        *Lvp.TRAITS,
        "main_signal",
        "sub_signal",
        "module",
        "read_label",
        "ignores_off",
        "off_steps_back",
        "percent_scale",
        "decimal_resolutions",
        "answers_commands",
        "tail",
        "switch_tail",
    )
    INPUTS: ClassVar[tuple[int, ...]] = (0, 1, 2, 4, 5, 6, 7, 8, 9, 10)
    VGA: ClassVar[tuple[int, ...]] = (5, 6)
    COMMANDS: ClassVar[frozenset[int]] = frozenset(range(0x1B))
    PAGES: ClassVar[frozenset[int]] = frozenset(range(0x0F))
    MODES: ClassVar[int] = 4
    CANVASES: ClassVar[dict[int, tuple[int, int]]] = SIZES | {
        0x11: (2304, 1152),
        0x12: (1920, 1200),
    }

    menu: int = SWITCHING
    source: int = 0x07
    sub_source: int = 0x05
    fade: int = 0
    mosaic: int = 0
    sync_mosaic: int = 0
    bypass: int = 0
    freeze: int = 0
    main_signal: int = 0x21
    sub_signal: int = 0x0B
    pip_mode: int = 0
    module: int = 1
    resolution: int = 0x06
    brightness: int = 40
    contrast: int = 50
    color: int = 50
    definition: int = 0
    audio: list[int] = field(default_factory=lambda: [0x07, 0x05])
    hot_spare: list[int] = field(default_factory=lambda: [0, 0, 0, 0])
    text_key: list[int] = field(default_factory=lambda: [0, 16, 32, 48])
    """Mode, red, green, blue."""
    output: Rect = field(default_factory=lambda: [0, 1920, 0, 1080])
    crop: Rect = field(default_factory=lambda: [0, 1920, 0, 1080])
    pip_windows: list[list[Rect]] = field(default_factory=_pip_windows)
    text_source: int | None = None
    """If set, text has a source of its own, which the status does not show."""
    adjustments: int = 0
    read_label: int | None = 0x97
    """The command byte of a read reply; None for the page number."""
    ignores_off: bool = False
    """Acknowledge "off" but keep an overlay up, which the manual would allow."""
    off_steps_back: bool = False
    """Go from an overlay only to its prepared state, where a second "off" works."""
    percent_scale: int = 0
    decimal_resolutions: bool = False
    answers_commands: bool = True
    tail: float = 0.0
    """Seconds for which it stays busy when a command is done."""
    switch_tail: float = 0.0
    """The same, for a change of source only."""

    @override
    def refusal(self, command: int, code: int) -> list[int] | None:
        return [command, *[0xFF] * 9] if self._answers(command) else None

    def _answers(self, command: int) -> bool:
        return command in self.READS or (command >= 0x80 and self.answers_commands)

    @override
    def handle(self, command: int, parameters: bytes) -> tuple[float, list[int] | None]:
        number = command & 0x7F
        if number not in self.COMMANDS:
            raise RefusalError(violation="no such command")
        if number == 0x17:
            page = single(parameters, self.PAGES)
            self.admit_read(page)
            label = page if self.read_label is None else self.read_label
            return ANSWER_TIME, [label, *self._page(page)]
        if self.busy or self.refuse:
            raise RefusalError(self.refuse.pop(0) if self.refuse else 0)
        if number <= 0x08:
            self._operate(number, parameters)
        elif number in (*range(0x0A, 0x0F), 0x16):
            self._place(number, parameters)
        else:
            self._adjust(number, parameters)
        delay = self.reply_delay()
        if tail := max(self.tail, self.switch_tail if number == 0x00 else 0):
            self.busy_until = max(self.busy_until, now() + delay) + tail
        return delay, [command, *parameters] if self._answers(command) else None

    def _only_in(self, *menus: int) -> None:
        if self.menu not in menus:
            raise RefusalError

    def _operate(self, command: int, parameters: bytes) -> None:
        prepared, active = (PIP_PREPARED, PIP) if command < 3 else (TEXT_PREPARED, TEXT)
        match command:
            case 0x00:
                source = single(parameters, self.INPUTS)
                self._only_in(SWITCHING)
                self.source = source
                self.work(self.fade / 2)
            case 0x01 | 0x03 if single(parameters, BOTH):
                self._only_in(SWITCHING, prepared)
                self.menu = prepared
            case 0x01 | 0x03:
                self._only_in(SWITCHING, prepared, active)
                if self.menu != active:
                    self.menu = SWITCHING
                elif not self.ignores_off:
                    self.menu = prepared if self.off_steps_back else SWITCHING
            case 0x02 | 0x04:
                source = single(parameters, set(self.INPUTS) - {0x0A})
                self._only_in(prepared, active)
                apart = active == TEXT and self.text_source is not None
                setattr(self, "text_source" if apart else "sub_source", source)
                self.menu = active
            case 0x08:
                unused(parameters)
                self._only_in(SWITCHING)
                if self.source not in self.VGA:
                    raise RefusalError
                self.adjustments += 1
                self.work(2.0)
            case _:
                value = single(parameters, BOTH)
                self._only_in(SWITCHING)
                setattr(self, {5: "bypass", 6: "mosaic", 7: "freeze"}[command], value)

    def _place(self, command: int, parameters: bytes) -> None:
        canvas = ANY_INPUT if command == 0x16 else self._canvases()[self.resolution]
        rect = fitted(parameters[1:], *canvas)
        if command in (0x0A, 0x16):
            unused(parameters[:1])
            setattr(self, "output" if command == 0x0A else "crop", rect)
        else:
            self.pip_windows[command - 0x0B][single(parameters[:1], BOTH)] = rect

    def _adjust(self, command: int, parameters: bytes) -> None:
        match command:
            case 0x09:
                self._resize(single(parameters, self.CANVASES | DECIMAL))
            case 0x0F:
                unused(parameters[4:])
                _, red, blue, green = parameters[:4]
                self.text_key = [single(parameters[:1], BOTH), red, green, blue]
            case 0x14:
                unused(parameters[2:])
                self.audio = [single(bytes([b]), self.INPUTS) for b in parameters[:2]]
            case 0x15:
                unused(parameters[4:])
                self.hot_spare = [single(bytes([b]), BOTH) for b in parameters[:4]]
            case _:
                name, top = self._levels()[command]
                setattr(self, name, single(parameters, range(top + 1)))

    def _levels(self) -> dict[int, tuple[str, int]]:
        return {
            0x10: ("brightness", 100 if self.percent_scale else 64),
            0x11: ("contrast", 100),
            0x12: ("color", 100),
            0x13: ("definition", 1),
            0x18: ("pip_mode", self.MODES - 1),
            0x19: ("fade", 3),
            0x1A: ("sync_mosaic", 1),
        }

    def _canvases(self) -> dict[int, tuple[int, int]]:
        codes = {v: k for k, v in DECIMAL.items()} if self.decimal_resolutions else {}
        return {codes.get(code, code): size for code, size in self.CANVASES.items()}

    def _resize(self, resolution: int) -> None:
        if resolution not in self._canvases():
            raise RefusalError
        self.resolution = resolution
        width, height = self._canvases()[resolution]
        for rect in (self.output, *(r for pair in self.pip_windows for r in pair)):
            rect[1], rect[3] = min(rect[1], width), min(rect[3], height)
            rect[0], rect[2] = (
                min(rect[0], width - rect[1]),
                min(rect[2], height - rect[3]),
            )

    def _page(self, page: int) -> list[int]:
        match page:
            case 0x00:
                return [
                    int(self.busy),
                    self.menu,
                    self.fade,
                    self.mosaic + 2 * self.bypass + 4 * self.freeze,
                    self.source + 16 * self.sub_source,
                    self.main_signal,
                    self.sub_signal,
                    self.pip_mode,
                    self.module,
                ]
            case 0x01 | 0x02:
                return [
                    self.pip_mode,
                    *unwords(self.pip_windows[self.pip_mode][page - 1]),
                ]
            case 0x03:
                return [self.resolution, *unwords(self.output)]
            case 0x04:
                return [self.mosaic + 2 * self.sync_mosaic, *unwords(self.crop)]
            case 0x05:
                picture = [self.brightness, self.contrast, self.color, self.definition]
                return picture + self._rest_of_page_5()
            case 0x06:
                return self.text_key
        mode, side = divmod(page - 0x07, 2)
        return [mode, *unwords(self.pip_windows[mode][side])]

    def _rest_of_page_5(self) -> list[int]:
        spares = sum(on << bit for bit, on in enumerate(self.hot_spare))
        return [16 * self.audio[0] + self.audio[1], spares]


@dataclass
class FourInput(Lvp605):
    """Its own input codes, three PIP modes, and brightness on command 11."""

    TRAITS = (*Lvp605.TRAITS, "slipped_resolutions")
    INPUTS = (0, 3, 4, 5)
    VGA = (3,)
    COMMANDS = frozenset(
        (0, 1, 2, 5, *range(0x07, 0x0E), 0x11, 0x12, 0x13, 0x17, 0x18, 0x19)
    )
    PAGES = frozenset((0, 1, 2, 3, 5, *range(0x07, 0x0D)))
    MODES = 3
    CANVASES = SIZES | {
        0x0A: (2304, 1152),
        0x0B: (1920, 1200),
        0x0C: (1200, 1600),
        0x0D: (1080, 1920),
        0x0E: (1536, 1536),
        0x0F: (1536, 1536),
    }

    source: int = 0x04
    sub_source: int = 0x03
    module: int = 0
    percent_scale: int = 1
    slipped_resolutions: bool = False
    """Whether codes 0A to 0F each have the size that is printed a row higher."""

    @override
    def _canvases(self) -> dict[int, tuple[int, int]]:
        if not self.slipped_resolutions:
            return self.CANVASES
        printed = [self.CANVASES[code] for code in (0x10, *range(0x0A, 0x0F))]
        return self.CANVASES | dict(enumerate(printed, 0x0A))

    @override
    def _levels(self) -> dict[int, tuple[str, int]]:
        levels = super()._levels()
        return levels | {0x11: levels[0x10]}

    @override
    def _resize(self, resolution: int) -> None:
        super()._resize(resolution)
        self.work(9.0)

    @override
    def _rest_of_page_5(self) -> list[int]:
        return [0, self.percent_scale]
