"""Sends the commands that a model's steps ask for, and sees that they arrive.

A command goes out a second time for one of two reasons, and the debug log says which:

- Its reply was lost, and a read does not show its effect, or it cannot be read back.
- The unit refused it for the moment, as when it is busy. `Reader.wait_out` decides.

One deadline ends both, together with the reads and ID checks that they need.

A command that must not be repeated after a lost reply, such as a take, uses
`send_once`. For a repeated read see `reader.py`, and for the LVP615
`lvp/write_only.py`.
"""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from typing import override

from ..errors import (
    BusyError,
    NoReplyError,
    NotConfirmedError,
    NotDeliveredError,
    RefusedError,
)
from ..retry import RETRY_PAUSE, Deadline
from ..state import Key, State, Values
from .busy_check import BusyCheck
from .channel import Channel, UnaddressableError
from .controls import Command, Controls
from .pages import Page
from .reader import ATTEMPTS, Reader
from .readings import LATE_REPLY_TIME

RESENDS = 4
"""Tries of a command whose effect can be read back."""


class CommandSender(Controls):
    """The `Controls` of a unit. When a reply is lost, it reads before it resends."""

    def __init__(
        self, channel: Channel, reader: Reader, on_assumed: Callable[[], None]
    ) -> None:
        """Work through a channel."""
        self._channel = channel
        self._reader = reader
        self._tracker = channel.tracker
        self._profile = channel.tracker.profile
        self._on_assumed = on_assumed
        self._busy_check = BusyCheck()

    @property
    @override
    def confirmed(self) -> Values:
        return self._tracker.confirmed

    @property
    @override
    def state(self) -> State:
        return self._tracker.state

    @override
    async def send(self, command: Command) -> None:
        with_others = await self._meet(command)
        with self._channel.one_deadline():
            await self._deliver(command, with_others=with_others)

    async def _deliver(self, command: Command, *, with_others: bool) -> None:
        page = self._page_of(command.expects)
        if with_others and page and await self._channel.send_quietly(command):
            # It asked for no reply, so that the next unit's frame can follow at once.
            # A read shows whether it has arrived.
            if (job := self._tracker.under_way) and job.passing:
                return
            self._note_work(command, self._channel.line.allowance)
            if await self._shows(command):
                return
        losses = self._channel.tries(RESENDS if page else ATTEMPTS)
        while not await self._try(command, alone=losses.failures > 1):
            if await self._shows(command):
                self._note_answer(answered=False)
                return
            await losses.retry(
                NotConfirmedError() if self._is_silent else NoReplyError()
            )

    @override
    async def send_once(self, command: Command) -> bool:
        if work_left := self._tracker.presence.work_left(self._channel.now()):
            # Without a busy flag, only time can tell that the unit is listening again.
            await (
                self.idle_status() if self._profile.busy else asyncio.sleep(work_left)
            )
        await self._meet(command)
        with self._channel.one_deadline():
            if await self._try(command):
                return True
        if (silent := self._profile.silent) and self.confirmed.get(silent) is not False:
            await self.idle_status()
            return True
        return False

    async def until_free(self) -> None:
        """Wait while a unit that can say so is busy, since it would refuse."""
        if (busy := self._profile.busy) is None:
            return
        at_work = self._tracker.presence.work_left(self._channel.now())
        worth_asking = self._busy_check.is_worth_asking(self._channel.line.allowance)
        if self.confirmed.get(busy) or (at_work and worth_asking):
            await self.idle_status()
            self._busy_check.note_idle(
                self._channel.now(), self._channel.line.allowance
            )

    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        """Send a command of unknown meaning once, and return its reply."""
        self._note_sending({})
        try:
            return await self._channel.send_raw(code, parameters)
        finally:
            self.expect_changes()

    def _note_sending(self, values: Values) -> None:
        if (job := self._tracker.under_way) is not None:
            job.sent = True
            self._tracker.comparison.note_sent(values, job.call.request)
            self._tracker.comparison.note_disturbed(job.changes, job.call.request)
            self._channel.on_change()

    async def _meet(self, command: Command) -> bool:
        """Wait for the units that have the same to do. Return whether there are any."""
        await self.until_free()
        self._channel.set_deadline(command.time)
        self._note_sending(command.expects)
        job, barrier = self._tracker.under_way, self._channel.barrier
        if barrier is None or job is None or job.key is None:
            return False
        # Commands that only clear the way go before the one that sets the value.
        rank = (
            *self._profile.write_order(job.key, job.value),
            job.key in command.expects,
        )
        return await barrier.meet(self._channel, job.key, rank)

    async def _try(self, command: Command, *, alone: bool = False) -> bool:
        """Send a command until it is taken or ignored. Return whether it was taken."""
        await self.until_free()
        if not self._tracker.presence.available:
            raise NoReplyError
        command = replace(command, awaited=not self._is_silent)
        while True:
            at_work = bool(self._tracker.presence.work_left(self._channel.now()))
            try:
                await self._channel.send(command, alone=alone)
            except RefusedError as err:
                await self._reader.wait_out(err, at_work=at_work)
            except NotDeliveredError, UnaddressableError:
                raise
            except NoReplyError:
                if not command.awaited:
                    self._note_work(command, self._channel.line.allowance)
                return False
            else:
                self._note_work(command)
                self._note_answer(answered=True)
                return True

    async def _shows(self, command: Command) -> bool:
        """Return whether a read shows a command's effect.

        If no page could show it, the status is read instead and the answer is no.
        """
        page = self._page_of(command.expects)
        if page is None or page is self._profile.status:
            read = await self.idle_status(command.expects)
        else:
            read = await self._reader.fetch(page, command.expects)
        return page is not None and command.expects.items() <= read.items()

    def _note_work(self, command: Command, delay: float = 0.0) -> None:
        now = self._channel.now()
        self._tracker.presence.work(until := now + delay + command.time)
        if (job := self._tracker.under_way) is not None:
            job.works_until = until
        self._busy_check.note_command(command.code, command.time, now)

    @property
    def _is_silent(self) -> bool:
        return bool(self._profile.silent and self.confirmed.get(self._profile.silent))

    def _note_answer(self, *, answered: bool) -> None:
        """Learn whether this firmware answers commands. One answer proves it does."""
        if (silent := self._profile.silent) and (
            answered or silent not in self.confirmed
        ):
            self.learn(silent, not answered)

    @override
    async def write[T](self, key: Key[T], value: T) -> None:
        await self._profile.setting[key].write(self, value)

    @override
    async def read(self, page: Page) -> Values:
        return await self._reader.read(page)

    @override
    async def wait_for(self, expected: Values) -> Values:
        page = self._page_of(expected) or self._profile.status
        deadline = Deadline(self._channel.log_name, LATE_REPLY_TIME)
        while True:
            read = await self._reader.fetch(page, expected)
            if expected.items() <= read.items():
                return read
            await deadline.retry(NotConfirmedError(), RETRY_PAUSE)

    @override
    async def idle_status(self, expected: Values | None = None) -> Values:
        while True:
            status = await self._reader.fetch(self._profile.status, expected)
            self._tracker.note_status(status, self._channel.now())
            self._channel.on_change()
            if not (self._profile.busy and status[self._profile.busy]):
                return status
            await self._channel.deadline.retry(BusyError(), RETRY_PAUSE)

    @override
    def confirm(self, values: Values, settle: float = LATE_REPLY_TIME) -> None:
        self._tracker.confirm(values, self._channel.now(), settle)
        self._channel.on_change()
        if not values.keys() <= self._profile.page_of.keys():
            self._on_assumed()

    @override
    def learn(self, trait: Key[bool], holds: bool = True) -> None:
        self._tracker.readings.values[trait] = holds
        self._channel.on_change()

    @override
    def forget_assumed(self) -> None:
        self._tracker.readings.forget(self._tracker.assumed)
        self._channel.on_change()
        self._on_assumed()

    @override
    def expect_changes(self) -> None:
        self._tracker.expect_changes(self._channel.now())

    def _page_of(self, values: Values) -> Page | None:
        page = next(map(self._profile.page_of.get, values), None)
        return None if page in self._tracker.withheld else page
