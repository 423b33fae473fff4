"""Sets many values of one unit, in as many stages as its model needs."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import replace
from typing import Any, Protocol, override

from .. import keys
from ..errors import (
    MayStillRunError,
    NoReplyError,
    NotConfirmedError,
    PortError,
    UnfinishedError,
    VideoWallError,
)
from ..requests.clean_up import uninterrupted
from ..requests.request import Call
from ..requests.together import Barrier, Member, outcomes
from ..retry import RETRY_PAUSE, Deadline
from ..state import Key, State, Values
from .channel import Channel
from .controls import Stages
from .reader import Reader

UNANSWERED = (NoReplyError, PortError, MayStillRunError, NotConfirmedError)


class Target(Member, Protocol):
    """What the stages need of their unit."""

    def reads(self, key: Key[Any]) -> bool:
        """Return whether the model reports a value."""

    def allowed[T](self, key: Key[T], value: T) -> T:
        """Return the value that would be sent."""

    def submit[T](self, call: Call, key: Key[T], value: T) -> asyncio.Future[None]:
        """Ask for a value, and return the outcome."""


class StagedWrite(Stages):
    """One unit's part in a restore or a preset. It sends only what differs.

    A model may need a value on the way that is not the one wanted in the end: a text
    source can only be set while text is up. If the write fails or is cancelled, those
    values are put back as they were.
    """

    def __init__(
        self,
        unit: Target,
        channel: Channel,
        reader: Reader,
        call: Call,
        team: Barrier[Any] | None,
    ) -> None:
        """Write for a call. Each stage begins together with those of a `team`."""
        self._unit = unit
        self._channel = channel
        self._tracker = channel.tracker
        self._reader = reader
        self._call = replace(call, only_changes=True)
        self._team = team
        self._wanted: Values = {}
        self._to_put_back: dict[Key[Any], Any] = {}
        self._in_doubt: set[Key[Any]] = set()
        """The settings whose commands got no answer, and may have arrived."""

    async def run(
        self, values: Values, plan: Callable[[Stages, Values], Awaitable[None]]
    ) -> None:
        """Make the unit hold some values, by a model's plan."""
        self._wanted = values
        try:
            await plan(self, values)
        except Exception, asyncio.CancelledError:
            await uninterrupted(self._put_back())
            raise

    async def _put_back(self) -> None:
        """Undo the values on the way, the last one first. Raise for those that stay."""
        self._tracker.queue.withdraw(self._call)
        self._channel.on_change()
        if (job := self._tracker.under_way) and job.call is self._call:
            # That job goes on, and no command may arrive after the caller's error.
            async with self._channel.lock.claim():
                pass
            if isinstance(job.error, UnfinishedError):
                raise job.error
            if job.key and isinstance(job.error, UNANSWERED):
                self._in_doubt.add(job.key)
        errors: dict[Key[Any], VideoWallError] = {}
        for key, value in reversed(self._to_put_back.items()):
            call = replace(self._call, only_changes=key not in self._in_doubt)
            try:
                if key in self._in_doubt and not self._tracker.presence.responsive:
                    raise NoReplyError
                await self._unit.submit(call, key, value)
            except VideoWallError as err:
                errors[key] = err
        self._tracker.queue.withdraw(self._call)
        if errors:
            raise UnfinishedError(left=tuple(errors), cause=next(iter(errors.values())))

    @property
    @override
    def state(self) -> State:
        return self._tracker.state

    @override
    def differs(self, values: Values, *among: Key[Any]) -> bool:
        return any(
            self._unit.allowed(key, values[key]) != self._tracker.confirmed.get(key)
            or not self._unit.reads(key)
            or self._tracker.queue.is_changed_by_action(key)
            for key in among
            if key in values and not self._tracker.queue.is_overtaken(key, self._call)
        )

    @override
    async def put(self, values: Values, only: Iterable[Key[Any]] | None = None) -> None:
        if only is not None:
            values = {key: values[key] for key in only if key in values}
        if self._team and self.differs(values, *values):
            await self._team.meet(self._unit)
        before = self.state
        for key, value in values.items():
            if (
                value not in (self._wanted.get(key), before[key])
                and key in before.values
            ):
                self._to_put_back.setdefault(key, before[key])
        await self._put_on_any_input(values)

    async def _put_on_any_input(self, values: Values) -> None:
        """Send some values, and then those that a change of input has upset.

        A unit may keep its picture levels for each input. So a level that was left
        out as equal is read again, whichever call or stage has made the switch.
        """
        tracker, before = self._tracker, self.state
        source = tracker.confirmed.get(keys.SOURCE)
        is_unread = not tracker.readings.unverified.isdisjoint(
            values.keys() & tracker.profile.levels_of_an_input
        )
        changed = {k for k in values if self._unit.allowed(k, values[k]) != before[k]}
        await self._submit(values)
        if is_unread or tracker.confirmed.get(keys.SOURCE) != source:
            changed.add(keys.SOURCE)
        if pages := tracker.profile.pages_that_follow(changed, values):
            await self._reader.refresh(filter(tracker.can_read, pages))
            readable = {key for page in pages for key in page.fields} - changed
            await self._submit(
                {k: values[k] for k in readable if self.differs(values, k)}
            )

    async def _submit(self, values: Values) -> None:
        submit = self._unit.submit
        done, errors = await outcomes(
            {key: submit(self._call, key, value) for key, value in values.items()}
        )
        self._in_doubt.update(
            key for key, error in errors.items() if isinstance(error, UNANSWERED)
        )
        if errors:
            raise next(iter(errors.values()))
        for key in done:
            if values[key] == self._wanted.get(key):
                self._to_put_back.pop(key, None)

    @override
    async def read_when(self, expected: Values, patience: float) -> None:
        profile = self._tracker.profile
        deadline = Deadline(self._channel.log_name, patience)
        while True:
            await self._reader.refresh([profile.status])
            if expected.items() <= self._tracker.confirmed.items():
                await self._reader.refresh(profile.pages)
                return
            await deadline.retry(NotConfirmedError(), RETRY_PAUSE)
