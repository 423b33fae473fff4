"""The checks of the LVP919."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from .. import Key, Source, Window, keys
from ..lvp import mosaic
from ..lvp.frames import pack_window
from ..lvp.lvp919_codes import ONE_TO_FOUR, SOURCES, SWITCH_MODES
from ..lvp.lvp919_switching import SELECT, TAKE
from ..lvp.settings import SWITCH_TIME
from ..state import Values
from ..unit.controls import Command
from ..unit.pages import ON_OFF, code_of
from ..values import Module, SwitchMode
from .checks import CheckRun, Finding, NotTestableError, judge

INPUTS = [source for source in SOURCES.values() if source is not Source.EXT]
"""Those that need no module."""
NUDGE = 2
"""Pixels by which a size is made smaller."""


async def _set_mode(run: CheckRun, mode: SwitchMode) -> bool:
    return await run.send(0x00, code_of(SWITCH_MODES, mode), {keys.SWITCH_MODE: mode})


async def _select(run: CheckRun, key: Key[Source], source: Source) -> bool:
    """Send command 01 in the switch mode in which it should set a source or preview."""
    mode = SwitchMode.DIRECT if key is keys.SOURCE else SwitchMode.TAKE
    if not await _set_mode(run, mode):
        raise NotTestableError("The switch mode does not change.")
    return await run.send(SELECT.code, code_of(SOURCES, source), {key: source})


async def _take(run: CheckRun, source: Source) -> bool:
    return await _set_mode(run, SwitchMode.TAKE) and await run.send(
        TAKE.code, b"", {keys.SOURCE: source}, once=True
    )


async def _put_sources_back(run: CheckRun, before: Values) -> bool:
    source, preview = before[keys.SOURCE], before[keys.PREVIEW_SOURCE]
    now = await run.read()
    if now[keys.SOURCE] == preview != source == now[keys.PREVIEW_SOURCE]:
        # Where command 01 does not reach the preview, only a take restores that.
        await _take(run, source)
    for key in (keys.PREVIEW_SOURCE, keys.SOURCE):
        if (await run.read())[key] != before[key]:
            with suppress(NotTestableError):
                await _select(run, key, before[key])
    await _set_mode(run, before[keys.SWITCH_MODE])
    now = await run.read()
    restored = (keys.SOURCE, keys.PREVIEW_SOURCE, keys.SWITCH_MODE)
    return all(now[key] == before[key] for key in restored)


def _unused_input(*statuses: Values) -> Source:
    shown = (keys.SOURCE, keys.PREVIEW_SOURCE, keys.PIP_SOURCE)
    used = {status[key] for key in shown for status in statuses}
    return next(source for source in INPUTS if source not in used)


async def _switch_directly(run: CheckRun) -> tuple[Values, bool]:
    """Try command 01 in direct mode. Return the old status, and whether it worked."""
    run.needs_writes()
    run.needs_none_held(keys.PREVIEW_SOURCE)
    before = await run.read()
    usable = INPUTS if before[keys.MODULE] is Module.NONE else SOURCES.values()
    if before[keys.SOURCE] not in usable or before[keys.PREVIEW_SOURCE] not in usable:
        raise NotTestableError("The present source or preview could not be restored.")
    run.undo(partial(_put_sources_back, run, before))
    return before, await _select(run, keys.SOURCE, _unused_input(before))


async def selects_source(run: CheckRun) -> Finding:
    """Check that command 01 selects the source, and in take mode the preview."""
    before, switched = await _switch_directly(run)
    if not switched:
        hint = " PIP is on: turn it off, and run the test again." * before[keys.PIP]
        return judge(False, "The source did not change." + hint)
    on_air = await run.read()
    previews = await _select(run, keys.PREVIEW_SOURCE, _unused_input(before, on_air))
    if (await run.read())[keys.SOURCE] != on_air[keys.SOURCE]:
        return judge(False, "It goes on air in take mode too.")
    return judge(previews, "In take mode the preview did not change.")


async def takes(run: CheckRun) -> Finding:
    """Check that command 02 puts the preview on air."""
    before, switched = await _switch_directly(run)
    if not switched:
        raise NotTestableError("Without command 01, a take could not be undone.")
    run.undo(partial(_put_sources_back, run, await run.read()))
    took = await _take(run, before[keys.PREVIEW_SOURCE])
    return judge(took, "The preview did not go on air.")


def _narrower(window: Window | None) -> Window:
    if window is None or window.width <= NUDGE:
        raise NotTestableError("The present window is empty.")
    return replace(window, width=window.width - NUDGE)


async def _mode_and_port(run: CheckRun) -> tuple[int, int]:
    if (status := await run.read())[keys.OUTPUT_PORT] is None:
        raise NotTestableError("The present output port is not listed.")
    return status[keys.DISPLAY_MODE], status[keys.OUTPUT_PORT]


async def places_output(run: CheckRun) -> Finding:
    """Check that command 13 is laid out as command 12."""
    before = run.needs_writes()
    key = keys.PORT_OUTPUT[await _mode_and_port(run)]
    took = await run.change(0x13, key, pack_window, _narrower(before[key]))
    return judge(took, "Page 0A does not show the new window.")


async def reads_crop(run: CheckRun) -> Finding:
    """Check that page 09 is addressed as page 0A, by moving one crop window."""
    before = run.needs_writes()
    crops = {key: crop for key in keys.PORT_CROP.values() if (crop := before[key])}
    if len(crops) < len(keys.PORT_CROP):
        raise NotTestableError("Not every crop can be read, so one might be lost.")
    mode, port = await _mode_and_port(run)
    if port == mode:
        # With both alike, an address that swaps them would pass.
        port = port % 4 + 1
        encode = partial(code_of, ONE_TO_FOUR)
        if not await run.change(0x11, keys.OUTPUT_PORT, encode, port):
            raise NotTestableError("The output port does not change.")
    expected = keys.PORT_CROP[mode, port]

    async def put_back() -> bool:
        # If the inference is wrong, the old window was under another address.
        for key in sorted(crops, key=lambda key: key is not expected):
            if (await run.read(key))[key] != crops[key]:
                return await run.send(0x12, pack_window(crops[key]), {key: crops[key]})
        return True

    new = _narrower(crops[expected])
    run.undo(put_back)
    took = await run.send(0x12, pack_window(new), {expected: new})
    return judge(took, "That address does not show the new crop.")


async def sets_layout(run: CheckRun) -> Finding:
    """Check that command 14 sets the mosaic layout."""
    if (old := run.needs_writes()[keys.MOSAIC_LAYOUT]) is None:
        raise NotTestableError("The present layout is not listed.")
    new = next(layout for layout in mosaic.LAYOUTS.values() if layout != old)
    encode = partial(code_of, mosaic.LAYOUTS)
    took = await run.change(0x14, keys.MOSAIC_LAYOUT, encode, new)
    return judge(took, "The status does not show the new layout.")


async def sets_sizes(run: CheckRun) -> Finding:
    """Check that command 15 is laid out as page 0D."""
    before = run.needs_writes()
    grid = before[key := keys.MOSAIC_GRID[(await _mode_and_port(run))[0]]]
    if not grid or grid.layout != before[keys.MOSAIC_LAYOUT] or grid.widths[0] <= NUDGE:
        raise NotTestableError("The present sizes could not be restored.")
    new = replace(grid, widths=(grid.widths[0] - NUDGE, *grid.widths[1:]))
    took = await run.change(0x15, key, mosaic.pack, new)
    return judge(took, "Page 0D does not show the new sizes.")


async def sets_hot_plug(run: CheckRun) -> Finding:
    """Check that command 1E sets DVI hot-plug."""
    new = not run.needs_writes()[keys.DVI_HOT_PLUG]
    took = await run.change(0x1E, keys.DVI_HOT_PLUG, partial(code_of, ON_OFF), new)
    return judge(took, "The status does not show the new setting.")


async def draw_refusal(run: CheckRun) -> None:
    """Ask for the PIP source that the unit has, which it refuses while PIP is off."""
    status = await run.read()
    if not status[keys.PIP] and status[keys.PIP_SOURCE] in INPUTS:
        command = Command(0x05, code_of(SOURCES, status[keys.PIP_SOURCE]), SWITCH_TIME)
        await run.step(lambda unit: unit.send_once(command))
