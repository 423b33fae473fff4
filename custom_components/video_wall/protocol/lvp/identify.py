"""Tells the LVP605 from the four-input LVP, and finds a lone unit's ID. Only reads.

The two share a model byte but mean different things by one command, and neither says
what it is. A unit gives itself away with something that only the other model has.
"""

import asyncio
from contextlib import suppress

from .. import keys
from ..errors import NoReplyError, NotConfirmedError, RefusedError
from ..link.line import Line
from ..link.message import Message
from ..link.watchdog import WAKE_TIME
from ..state import State
from ..unit import Unit
from ..values import Menu
from . import four_input, lvp605, lvp919_codes
from .frames import encode, unpack_window
from .menu_codes import MODEL, READ, REPLY_WANTED

LOOKALIKES = LVP605, FOUR_INPUT = "lvp605", "lvp_4_input"
STATUS, OUTPUT, PICTURE, TEXT_KEY, FOURTH_PIP_MODE = 0x00, 0x03, 0x05, 0x06, 0x0D
PIP_MENU, TEXT_MENUS = 3, (4, 5)
BROADCAST_READS = {
    **dict.fromkeys(
        LOOKALIKES, (encode(MODEL, 0, READ | REPLY_WANTED, bytes((OUTPUT,))),)
    ),
    "lvp919": tuple(
        encode(lvp919_codes.MODEL, 0, lvp919_codes.READ, xor=xor)
        for xor in (True, False)
    ),
}
"""A read with ID 0, with each last byte that a unit may insist on."""

REPLY_TIME = 2.0
"""The latest that a reply is expected."""


def model_of_status(status: bytes) -> str | None:
    """Return the one model that can report this page 00, if there is just one."""
    menu, codes = status[4], {status[7] & 0x0F}
    if menu == PIP_MENU:
        codes.add(status[7] >> 4)
    fits = {
        LVP605: codes <= lvp605.SOURCES.keys(),
        FOUR_INPUT: codes <= four_input.SOURCES.keys()
        and menu not in TEXT_MENUS
        and status[10] != 3,
    }
    models = [model for model, fitting in fits.items() if fitting]
    return models[0] if len(models) == 1 else None


def uses_reserved_bytes(status: bytes, picture: bytes) -> bool:
    """Return whether the LVP605's module, audio routes or hot spares seem to show."""
    return bool(status[11] or picture[7] or picture[8] > 1)


def is_fourth_pip_mode(page: bytes | None) -> bool:
    """Return whether a reply to page 0D is what an LVP605 has there."""
    return page is not None and page[3] == 3 and unpack_window(page) is not None


def has_foreign_code(state: State) -> bool:
    """Return whether a state holds a code that may be the other model's."""
    unlisted = (keys.SOURCE, keys.PIP_MODE, *[keys.PIP_SOURCE] * bool(state[keys.PIP]))
    return any(key in state.values and state[key] is None for key in unlisted) or (
        state[keys.MENU] in (Menu.TEXT_PREPARED, Menu.TEXT)
        and keys.TEXT not in state.values
    )


async def _page(unit: Unit, page: int) -> bytes | None:
    """Return a page, or None if the unit does not give it."""
    with suppress(NoReplyError, NotConfirmedError, RefusedError):
        return await unit.read_reply(page)
    return None


async def shown_model(unit: Unit) -> str | None:
    """Return the model that a unit's status gives away."""
    status = await _page(unit, STATUS)
    return None if status is None else model_of_status(status)


async def likely_model(unit: Unit, chosen: str) -> str:
    """Return the model that a unit looks like. In doubt, that is the chosen one."""
    if (status := await _page(unit, STATUS)) is None:
        return chosen
    if model := model_of_status(status):
        return model
    if chosen == FOUR_INPUT:
        # Its manual lacks page 0D, so that is only read if the unit looks suspicious.
        picture = await _page(unit, PICTURE)
        if picture is None or not uses_reserved_bytes(status, picture):
            return chosen
    if is_fourth_pip_mode(await _page(unit, FOURTH_PIP_MODE)):
        return LVP605
    # It takes two missing pages, from a unit that still answers for its status.
    lacks_both = chosen == LVP605 and await _page(unit, TEXT_KEY) is None
    return FOUR_INPUT if lacks_both and await _page(unit, STATUS) else chosen


async def lone_unit_id(line: Line, model: str) -> int | None:
    """Read with ID 0, on an open line, and return the ID that replies."""
    await asyncio.sleep(WAKE_TIME)
    for frame in BROADCAST_READS[model]:
        request = Message(0, frame, REPLY_TIME, lambda reply: reply[1] != 0)
        with suppress(NoReplyError):
            return (await line.exchange(request))[1]
    return None
