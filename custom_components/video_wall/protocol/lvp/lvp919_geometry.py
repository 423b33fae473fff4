"""The LVP919's windows and mosaics, which belong to a mode or port that is selected."""

from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager
from dataclasses import astuple
from functools import partial
from typing import Any

from .. import keys
from ..errors import InvalidRequestError, RefusedError
from ..state import Key, State, Values
from ..unit.controls import Command, Controls, undone_by
from ..unit.profile import Setting, Step
from ..values import Mosaic, Size, Window, WindowKind
from . import mosaic
from .frames import LARGEST, pack_size, pack_window
from .lvp919_codes import STATUS
from .settings import QUICK, SWITCH_TIME, canvas_of, check_on_canvas

PORT_WINDOWS = {WindowKind.OUTPUT: keys.PORT_OUTPUT, WindowKind.CROP: keys.PORT_CROP}


def _check_pip_window(window: Window, state: State) -> None:
    check_on_canvas(window, state)
    if any(number % 2 for number in astuple(window)):
        raise InvalidRequestError("must_be_even")


def _check_wall(wall: Size, state: State) -> None:
    canvas = canvas_of(state)
    wall.check_within(
        LARGEST if canvas is LARGEST else Size(4 * canvas.width, 4 * canvas.height)
    )


def _check_tile(mode: int, tile: Window, state: State) -> None:
    tile.size.check_within(canvas_of(state))
    tile.check_within(state[keys.WALL_SIZE[mode]] or LARGEST)


def _check_grid(grid: Mosaic, state: State) -> None:
    mosaic.check(grid, canvas_of(state))


def _mode(state: State) -> int:
    return state[keys.DISPLAY_MODE] or 1


def _port(state: State, given: int | None) -> int:
    return given or state[keys.OUTPUT_PORT] or 1


def window_key(state: State, kind: WindowKind, port: int | None) -> Key[Window]:
    """Return the key of a port's window in the present display mode."""
    return PORT_WINDOWS[kind][_mode(state), _port(state, port)]


@asynccontextmanager
async def temporarily(unit: Controls, selection: Values) -> AsyncIterator[None]:
    """Set values of the status, such as a mode, for the commands inside only."""
    status = await unit.idle_status()
    moved = [key for key, value in selection.items() if status[key] != value]
    if keys.PIP_MODE in moved and not status[keys.PIP]:
        raise InvalidRequestError("turn_on_pip_first")

    touched: list[Key[Any]] = []

    async def back() -> None:
        for key in reversed(touched):
            if status[key] is not None:
                await unit.write(key, status[key])

    async with undone_by(back, *moved):
        for key in moved:
            touched.append(key)
            try:
                await unit.write(key, selection[key])
            except RefusedError:
                touched.pop()
                raise
        yield


def _place(code: int, key: Key[Window], window: Window) -> Command:
    return Command(code, pack_window(window), QUICK, {key: window})


def _size_wall(mode: int, wall: Size) -> Command:
    return Command(0x16, pack_size(wall), QUICK, {keys.WALL_SIZE[mode]: wall})


async def _set_pip_window(
    mode: int, which: int, unit: Controls, window: Window
) -> None:
    async with temporarily(unit, {keys.PIP_MODE: mode}):
        await unit.send(
            Command(0x0E, pack_window(window, which), QUICK, name="place a PIP window")
        )


async def _set_port_window(
    code: int, key: Key[Window], mode: int, port: int, unit: Controls, window: Window
) -> None:
    async with temporarily(unit, {keys.DISPLAY_MODE: mode, keys.OUTPUT_PORT: port}):
        await unit.send(_place(code, key, window))


async def _set_wall(mode: int, unit: Controls, wall: Size) -> None:
    async with temporarily(unit, {keys.DISPLAY_MODE: mode}):
        await unit.send(_size_wall(mode, wall))


async def _set_grid(mode: int, unit: Controls, grid: Mosaic) -> None:
    async with temporarily(unit, {keys.DISPLAY_MODE: mode}):
        await unit.write(keys.MOSAIC_LAYOUT, grid.layout)
        unit.confirm({keys.MOSAIC_LAYOUT: grid.layout})
        await unit.send(
            Command(0x15, mosaic.pack(grid), QUICK, {keys.MOSAIC_GRID[mode]: grid})
        )


async def _calculate(unit: Controls, kind: int) -> None:
    """Have the unit work out the windows from fast mosaic 1 (0) or 2 (1)."""
    await unit.send(
        Command(0x18, bytes([kind]), SWITCH_TIME, name="work out the mosaic")
    )
    await unit.idle_status()
    unit.expect_changes()


def whole_mosaic(state: State, grid: Mosaic) -> Step:
    """Check a grid, and return the step that splits the picture over it."""
    _check_grid(grid, state)

    async def step(unit: Controls) -> None:
        await unit.read(STATUS)
        await _set_grid(_mode(unit.state), unit, grid)
        await _calculate(unit, 0)

    return step


def mosaic_tile(state: State, wall: Size, tile: Window, given: int | None) -> Step:
    """Check a tile, and return the step that makes a port show it."""
    _check_wall(wall, state)
    _check_tile(_mode(state), tile, state.merged({keys.WALL_SIZE[_mode(state)]: wall}))

    async def step(unit: Controls) -> None:
        await unit.read(STATUS)
        mode, port = _mode(unit.state), _port(unit.state, given)
        async with temporarily(unit, {keys.OUTPUT_PORT: port}):
            await unit.send(_size_wall(mode, wall))
            await unit.send(_place(0x17, keys.PORT_TILE[mode, port], tile))
            await _calculate(unit, 1)

    return step


def settings(mode: int) -> Iterator[Setting[Any]]:
    """Return the settings of a PIP mode, and of the display mode of that number."""
    for which, windows in enumerate((keys.PIP_SUB, keys.PIP_MAIN)):
        write = partial(_set_pip_window, mode, which)
        yield Setting(windows[mode], write, check=_check_pip_window)
    yield Setting(keys.MOSAIC_GRID[mode], partial(_set_grid, mode), check=_check_grid)
    yield Setting(keys.WALL_SIZE[mode], partial(_set_wall, mode), check=_check_wall)
    for port in keys.FOUR:
        for code, key, check in (
            (0x17, keys.PORT_TILE[mode, port], partial(_check_tile, mode)),
            (0x12, keys.PORT_CROP[mode, port], check_on_canvas),
            (0x13, keys.PORT_OUTPUT[mode, port], check_on_canvas),
        ):
            place = partial(_set_port_window, code, key, mode, port)
            yield Setting(key, place, check=check)
