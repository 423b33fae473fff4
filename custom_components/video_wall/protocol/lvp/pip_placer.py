"""Gives a processor a PIP position and a PIP size, made out of its windows."""

from collections.abc import Callable
from functools import partial
from typing import Any

from .. import keys
from ..errors import InvalidRequestError
from ..light.screen import Screen
from ..requests.request import Call
from ..requests.rules import SCENE_TIME
from ..state import Key, State
from ..unit.client_setting import ClientSetting
from ..values import PipPosition, PipSize, Size, Window
from . import placement

MADE_OF: tuple[Key[Any], ...] = (keys.RESOLUTION, *keys.PIP_SUB.values())


def pip_settings(unit: Screen) -> list[ClientSetting[Any]]:
    """Return the rows of the two settings."""
    position = partial(_measure, placement.position_of)
    size = partial(_measure, placement.size_of)
    return [
        ClientSetting(
            keys.PIP_POSITION,
            partial(_move, unit),
            tuple(PipPosition),
            position,
            MADE_OF,
        ),
        ClientSetting(
            keys.PIP_SIZE, partial(_resize, unit), tuple(PipSize), size, MADE_OF
        ),
    ]


def _area(state: State) -> Window | None:
    """Return the part of the output that the wall shows."""
    if window := state[keys.OUTPUT_WINDOW]:
        return window
    if (resolution := state[keys.RESOLUTION]) is None:
        return None
    size = Size.of(resolution)
    return Window(0, 0, size.width, size.height)


def _measure[T](name: Callable[[Window, Window], T], state: State) -> T | None:
    """Name the sub window that is in use, if it is known."""
    area, sub = _area(state), keys.PIP_SUB.get(state[keys.PIP_MODE] or 0)
    if area is None or sub is None or (window := state[sub]) is None:
        return None
    return name(area, window)


async def _frame(unit: Screen, call: Call) -> tuple[Window, Key[Window], Key[Window]]:
    """Return the area, and the keys of the main and sub window that are in use."""
    call.request.gather(SCENE_TIME)  # A scene's PIP mode says which windows.
    await call.request.gathered.wait()
    mode = unit.state[keys.PIP_MODE] or 1
    main, sub = keys.PIP_MAIN[mode], keys.PIP_SUB[mode]
    await unit.read_all({keys.RESOLUTION, main, sub} - unit.state.values.keys())
    if (area := _area(unit.state)) is None:
        raise InvalidRequestError("unknown_resolution")
    return area, main, sub


async def _move(unit: Screen, call: Call, corner: PipPosition) -> None:
    area, _, sub = await _frame(unit, call)
    await unit.submit(call, sub, placement.moved(area, unit.state[sub], corner))


async def _resize(unit: Screen, call: Call, size: PipSize) -> None:
    area, main, sub = await _frame(unit, call)
    windows = {sub: placement.resized(area, unit.state[sub], size)}
    left = placement.halves(area)[0]
    if size is PipSize.SIDE_BY_SIDE:
        windows[main] = left
    elif unit.state[main] == left:
        windows[main] = area
    await unit.put(windows, call)
