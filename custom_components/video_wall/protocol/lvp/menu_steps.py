"""The settings of a processor that takes some commands only while no overlay is up."""

import asyncio
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from .. import keys
from ..errors import InvalidRequestError, NoReplyError, RefusedError
from ..state import Key, State, Values
from ..unit.controls import Command, Controls, Stages, undone_by
from ..unit.pages import Page, code_of, options_of
from ..unit.profile import ActionRow, Setting, WritePriority
from ..values import Action, Menu, Source, Window, WindowKind
from .frames import pack_window
from .menu_codes import DEFINITIONS, FRAMING
from .overlay import Overlay
from .processor import ProcessorProfile
from .settings import (
    QUICK,
    SLOW,
    SWITCH_TIME,
    TRANSITIONS,
    check_on_canvas,
    choice,
    number,
)

RESOLUTION_TIME = 10.0
"""The wait that the four-input manual asks for."""
VGA_SOURCES = (Source.VGA, Source.VGA_1, Source.VGA_2)
EFFECTS = {keys.BYPASS: 0x05, keys.FREEZE: 0x07}
WINDOWS = {WindowKind.OUTPUT: keys.OUTPUT_WINDOW, WindowKind.CROP: keys.CROP_WINDOW}

type WindowCheck = Callable[[Window, State], None]


def window(
    key: Key[Window], code: int, check: WindowCheck, which: int = 0
) -> Setting[Window]:
    """Return the setting for a window."""

    async def write(unit: Controls, value: Window) -> None:
        await unit.send(Command(code, pack_window(value, which), QUICK, {key: value}))

    return Setting(key, write, check=check)


@dataclass(frozen=True, slots=True, kw_only=True)
class MenuDriven:
    """What differs between these models, and the steps that depend on it."""

    sources: Mapping[int, Source]
    resolutions: Mapping[int, str]
    modes: range
    overlays: Sequence[Overlay]
    effects: Mapping[Key[bool], int]
    """The switches that need the switching state, and their commands."""
    check_window: WindowCheck = check_on_canvas
    resolution_pause: float = 0.0
    silent: Key[bool] | None = None

    def profile(
        self,
        pages: Sequence[Page],
        own: Sequence[Setting[Any]],
        traits: Sequence[Key[Any]],
    ) -> ProcessorProfile:
        """Return a model. Its pages start with the status and the picture."""
        return ProcessorProfile(
            framing=FRAMING,
            pages=pages,
            first_pages=(pages[1], pages[0]),
            settings=(*self._settings(), *own),
            actions={
                Action.AUTO_ADJUST: ActionRow(self._auto_adjust, self._check_adjust)
            },
            busy=keys.BUSY,
            silent=self.silent,
            traits=traits,
            check_together=self._check_together,
            restore=self._restore,
            window_key=lambda _state, kind, _port: WINDOWS[kind],
        )

    def _settings(self) -> Iterator[Setting[Any]]:
        yield Setting(
            keys.RESOLUTION, self._set_resolution, options_of(self.resolutions)
        )
        yield choice(keys.TRANSITION, 0x19, TRANSITIONS)
        yield Setting(keys.SOURCE, self._set_source, options_of(self.sources))
        for key in self.effects:
            yield Setting(key, partial(self._set_effect, key))
        yield number(keys.PIP_MODE, 0x18, self.modes)
        # Before the overlays, so that one comes up in its new place.
        for which, windows in enumerate((keys.PIP_MAIN, keys.PIP_SUB)):
            for mode in self.modes:
                yield window(windows[mode], 0x0A + mode, self.check_window, which)
        for overlay in self.overlays:
            switch = partial(self._set_overlay, overlay)
            yield Setting(overlay.switch, switch, priority_when_off=WritePriority.FIRST)
            yield Setting(
                overlay.source,
                overlay.set_source,
                options_of(overlay.sources),
                needs={overlay.switch: [True]},
            )
        yield number(keys.COLOR, 0x12)
        yield choice(keys.DEFINITION, 0x13, DEFINITIONS)
        yield window(keys.OUTPUT_WINDOW, 0x0A, self.check_window)

    def _check_together(
        self, key: Key[Any] | None, target: State, confirmed: Values
    ) -> None:
        on = [overlay for overlay in self.overlays if target[overlay.switch]]
        if len(on) > 1 and key in (None, *(overlay.switch for overlay in on)):
            raise next(o for o in on if o.switch is not key).blocking_error()
        for overlay in on:
            if key in self.effects and confirmed.get(overlay.switch):
                raise overlay.blocking_error()

    async def _overlay_up(self, unit: Controls) -> tuple[Overlay | None, Values]:
        """Return the overlay that is up, if any. One that is only prepared is left."""
        if unit.confirmed.get(keys.MENU) is Menu.SWITCHING:
            return None, unit.confirmed
        status = await unit.idle_status()
        for overlay in self.overlays:
            if status[keys.MENU] is overlay.active:
                return overlay, status
            if status[keys.MENU] is overlay.prepared:
                await overlay.leave(unit)
        return None, status

    async def _require_switching(self, unit: Controls) -> None:
        if (overlay := (await self._overlay_up(unit))[0]) is not None:
            raise overlay.blocking_error()

    async def _set_overlay(self, overlay: Overlay, unit: Controls, on: bool) -> None:
        up: Overlay | None
        if not on and unit.confirmed.get(keys.MENU) is overlay.active:
            up, status = overlay, unit.confirmed
        else:
            up, status = await self._overlay_up(unit)
        if up is not None and up is not overlay:
            if on:
                raise up.blocking_error()
            return
        if not on:
            await overlay.leave(unit)
        elif up is None:
            await overlay.enter(unit, status)
        elif source := status.get(overlay.source):
            await overlay.set_source(unit, source)
        unit.confirm({keys.MENU: overlay.active if on else Menu.SWITCHING})

    async def _set_source(self, unit: Controls, source: Source) -> None:
        code = code_of(self.sources, source)
        switch = Command(0x00, code, SWITCH_TIME, {keys.SOURCE: source})
        overlay, status = await self._overlay_up(unit)
        if overlay is None:
            await unit.send(switch)
            return
        if status[keys.SOURCE] is source:
            return  # It would only blink the overlay.
        async with undone_by(partial(overlay.put_back, unit, status), overlay.switch):
            await overlay.leave(unit)
            await unit.send(switch)

    async def _set_effect(self, key: Key[bool], unit: Controls, on: bool) -> None:
        await self._require_switching(unit)
        await unit.send(Command(self.effects[key], bytes([on]), SWITCH_TIME, {key: on}))

    async def _set_resolution(self, unit: Controls, value: str) -> None:
        codes = [code for code, listed in self.resolutions.items() if listed == value]
        for code in codes:
            try:
                await unit.send(
                    Command(
                        0x09, bytes([code]), RESOLUTION_TIME, {keys.RESOLUTION: value}
                    )
                )
                break
            except RefusedError:
                if code == codes[-1]:
                    raise
        await asyncio.sleep(self.resolution_pause)
        unit.expect_changes()

    def _check_adjust(self, state: State) -> None:
        if state[keys.SOURCE] not in VGA_SOURCES:
            raise InvalidRequestError("needs_vga")
        for overlay in self.overlays:
            if state[overlay.switch]:
                raise overlay.blocking_error()

    async def _auto_adjust(self, unit: Controls) -> None:
        await self._require_switching(unit)
        if not await unit.send_once(Command(0x08, b"", SLOW, name="adjust VGA")):
            raise NoReplyError

    async def _restore(self, unit: Stages, values: Values) -> None:
        switches = [overlay.switch for overlay in self.overlays]
        sources = [overlay.source for overlay in self.overlays]
        values = {key: unit.state[key] or False for key in switches} | dict(values)
        await unit.put(values, [keys.RESOLUTION])
        if unit.differs(values, *self.effects, *sources):
            await unit.put(dict.fromkeys(switches, False))
        await unit.put(values, values.keys() - {*switches, *sources})
        # An overlay takes its source only while it is up. The one that stays is last.
        for overlay in sorted(self.overlays, key=lambda o: bool(values[o.switch])):
            if unit.differs(values, overlay.source):
                source = values[overlay.source]
                await unit.put({overlay.switch: True, overlay.source: source})
            await unit.put(values, [overlay.switch])
