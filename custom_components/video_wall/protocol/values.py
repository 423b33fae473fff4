"""The values that devices hold, free of any model's byte codes."""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import override

from .errors import InvalidRequestError


class Source(StrEnum):
    """An input."""

    VIDEO_1 = auto()
    VIDEO_2 = auto()
    VIDEO_3 = auto()
    S_VIDEO = auto()
    COMPOSITE = auto()
    VGA = auto()
    VGA_1 = auto()
    VGA_2 = auto()
    DVI = auto()
    DVI_1 = auto()
    DVI_2 = auto()
    HDMI = auto()
    HDMI_1 = auto()
    HDMI_2 = auto()
    DISPLAYPORT = auto()
    SDI = auto()
    YPBPR = auto()
    TV = auto()
    EXT = auto()


class Transition(StrEnum):
    """How one source gives way to the next."""

    CUT = auto()
    FADE_500_MS = auto()
    FADE_1000_MS = auto()
    FADE_1500_MS = auto()


class Definition(StrEnum):
    """Picture sharpness."""

    SMOOTH = auto()
    SHARP = auto()


class Menu(StrEnum):
    """The state that decides which commands a processor takes."""

    SWITCHING = auto()
    PIP_PREPARED = auto()
    PIP = auto()
    TEXT_PREPARED = auto()
    TEXT = auto()


class Module(StrEnum):
    """What is fitted behind the EXT input."""

    NONE = auto()
    SDI = auto()
    VGA = auto()
    DVI = auto()
    VIDEO = auto()


class SwitchMode(StrEnum):
    """Whether a source goes on air at once, or through the preview."""

    DIRECT = auto()
    TAKE = auto()


class Language(StrEnum):
    """The language of the front panel."""

    ENGLISH = auto()
    CHINESE = auto()


class PipSize(StrEnum):
    """The size of a display's second picture."""

    SMALL = auto()
    LARGE = auto()
    SIDE_BY_SIDE = auto()


class PipPosition(StrEnum):
    """The corner of a display's second picture."""

    UPPER_LEFT = auto()
    UPPER_RIGHT = auto()
    LOWER_LEFT = auto()
    LOWER_RIGHT = auto()


class SoundSource(StrEnum):
    """The picture whose sound a display plays."""

    MAIN = auto()
    PIP = auto()


class KeyMode(StrEnum):
    """The side of the threshold that the text overlay keys out."""

    BELOW = auto()
    ABOVE = auto()


class WindowKind(StrEnum):
    """A rectangle that can be placed."""

    OUTPUT = auto()
    CROP = auto()
    PIP_MAIN = auto()
    PIP_SUB = auto()


class Action(StrEnum):
    """A command that takes no value."""

    TAKE = auto()
    AUTO_ADJUST = auto()
    PIP_SWAP = auto()
    IDENTIFY = auto()
    RESCAN = auto()
    FACTORY_RESET = auto()
    CALIBRATE_ADC = auto()


@dataclass(frozen=True, slots=True)
class Size:
    """A width and a height, in pixels."""

    width: int
    height: int

    @classmethod
    def of(cls, resolution: str) -> Size:
        """Return the size of a resolution such as `1920x1080_60`."""
        width, height = resolution.partition("_")[0].split("x")
        return cls(int(width), int(height))

    @override
    def __str__(self) -> str:
        """Write the size as people do."""
        return f"{self.width}x{self.height}"

    def check_within(self, limit: Size) -> None:
        """Refuse a size that is empty or too large."""
        if not (0 < self.width <= limit.width and 0 < self.height <= limit.height):
            raise InvalidRequestError("bad_size", size=self, limit=limit)


@dataclass(frozen=True, slots=True)
class Window:
    """A rectangle, in pixels from the top left."""

    x: int
    y: int
    width: int
    height: int

    @property
    def size(self) -> Size:
        """The size without the position."""
        return Size(self.width, self.height)

    def check_within(self, canvas: Size) -> None:
        """Refuse a window that is empty or leaves the canvas."""
        if not (
            0 <= self.x < self.x + self.width <= canvas.width
            and 0 <= self.y < self.y + self.height <= canvas.height
        ):
            raise InvalidRequestError(
                "off_canvas", size=self.size, x=self.x, y=self.y, limit=canvas
            )


@dataclass(frozen=True, slots=True)
class Mosaic:
    """A grid of tiles: the width of each column and the height of each row."""

    widths: tuple[int, ...]
    heights: tuple[int, ...]

    @property
    def layout(self) -> str:
        """Columns by rows, as `2x2`."""
        return f"{len(self.widths)}x{len(self.heights)}"


@dataclass(frozen=True, slots=True)
class TextKey:
    """The colour threshold of the text overlay."""

    mode: KeyMode
    red: int
    green: int
    blue: int
