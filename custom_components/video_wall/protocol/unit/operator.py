"""Carries out what a model's steps ask for: the `Controls` of a unit."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, override

from ..errors import BusyError, NoReplyError, NotConfirmedError
from ..state import Key, State, Values
from .channel import Channel
from .controls import Command, Controls
from .pages import Page
from .reader import ATTEMPTS, BUSY_LIMIT, RETRY_PAUSE, Reader
from .readings import LATE

RESENDS = 4
"""Tries of a command whose effect can be read back."""


class Operator(Controls):
    """Sends commands so that they arrive, and reads back when a reply is lost."""

    def __init__(
        self, channel: Channel, reader: Reader, on_assumed: Callable[[], None]
    ) -> None:
        """Work through a channel."""
        self._channel = channel
        self._reader = reader
        self._parts = channel.parts
        self._profile = channel.parts.profile
        self._on_assumed = on_assumed
        self.writing: Key[Any] | None = None
        """The setting whose step is running."""

    @property
    @override
    def confirmed(self) -> Values:
        return self._parts.confirmed

    @property
    @override
    def state(self) -> State:
        return self._parts.state

    @override
    async def send(self, command: Command) -> None:
        if self._profile.busy and self.confirmed.get(self._profile.busy):
            await self.idle_status()
        page = self._page_of(command.expects)
        if (
            await self._meet(command)
            and page
            and await self._took_quietly(command, page)
        ):
            return
        for attempt in range(RESENDS if page else ATTEMPTS):
            with suppress(NoReplyError):
                send = partial(self._channel.send, command, alone=attempt > 1)
                await self._reader.outwait(send)
                return
            values = await self._reader.fetch(page or self._profile.status)
            if page and command.expects.items() <= values.items():
                return
        raise NoReplyError

    async def _meet(self, command: Command) -> bool:
        """Wait for the units that have the same to do. Return whether there are any."""
        if (key := self.writing) is None:
            return False
        main = key in command.expects
        return await self._channel.ensemble.meet(self._parts, key, main=main, slack=0.0)

    async def _took_quietly(self, command: Command, page: Page) -> bool:
        """Leave the wire to the next unit at once, and read the result afterwards."""
        if not await self._channel.send_quietly(command):
            return False
        is_status = page is self._profile.status
        read = await (self.idle_status() if is_status else self._reader.fetch(page))
        return command.expects.items() <= read.items()

    @override
    async def send_once(self, command: Command) -> bool:
        await self._meet(command)
        try:
            await self._reader.outwait(partial(self._channel.send, command))
        except NoReplyError:
            return False
        return True

    @override
    async def write[T](self, key: Key[T], value: T) -> None:
        await self._profile.setting[key].write(self, value)

    @override
    async def read(self, page: Page) -> Values:
        return await self._reader.read(page)

    @override
    async def wait_for(self, expected: Values) -> Values:
        page = self._page_of(expected) or self._profile.status
        deadline = self._channel.now() + LATE
        while not expected.items() <= (read := await self._reader.fetch(page)).items():
            if self._channel.now() > deadline:
                raise NotConfirmedError
            await asyncio.sleep(RETRY_PAUSE)
        return read

    @override
    async def idle_status(self) -> Values:
        deadline = self._channel.now() + BUSY_LIMIT
        while True:
            status = await self._reader.fetch(self._profile.status)
            if (busy := self._profile.busy) is None:
                return status
            self._parts.readings.values[busy] = status[busy]
            self._channel.on_change()
            if not status[busy]:
                return status
            if self._channel.now() > deadline:
                raise BusyError
            await asyncio.sleep(RETRY_PAUSE)

    @override
    def confirm(self, values: Values, settle: float = LATE) -> None:
        self._parts.confirm(values, self._channel.now(), settle)
        self._channel.on_change()
        if not values.keys() <= self._profile.page_of.keys():
            self._on_assumed()

    @override
    def forget_assumed(self) -> None:
        self._parts.readings.forget(self._parts.assumed)
        self._channel.on_change()
        self._on_assumed()

    @override
    def unsettle(self) -> None:
        self._parts.unsettle(self._channel.now())

    def _page_of(self, values: Values) -> Page | None:
        return next(map(self._profile.page_of.get, values), None)
