"""One processor or display, as callers see it."""

from collections import Counter
from collections.abc import (
    AsyncIterator,
    Callable,
    Collection,
    Iterable,
    Mapping,
    Sequence,
)
from contextlib import asynccontextmanager
from functools import partial
import logging
from typing import Any, override

from ..device import Device, check_option, not_supported
from ..errors import InvalidRequestError, NoReplyError, QueueFullError
from ..state import Key, State, Values
from ..values import Action
from .calls import Call, new_call
from .channel import Channel
from .controls import Controls
from .ensemble import Ensemble
from .lock import UnitLock
from .operator import Operator
from .pages import Page
from .presence import Event, Status
from .profile import Step
from .reader import ATTEMPTS, Reader
from .stages import Lockstep, Stages
from .writer import Writer

_LOGGER = logging.getLogger(__name__)

QUEUE_LIMIT = 16
"""Actions that may wait for one unit. Settings never pile up: the newest wins."""


class Unit(Device):
    """Shows what is wanted over what is confirmed. Its parts do the work."""

    def __init__(self, channel: Channel) -> None:
        """Put the parts together."""
        super().__init__()
        self.line = channel.line
        self.schedule: dict[Page, float] = {}
        """The pages to poll, and the loop time at which each is due."""
        self.on_assumed: Callable[[], None] = lambda: None
        """Called when `assumed` may have changed."""
        self._channel = channel
        self._parts = channel.parts
        self._profile = channel.parts.profile
        self._lock = UnitLock(self.plan)
        self._reader = Reader(channel, self._lock)
        self._operator = Operator(channel, self._reader, lambda: self.on_assumed())  # noqa: PLW0108
        self._writer = Writer(channel, self._lock, self._reader, self._operator)
        self._queued = 0
        self._logged_missing = False
        self.pages, self.first_pages = self._profile.pages, self._profile.first_pages
        self.actions = {a: partial(self._act, a) for a in self._profile.actions}
        self.state = self._parts.state
        channel.on_change = self.plan

    @property
    def unit_id(self) -> int | None:
        """The ID on the wire. A display has none until it is found."""
        return self._channel.unit_id

    @property
    def label(self) -> str:
        """Names the unit in logs."""
        return self._channel.label

    @override
    def __repr__(self) -> str:
        """Name the unit in errors."""
        return self.label

    @property
    def available(self) -> bool:
        """Whether the unit is there."""
        return self._parts.presence.available

    @property
    def misses(self) -> int:
        """The requests in a row that it has not answered."""
        return self._parts.presence.misses

    @property
    def polling(self) -> bool:
        """If false, each page is read on contact and after commands only."""
        return self._reader.polling

    @polling.setter
    def polling(self, polling: bool) -> None:
        self._reader.polling = polling

    @property
    def idle(self) -> bool:
        """Whether the unit is free for a poll."""
        return self._lock.idle

    @property
    def missing(self) -> bool:
        """Whether the unit was given up, as against not having been read yet."""
        return self._parts.presence.status is Status.MISSING

    @property
    def settled(self) -> bool:
        """Whether every page in the schedule has had its first turn."""
        return self.available and self._parts.schedule.has_tried(self.schedule)

    @property
    def settings(self) -> Sequence[Key[Any]]:
        """Everything that can be written."""
        return tuple(self._profile.setting)

    @property
    def assumed(self) -> Values:
        """The values last sent for settings that cannot be read."""
        return self._parts.assumed

    def assume(self, values: Values) -> None:
        """Take up `assumed` from an earlier run."""
        self._parts.readings.values.update(values)
        self.plan()

    def forget(self, key: Key[Any]) -> None:
        """Make an assumed value unknown."""
        self._parts.readings.forget([key])
        self.plan()
        self.on_assumed()

    @property
    def learnt(self) -> dict[str, Any]:
        """What has been learnt of the firmware, as JSON data."""
        known = self._parts.confirmed
        return {key.name: known[key] for key in self._profile.traits if known.get(key)}

    def recall(self, learnt: Mapping[str, Any]) -> None:
        """Take up `learnt` from an earlier run."""
        traits = self._profile.traits
        self.assume({key: learnt[key.name] for key in traits if key.name in learnt})

    def reconsider(self) -> None:
        """Forget which features the unit has called unsupported."""
        self._parts.readings.lacking = frozenset()
        self.plan()

    @property
    def unread(self) -> frozenset[Key[Any]]:
        """The keys of the pages that the unit would not give when last asked."""
        pages = self._parts.schedule.failures
        return frozenset(key for page in pages for key in page.fields)

    def join(self, ensemble: Ensemble) -> None:
        """Keep in step with the other units of a line."""
        self._channel.ensemble = ensemble
        ensemble.add(self._parts)

    def is_pending(self, key: Key[Any]) -> bool:
        """Return whether any value of a setting is waiting to be written."""
        return key in self._parts.wishes.wanted

    def allowed[T](self, key: Key[T], value: T) -> T:
        """Return the value that the unit would be sent for one that is asked for."""
        return value

    def wants(self, key: Key[Any], value: object) -> bool:
        """Return whether this value is waiting to be written."""
        return self._parts.wishes.wants(key, value)

    @override
    def reads(self, key: Key[Any]) -> bool:
        return key in self._profile.page_of

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key in self._profile.setting

    @override
    def options[T](self, key: Key[T]) -> Sequence[T]:
        options = self._profile.setting[key].options
        return options(self.state) if callable(options) else options

    def check[T](self, key: Key[T], value: T, state: State) -> None:
        """Raise if a value is wrong for this model in the given state."""
        if not self.writes(key) or key in self.state.lacking:
            raise not_supported(key)
        check_option(key, value, self.options(key))
        self._profile.setting[key].check(value, state)

    def check_together(self, key: Key[Any] | None, target: State) -> None:
        """Raise if a setting, or with None any, clashes with the rest of a state."""
        self._profile.check_together(key, target, self._parts.confirmed)

    @override
    async def set[T](self, key: Key[T], value: T, call: Call | None = None) -> None:
        """Set a value, unless it is for a `call` that a later one has overtaken."""
        self.check(key, value, self.state)
        if self._parts.calls.admit(key, call or new_call()):
            await self._apply(key, value)

    async def _apply[T](self, key: Key[T], value: T) -> None:
        if not self.available:
            raise NoReplyError
        await self._writer.wish(key, value)

    async def restore(
        self, values: Values, call: Call | None = None, others: Lockstep | None = None
    ) -> None:
        """Make the unit hold checked values, in the stages that its model needs."""
        stages = Stages(self, self._parts, self._reader, call or new_call(), others)
        try:
            await self._profile.restore(stages, values)
        finally:
            if others:
                others.leave()

    async def put(self, values: Values, call: Call | None = None) -> None:
        """Set together those values that the unit may not hold, as a scene would."""
        await Stages(self, self._parts, self._reader, call or new_call()).put(values)

    @override
    async def send_command(self, command: int, parameters: bytes) -> bytes:
        if len(parameters) > (limit := self._channel.most_parameters):
            raise InvalidRequestError("too_many_parameters", limit=limit)
        async with self._turn() as controls:
            try:
                return await self._channel.send_raw(command, parameters)
            finally:
                controls.unsettle()

    async def _act(self, action: Action) -> None:
        for key in self._profile.changes.get(action, ()):
            self._parts.calls.admit(key, new_call())
        await self.run(self._profile.actions[action])

    async def run(self, step: Step) -> None:
        """Run a model's step, when it is its turn."""
        async with self._turn() as controls:
            await step(controls)

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[Controls]:
        """Wait for an action's turn."""
        if self._queued >= QUEUE_LIMIT:
            raise QueueFullError(limit=QUEUE_LIMIT)
        self._queued += 1
        try:
            async with self._lock.claim():
                if not self.available or self.misses >= ATTEMPTS:
                    raise NoReplyError
                self._channel.set_deadline()
                with self._channel.for_good():
                    yield self._operator
        finally:
            self._queued -= 1

    @override
    def watch(self, keys: Iterable[Key[Any]]) -> Callable[[], None]:
        schedule, watched = self._parts.schedule, Counter(keys)
        schedule.watched += watched
        self.plan()

        def unwatch() -> None:
            schedule.watched -= watched
            self.plan()

        return unwatch

    @override
    async def refresh(self) -> None:
        await self._reader.refresh(tuple(self.schedule))

    async def read_all(self, only: Collection[Key[Any]] | None = None) -> Values:
        """Read every page, or `only` those of some keys. Return all that it holds."""
        needed = self.pages if only is None else [*map(self._profile.page_of.get, only)]
        await self._reader.refresh(p for p in self.pages if p in needed)
        known = self._parts.confirmed.items()
        return {key: v for key, v in known if self.reads(key) or self.writes(key)}

    async def probe(self) -> None:
        """Prove that the unit answers."""
        await self._reader.probe()

    async def poll(self, page: Page) -> None:
        """Read a page in the background."""
        await self._reader.poll(page)

    def plan(self) -> None:
        """Follow a change in the parts: show it, and work out what to do next."""
        missing = self._parts.presence.status is Status.MISSING
        if missing != self._logged_missing:
            self._logged_missing = missing
            news = "does not answer" if missing else "answers again"
            _LOGGER.info("%s: %s %s", self.line.name, self.label, news)
        self.schedule = {} if self.unit_id is None else self._parts.plan()
        self._show(self._parts.state)
        self._writer.wake()
        self.line.on_change()

    def lose(self) -> None:
        """Become unavailable, and forget what may change unseen."""
        self._channel.lose(Event.CUT_OFF)

    def resume(self) -> None:
        """Start afresh on a line that has come up."""
        self._parts.resume(self._channel.now())
        self.plan()

    async def stop(self) -> None:
        """Fail what is waiting, and end the unit's task."""
        self._parts.presence.note(Event.CUT_OFF)
        self._parts.wishes.drop(NoReplyError())
        await self._writer.stop()
