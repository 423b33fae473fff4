"""What the processors that answer have in common."""

from abc import abstractmethod
import asyncio
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import ClassVar, override

from .. import keys
from ..device import not_supported
from ..errors import BusyError, InvalidRequestError
from ..link.exchange import Request
from ..link.line import Line
from ..state import Key, State, Values
from ..unit import Unit
from ..unit.polled import BUSY_LIMIT, RETRY_PAUSE
from ..unit.tables import Page, Setting, code_of, options_of
from ..values import Size, Transition, Window, WindowKind
from .frames import LARGEST, PARAMETERS
from .ledger import Ledger

READ_TIME = 0.25
QUICK = 0.5
SWITCH_TIME = 2.0
"""A reply can wait for the end of a 1.5 s fade."""
SLOW = 5.0
TRANSITIONS = dict(enumerate(Transition))


def canvas_of(state: State) -> Size:
    """Return the output's size; for an unlisted resolution, what a frame can hold."""
    resolution = state[keys.RESOLUTION]
    return Size.of(resolution) if resolution else LARGEST


def check_on_canvas(window: Window, state: State) -> None:
    """Refuse a window that leaves the output."""
    window.check_within(canvas_of(state))


class Processor(Unit):
    """An LVP that can be read."""

    read_command: ClassVar[int]

    def __init__(self, line: Line, unit_id: int) -> None:
        """Address one unit."""
        super().__init__(line)
        self.unit_id = unit_id
        self._ledger = Ledger(self._confusable)

    @abstractmethod
    def _request(self, command: int, parameters: bytes, timeout: float) -> Request:
        """Return a command, with the rule for its reply."""

    @abstractmethod
    def _raise_refusal(self, request: Request, reply: bytes) -> None:
        """Raise if a reply is a refusal."""

    @abstractmethod
    def _window_key(self, kind: WindowKind, number: int | None) -> Key[Window] | None:
        """Return the key of a window; `number` is its PIP mode or port, if given."""

    def _confusable(self, one: Page, other: Page) -> bool:
        return True

    @property
    @override
    def label(self) -> str:
        return f"unit {self.unit_id}"

    async def _send(
        self, command: int, parameters: bytes, timeout: float, alone: bool = False
    ) -> bytes:
        request = self._request(command, parameters, timeout)
        if command == self.read_command and self._is_echo_probe(parameters):
            request = replace(request, mirrored=False)
        reply = await self._exchange(request, alone=alone)
        self._raise_refusal(request, reply)
        return reply

    def _is_echo_probe(self, parameters: bytes) -> bool:
        # The first page's reply never equals its request, so a copy is an echo.
        return parameters[:1] == bytes((self.first_pages[0].code,))

    @override
    async def _request_page(self, page: Page, *, alone: bool) -> bytes:
        entry = self._ledger.add(page, self._loop.time())
        try:
            entry.reply = await self._send(
                self.read_command, bytes((page.code, page.argument)), READ_TIME
            )
        finally:
            entry.at = self._loop.time()
        return entry.reply

    @override
    async def _proves(self, page: Page, reply: bytes, sightings: int) -> bool:
        doubling = self.line.stray_at > self._loop.time() - 30
        return self._ledger.proves(page, reply, doubling=doubling)

    @override
    def _note_belief(self, page: Page, reply: bytes) -> None:
        self._ledger.believe(page, reply)

    async def _idle_status(self) -> Values:
        """Wait until the unit is not busy. Return its status, without showing it."""
        deadline = self._loop.time() + BUSY_LIMIT
        while True:
            status = await self._fetch(self.first_pages[-1])
            self._learn({keys.BUSY: status[keys.BUSY]})
            if not status[keys.BUSY]:
                return status
            if self._loop.time() > deadline:
                raise BusyError
            await asyncio.sleep(RETRY_PAUSE)

    async def _order(
        self,
        command: int,
        parameters: bytes = b"",
        expected: Values | None = None,
        timeout: float = QUICK,
    ) -> None:
        """Send a command that is safe to repeat."""
        if self._confirmed.get(keys.BUSY):
            await self._idle_status()
        await self._command(partial(self._send, command, parameters, timeout), expected)

    def _choice[T](
        self, key: Key[T], command: int, table: Mapping[int, T]
    ) -> Setting[T]:
        """Return a setting that is one command with a code as its parameter."""

        async def write(value: T) -> None:
            await self._order(command, bytes((code_of(table, value),)), {key: value})

        return Setting(key, write, options_of(table))

    def _level(self, key: Key[int], command: int, top: int = 100) -> Setting[int]:
        """Return a setting that is one command with a number as its parameter."""

        async def write(value: int) -> None:
            await self._order(command, bytes((value,)), {key: value})

        return Setting(key, write, range(top + 1))

    @override
    async def set_window(
        self,
        kind: WindowKind,
        window: Window,
        *,
        pip_mode: int | None = None,
        port: int | None = None,
    ) -> None:
        is_pip = kind in (WindowKind.PIP_MAIN, WindowKind.PIP_SUB)
        if pip_mode is not None and not is_pip:
            raise InvalidRequestError("field_not_used", field="pip_mode", window=kind)
        if port is not None and is_pip:
            raise InvalidRequestError("field_not_used", field="port", window=kind)
        for selector, number in ((keys.PIP_MODE, pip_mode), (keys.OUTPUT_PORT, port)):
            if number is not None:
                self.check(selector, number, self.state)
        key = self._window_key(kind, pip_mode or port)
        if key is None or not self.writes(key):
            raise not_supported(kind)
        if keys.RESOLUTION not in self._confirmed:
            await self._read_pages(filter(None, [self._page_of(keys.RESOLUTION)]))
        await self.set(key, window)

    def _pip_key(self, kind: WindowKind, mode: int | None) -> Key[Window] | None:
        windows = keys.PIP_MAIN if kind is WindowKind.PIP_MAIN else keys.PIP_SUB
        return windows.get(mode or self.state[keys.PIP_MODE] or 0)

    @override
    async def send_command(self, command: int, parameters: bytes) -> bytes:
        if len(parameters) > PARAMETERS:
            raise InvalidRequestError("too_many_parameters", limit=PARAMETERS)
        async with self._turn():
            page = Page(next(iter(parameters), 0), {}, None)
            try:
                return await self._send(command, parameters, SLOW)
            finally:
                self._ledger.add(page, self._loop.time())  # It may have been a read.
                self._unsettle()
