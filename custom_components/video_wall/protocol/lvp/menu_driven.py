"""What the LVP605 and the four-input LVP share: model byte 05, and a menu state."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, override

from .. import keys
from ..errors import InvalidRequestError, RefusedError
from ..link.exchange import Dialect, Request
from ..link.line import Line
from ..state import Key, State, Values
from ..unit.tables import (
    ABSENT,
    ON_OFF,
    Field,
    Page,
    Setting,
    Tier,
    bits,
    code_of,
    coded,
    codes,
    flag,
    options_of,
)
from ..values import Action, Definition, Menu, Source, Window, WindowKind
from .frames import LENGTH, PARAMETERS, LvpReader, encode, pack_window, unpack_window
from .processor import SLOW, SWITCH_TIME, TRANSITIONS, Processor, check_on_canvas

MODEL = 0x05
READ = 0x17
REPLY_WANTED = 0x80
REFUSAL = b"\xff" * PARAMETERS
RESOLUTION_TIME = 10.0

DIALECT = Dialect(LENGTH, partial(LvpReader, MODEL))

MENUS = {
    0: Menu.SWITCHING,
    1: Menu.PIP_PREPARED,
    3: Menu.PIP,
    4: Menu.TEXT_PREPARED,
    5: Menu.TEXT,
}
DEFINITIONS = codes(Definition)
PICTURE_FIELDS: dict[Key[Any], Field] = {
    keys.BRIGHTNESS: bits(3),
    keys.CONTRAST: bits(4),
    keys.COLOR: bits(5),
    keys.DEFINITION: coded(DEFINITIONS, 6),
}
VGA_SOURCES = (Source.VGA, Source.VGA_1, Source.VGA_2)
COMMON_RESOLUTIONS = codes(
    (
        "1024x768_60",
        "1024x768_75",
        "1280x1024_60",
        "1280x1024_75",
        "1600x1200_60",
        "1920x1080_50",
        "1920x1080_60",
        "1366x768_60",
        "1440x900_60",
        "2048x1152_60",
    )
)


@dataclass(frozen=True, slots=True)
class Overlay:
    """A second picture: prepared by one command, given its source by the next."""

    switch: Key[bool]
    source: Key[Source]
    prepared: Menu
    active: Menu
    command: int

    def is_active(self, reply: bytes) -> bool | None:
        """Read the overlay's switch from the status page."""
        return MENUS[reply[4]] is self.active if reply[4] in MENUS else None


PIP = Overlay(keys.PIP, keys.PIP_SOURCE, Menu.PIP_PREPARED, Menu.PIP, 0x01)


def only_if(applies: Callable[[bytes], object], field: Field) -> Field:
    """Return a field that only some replies have."""
    return lambda reply: field(reply) if applies(reply) else ABSENT


def status_fields(
    sources: Mapping[int, Source], pip_modes: int
) -> dict[Key[Any], Field]:
    """Return the common part of page 00."""
    return {
        keys.BUSY: coded(ON_OFF, 3),
        keys.MENU: coded(MENUS, 4),
        keys.PIP: PIP.is_active,
        keys.TRANSITION: coded(TRANSITIONS, 5),
        keys.BYPASS: flag(6, 1),
        keys.FREEZE: flag(6, 2),
        keys.SOURCE: coded(sources, 7, 0, 4),
        keys.MAIN_SIGNAL: bits(8),
        keys.SUB_SIGNAL: bits(9),
        keys.PIP_MODE: coded(codes(range(1, pip_modes + 1)), 10),
    }


def window_pages(resolutions: Mapping[int, str], pip_modes: int) -> list[Page]:
    """Return pages 01 to 03, and from 07 on two for each PIP mode."""

    def of_mode(mode: int) -> Field:
        return only_if(lambda reply: reply[3] == mode - 1, unpack_window)

    modes = range(1, pip_modes + 1)
    sides = list(enumerate((keys.PIP_MAIN, keys.PIP_SUB)))
    output = {keys.RESOLUTION: coded(resolutions, 3), keys.OUTPUT_WINDOW: unpack_window}
    return [
        Page(0x03, output, Tier.DETAIL),
        *(
            Page(
                0x01 + side,
                {windows[mode]: of_mode(mode) for mode in modes},
                Tier.DETAIL,
                follows=frozenset({keys.PIP_MODE}),
            )
            for side, windows in sides
        ),
        *(
            Page(0x05 + 2 * mode + side, {windows[mode]: unpack_window}, None)
            for mode in modes
            for side, windows in sides
        ),
    ]


def _answers(request: bytes, reply: bytes) -> bool:
    if reply[1] != request[1]:
        return False
    if request[2] == READ | REPLY_WANTED:
        return reply[2] in (READ, READ | REPLY_WANTED, request[3])
    return reply[2] == request[2] and reply[3:12] in (request[3:12], REFUSAL)


class MenuDriven(Processor):
    """A processor that takes some commands only while no overlay is up."""

    read_command = READ
    sources: ClassVar[Mapping[int, Source]]
    overlay_sources: ClassVar[Mapping[int, Source]]
    resolutions: ClassVar[Mapping[int, str]]
    pip_modes: ClassVar[int]
    overlays: ClassVar[Sequence[Overlay]] = (PIP,)
    effects: ClassVar[Mapping[Key[bool], int]] = {keys.BYPASS: 0x05, keys.FREEZE: 0x07}
    """The switches that need the switching state, and their commands."""
    resolution_pause: ClassVar[float] = 0.0

    def __init__(self, line: Line, unit_id: int) -> None:
        """Declare the common settings."""
        super().__init__(line, unit_id)
        self.actions = {Action.AUTO_ADJUST: self._auto_adjust}
        modes = range(1, self.pip_modes + 1)
        self._declare(
            [
                Setting(
                    keys.RESOLUTION, self._set_resolution, options_of(self.resolutions)
                ),
                self._choice(keys.TRANSITION, 0x19, TRANSITIONS),
                Setting(keys.SOURCE, self._set_source, options_of(self.sources)),
                *(Setting(key, partial(self._set_effect, key)) for key in self.effects),
                replace(self._choice(keys.PIP_MODE, 0x18, codes(modes)), options=modes),
                *(
                    s
                    for overlay in self.overlays
                    for s in self._overlay_settings(overlay)
                ),
                self._level(keys.COLOR, 0x12),
                self._choice(keys.DEFINITION, 0x13, DEFINITIONS),
                self._window(keys.OUTPUT_WINDOW, 0x0A),
                *(self._window(keys.PIP_MAIN[mode], 0x0A + mode) for mode in modes),
                *(self._window(keys.PIP_SUB[mode], 0x0A + mode, 1) for mode in modes),
            ]
        )

    @override
    def _request(self, command: int, parameters: bytes, timeout: float) -> Request:
        frame = encode(MODEL, self.unit_id, command | REPLY_WANTED, parameters)
        return Request(self.unit_id, frame, timeout, partial(_answers, frame), True)

    @override
    def _raise_refusal(self, request: Request, reply: bytes) -> None:
        if reply[3:12] == REFUSAL:
            raise RefusedError

    @override
    def _window_key(self, kind: WindowKind, number: int | None) -> Key[Window] | None:
        fixed = {
            WindowKind.OUTPUT: keys.OUTPUT_WINDOW,
            WindowKind.CROP: keys.CROP_WINDOW,
        }
        return fixed.get(kind) or self._pip_key(kind, number)

    def _window(
        self, key: Key[Window], command: int, which: int = 0
    ) -> Setting[Window]:
        async def write(window: Window) -> None:
            await self._order(command, pack_window(window, which), {key: window})

        return Setting(key, write, check=check_on_canvas)

    def _overlay_settings(self, overlay: Overlay) -> tuple[Setting[Any], ...]:
        return (
            Setting(overlay.switch, partial(self._set_overlay, overlay)),
            Setting(
                overlay.source,
                partial(self._feed, overlay),
                options_of(self.overlay_sources),
                ready=lambda: self._confirmed.get(overlay.switch) is True,
            ),
        )

    @override
    def check_together(self, key: Key[Any] | None, target: State) -> None:
        on = [overlay.switch for overlay in self.overlays if target[overlay.switch]]
        if len(on) > 1 and (key is None or key in on):
            blocker = next(switch for switch in on if switch is not key)
            raise InvalidRequestError(f"turn_off_{blocker}_first")
        if key in self.effects:
            for switch in on:
                if self._confirmed.get(switch):
                    raise InvalidRequestError(f"turn_off_{switch}_first")

    async def _overlay_in_the_way(self) -> tuple[Overlay | None, Values]:
        """Return the overlay that is up, if any. One that is only prepared is left."""
        if self._confirmed.get(keys.MENU) is Menu.SWITCHING:
            return None, self._confirmed
        status = await self._idle_status()
        for overlay in self.overlays:
            if status[keys.MENU] is overlay.active:
                return overlay, status
            if status[keys.MENU] is overlay.prepared:
                await self._leave(overlay)
        return None, status

    async def _require_switching(self) -> None:
        if (overlay := (await self._overlay_in_the_way())[0]) is not None:
            raise InvalidRequestError(f"turn_off_{overlay.switch}_first")

    async def _leave(self, overlay: Overlay) -> None:
        switching: Values = {keys.MENU: Menu.SWITCHING}
        await self._order(overlay.command, b"\0", switching, SWITCH_TIME)
        # The manual does not promise that "off" works while the overlay is up.
        await self._await(self.first_pages[-1], switching)

    async def _enter(self, overlay: Overlay, status: Values) -> None:
        options = self.options(overlay.source)
        wanted = self._wanted.get(overlay.source)
        source = (
            (wanted and wanted.value)
            or status.get(overlay.source)
            or self._confirmed.get(overlay.source)
            or next(other for other in options if other is not status[keys.SOURCE])
        )
        await self._order(
            overlay.command, b"\1", {keys.MENU: overlay.prepared}, SWITCH_TIME
        )
        await self._feed(overlay, source)
        self._confirm({overlay.source: source})

    async def _feed(self, overlay: Overlay, source: Source) -> None:
        await self._order(
            overlay.command + 1,
            bytes((code_of(self.overlay_sources, source),)),
            {keys.MENU: overlay.active, overlay.source: source},
            SWITCH_TIME,
        )

    async def _set_overlay(self, overlay: Overlay, on: bool) -> None:
        up, status = await self._overlay_in_the_way()
        if up not in (None, overlay):
            if on:
                raise InvalidRequestError(f"turn_off_{up.switch}_first")
            return
        if not on:
            await self._leave(overlay)
        elif up is None:
            await self._enter(overlay, status)
        elif source := status.get(overlay.source):
            await self._feed(overlay, source)
        self._confirm({keys.MENU: overlay.active if on else Menu.SWITCHING})

    async def _set_source(self, source: Source) -> None:
        code = bytes((code_of(self.sources, source),))
        switch = partial(self._order, 0x00, code, {keys.SOURCE: source}, SWITCH_TIME)
        overlay, status = await self._overlay_in_the_way()
        if overlay is None:
            await switch()
            return
        await self._leave(overlay)
        try:
            await switch()
        except RefusedError:
            await self._enter(overlay, status)
            raise
        await self._enter(overlay, status)

    async def _set_effect(self, key: Key[bool], on: bool) -> None:
        await self._require_switching()
        await self._order(self.effects[key], bytes((on,)), {key: on}, SWITCH_TIME)

    async def _set_resolution(self, resolution: str) -> None:
        code = bytes((code_of(self.resolutions, resolution),))
        await self._order(0x09, code, {keys.RESOLUTION: resolution}, RESOLUTION_TIME)
        await asyncio.sleep(self.resolution_pause)
        self._unsettle()

    async def _auto_adjust(self) -> None:
        async with self._turn():
            if self._confirmed.get(keys.SOURCE) not in VGA_SOURCES:
                raise InvalidRequestError("needs_vga")
            await self._require_switching()
            await self._order(0x08, timeout=SLOW)

    @override
    async def send_command(self, command: int, parameters: bytes) -> bytes:
        return await super().send_command(command & ~REPLY_WANTED, parameters)

    @override
    async def restore(self, values: Values) -> None:
        switches = [overlay.switch for overlay in self.overlays]
        fed = [overlay.source for overlay in self.overlays]
        values = {key: self._confirmed.get(key) or False for key in switches} | dict(
            values
        )
        await self._put(values, [keys.RESOLUTION])
        if self._differs(values, *self.effects, *fed):
            await self._put(dict.fromkeys(switches, False))
        await self._put(values, values.keys() - {*switches, *fed})
        # An overlay takes its source only while it is up. The one that stays is last.
        for overlay in sorted(self.overlays, key=lambda o: bool(values[o.switch])):
            if self._differs(values, overlay.source):
                await self._put(
                    {overlay.switch: True, overlay.source: values[overlay.source]}
                )
            await self._put(values, [overlay.switch])
