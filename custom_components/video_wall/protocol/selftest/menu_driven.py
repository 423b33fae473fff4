"""The inferred rows of the LVP605 and the four-input LVP."""

from typing import NamedTuple

from .. import keys
from ..errors import RefusedError
from ..lvp import four_input
from ..lvp.menu_codes import READ
from .probe import Read
from .trial import Finding, NotTestableError, Status, Trial, judge

BUSY, MENU, FADE, SOURCES, PIP_MODE = 3, 4, 5, 7, 10
"""Bytes of the status."""
DEFINITION = 6
"""A byte of the picture page."""
SWITCHING = 0
VIDEO_1, VIDEO_2 = 0x00, 0x01


def page(number: int) -> Read:
    """Return the request for a page."""
    return Read(READ, bytes((number,)))


STATUS = Status(page(0x00), lambda reply: reply[BUSY] != 1)
PICTURE = page(0x05)


class Overlay(NamedTuple):
    """The command that prepares or leaves it, and its menu states."""

    command: int
    prepared: int
    active: int


PIP = Overlay(0x01, prepared=1, active=3)
TEXT = Overlay(0x03, prepared=4, active=5)


def _second_source(status: bytes) -> int:
    return status[SOURCES] >> 4


async def _leave(trial: Trial, overlay: Overlay) -> bool:
    return await trial.order(overlay.command, b"\0", lambda r: r[MENU] == SWITCHING)


async def _enter(trial: Trial, overlay: Overlay, source: int) -> bool:
    begun = (overlay.prepared, overlay.active)
    return await trial.order(
        overlay.command, b"\1", lambda r: r[MENU] in begun
    ) and await trial.order(
        overlay.command + 1, bytes((source,)), lambda r: r[MENU] == overlay.active
    )


async def _suspend_pip(trial: Trial) -> bool:
    """Return whether PIP, which has to be on, goes off for the trial.

    The way on is documented, and the way off is not. So an overlay is never put up
    before the unit has shown that it takes one down.
    """
    trial.needs_writes()
    status = await trial.status()
    if status[MENU] != PIP.active:
        raise NotTestableError(
            "Turn PIP on, and run the test again. It does not do that itself,"
            " since it might be unable to turn it off."
        )
    trial.undo(lambda: _enter(trial, PIP, _second_source(status)))
    return await _leave(trial, PIP)


async def _show_text(trial: Trial) -> int:
    """Put text up in PIP's place, with another source. Return that source."""
    trial.needs_none_held(keys.TEXT_SOURCE)
    if not await _suspend_pip(trial):
        raise NotTestableError("PIP does not go off, so text might not either.")
    source = VIDEO_2 if _second_source(await trial.status()) == VIDEO_1 else VIDEO_1
    trial.undo(lambda: _leave(trial, TEXT))
    if not await _enter(trial, TEXT, source):
        raise NotTestableError("Text does not come on.")
    return source


async def leaves_pip(trial: Trial) -> Finding:
    """Check that "off" works in the PIP state."""
    return judge(await _suspend_pip(trial), "PIP did not go off.")


async def leaves_text(trial: Trial) -> Finding:
    """Check that "off" works in the text state."""
    await _show_text(trial)
    return judge(await _leave(trial, TEXT), "Text did not go off.")


async def reports_text_source(trial: Trial) -> Finding:
    """Check that the status has the text source in the PIP source's place."""
    source = await _show_text(trial)
    if (shown := _second_source(await trial.status())) != source:
        trial.overwritten.append(keys.TEXT_SOURCE)
    return judge(shown == source, "The status does not show the text source.")


async def sets_definition(trial: Trial) -> Finding:
    """Check that command 13 sets definition, with the LVP605's values."""
    trial.needs_writes()
    if (old := (await trial.read(PICTURE))[DEFINITION]) > 1:
        raise NotTestableError("Its present code is not listed.")
    took = await trial.change(
        0x13, lambda r: bytes((r[DEFINITION],)), bytes((1 - old,)), PICTURE
    )
    return judge(took, "Page 05 does not show the new definition.")


async def reads_status(trial: Trial) -> Finding:
    """Check that the four-input LVP's page 00 is laid out as the LVP605's."""
    mode = (await trial.read(page(0x02)))[3]
    status = await trial.read(STATUS.page)
    if not (
        status[BUSY] <= 1
        and status[MENU] in (SWITCHING, PIP.prepared, PIP.active)
        and status[FADE] <= 3
        and status[SOURCES] & 0xF in four_input.SOURCES
    ):
        return judge(False, "It has codes that the model lacks.")
    if status[PIP_MODE] != mode:
        return judge(False, "Its PIP mode is not that of page 02.")
    other = bytes((status[FADE] ^ 1,))
    follows = not trial.may_write or await trial.change(
        0x19, lambda r: bytes((r[FADE],)), other
    )
    return judge(follows, "It does not show a new transition.")


async def reads_main_window(trial: Trial) -> Finding:
    """Check that page 01 has the main window of the present PIP mode."""
    if (mode := (await trial.read(page(0x02)))[3]) > 2:
        raise NotTestableError("The present PIP mode is not listed.")
    stored = await trial.read(page(0x07 + 2 * mode))
    try:
        present = await trial.read(page(0x01))
    except RefusedError:
        return judge(False, "The page is refused.")
    return judge(
        present[3:12] == bytes((mode,)) + stored[4:12],
        "It differs from the page of the present PIP mode.",
    )
