"""One display of an MCS chain."""

import asyncio
from collections.abc import Awaitable
from contextlib import suppress
from functools import partial
from typing import Any, override

from .. import keys
from ..errors import InvalidRequestError, NoReplyError, VideoWallError
from ..light.screen import Screen
from ..requests.job import Job
from ..requests.request import Call
from ..state import Key
from ..unit.client_setting import ClientSetting
from ..unit.controls import Controls
from ..unit.presence import SUSPECT_AFTER, PresenceEvent
from . import frames
from .channel import DisplayChannel, Head
from .display_steps import PROFILE, display_command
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
        self.add_settings(ClientSetting(keys.POWER, self._set_power))

    @property
    def troubled(self) -> bool:
        """Whether a registration might help."""
        return self.unit_id is None or self.misses >= SUSPECT_AFTER // 2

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

    def _set_power(self, call: Call, on: bool) -> Awaitable[None]:
        if on and self._stagger.gap:
            return self._turn_on_in_turn(call, self.reserve(call, keys.POWER))
        self._stagger.run.discard(self)
        return self.write(call, keys.POWER, on)

    async def _turn_on_in_turn(self, call: Call, reservation: Job) -> None:
        """Wait for the gap, unless a later request takes the power over meanwhile."""
        turn = self.requests.spawn(self._wait_for_turn())
        try:
            await asyncio.wait(
                [turn, reservation.outcome], return_when="FIRST_COMPLETED"
            )
            if reservation.is_over:
                await reservation.outcome
                return
        finally:
            turn.cancel()
            self.release(reservation)
        try:
            await self.write(call, keys.POWER, True)
        finally:
            self._stagger.note_answer(self)

    async def _wait_for_turn(self) -> None:
        if self.state[keys.POWER]:
            # A remote may have turned it off. If it is silent, the command will say so.
            with suppress(VideoWallError):
                await self.read_all([keys.POWER])
        if not self.state[keys.POWER]:
            await self._stagger.wait(self)

    def assign(self, display_id: int) -> None:
        """Take the ID under which the display has just been heard."""
        self._channel.assign(display_id)

    def unassign(self) -> None:
        """Stop using the ID, also for requests that are already queued."""
        self._channel.unassign()

    def note_registration(self) -> None:
        """Give the display up if the others keep registering without it."""
        if self._chain.ids.note_registration(self.address):
            self._channel.lose(PresenceEvent.GIVEN_UP)

    @override
    async def set_display_id(self, display_id: int) -> None:
        if display_id not in frames.IDS:
            raise InvalidRequestError(
                "out_of_range", setting=keys.DISPLAY_ID, low=1, high=frames.IDS[-1]
            )
        others = (c for c in self._chain.channels.values() if c is not self._channel)
        is_promised = any(
            job.key is keys.DISPLAY_ID and job.value == display_id
            for other in others
            for job in other.tracker.queue.jobs
        )
        if is_promised or self._chain.ids.holder(display_id) not in (
            None,
            self.address,
        ):
            raise InvalidRequestError("display_id_taken", display_id=display_id)
        step = partial(self._change_id, display_id)
        await self.run(step, key=keys.DISPLAY_ID, value=display_id)

    async def _change_id(self, display_id: int, unit: Controls) -> None:
        command = display_command(frames.SET_ID, bytes([display_id]))
        losses = self._channel.tries(SEARCHES)
        while self.unit_id != display_id:
            if await unit.send_once(command):
                self._chain.assign(self.address, display_id)
                return
            # Only the reply may have been lost. A search shows which ID it has now.
            self.unassign()
            await self._channel.locate()
            if self.unit_id != display_id:
                await losses.retry(NoReplyError())
