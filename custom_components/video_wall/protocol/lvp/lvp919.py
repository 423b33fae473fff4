"""The VDWALL LVP919."""

from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from dataclasses import astuple, replace
from functools import partial
from typing import Any, override

from .. import keys
from ..errors import InvalidRequestError, NoReplyError, RefusedError
from ..link.exchange import Request
from ..link.line import Line
from ..state import Key, State, Values
from ..unit.tables import ON_OFF, Page, Setting, Tier, code_of, options_of
from ..values import (
    Action,
    Module,
    Mosaic,
    Size,
    Source,
    SwitchMode,
    Window,
    WindowKind,
)
from . import lvp919_codes as wire, mosaic
from .frames import LARGEST, encode, pack_size, pack_window, unpack_size, unpack_window
from .lvp919_codes import ONE_TO_FOUR, SOURCES, STATUS
from .processor import (
    SLOW,
    SWITCH_TIME,
    TRANSITIONS,
    Processor,
    canvas_of,
    check_on_canvas,
)

ANALOGUE = (Source.VIDEO_1, Source.VIDEO_2, Source.VGA)
CALCULATE = 0x18


def _check_source(source: Source, state: State) -> None:
    if source is Source.EXT and state[keys.MODULE] is Module.NONE:
        raise InvalidRequestError("needs_module")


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


class Lvp919(Processor):
    """Four outputs, with take mode, and windows for each port and display mode."""

    read_command = wire.READ
    first_pages = (STATUS,)

    def __init__(self, line: Line, unit_id: int) -> None:
        """Declare the pages and settings."""
        super().__init__(line, unit_id)
        self.pages = (STATUS, *wire.NETWORK, *self._geometry_pages())
        self.actions = {
            Action.TAKE: self._take,
            Action.AUTO_ADJUST: self._auto_adjust,
            Action.FACTORY_RESET: self._factory_reset,
            Action.CALIBRATE_ADC: self._calibrate_adc,
        }
        sources = options_of(SOURCES)

        def pip_is_on() -> bool:
            return self._confirmed.get(keys.PIP) is True

        def numbered(key: Key[int], command: int) -> Setting[int]:
            return replace(self._choice(key, command, ONE_TO_FOUR), options=keys.FOUR)

        self._declare(
            [
                self._choice(keys.TRANSITION, 0x03, TRANSITIONS),
                self._choice(keys.SWITCH_MODE, 0x00, wire.SWITCH_MODES),
                Setting(keys.SOURCE, self._set_source, sources, _check_source),
                Setting(
                    keys.PREVIEW_SOURCE,
                    partial(self._select, 0x01, keys.PREVIEW_SOURCE),
                    sources,
                    _check_source,
                    self._in_take_mode,
                ),
                Setting(keys.PIP, lambda on: self._switch(0x04, on, {keys.PIP: on})),
                Setting(
                    keys.PIP_SOURCE,
                    partial(self._select, 0x05, keys.PIP_SOURCE),
                    sources,
                    _check_source,
                    pip_is_on,
                ),
                Setting(keys.PIP_MODE, self._set_pip_mode, keys.FOUR, ready=pip_is_on),
                self._level(keys.BRIGHTNESS, 0x08),
                self._level(keys.CONTRAST, 0x09),
                self._level(keys.COLOR, 0x0A),
                self._level(keys.OUTPUT_BRIGHTNESS, 0x0B, 32),
                numbered(keys.DISPLAY_MODE, 0x10),
                numbered(keys.OUTPUT_PORT, 0x11),
                Setting(
                    keys.DVI_HOT_PLUG, partial(self._inferred, 0x1E, keys.DVI_HOT_PLUG)
                ),
                Setting(
                    keys.MOSAIC_LAYOUT,
                    partial(self._inferred, 0x14, keys.MOSAIC_LAYOUT),
                    options_of(mosaic.LAYOUTS),
                ),
                *self._geometry_settings(),
            ]
        )

    def _geometry_pages(self) -> Iterator[Page]:
        def grid(reply: bytes) -> Mosaic | None:
            layout = self._confirmed.get(keys.MOSAIC_LAYOUT)
            return mosaic.interpret(reply[4:12], layout, canvas_of(self.state))

        for mode in keys.FOUR:
            select = mode - 1 << 2
            yield Page(0x0B, {keys.WALL_SIZE[mode]: unpack_size}, None, select)
            yield Page(0x0D, {keys.MOSAIC_GRID[mode]: grid}, None, select)
            for port in keys.FOUR:
                for code, windows, tier in (
                    (0x09, keys.PORT_CROP, Tier.DETAIL),
                    (0x0A, keys.PORT_OUTPUT, Tier.DETAIL),
                    (0x0C, keys.PORT_TILE, None),
                ):
                    fields = {windows[mode, port]: unpack_window}
                    yield Page(code, fields, tier, select | port - 1)

    def _geometry_settings(self) -> Iterator[Setting[Any]]:
        for mode in keys.FOUR:
            for which, windows in enumerate((keys.PIP_SUB, keys.PIP_MAIN)):
                write = partial(self._set_pip_window, mode, which)
                yield Setting(windows[mode], write, check=_check_pip_window)
            yield Setting(
                keys.MOSAIC_GRID[mode], partial(self._set_grid, mode), check=_check_grid
            )
            yield Setting(
                keys.WALL_SIZE[mode], partial(self._set_wall, mode), check=_check_wall
            )
            for port in keys.FOUR:
                for command, key, check in (
                    (0x17, keys.PORT_TILE[mode, port], partial(_check_tile, mode)),
                    (0x12, keys.PORT_CROP[mode, port], check_on_canvas),
                    (0x13, keys.PORT_OUTPUT[mode, port], check_on_canvas),
                ):
                    place = partial(self._set_port_window, command, key, mode, port)
                    yield Setting(key, place, check=check)

    @override
    def _request(self, command: int, parameters: bytes, timeout: float) -> Request:
        frame = encode(wire.MODEL, self.unit_id, command, parameters)
        return Request(self.unit_id, frame, timeout, partial(wire.answers, frame), True)

    @override
    def _raise_refusal(self, request: Request, reply: bytes) -> None:
        wire.raise_refusal(request.frame, reply)

    @override
    def _confusable(self, one: Page, other: Page) -> bool:
        # A reply names its page, but not its port or display mode.
        return one.code == other.code

    @override
    def _applies(self, page: Page) -> bool:
        return page.tier is not Tier.DETAIL or page.argument >> 2 == self._mode - 1

    @property
    def _mode(self) -> int:
        return self.state[keys.DISPLAY_MODE] or 1

    @property
    def _port(self) -> int:
        return self.state[keys.OUTPUT_PORT] or 1

    def _in_take_mode(self) -> bool:
        return self._confirmed.get(keys.SWITCH_MODE) is SwitchMode.TAKE

    @override
    def _window_key(self, kind: WindowKind, number: int | None) -> Key[Window] | None:
        ports = {WindowKind.OUTPUT: keys.PORT_OUTPUT, WindowKind.CROP: keys.PORT_CROP}
        if kind in ports:
            return ports[kind][self._mode, number or self._port]
        return self._pip_key(kind, number)

    async def _switch(self, command: int, code: int, expected: Values) -> None:
        """Send a command that keeps the unit busy, and see it through."""
        await self._order(command, bytes((code,)), expected, SWITCH_TIME)
        await self._idle_status()
        await self._await(STATUS, expected)

    async def _select(self, command: int, key: Key[Source], source: Source) -> None:
        if key is keys.PREVIEW_SOURCE:
            # Outside take mode the same command would put the source on air.
            await self._read(STATUS)
            if not self._in_take_mode():
                raise InvalidRequestError("needs_take_mode")
        await self._switch(command, code_of(SOURCES, source), {key: source})

    async def _inferred(self, command: int, key: Key[Any], value: object) -> None:
        """Send a command whose page in the manual is lost, and check its effect."""
        table = mosaic.LAYOUTS if key is keys.MOSAIC_LAYOUT else ON_OFF
        await self._switch(command, code_of(table, value), {key: value})

    async def _set_pip_mode(self, mode: int) -> None:
        await self._switch(0x06, mode - 1, {keys.PIP_MODE: mode})

    async def _set_source(self, source: Source) -> None:
        code, before = (
            code_of(SOURCES, source),
            self._confirmed.get(keys.PREVIEW_SOURCE),
        )
        target = keys.PREVIEW_SOURCE if self._in_take_mode() else keys.SOURCE
        await self._order(0x01, bytes((code,)), {target: source}, SWITCH_TIME)
        status = await self._idle_status()
        if status[keys.SWITCH_MODE] is not SwitchMode.TAKE:
            await self._await(STATUS, {keys.SOURCE: source})
            return
        await self._await(STATUS, {keys.PREVIEW_SOURCE: source})
        status = await self._take_to(source)
        # What the operator had lined up stays lined up.
        if before not in (None, status[keys.PREVIEW_SOURCE]):
            await self._switch(
                0x01, code_of(SOURCES, before), {keys.PREVIEW_SOURCE: before}
            )

    async def _take_to(self, source: Source | None) -> Values:
        """Take once. A second take could undo it, so only the status can tell."""
        with suppress(NoReplyError):
            await self._outwait(partial(self._send, 0x02, b"", SWITCH_TIME))
        await self._idle_status()
        return await self._await(STATUS, {keys.SOURCE: source})

    async def _take(self) -> None:
        async with self._turn():
            if not self._in_take_mode():
                raise InvalidRequestError("needs_take_mode")
            status = await self._take_to(
                (await self._idle_status())[keys.PREVIEW_SOURCE]
            )
            self._confirm(
                {key: status[key] for key in (keys.SOURCE, keys.PREVIEW_SOURCE)}
            )

    async def _auto_adjust(self) -> None:
        async with self._turn():
            await self._order(0x19, timeout=SLOW)
            await self._idle_status()

    async def _once(self, command: int) -> None:
        try:
            await self._outwait(partial(self._send, command, b"", SLOW))
        finally:
            self._unsettle()

    async def _factory_reset(self) -> None:
        async with self._turn():
            try:
                await self._once(0x1A)
            except NoReplyError:
                self._forget_assumed()
                raise
            self._forget_assumed()

    def _forget_assumed(self) -> None:
        for key in self.assumed:
            del self._confirmed[key]
        self.on_assumed()
        self._publish()

    async def _calibrate_adc(self) -> None:
        async with self._turn():
            state = self.state
            if (
                state[keys.SOURCE] not in ANALOGUE
                or state[keys.PIP]
                or self._in_take_mode()
            ):
                raise InvalidRequestError("cannot_calibrate")
            await self._once(0xFC)

    @asynccontextmanager
    async def _selecting(self, selection: dict[Key[int], int]) -> AsyncIterator[None]:
        """Select a mode or port for the commands inside, then go back."""
        status = await self._idle_status()
        moved = [key for key, number in selection.items() if status[key] != number]
        if keys.PIP_MODE in moved and not status[keys.PIP]:
            raise InvalidRequestError("turn_on_pip_first")
        refusal = None
        for key in moved:
            await self._settings[key].write(selection[key])
        try:
            yield
        except RefusedError as err:
            refusal = err
        for key in reversed(moved):
            if status[key] is not None:
                await self._settings[key].write(status[key])
        if refusal is not None:
            raise refusal

    async def _set_pip_window(self, mode: int, which: int, window: Window) -> None:
        async with self._selecting({keys.PIP_MODE: mode}):
            await self._order(0x0E, pack_window(window, which))

    async def _set_port_window(
        self, command: int, key: Key[Window], mode: int, port: int, window: Window
    ) -> None:
        async with self._selecting({keys.DISPLAY_MODE: mode, keys.OUTPUT_PORT: port}):
            await self._order(command, pack_window(window), {key: window})

    async def _set_wall(self, mode: int, wall: Size) -> None:
        async with self._selecting({keys.DISPLAY_MODE: mode}):
            await self._order(0x16, pack_size(wall), {keys.WALL_SIZE[mode]: wall})

    async def _set_grid(self, mode: int, grid: Mosaic) -> None:
        async with self._selecting({keys.DISPLAY_MODE: mode}):
            await self._inferred(0x14, keys.MOSAIC_LAYOUT, grid.layout)
            self._confirm({keys.MOSAIC_LAYOUT: grid.layout})
            await self._order(0x15, mosaic.pack(grid), {keys.MOSAIC_GRID[mode]: grid})

    async def _calculate(self, kind: int) -> None:
        """Have the unit work out the windows from fast mosaic 1 (0) or 2 (1)."""
        await self._order(CALCULATE, bytes((kind,)), timeout=SWITCH_TIME)
        await self._idle_status()
        self._unsettle()

    @override
    async def set_mosaic(self, mosaic: Mosaic) -> None:
        _check_grid(mosaic, self.state)
        async with self._turn():
            await self._read(STATUS)
            await self._set_grid(self._mode, mosaic)
            await self._calculate(0)

    @override
    async def set_mosaic_tile(
        self, wall: Size, tile: Window, port: int | None = None
    ) -> None:
        if port is not None:
            self.check(keys.OUTPUT_PORT, port, self.state)
        _check_wall(wall, self.state)
        _check_tile(
            self._mode, tile, self.state.merged({keys.WALL_SIZE[self._mode]: wall})
        )
        async with self._turn():
            await self._read(STATUS)
            mode, port = self._mode, port or self._port
            async with self._selecting({keys.OUTPUT_PORT: port}):
                await self._order(0x16, pack_size(wall), {keys.WALL_SIZE[mode]: wall})
                await self._order(
                    0x17, pack_window(tile), {keys.PORT_TILE[mode, port]: tile}
                )
                await self._calculate(1)

    @override
    async def restore(self, values: Values) -> None:
        selectors = (keys.DISPLAY_MODE, keys.OUTPUT_PORT, keys.MOSAIC_LAYOUT)
        gates = (keys.SWITCH_MODE, keys.PIP, keys.PIP_MODE)
        rest = {k: v for k in (*selectors, *gates) if (v := self.state[k]) is not None}
        rest |= values

        async def put_under(selection: Values, *among: Key[Any]) -> None:
            if self._differs(rest, *among):
                await self._put(selection)
                await self._put({key: rest.pop(key) for key in among if key in rest})

        for mode in keys.FOUR:
            shown: Values = {keys.DISPLAY_MODE: mode}
            await put_under(shown, keys.MOSAIC_GRID[mode], keys.WALL_SIZE[mode])
            for port in keys.FOUR:
                tables = (keys.PORT_TILE, keys.PORT_CROP, keys.PORT_OUTPUT)
                windows = (table[mode, port] for table in tables)
                await put_under({**shown, keys.OUTPUT_PORT: port}, *windows)
            pip: Values = {keys.PIP: True, keys.PIP_MODE: mode}
            await put_under(pip, keys.PIP_MAIN[mode], keys.PIP_SUB[mode])
        await put_under({keys.PIP: True}, keys.PIP_SOURCE, keys.PIP_MODE)
        await put_under({keys.SWITCH_MODE: SwitchMode.TAKE}, keys.PREVIEW_SOURCE)
        await self._put(rest)
