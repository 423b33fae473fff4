"""One display of an MCS chain."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Any, override

from .. import keys
from ..errors import InvalidRequestError, NoReplyError, VideoWallError
from ..state import Key
from ..unit.controls import Controls
from ..unit.presence import SUSPICION, Event
from ..unit.screen import Screen
from . import frames
from .channel import DisplayChannel, Head
from .display_steps import PROFILE, order
from .id_table import SEARCHES


class Display(Screen):
    """A unit whose ID comes and goes."""

    _channel: DisplayChannel

    def __init__(self, chain: Head, address: str) -> None:
        """Join a chain, with no ID yet."""
        super().__init__(DisplayChannel(chain, PROFILE, address))
        self.address = address
        self._stagger = chain.stagger
        self._chain = chain
        self._power_on: asyncio.Task[VideoWallError | None] | None = None
        """The wait for this display's turn to go on."""

    @property
    def troubled(self) -> bool:
        """Whether a registration might help."""
        return self.unit_id is None or self.misses >= SUSPICION // 2

    @override
    def reads(self, key: Key[Any]) -> bool:
        return key is keys.DISPLAY_ID or super().reads(key)

    @override
    def wants(self, key: Key[Any], value: object) -> bool:
        # Those that go on one by one all want it, before their turns and after.
        in_run = self._stagger.gap and self in self._stagger.run
        if in_run and key is keys.POWER and value:
            return True
        return super().wants(key, value)

    @override
    def is_pending(self, key: Key[Any]) -> bool:
        queued = key is keys.POWER and self._power_on is not None
        return queued or super().is_pending(key)

    @override
    async def _apply[T](self, key: Key[T], value: T) -> None:
        if key is not keys.POWER:
            await super()._apply(key, value)
        elif value and self._stagger.gap and self.available:
            await self._turn_on_in_turn()
        else:
            self._leave_queue()
            await super()._apply(key, value)

    async def _turn_on_in_turn(self) -> None:
        """Wait for the gap. Like a wish, this outlives its caller, until replaced."""
        if self._power_on is None:
            self._power_on = asyncio.create_task(self._wait_and_turn_on())
        await asyncio.wait([task := self._power_on])
        if task.cancelled():
            if not self.available:
                raise NoReplyError
        elif error := task.result():
            raise error

    async def _wait_and_turn_on(self) -> VideoWallError | None:
        """Return an error instead of raising it, since no caller may be left."""
        if self.state[keys.POWER]:
            # A remote may have turned it off. If it is silent, the command will say so.
            with suppress(VideoWallError):
                await self.read_all([keys.POWER])
        if not self.state[keys.POWER]:
            await self._stagger.wait(self)
        self._power_on = None
        try:
            await super()._apply(keys.POWER, True)
        except VideoWallError as err:
            return err
        finally:
            self._stagger.note_answer(self)
        return None

    def _leave_queue(self) -> None:
        self._stagger.run.discard(self)
        if self._power_on is not None:
            self._power_on.cancel()
            self._power_on = None

    @override
    async def stop(self) -> None:
        self._leave_queue()
        await super().stop()

    def assign(self, display_id: int) -> None:
        """Take the ID under which the display has just been heard."""
        self._channel.assign(display_id)

    def unassign(self) -> None:
        """Stop using the ID, also for requests that are already queued."""
        self._channel.unassign()

    def note_registration(self) -> None:
        """Give the display up if the others keep registering without it."""
        if self._chain.ids.note_registration(self.address):
            self._channel.lose(Event.GIVEN_UP)

    @override
    async def set_display_id(self, display_id: int) -> None:
        if display_id not in frames.IDS:
            raise InvalidRequestError(
                "out_of_range", setting=keys.DISPLAY_ID, low=1, high=frames.IDS[-1]
            )
        if self._chain.ids.holder(display_id) not in (None, self.address):
            raise InvalidRequestError("display_id_taken", display_id=display_id)
        await self.run(partial(self._change_id, display_id))

    async def _change_id(self, display_id: int, unit: Controls) -> None:
        for _ in range(SEARCHES):
            if self.unit_id == display_id:
                return
            if await unit.send_once(order(frames.SET_ID, bytes([display_id]))):
                self._chain.assign(self.address, display_id)
            else:
                self.unassign()
                await self._channel.locate()
        if self.unit_id != display_id:
            raise NoReplyError
