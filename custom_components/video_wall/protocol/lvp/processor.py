"""A processor that answers: a unit, with windows to place."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, override

from .. import keys
from ..device import not_supported
from ..errors import InvalidRequestError, VideoWallError
from ..light.screen import Screen
from ..link.line import Line
from ..state import Key, State
from ..unit.profile import Profile, Step
from ..values import Mosaic, Size, Window, WindowKind
from .channel import Framing, LvpChannel
from .pip_placer import pip_settings
from .placement import output_window
from .window_placer import WindowPlacer

PIP_WINDOWS = {WindowKind.PIP_MAIN: keys.PIP_MAIN, WindowKind.PIP_SUB: keys.PIP_SUB}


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
        super().__init__(
            LvpChannel(line, profile, unit_id, profile.framing), pip_settings(self)
        )
        self._model = profile
        self.windows = WindowPlacer(self)
        self.kept[keys.REPLACED_ID] = None

    @override
    async def set_window(
        self,
        kind: WindowKind,
        window: Window | Mapping[str, int],
        *,
        pip_mode: int | None = None,
        port: int | None = None,
        move_pip: bool = False,
    ) -> None:
        windows = PIP_WINDOWS.get(kind)
        if pip_mode is not None and not windows:
            raise InvalidRequestError("field_not_used", field="pip_mode", window=kind)
        if port is not None and windows:
            raise InvalidRequestError("field_not_used", field="port", window=kind)
        if move_pip and kind is not WindowKind.OUTPUT:
            raise InvalidRequestError("field_not_used", field="move_pip", window=kind)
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
        call = self.requests.call()
        await self.requests.run(
            call, self.windows.place(call, key, window, move_pip=move_pip)
        )

    @override
    async def set_mosaic(
        self,
        mosaic: Mosaic,
        *,
        input_width: int | None = None,
        input_height: int | None = None,
        x: int | None = 0,
        y: int | None = 0,
        move_pip: bool = False,
    ) -> None:
        if self._model.mosaic is None:
            raise not_supported("set_mosaic")
        if (input_width, input_height) != (None, None):
            raise not_supported("input_width, input_height")
        step = self._model.mosaic(self.state, mosaic)
        sizes = [Size(w, h) for h in mosaic.heights for w in mosaic.widths]
        tiles = {
            self._model.window_key(self.state, WindowKind.OUTPUT, port): size
            for port, size in enumerate(sizes, 1)
        }
        call = self.requests.call()

        async def work() -> None:
            if None in (x, y):
                await self.read_all(tiles)
            outputs = {
                k: output_window(s, x, y, self.state[k]) for k, s in tiles.items()
            }
            for key, output in outputs.items():
                self.check(key, output, self.state)
            await self.submit_step(call, step)
            # The unit has worked out windows that all start in the corner.
            for key, output in outputs.items():
                if output.x or output.y:
                    await self.windows.place(call, key, {"x": output.x, "y": output.y})
            await self._read_mosaic(range(1, len(sizes) + 1), keys.MOSAIC_GRID)

        await self.requests.run(call, work())

    @override
    async def set_mosaic_tile(
        self, wall: Size, tile: Window, port: int | None = None
    ) -> None:
        if self._model.mosaic_tile is None:
            raise not_supported("set_mosaic_tile")
        if port is not None:
            self.check(keys.OUTPUT_PORT, port, self.state)
        await self.run(self._model.mosaic_tile(self.state, wall, tile, port))
        ports = [port or self.state[keys.OUTPUT_PORT] or 1]
        await self._read_mosaic(ports, keys.WALL_SIZE, keys.PORT_TILE)

    async def _read_mosaic(
        self,
        ports: Iterable[int],
        of_mode: Mapping[int, Key[Any]],
        *of_port: Mapping[tuple[int, int], Key[Window]],
    ) -> None:
        """Read what the unit has worked out. A power cut could come before a poll."""
        mode = self.state[keys.DISPLAY_MODE] or 1
        windows = (keys.PORT_CROP, keys.PORT_OUTPUT, *of_port)
        changed = [each[mode, port] for port in ports for each in windows]
        with suppress(VideoWallError):  # The mosaic is set in any case.
            await self.read_all([keys.MOSAIC_LAYOUT, of_mode[mode], *changed])
