"""Works through a unit's wishes, one setting at a time."""

import asyncio
from contextlib import suppress
import logging
from typing import Any

from ..errors import (
    NoReplyError,
    RefusedError,
    UnfinishedError,
    UnsupportedError,
    VideoWallError,
)
from ..state import Key
from .channel import Channel
from .lock import UnitLock
from .operator import RESENDS, Operator
from .pages import met
from .reader import ATTEMPTS, Reader
from .wishes import Wish

_LOGGER = logging.getLogger(__name__)

SCENE_GRACE = 0.25
"""Seconds that a clashing value waits for the rest of its scene."""


class Writer:
    """The writing half of a unit's async layer. It has a task while there is work."""

    def __init__(
        self, channel: Channel, lock: UnitLock, reader: Reader, operator: Operator
    ) -> None:
        """Write through an operator."""
        self._channel = channel
        self._parts = channel.parts
        self._profile = channel.parts.profile
        self._wishes = channel.parts.wishes
        self._lock = lock
        self._reader = reader
        self._operator = operator
        self._stirred = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    async def wish[T](self, key: Key[T], value: T, *, passing: bool = False) -> None:
        """Wait until a value is confirmed, replaced or held."""
        outcome: asyncio.Future[VideoWallError | None] = asyncio.Future()
        self._wishes.propose(wish := Wish(key, value, outcome.set_result, passing))
        self._wishes.admit(self._parts.confirmed, self._profile.check_together)
        self._stirred.set()
        self._channel.on_change()
        with self._channel.for_good(lambda: wish.attempts):
            if error := await asyncio.shield(outcome):
                raise error

    def wake(self) -> None:
        """Start work, if there is any."""
        if self._task is None and self._has_work():
            self._task = asyncio.create_task(self._work())

    async def stop(self) -> None:
        """End the task, and fail the wish that it was working on."""
        if (wish := self._wishes.under_way) is not None:
            wish.release(NoReplyError())
        if (task := self._task) is not None:
            task.cancel()
            await asyncio.wait([task])

    def _is_due(self) -> bool:
        return bool(self._wishes.awaited or self._wishes.next(self._parts.confirmed))

    def _has_work(self) -> bool:
        return bool(self._wishes.proposed) or self._is_due()

    async def _work(self) -> None:
        try:
            await asyncio.sleep(0)  # Let the other calls of a scene arrive.
            while self._has_work():
                if self._is_due():
                    async with self._lock.claim():
                        self._channel.set_deadline()
                        await self._step()
                else:
                    await self._outwait_clash()
        finally:
            self._task = None

    async def _outwait_clash(self) -> None:
        self._stirred.clear()
        try:
            async with asyncio.timeout(SCENE_GRACE):
                await self._stirred.wait()
        except TimeoutError:
            self._wishes.admit(
                self._parts.confirmed, self._profile.check_together, last_chance=True
            )
            self._channel.on_change()

    async def _step(self) -> None:
        wishes = self._wishes.awaited
        try:
            # Before a value is picked, since a newer one may come meanwhile.
            await self._operator.until_free()
            if key := self._wishes.next(self._parts.confirmed):
                wishes = {key: self._wishes.wanted[key]}
                if wishes[key].held_over and self._profile.setting[key].depends_on:
                    # It was checked long ago, against values that may have changed.
                    wishes[key].held_over = False
                    await self._reader.read_available(self._profile.gates([key]))
                else:
                    await self._write(wishes[key])
            else:
                await self._hold(wishes := self._wishes.awaited)
        except VideoWallError as err:
            for wish in tuple((wishes or self._wishes.wanted).values()):
                self._fail(wish, err)
            if self._parts.presence.misses >= ATTEMPTS:
                self._wishes.drop(err)

    def _fail(self, wish: Wish, error: VideoWallError) -> None:
        key, awaited = wish.key, wish.release(error)
        if self._wishes.is_newest(wish):
            del self._wishes.wanted[key]
            if not awaited:
                name, label = self._channel.line.name, self._channel.label
                _LOGGER.warning(
                    "%s: %s did not take the held %s: %s", name, label, key, error
                )

    async def _hold(self, wishes: dict[Key[Any], Wish]) -> None:
        """Release the callers of values that a fresh look shows cannot apply yet."""
        await self._reader.read_available(self._profile.gates(wishes))
        for key in self._wishes.held(self._parts.confirmed) & wishes.keys():
            wishes[key].held_over = True
            wishes[key].release()

    async def _write(self, wish: Wish) -> None:
        key = wish.key
        wish.attempts += 1
        self._wishes.under_way = wish
        try:
            await self._profile.setting[key].write(self._operator, wish.value)
        except (NoReplyError, RefusedError) as err:
            if not await self._is_worth_another_try(wish, err):
                raise
        except UnfinishedError:
            with suppress(VideoWallError):
                await self._reader.read(self._profile.status)
            raise
        else:
            current = self._wishes.is_newest(wish)
            if current or self._parts.confirmed.get(key) != wish.value:
                self._operator.confirm({key: wish.value})
            wish.release()
        finally:
            self._wishes.under_way = None

    async def _is_worth_another_try(self, wish: Wish, error: VideoWallError) -> bool:
        """Look whether somebody at the front panel has changed what a command needs."""
        key = wish.key
        setting, confirmed = self._profile.setting[key], self._parts.confirmed
        if not self._profile.pages or not self._wishes.is_newest(wish):
            return False
        before = dict(confirmed)
        await self._reader.read_available(self._profile.gates([key]))
        ready = met(setting.needs, confirmed)
        if (confirmed != before or not ready) and wish.attempts < RESENDS:
            return self._wishes.is_newest(wish) or wish.caller is None
        if ready and isinstance(error, UnsupportedError):
            self._parts.lack(setting.lacks(wish.value) if setting.lacks else [key])
        return False
