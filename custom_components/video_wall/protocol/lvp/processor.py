"""A processor that answers: a unit, with windows to place."""

import asyncio
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, override

from .. import keys
from ..device import not_supported
from ..errors import InvalidRequestError
from ..link.line import Line
from ..state import Key, State, Values
from ..unit.profile import Profile, Step
from ..unit.screen import Extra, Screen
from ..values import Mosaic, PipPosition, PipSize, Size, Window, WindowKind
from . import placement
from .channel import Framing, LvpChannel

PIP_WINDOWS = {WindowKind.PIP_MAIN: keys.PIP_MAIN, WindowKind.PIP_SUB: keys.PIP_SUB}
PLACEMENT = frozenset({keys.PIP_POSITION, keys.PIP_SIZE})
BEHIND_PLACEMENT: tuple[Key[Any], ...] = (keys.RESOLUTION, *keys.PIP_SUB.values())
SCENE_TIME = 0.02
"""Seconds in which a scene's PIP mode arrives, whose window is the one to place."""


def _area(state: State) -> Window | None:
    """Return the part of the output that the wall shows."""
    if window := state[keys.OUTPUT_WINDOW]:
        return window
    if (resolution := state[keys.RESOLUTION]) is None:
        return None
    size = Size.of(resolution)
    return Window(0, 0, size.width, size.height)


@dataclass(frozen=True, kw_only=True)
class ProcessorProfile(Profile):
    """What a processor's model declares besides."""

    framing: Framing
    window_key: Callable[[State, WindowKind, int | None], Key[Window]]
    """Returns the key of the output or crop window, of a port if one is given."""
    mosaic: Callable[[State, Mosaic], Step] | None = None
    mosaic_tile: Callable[[State, Size, Window, int | None], Step] | None = None
    """These two check their arguments, and return the step that applies them."""


class Processor(Screen):
    """Any LVP that can be read. Its profile says which."""

    def __init__(self, profile: ProcessorProfile, line: Line, unit_id: int) -> None:
        """Address one unit."""
        super().__init__(LvpChannel(line, profile, unit_id, profile.framing))
        self._model = profile
        self._extras[keys.PIP_POSITION] = Extra(tuple(PipPosition), self._move_pip)
        self._extras[keys.PIP_SIZE] = Extra(tuple(PipSize), self._resize_pip)

    @override
    def _derive(self, state: State) -> Values:
        area, sub = _area(state), keys.PIP_SUB.get(state[keys.PIP_MODE] or 0)
        if area is None or sub is None or (window := state[sub]) is None:
            return super()._derive(state)
        return {
            **super()._derive(state),
            keys.PIP_POSITION: placement.position_of(area, window),
            keys.PIP_SIZE: placement.size_of(area, window),
        }

    @override
    def reads(self, key: Key[Any]) -> bool:
        return super().reads(keys.PIP_SUB[1] if key in PLACEMENT else key)

    @override
    def watch(self, keys: Iterable[Key[Any]]) -> Callable[[], None]:
        watched = tuple(keys)
        behind = () if PLACEMENT.isdisjoint(watched) else BEHIND_PLACEMENT
        return super().watch((*watched, *behind))

    async def _pip_frame(self) -> tuple[Window, Key[Window], Key[Window]]:
        """Return the area, and the keys of the main and sub window that are in use."""
        await asyncio.sleep(SCENE_TIME)
        mode = self.state[keys.PIP_MODE] or 1
        main, sub = keys.PIP_MAIN[mode], keys.PIP_SUB[mode]
        await self.read_all({keys.RESOLUTION, main, sub} - self.state.values.keys())
        if (area := _area(self.state)) is None:
            raise InvalidRequestError("unknown_resolution")
        return area, main, sub

    async def _move_pip(self, corner: PipPosition) -> None:
        area, _, sub = await self._pip_frame()
        await self.set(sub, placement.moved(area, self.state[sub], corner))

    async def _resize_pip(self, size: PipSize) -> None:
        area, main, sub = await self._pip_frame()
        windows = {sub: placement.resized(area, self.state[sub], size)}
        left = placement.halves(area)[0]
        if size is PipSize.SIDE_BY_SIDE:
            windows[main] = left
        elif self.state[main] == left:
            windows[main] = area
        await self.put(windows)

    @override
    async def set_window(
        self,
        kind: WindowKind,
        window: Window,
        *,
        pip_mode: int | None = None,
        port: int | None = None,
    ) -> None:
        windows = PIP_WINDOWS.get(kind)
        if pip_mode is not None and not windows:
            raise InvalidRequestError("field_not_used", field="pip_mode", window=kind)
        if port is not None and windows:
            raise InvalidRequestError("field_not_used", field="port", window=kind)
        for selector, number in ((keys.PIP_MODE, pip_mode), (keys.OUTPUT_PORT, port)):
            if number is not None:
                self.check(selector, number, self.state)
        key = (
            windows.get(pip_mode or self.state[keys.PIP_MODE] or 0)
            if windows
            else self._model.window_key(self.state, kind, port)
        )
        if key is None or not self.writes(key):
            raise not_supported(kind)
        if keys.RESOLUTION not in self.state.values:
            await self._reader.read_in_turns([self._model.page_of[keys.RESOLUTION]])
        await self.set(key, window)

    @override
    async def set_mosaic(
        self,
        mosaic: Mosaic,
        *,
        input_width: int | None = None,
        input_height: int | None = None,
    ) -> None:
        if self._model.mosaic is None:
            raise not_supported("set_mosaic")
        if (input_width, input_height) != (None, None):
            raise not_supported("input_width, input_height")
        await self._run(self._model.mosaic(self.state, mosaic))

    @override
    async def set_mosaic_tile(
        self, wall: Size, tile: Window, port: int | None = None
    ) -> None:
        if self._model.mosaic_tile is None:
            raise not_supported("set_mosaic_tile")
        if port is not None:
            self.check(keys.OUTPUT_PORT, port, self.state)
        await self._run(self._model.mosaic_tile(self.state, wall, tile, port))
