"""The LVP919's codes: its replies, refusals and pages."""

from collections.abc import Iterator
from functools import partial
from ipaddress import IPv4Address

from .. import errors, keys
from ..link.message import Dialect
from ..state import Key, State, Values
from ..unit.pages import Page, Tier, bits, coded, codes, flag
from ..values import Language, Module, Source, SwitchMode
from . import mosaic
from .channel import Framing
from .frames import LENGTH, LvpReader, unpack_size, unpack_window
from .settings import TRANSITIONS, canvas_of

MODEL = 0x91
READ = 0xFE
VERDICT = 0xFF
NEEDS_MODEL_BYTE = Key("needs_model_byte", bool)
"""Learnt of a unit that only takes frames that end in 91, as in the manual."""
NETWORK_PAGES = range(0x02, 0x06)

SOURCES = {
    0x07: Source.VIDEO_1,
    0x06: Source.VIDEO_2,
    0x05: Source.VGA,
    0x04: Source.HDMI_1,
    0x03: Source.HDMI_2,
    0x02: Source.DVI_1,
    0x01: Source.DVI_2,
    0x00: Source.EXT,
}
RESOLUTIONS = {
    0: "1024x768_60",
    1: "1440x1440_60",
    2: "1280x1024_60",
    3: "1920x1200_60",
    5: "1920x1080_50",
    6: "1920x1080_60",
}
SWITCH_MODES = codes(SwitchMode)
ONE_TO_FOUR = codes(keys.FOUR)
REFUSALS: dict[int, type[errors.RefusedError]] = {
    0x04: errors.FrameLengthError,
    0x05: errors.ProtocolViolationError,
    0x06: errors.ChecksumError,
    0x07: errors.BusyError,
    0x08: errors.CollisionError,
    0x09: errors.NoInputCardError,
    0x0A: errors.PassThroughCardError,
    0x0B: errors.InputCardStateError,
    0x0C: errors.OutOfRangeError,
    0x0D: errors.WrongModeError,
}


def _is_network_page(frame: bytes) -> bool:
    return frame[2] == READ and frame[3] in NETWORK_PAGES


DIALECT = Dialect(LENGTH, partial(LvpReader, MODEL), is_private=_is_network_page)


def _refusal_code(request: bytes, reply: bytes) -> int | None:
    """Return the code in either form of refusal, or None if the frame is neither."""
    if reply[2] == VERDICT:
        return reply[4] or (None if reply[3] in (0, request[2]) else reply[3])
    if reply[2] != request[2] or reply[4:12] != b"\xff" * 8:
        return None
    # A network address that was never set can be all FF too, and is no refusal.
    return None if _is_network_page(reply) and reply[3] == request[3] else reply[3]


def answers(request: bytes, reply: bytes) -> bool:
    """Return whether a frame answers a request."""
    if reply[1] != request[1]:
        return False
    if _refusal_code(request, reply) is not None:
        return True
    if request[2] == READ:
        return reply[2:4] == request[2:4]
    return reply[2] == VERDICT or reply[2:12] == request[2:12]


def raise_refusal(request: bytes, reply: bytes) -> None:
    """Raise the error that a refusal names."""
    if (code := _refusal_code(request, reply)) is not None:
        raise REFUSALS.get(code, errors.UnknownRefusalError)(code=f"{code:02X}")


# A reply names its page, but not its port or display mode.
FRAMING = Framing(
    MODEL,
    READ,
    answers,
    raise_refusal,
    lambda a, b: a.code == b.code,
    needs_model_byte=NEEDS_MODEL_BYTE,
)


def _address(reply: bytes) -> str:
    return str(IPv4Address(reply[4:8]))


STATUS = Page(
    0x00,
    {
        keys.BUSY: coded({0: True, 1: False}, 4),
        keys.RESOLUTION: coded(RESOLUTIONS, 5),
        keys.SOURCE: coded(SOURCES, 6, 0, 4),
        keys.TRANSITION: coded(TRANSITIONS, 6, 4, 4),
        keys.PIP_SOURCE: coded(SOURCES, 7, 0, 4),
        keys.PREVIEW_SOURCE: coded(SOURCES, 7, 4, 4),
        keys.AUDIO_CODE[1]: bits(8, 0, 4),
        keys.DVI_HOT_PLUG: flag(8, 4),
        keys.MODULE: coded({0: Module.NONE, 1: Module.SDI}, 8, 5, 3),
        keys.AUDIO_CODE[3]: bits(9, 0, 4),
        keys.AUDIO_CODE[2]: bits(9, 4, 4),
        keys.MOSAIC_LAYOUT: coded(mosaic.LAYOUTS, 10, 0, 4),
        keys.PIP_MODE: coded(ONE_TO_FOUR, 10, 4, 4),
        keys.LANGUAGE: coded(codes(Language), 11, 0, 1),
        keys.SWITCH_MODE: coded(SWITCH_MODES, 11, 1, 1),
        keys.PIP: flag(11, 2),
        keys.DISPLAY_MODE: coded(ONE_TO_FOUR, 11, 3, 2),
        keys.OUTPUT_PORT: coded(ONE_TO_FOUR, 11, 5, 3),
    },
    Tier.STATUS,
)
NETWORK = (
    Page(0x02, {keys.IP_ADDRESS: _address}, Tier.RARE),
    Page(0x03, {keys.SUBNET_MASK: _address}, Tier.RARE),
    Page(0x04, {keys.GATEWAY: _address}, Tier.RARE),
)


def _as_grids(read: Values, confirmed: Values) -> Values:
    layout, canvas = confirmed.get(keys.MOSAIC_LAYOUT), canvas_of(State(confirmed))
    return {key: mosaic.interpret(data, layout, canvas) for key, data in read.items()}


def _geometry(mode: int) -> Iterator[Page]:
    select = mode - 1 << 2
    shown = {keys.DISPLAY_MODE: [mode]}
    yield Page(0x0B, {keys.WALL_SIZE[mode]: unpack_size}, None, select)
    grid = {keys.MOSAIC_GRID[mode]: lambda reply: reply[4:12]}
    yield Page(0x0D, grid, None, select, interpret=_as_grids)
    for port in keys.FOUR:
        for code, windows, tier in (
            (0x09, keys.PORT_CROP, Tier.DETAIL),
            (0x0A, keys.PORT_OUTPUT, Tier.DETAIL),
            (0x0C, keys.PORT_TILE, None),
        ):
            fields = {windows[mode, port]: unpack_window}
            yield Page(code, fields, tier, select | port - 1, polled_while=shown)


PAGES = (STATUS, *NETWORK, *(page for mode in keys.FOUR for page in _geometry(mode)))
