"""The codes that the LVP605 and the four-input LVP share: replies and pages."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from .. import keys
from ..errors import RefusedError
from ..link.message import Dialect
from ..state import Key
from ..unit.pages import ON_OFF, Field, Page, Tier, bits, coded, codes, flag, only_if
from ..values import Definition, Menu, Source
from .channel import Framing
from .frames import LENGTH, PARAMETERS, LvpReader, unpack_window
from .settings import TRANSITIONS

MODEL = 0x05
READ = 0x17
REPLY_WANTED = 0x80
REFUSAL = b"\xff" * PARAMETERS

MENUS = {
    0: Menu.SWITCHING,
    1: Menu.PIP_PREPARED,
    3: Menu.PIP,
    4: Menu.TEXT_PREPARED,
    5: Menu.TEXT,
}
DEFINITIONS = codes(Definition)
PICTURE_FIELDS: dict[Key[Any], Field] = {
    keys.BRIGHTNESS: bits(3),
    keys.CONTRAST: bits(4),
    keys.COLOR: bits(5),
    keys.DEFINITION: coded(DEFINITIONS, 6),
}
COMMON_RESOLUTIONS = codes(
    (
        "1024x768_60",
        "1024x768_75",
        "1280x1024_60",
        "1280x1024_75",
        "1600x1200_60",
        "1920x1080_50",
        "1920x1080_60",
        "1366x768_60",
        "1440x900_60",
        "2048x1152_60",
    )
)


def _answers(request: bytes, reply: bytes) -> bool:
    if reply[1] != request[1]:
        return False
    if request[2] == READ | REPLY_WANTED:
        # The manuals leave B2 of a read's reply open. It can be anything but a command
        # with bit 7, since that would be the late reply to a command.
        return reply[2] < REPLY_WANTED or reply[2] in (READ | REPLY_WANTED, 0xFF)
    return reply[2] == request[2] and reply[3:12] in (request[3:12], REFUSAL)


def _raise_refusal(_request: bytes, reply: bytes) -> None:
    if reply[3:12] == REFUSAL:
        raise RefusedError


DIALECT = Dialect(LENGTH, partial(LvpReader, MODEL))
FRAMING = Framing(
    MODEL,
    READ,
    _answers,
    _raise_refusal,
    lambda _one, _other: True,
    REPLY_WANTED,
    spare_page=Page(0x03, {}, None),
)


def in_menu(menu: Menu) -> Field:
    """Return a field of the status that says whether the unit is in a menu state."""
    return coded({code: listed is menu for code, listed in MENUS.items()}, 4)


def status_fields(sources: Mapping[int, Source], modes: range) -> dict[Key[Any], Field]:
    """Return the common part of page 00."""
    return {
        keys.BUSY: coded(ON_OFF, 3),
        keys.MENU: coded(MENUS, 4),
        keys.PIP: in_menu(Menu.PIP),
        keys.TRANSITION: coded(TRANSITIONS, 5),
        keys.BYPASS: flag(6, 1),
        keys.FREEZE: flag(6, 2),
        keys.SOURCE: coded(sources, 7, 0, 4),
        keys.MAIN_SIGNAL: bits(8),
        keys.SUB_SIGNAL: bits(9),
        keys.PIP_MODE: coded(codes(modes), 10),
    }


def window_pages(resolutions: Mapping[int, str], modes: range) -> list[Page]:
    """Return pages 01 to 03, and from 07 on two for each PIP mode."""

    def of_mode(mode: int) -> Field:
        return only_if(lambda reply: reply[3] == mode - 1, unpack_window)

    sides = list(enumerate((keys.PIP_MAIN, keys.PIP_SUB)))
    output = {keys.RESOLUTION: coded(resolutions, 3), keys.OUTPUT_WINDOW: unpack_window}
    return [
        Page(0x03, output, Tier.DETAIL),
        *(
            Page(
                0x01 + side,
                {windows[mode]: of_mode(mode) for mode in modes},
                Tier.DETAIL,
                follows=frozenset({keys.PIP_MODE}),
            )
            for side, windows in sides
        ),
        *(
            Page(0x05 + 2 * mode + side, {windows[mode]: unpack_window}, None)
            for mode in modes
            for side, windows in sides
        ),
    ]
