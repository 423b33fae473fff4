"""One display of an MCS chain."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
import re
from typing import TYPE_CHECKING, Any, override

from .. import keys
from ..device import not_supported
from ..errors import (
    InvalidRequestError,
    NoReplyError,
    NotConfirmedError,
    RefusedError,
    UnsupportedError,
)
from ..state import Key, State, Values
from ..unit.polled import LATE, RETRY_PAUSE
from ..unit.tables import ON_OFF, Page, Setting, Tier, code_of, codes, options_of
from ..values import Action, PipSize, Source
from . import display_codes as wire
from .addressed import Addressed
from .display_codes import PIP_SIZES, SOURCES, clash
from .frames import VALUES

if TYPE_CHECKING:
    from .chain import Chain

WARM_UP, COOL_DOWN = 30.0, 10.0
"""Seconds for which a display may go on reporting its old power state."""
IDENTIFY_SECONDS = 10
LEVELS = codes(range(101))
NAME = re.compile(r"[A-Za-z0-9 ]{0,6}")
AUDIO = frozenset({keys.VOLUME, keys.MUTE, keys.SOUND_SOURCE})
PIP = frozenset({*wire.PIP.fields, keys.SOUND_SOURCE})


def _check_name(name: str, _state: State) -> None:
    if not NAME.fullmatch(name):
        raise InvalidRequestError("bad_name")


class Display(Addressed):
    """Power, source, sound, picture and PIP. Standby holds all but power."""

    first_pages = (wire.POWER,)
    pages = (wire.POWER, wire.STATUS, wire.SCREEN, wire.PIP, wire.NAME)

    def __init__(self, chain: Chain, address: str) -> None:
        """Declare the settings."""
        super().__init__(chain, address)
        self._awake = False
        self.actions = {
            Action.IDENTIFY: self._identify,
            Action.AUTO_ADJUST: self._auto_adjust,
            Action.PIP_SWAP: self._pip_swap,
        }
        sources = options_of(SOURCES)
        self._declare(
            [
                Setting(keys.POWER, self._set_power),
                Setting(keys.SOURCE, self._set_source, sources, ready=self._is_awake),
                Setting(keys.PIP, self._set_pip, ready=self._is_awake),
                self._simple(keys.PIP_SIZE, 0x50, PIP_SIZES, self._pip_is_on),
                Setting(
                    keys.PIP_SOURCE,
                    self._set_pip_source,
                    sources,
                    ready=self._pip_is_on,
                ),
                self._simple(
                    keys.PIP_POSITION, 0x53, wire.PIP_POSITIONS, self._pip_is_inset
                ),
                self._simple(keys.MUTE, 0x21, ON_OFF),
                self._simple(keys.VOLUME, 0x20, LEVELS),
                self._simple(keys.SOUND_SOURCE, 0x25, wire.SOUND_SOURCES),
                self._simple(keys.BRIGHTNESS, 0x27, LEVELS),
                self._simple(keys.CONTRAST, 0x26, LEVELS),
                self._simple(keys.OSD_BUTTONS, 0x23, ON_OFF),
                self._simple(keys.IR_REMOTE, 0x24, ON_OFF),
                Setting(
                    keys.NAME, self._set_name, check=_check_name, ready=self._is_awake
                ),
            ]
        )

    def _simple(
        self,
        key: Key[Any],
        command: int,
        table: Mapping[int, Any],
        ready: Callable[[], bool] | None = None,
    ) -> Setting[Any]:
        async def write(value: object) -> None:
            await self._order(command, bytes((code_of(table, value),)), {key: value})

        options = range(len(LEVELS)) if table is LEVELS else options_of(table)
        return Setting(key, write, options, ready=ready or self._is_awake)

    def _is_awake(self) -> bool:
        return self._awake

    def _pip_is_on(self) -> bool:
        return self._awake and self._confirmed.get(keys.PIP) is True

    def _pip_is_inset(self) -> bool:
        size = self._confirmed.get(keys.PIP_SIZE)
        return self._pip_is_on() and size is not PipSize.SIDE_BY_SIDE

    @override
    def options[T](self, key: Key[T]) -> Sequence[T]:
        options = super().options(key)
        if key.kind is Source and self._lacking:
            return tuple(source for source in options if source not in self._lacking)
        return options

    @override
    def check_together(self, key: Key[Any] | None, target: State) -> None:
        main, pip = target[keys.SOURCE], target[keys.PIP_SOURCE]
        involved = key in (None, keys.SOURCE, keys.PIP, keys.PIP_SOURCE)
        if involved and target[keys.PIP] and clash(main, pip):
            raise InvalidRequestError("pip_pair", main=main, pip=pip)

    @override
    def _period(self, tier: Tier) -> float:
        return self._chain.period(tier)

    @override
    def _applies(self, page: Page) -> bool:
        if page is wire.POWER:
            return True
        if self._lacking.issuperset(page.fields):
            return False
        # Standby gets one try at each page: it may be answered, and cannot change.
        return self._awake or page not in self._due

    @override
    async def _read_gates(self, *of: Key[Any]) -> None:
        await self._read(wire.POWER)
        if not {keys.SOURCE, *wire.PIP.fields}.isdisjoint(of):
            await self._read_while_awake((wire.STATUS, wire.PIP))

    async def _read_while_awake(self, among: Iterable[Page]) -> None:
        for page in among:
            if self._awake and self._applies(page):
                try:
                    await self._read(page)
                except UnsupportedError:
                    self._lack(page.fields)

    @override
    async def _read_pages(self, pages: Iterable[Page]) -> None:
        async with self._claim():
            await self._read(self.first_pages[0])
            await self._read_while_awake(p for p in pages if p not in self.first_pages)

    @override
    def _absorb(self, page: Page, values: Values) -> None:
        if page is wire.POWER:
            self._note_power(values[keys.POWER])
        super()._absorb(page, values)
        if self._wanted:
            self._publish()

    def _note_power(self, reported: bool | None) -> None:
        now, shown = self._loop.time(), self._confirmed.get(keys.POWER)
        settles = self._settling.get(keys.POWER, now)
        if reported == shown:
            self._settling[keys.POWER] = min(settles, now + LATE)
        elif settles > now:
            return
        if reported and not self._awake:
            self._hasten(self.pages)
        self._awake = reported is True

    @override
    def _postpone(self, page: Page, error: Exception) -> None:
        super()._postpone(page, error)
        # Standby can say the same, but by the third time power has been read again.
        if (
            isinstance(error, UnsupportedError)
            and self._awake
            and self._failures[page] > 2
        ):
            self._lack(page.fields)

    @override
    def _note_refusal(self, key: Key[Any], value: object, error: RefusedError) -> None:
        if isinstance(error, UnsupportedError) and self._awake:
            if key is keys.SOURCE:
                self._lack([value])
            elif key in (keys.VOLUME, keys.MUTE):
                self._lack(AUDIO)
            elif key is not keys.PIP_SOURCE:
                self._lack([key])

    def _lack(self, features: Iterable[object]) -> None:
        self._lacking |= set(features) - {keys.POWER}
        if keys.PIP in self._lacking:
            self._lacking |= PIP
        for key, want in tuple(self._wanted.items()):
            if key in self._lacking and not want.attempts:
                self._wanted.pop(key).release(not_supported(key))
        self._publish()

    def reconsider(self) -> None:
        """Forget which features the display has called unsupported."""
        self._lacking = frozenset()
        self._publish()
        self.plan()

    @override
    def lose(self) -> None:
        self._awake = False
        super().lose()

    async def _order(self, command: int, values: bytes, expected: Values) -> None:
        await self._command(partial(self._send, command, values, expected), expected)

    async def _set_power(self, on: bool) -> None:
        changes = self._awake != on
        await self._order(0x45, bytes((on,)), {keys.POWER: on})
        self._awake &= on
        settle = WARM_UP if on else COOL_DOWN
        self._confirm({keys.POWER: on}, settle if changes else LATE)

    async def _set_name(self, name: str) -> None:
        await self._order(0x16, name.ljust(VALUES).encode(), {keys.NAME: name})

    async def _set_pip(self, on: bool) -> None:
        if not on:
            await self._order(0x50, bytes((wire.PIP_OFF,)), {keys.PIP: False})
            return
        size = self.state[keys.PIP_SIZE] or PipSize.SMALL
        values: Values = {keys.PIP: True, keys.PIP_SIZE: size}
        await self._order(0x50, bytes((code_of(PIP_SIZES, size),)), values)
        self._confirm(values)

    async def _set_pip_source(self, source: Source) -> None:
        # A held source may no longer suit the main one.
        self.check_together(None, State({**self._confirmed, keys.PIP_SOURCE: source}))
        await self._order(
            0x51, bytes((code_of(SOURCES, source),)), {keys.PIP_SOURCE: source}
        )

    async def _set_source(self, source: Source) -> None:
        main, pip = map(self._confirmed.get, (keys.SOURCE, keys.PIP_SOURCE))
        if self.state[keys.PIP] and clash(source, pip) and not clash(main, pip):
            # The PIP source has to make way, and it only can while PIP is on.
            if not self._pip_is_on():
                await self._set_pip(True)
            wanted = self.state[keys.PIP_SOURCE]
            if wanted is None or clash(main, wanted):
                await self._swap(main, pip)
            else:
                await self._set_pip_source(wanted)
                self._confirm({keys.PIP_SOURCE: wanted})
        await self._order(
            0x22, bytes((code_of(SOURCES, source),)), {keys.SOURCE: source}
        )

    async def _swap(self, main: Source | None, pip: Source | None) -> None:
        """Swap once. A second swap would undo it, so only the status can tell."""
        with suppress(NoReplyError):
            await self._outwait(partial(self._send, 0x52, b"", {}))
        await self._await(wire.STATUS, {keys.SOURCE: pip})
        self._confirm({keys.SOURCE: pip, keys.PIP_SOURCE: main})

    def _require_awake(self) -> None:
        if not self._awake:
            raise InvalidRequestError("in_standby")

    async def _pip_swap(self) -> None:
        async with self._turn():
            self._require_awake()
            if not self._pip_is_on():
                raise InvalidRequestError("turn_on_pip_first")
            main = (await self._read(wire.STATUS))[keys.SOURCE]
            await self._swap(main, (await self._read(wire.PIP))[keys.PIP_SOURCE])

    async def _auto_adjust(self) -> None:
        async with self._turn():
            self._require_awake()
            if self._confirmed.get(keys.SOURCE, Source.VGA) is not Source.VGA:
                raise InvalidRequestError("needs_vga")
            await self._order(0x28, b"", {})

    async def _identify(self) -> None:
        async with self._turn():
            self._require_awake()
            await self._order(0x17, bytes((IDENTIFY_SECONDS,)), {})

    @override
    async def restore(self, values: Values) -> None:
        values = {keys.POWER: self.state[keys.POWER] or False, **values}
        if not self._awake:
            await self.set(keys.POWER, True)
            await self._wait_until_awake()
            await self.read_all()
        inset = (keys.PIP_SOURCE, keys.PIP_POSITION, keys.PIP_SIZE)
        pair = {k: values.get(k, self.state[k]) for k in (keys.SOURCE, keys.PIP_SOURCE)}
        operable = None not in pair.values() and not clash(*pair.values())
        if operable and self._differs(values, *inset):
            # These are only taken while PIP is on, and the corner while it is inset.
            size = self.state[keys.PIP_SIZE] or PipSize.SMALL
            values = {keys.PIP: self.state[keys.PIP], keys.PIP_SIZE: size, **values}
            await self._put({**pair, keys.PIP: True, keys.PIP_SIZE: PipSize.SMALL})
            await self._put(values, [keys.PIP_POSITION])
            await self._put(values, [keys.PIP_SIZE])
        await self._put(values)

    async def _wait_until_awake(self) -> None:
        for _ in range(int(WARM_UP / RETRY_PAUSE)):
            await self._read_pages(())
            if self._awake:
                return
            await asyncio.sleep(RETRY_PAUSE)
        raise NotConfirmedError
