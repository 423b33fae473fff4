"""The server's side of "Set up the picture": what it shows, reverts to and tiles."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from ..actions import backup_document
from ..helpers.errors import translate_errors
from ..layout import boxes
from ..protocol import (
    InvalidRequestError,
    Key,
    Mosaic,
    NoReplyError,
    Screen,
    State,
    Window,
    backup,
    keys,
)
from ..protocol.lvp.frames import LARGEST
from ..protocol.requests.together import outcomes
from .line_task import LineTask


def _takes(unit: Screen, key: Key[Any], value: object, state: State) -> bool:
    try:
        unit.check(key, value, state)
    except InvalidRequestError:
        return False
    return True


def _window(unit: Screen, key: Key[Window]) -> dict[str, Any] | None:
    """Return a window and the room that it has, which the model's own check knows."""

    def longest(window_of: Callable[[int], Window]) -> int:
        return bisect_left(
            range(1, LARGEST.width + 1),
            True,
            key=lambda length: not _takes(unit, key, window_of(length), unit.state),
        )

    if (window := unit.state[key]) is None:
        return None
    room = {
        "width": longest(lambda width: Window(0, 0, width, 1)),
        "height": longest(lambda height: Window(0, 0, 1, height)),
    }
    return {"rect": asdict(window), "room": room}


def _options(unit: Screen, key: Key[str]) -> list[str]:
    return list(unit.options(key)) if unit.writes(key) else []


def describe(unit: Screen) -> dict[str, Any] | None:
    """Return a unit's set-up and what can be changed of it, if it has windows."""
    if not unit.reads(keys.RESOLUTION):
        return None
    state, mode = unit.state, unit.state[keys.DISPLAY_MODE] or 1
    ports = sorted(
        port for each in boxes.ports_by_crop(state).values() for port in each
    )
    windows: dict[int | None, tuple[Key[Window], Key[Window]]] = {
        port: (keys.PORT_OUTPUT[mode, port], keys.PORT_CROP[mode, port])
        for port in ports
    } or {None: (keys.OUTPUT_WINDOW, keys.CROP_WINDOW)}
    text_key = state[keys.TEXT_KEY]
    return {
        "resolution": state[keys.RESOLUTION],
        "resolutions": _options(unit, keys.RESOLUTION),
        "layouts": _options(unit, keys.MOSAIC_LAYOUT),
        "mosaic": state[keys.MOSAIC],
        "text_key": text_key and asdict(text_key),
        "outputs": [
            {"port": port, "output": shown, "crop": _window(unit, crop)}
            for port, (output, crop) in windows.items()
            if (shown := _window(unit, output))
        ],
    }


def _setup_keys(unit: Screen) -> list[Key[Any]]:
    """Return all that the sheet can change on a unit."""
    mode = unit.state[keys.DISPLAY_MODE] or 1
    every: tuple[Key[Any], ...] = (
        keys.RESOLUTION,
        keys.OUTPUT_WINDOW,
        keys.CROP_WINDOW,
        keys.MOSAIC,
        keys.TEXT_KEY,
        *keys.PIP_MAIN.values(),
        *keys.PIP_SUB.values(),
        keys.MOSAIC_LAYOUT,
        keys.MOSAIC_GRID[mode],
        *(keys.PORT_CROP[mode, port] for port in keys.FOUR),
        *(keys.PORT_OUTPUT[mode, port] for port in keys.FOUR),
    )
    return [key for key in every if unit.reads(key)]


async def _read(unit: Screen) -> dict[str, Any]:
    """Return a fresh reading, without the values that could not be sent back."""
    if not unit.available:
        raise NoReplyError
    wanted = _setup_keys(unit)
    state = State(await unit.read_all(wanted))
    known = {key: state[key] for key in wanted if state[key] is not None}
    return backup.dump({k: v for k, v in known.items() if _takes(unit, k, v, state)})


class PictureSetup(LineTask):
    """The set-up of one processor, or of a whole line of them."""

    @translate_errors
    async def async_read(self) -> dict[str, Any]:
        """Return the set-up of the units that answer, as `apply_settings` takes it."""
        units = {
            name: unit
            for name, unit in self.hub.screens.items()
            if self._target.unit_name in ("", name) and unit.reads(keys.RESOLUTION)
        }
        if not units:
            raise InvalidRequestError("not_supported", feature="set_window")
        read, errors = await outcomes({unit: _read(unit) for unit in units.values()})
        if not read:
            raise next(iter(errors.values()))
        heading = backup_document.heading(self.hub)
        parts = {
            name: heading | {"settings": read[unit]}
            for name, unit in units.items()
            if unit in read
        }
        return heading | {"units": parts}

    @translate_errors
    async def async_tile(
        self, mosaic: Mosaic, input_width: int | None, input_height: int | None
    ) -> None:
        """Do as `set_mosaic` does, but each tile keeps its start and PIP follows."""
        await self._target.device.set_mosaic(
            mosaic,
            input_width=input_width,
            input_height=input_height,
            x=None,
            y=None,
            move_pip=True,
        )
