"""Tells the LVP605 from the four-input LVP, and finds a lone unit's ID. Only reads.

The two share a model byte but mean different things by one command, and neither says
what it is. A unit gives itself away with something that only the other model has.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial

from .. import keys
from ..errors import NoReplyError, RefusedError
from ..link.line import Line
from ..link.message import Message
from ..link.watchdog import WAKE_TIME
from ..state import State
from ..values import Menu
from . import four_input, lvp605, lvp919_codes
from .frames import encode, unpack_window
from .menu_codes import MODEL, READ, REFUSAL, REPLY_WANTED

ALIKE = LVP605, FOUR_INPUT = "lvp605", "lvp_4_input"
STATUS, PICTURE, TEXT_KEY, FOURTH_PIP_MODE = 0x00, 0x05, 0x06, 0x0D
PIP_MENU, TEXT_MENUS = 3, (4, 5)
WHO_IS_THERE = {
    **dict.fromkeys(ALIKE, (encode(MODEL, 0, READ | REPLY_WANTED, bytes((PICTURE,))),)),
    "lvp919": tuple(
        encode(lvp919_codes.MODEL, 0, lvp919_codes.READ, xor=xor)
        for xor in (True, False)
    ),
}
"""A read with ID 0, with each last byte that a unit may insist on."""

REPLY_TIME = 2.0
"""The latest that a reply is expected."""
TRIES = 4

type Read = Callable[[int], Awaitable[bytes]]
"""Asks one unit for a page, once."""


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


def is_odd(state: State) -> bool:
    """Return whether a state holds a code that its model lacks, or may lack."""
    unlisted = (keys.SOURCE, keys.PIP_MODE, *[keys.PIP_SOURCE] * bool(state[keys.PIP]))
    return any(key in state.values and state[key] is None for key in unlisted) or (
        state[keys.MENU] in (Menu.TEXT_PREPARED, Menu.TEXT)
        and keys.TEXT not in state.values
    )


async def _page(read: Read, page: int) -> bytes | None:
    """Return a page, or None if the unit does not give it.

    A reply does not name its page, so it counts once it has come twice running.
    """
    last = None
    for _ in range(TRIES):
        with suppress(NoReplyError, RefusedError):
            reply = await read(page)
            if reply[3:12] == REFUSAL:
                return None
            if reply == last:
                return reply
            last = reply
    return None


async def shown_model(read: Read) -> str | None:
    """Return the model that a unit's status gives away."""
    status = await _page(read, STATUS)
    return None if status is None else model_of_status(status)


async def likely_model(read: Read, chosen: str) -> str:
    """Return the model that a unit looks like: the chosen one, unless it objects."""
    if (status := await _page(read, STATUS)) is None:
        return chosen
    if model := model_of_status(status):
        return model
    if chosen == FOUR_INPUT:
        # A page that its manual lacks is only asked of a unit that gives cause.
        picture = await _page(read, PICTURE)
        if picture is None or not uses_reserved_bytes(status, picture):
            return chosen
    if is_fourth_pip_mode(await _page(read, FOURTH_PIP_MODE)):
        return LVP605
    # One missing page proves little, and a unit that has gone silent nothing.
    lacks_both = chosen == LVP605 and await _page(read, TEXT_KEY) is None
    return FOUR_INPUT if lacks_both and await _page(read, STATUS) else chosen


async def read_on(line: Line, unit_id: int, page: int) -> bytes:
    """Ask a unit for a page, on an open line that nothing else is using."""
    frame = encode(MODEL, unit_id, READ | REPLY_WANTED, bytes((page,)))
    return await line.exchange(
        Message(
            unit_id, frame, REPLY_TIME, partial(_is_from, range(unit_id, unit_id + 1))
        )
    )


async def lone_unit_id(line: Line, model: str) -> int | None:
    """Read with ID 0, on an open line, and return the ID that replies."""
    await asyncio.sleep(WAKE_TIME)
    for frame in WHO_IS_THERE[model]:
        request = Message(0, frame, REPLY_TIME, partial(_is_from, range(1, 256)))
        with suppress(NoReplyError):
            return (await line.exchange(request))[1]
    return None


def _is_from(unit_ids: range, reply: bytes) -> bool:
    return reply[1] in unit_ids
