"""The checks of the LVP605 and the four-input LVP."""

from functools import partial

from .. import Source, keys
from ..errors import RefusedError
from ..lvp import four_input, lvp605
from ..lvp.menu_codes import DEFINITIONS
from ..lvp.overlay import Overlay
from ..lvp.settings import TRANSITIONS
from ..unit.pages import code_of
from ..values import Menu
from .checks import CheckRun, Finding, NotTestableError, Verdict, judge


async def _leave(run: CheckRun, overlay: Overlay) -> Finding:
    """Send "off", and a second one if the first only steps back."""
    off = partial(run.send, overlay.code, b"\0")
    if not await off({overlay.switch: False}):
        return judge(False, f"The {overlay.switch} overlay did not go off.")
    if (await run.read())[keys.MENU] is Menu.SWITCHING:
        return Finding(Verdict.CONFIRMED)
    if await off({keys.MENU: Menu.SWITCHING}):
        return Finding(Verdict.CONFIRMED, 'It takes a second "off".')
    return judge(False, "It stays in the prepared state.")


async def _is_left(run: CheckRun, overlay: Overlay) -> bool:
    return (await _leave(run, overlay)).verdict is Verdict.CONFIRMED


async def _enter(run: CheckRun, overlay: Overlay, source: Source) -> bool:
    if (await run.read())[keys.MENU] is overlay.active:
        return True
    code = code_of(overlay.sources, source)
    return await run.send(
        overlay.code, b"\1", {keys.MENU: overlay.prepared}
    ) and await run.send(overlay.code + 1, code, {keys.MENU: overlay.active})


async def leaves_pip(run: CheckRun) -> Finding:
    """Check that "off" works in the PIP state.

    The way on is documented, and the way off is not. So no overlay is put up before
    the unit has shown that it takes one down.
    """
    run.needs_writes()
    pip = lvp605.PIP if run.unit.writes(keys.TEXT) else four_input.PIP
    if not (status := await run.read())[keys.PIP]:
        raise NotTestableError(
            "Turn PIP on, and run the test again. It does not do that itself,"
            " since it might be unable to turn it off."
        )
    if status[keys.PIP_SOURCE] is None:
        raise NotTestableError("The present PIP source is not listed.")
    run.undo(partial(_enter, run, pip, status[keys.PIP_SOURCE]))
    return await _leave(run, pip)


async def _show_text(run: CheckRun) -> Source:
    """Put text up in PIP's place, with another source. Return that source."""
    run.needs_none_held(keys.TEXT_SOURCE)
    if (await leaves_pip(run)).verdict is not Verdict.CONFIRMED:
        raise NotTestableError("PIP does not go off, so text might not either.")
    in_use = (await run.read())[keys.PIP_SOURCE]
    source = Source.VIDEO_2 if in_use is Source.VIDEO_1 else Source.VIDEO_1
    run.undo(partial(_is_left, run, lvp605.TEXT))
    if not await _enter(run, lvp605.TEXT, source):
        raise NotTestableError("Text does not come on.")
    return source


async def leaves_text(run: CheckRun) -> Finding:
    """Check that "off" works in the text state."""
    await _show_text(run)
    return await _leave(run, lvp605.TEXT)


async def reports_text_source(run: CheckRun) -> Finding:
    """Check that the status has the text source in the PIP source's place."""
    source = await _show_text(run)
    # Decoded afresh, without what the client may have learnt about this very byte.
    status = lvp605.STATUS.decode(await run.reply_for(lvp605.STATUS.code), {})
    if not (shown := status.get(keys.TEXT_SOURCE) is source):
        run.overwritten.append(keys.TEXT_SOURCE)
    return judge(shown, "The status does not show the text source.")


async def sets_definition(run: CheckRun) -> Finding:
    """Check that command 13 sets definition, with the LVP605's values."""
    run.needs_writes()
    if (old := (await run.read(keys.DEFINITION))[keys.DEFINITION]) is None:
        raise NotTestableError("Its present code is not listed.")
    new = next(one for one in DEFINITIONS.values() if one is not old)
    took = await run.change(0x13, keys.DEFINITION, partial(code_of, DEFINITIONS), new)
    return judge(took, "Page 05 does not show the new definition.")


async def reads_status(run: CheckRun) -> Finding:
    """Check that the four-input LVP's page 00 is laid out as the LVP605's."""
    mode = (await run.reply_for(0x02))[3] + 1
    status = four_input.STATUS.decode(await run.reply_for(0x00), {})
    listed = (keys.BUSY, keys.MENU, keys.TRANSITION, keys.SOURCE)
    text = (lvp605.TEXT.prepared, lvp605.TEXT.active)
    if any(status[key] is None for key in listed) or status[keys.MENU] in text:
        return judge(False, "It has codes that the model lacks.")
    if status[keys.PIP_MODE] != mode:
        return judge(False, "Its PIP mode is not that of page 02.")
    new = next(one for one in TRANSITIONS.values() if one != status[keys.TRANSITION])
    follows = run.before is None or await run.change(
        0x19, keys.TRANSITION, partial(code_of, TRANSITIONS), new
    )
    return judge(follows, "It does not show a new transition.")


async def reads_main_window(run: CheckRun) -> Finding:
    """Check that page 01 has the main window of the present PIP mode."""
    if (mode := (await run.reply_for(0x02))[3]) > 2:
        raise NotTestableError("The present PIP mode is not listed.")
    stored = await run.reply_for(0x07 + 2 * mode)
    try:
        present = await run.reply_for(0x01)
    except RefusedError:
        return judge(False, "The page is refused.")
    return judge(
        present[3:12] == bytes((mode,)) + stored[4:12],
        "It differs from the page of the present PIP mode.",
    )
