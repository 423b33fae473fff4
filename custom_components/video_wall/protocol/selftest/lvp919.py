"""The inferred rows of the LVP919."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from .. import Window, keys
from ..lvp.frames import pack_window, unpack_window
from ..lvp.lvp919_codes import READ
from .probe import Probe, Read
from .trial import Finding, NotTestableError, Status, Trial, judge

SWITCH_MODE, SELECT, TAKE = 0x00, 0x01, 0x02
CROPS, OUTPUTS, WALLS, TILES, GRIDS = range(0x09, 0x0E)
INPUTS = range(1, 8)
"""All but EXT, which needs a module."""
EXT = 0
LAYOUTS = range(7)
NUDGE = 2
"""Pixels by which a size is made smaller."""


def page(number: int, mode: int = 0, port: int = 0) -> Read:
    """Return the request for a page of a display mode and a port, both from 0."""
    return Read(READ, bytes((number, mode << 2 | port)))


STATUS = Status(page(0x00), lambda reply: reply[4] != 0)
PAGES = (
    STATUS.page,
    *(page(number)._replace(private=True) for number in (0x02, 0x03, 0x04)),
    *(
        page(n, *at)
        for n in (CROPS, OUTPUTS, TILES)
        for at in product(range(4), repeat=2)
    ),
    *(page(n, mode) for n in (WALLS, GRIDS) for mode in range(4)),
)


class Bits(NamedTuple):
    """A field of the status."""

    byte: int
    shift: int
    width: int

    def of(self, status: bytes) -> int:
        """Return its code."""
        return status[self.byte] >> self.shift & (1 << self.width) - 1

    def equals(self, code: int) -> Callable[[bytes], bool]:
        """Return the condition that it has a code."""
        return lambda status: self.of(status) == code


SOURCE, PIP_SOURCE, PREVIEW = Bits(6, 0, 4), Bits(7, 0, 4), Bits(7, 4, 4)
HOT_PLUG, MODULE, LAYOUT = Bits(8, 4, 1), Bits(8, 5, 3), Bits(10, 0, 4)
TAKE_MODE, PIP = Bits(11, 1, 1), Bits(11, 2, 1)
DISPLAY_MODE, PORT = Bits(11, 3, 2), Bits(11, 5, 3)


async def _put(trial: Trial, command: int, field: Bits, code: int) -> bool:
    return await trial.order(command, bytes((code,)), field.equals(code))


async def _change(trial: Trial, command: int, field: Bits, code: int) -> bool:
    return await trial.change(command, lambda r: bytes((field.of(r),)), bytes((code,)))


async def _take(trial: Trial, source: int) -> bool:
    return await _put(trial, SWITCH_MODE, TAKE_MODE, 1) and await trial.order(
        TAKE, b"", SOURCE.equals(source), repeatable=False
    )


async def _put_sources_back(trial: Trial, before: bytes) -> bool:
    source, preview, now = SOURCE.of(before), PREVIEW.of(before), await trial.status()
    if SOURCE.of(now) == preview != source == PREVIEW.of(now):
        # Where command 01 always goes on air, only a take restores the preview.
        await _take(trial, source)
    for take_mode, field in ((1, PREVIEW), (0, SOURCE)):
        if field.of(await trial.status()) != field.of(before):
            await _put(trial, SWITCH_MODE, TAKE_MODE, take_mode)
            await _put(trial, SELECT, field, field.of(before))
    await _put(trial, SWITCH_MODE, TAKE_MODE, TAKE_MODE.of(before))
    now = await trial.status()
    return all(
        field.of(now) == field.of(before) for field in (SOURCE, PREVIEW, TAKE_MODE)
    )


def _unused_input(*statuses: bytes) -> int:
    used = {field.of(s) for field in (SOURCE, PREVIEW, PIP_SOURCE) for s in statuses}
    return next(code for code in INPUTS if code not in used)


async def _switch_directly(trial: Trial) -> tuple[bytes, bool]:
    """Try command 01 in direct mode. Return the old status, and if it worked."""
    trial.needs_writes()
    trial.needs_none_held(keys.PREVIEW_SOURCE)
    before = await trial.status()
    restorable = {*INPUTS, EXT} if MODULE.of(before) else set(INPUTS)
    if not {SOURCE.of(before), PREVIEW.of(before)} <= restorable:
        raise NotTestableError("The present source or preview could not be restored.")
    trial.undo(partial(_put_sources_back, trial, before))
    await _set_mode(trial, 0)
    return before, await _put(trial, SELECT, SOURCE, _unused_input(before))


async def _set_mode(trial: Trial, take_mode: int) -> None:
    if not await _put(trial, SWITCH_MODE, TAKE_MODE, take_mode):
        raise NotTestableError("The switch mode does not change.")


async def selects_source(trial: Trial) -> Finding:
    """Check that command 01 selects the source, and in take mode the preview."""
    before, switched = await _switch_directly(trial)
    if not switched:
        return judge(False, "The source did not change.")
    await _set_mode(trial, 1)
    on_air = await trial.status()
    other = _unused_input(before, on_air)
    await trial.order(
        SELECT, bytes((other,)), lambda r: other in (SOURCE.of(r), PREVIEW.of(r))
    )
    after = await trial.status()
    if SOURCE.of(after) != SOURCE.of(on_air):
        return judge(False, "It goes on air in take mode too.")
    return judge(PREVIEW.of(after) == other, "In take mode the preview did not change.")


async def takes(trial: Trial) -> Finding:
    """Check that command 02 puts the preview on air."""
    before, switched = await _switch_directly(trial)
    if not switched:
        raise NotTestableError("Without command 01, a take could not be undone.")
    trial.undo(partial(_put_sources_back, trial, await trial.status()))
    await _set_mode(trial, 1)
    return judge(
        await _take(trial, PREVIEW.of(before)), "The preview did not go on air."
    )


def _window(reply: bytes) -> bytes:
    """Return the window in a page as the parameters that set it."""
    return b"\0" + reply[4:12]


def _narrower(window: Window | None) -> bytes:
    if window is None or window.width <= NUDGE:
        raise NotTestableError("The present window is empty.")
    return pack_window(replace(window, width=window.width - NUDGE))


async def _selection(trial: Trial) -> tuple[int, int]:
    status = await trial.status()
    if PORT.of(status) > 3:
        raise NotTestableError("The present output port is not listed.")
    return DISPLAY_MODE.of(status), PORT.of(status)


async def places_output(trial: Trial) -> Finding:
    """Check that command 13 is laid out as command 12."""
    trial.needs_writes()
    output = page(OUTPUTS, *await _selection(trial))
    new = _narrower(unpack_window(await trial.read(output)))
    took = await trial.change(0x13, _window, new, output)
    return judge(took, "Page 0A does not show the new window.")


async def reads_crop(trial: Trial) -> Finding:
    """Check that page 09 is addressed as page 0A, by moving one crop window."""
    before = trial.needs_writes()
    crops = {
        page(CROPS, mode - 1, port - 1): window
        for (mode, port), key in keys.PORT_CROP.items()
        if (window := before[key])
    }
    if len(crops) < len(keys.PORT_CROP):
        raise NotTestableError("Not every crop can be read, so one might be lost.")
    mode, port = await _selection(trial)
    if port == mode:
        # With both alike, an address that swaps them would pass.
        port ^= 1
        if not await _change(trial, 0x11, PORT, port):
            raise NotTestableError("The output port does not change.")
    expected = page(CROPS, mode, port)

    async def crop(window: bytes, at: Read) -> bool:
        return await trial.order(0x12, window, lambda r: _window(r) == window, at)

    async def put_back() -> bool:
        # If the inference is wrong, the old window was under another address.
        for at in sorted(crops, key=lambda at: at != expected):
            if _window(await trial.read(at)) != (old := pack_window(crops[at])):
                return await crop(old, at)
        return True

    new = _narrower(crops[expected])
    trial.undo(put_back)
    return judge(await crop(new, expected), "That address does not show the new crop.")


async def sets_layout(trial: Trial) -> Finding:
    """Check that command 14 sets the mosaic layout."""
    trial.needs_writes()
    if (old := LAYOUT.of(await trial.status())) not in LAYOUTS:
        raise NotTestableError("The present layout is not listed.")
    took = await _change(trial, 0x14, LAYOUT, (old + 1) % len(LAYOUTS))
    return judge(took, "The status does not show the new layout.")


async def sets_sizes(trial: Trial) -> Finding:
    """Check that command 15 is laid out as page 0D."""
    before = trial.needs_writes()
    mode, _ = await _selection(trial)
    grid = before[keys.MOSAIC_GRID[mode + 1]]
    if not grid or grid.layout != before[keys.MOSAIC_LAYOUT] or grid.widths[0] <= NUDGE:
        raise NotTestableError("The present sizes could not be restored.")
    sizes = page(GRIDS, mode)
    new = (grid.widths[0] - NUDGE).to_bytes(2) + (await trial.read(sizes))[6:12]
    took = await trial.change(0x15, lambda r: r[4:12], new, sizes)
    return judge(took, "Page 0D does not show the new sizes.")


async def sets_hot_plug(trial: Trial) -> Finding:
    """Check that command 1E sets DVI hot-plug."""
    trial.needs_writes()
    took = await _change(trial, 0x1E, HOT_PLUG, 1 - HOT_PLUG.of(await trial.status()))
    return judge(took, "The status does not show the new setting.")


async def draw_refusal(probe: Probe) -> None:
    """Ask for the PIP source that the unit has, which it refuses while PIP is off."""
    status = await probe.read(STATUS.page)
    if not PIP.of(status) and PIP_SOURCE.of(status) in INPUTS:
        await probe.ask(0x05, bytes((PIP_SOURCE.of(status),)))
