"""One processor or display, as callers see it."""

import asyncio
from collections import Counter
from collections.abc import (
    Awaitable,
    Callable,
    Collection,
    Iterable,
    Iterator,
    Mapping,
    Sequence,
)
from contextlib import contextmanager
from functools import partial
from math import inf
from typing import Any, override

from ..device import Device, check_option, not_supported
from ..errors import InvalidRequestError, StoppedError
from ..requests.dispatcher import Dispatcher
from ..requests.job import Job
from ..requests.request import Call, Request
from ..requests.rules import JobEvent, JobState
from ..requests.together import Barrier
from ..state import Key, State, Values
from ..values import Action
from .channel import Channel, FramePair
from .client_setting import ClientSetting
from .comparison import Difference
from .controls import Controls
from .log import PresenceLog
from .pages import Page, Tier
from .presence import PresenceEvent, PresenceState
from .reader import Reader
from .schedule import SLOW_ROUND_DELAY
from .sender import CommandSender
from .stages import StagedWrite
from .writer import Writer


class Unit(Device):
    """One processor or display.

    Its state is the last confirmed reading, with pending changes laid over it so that
    a command shows at once. `set`, `perform` and `restore` each make a request and
    watch it. `submit` and its like queue a job for a request that exists already.
    """

    def __init__(self, channel: Channel) -> None:
        """Build the reader, sender and writer around a channel."""
        super().__init__()
        self.line = channel.line
        self.schedule: dict[Page, float] = {}
        """The pages to poll, and the loop time at which each is due."""
        self.poll_at = inf
        """The earliest of those times."""
        self.on_assumed: Callable[[], None] = lambda: None
        """Called when `assumed` may have changed."""
        self.followers: list[Callable[[], None]] = []
        """Called after any change in the tracker, before it shows."""
        self.on_difference: list[Callable[[Difference], None]] = []
        """Given each new value that the unit holds, before the followers are called."""
        self.enforced: list[Callable[[], Iterable[Key[Any]]]] = []
        """Each returns settings that would be changed back, if found after a gap."""
        self._channel = channel
        self._tracker = channel.tracker
        self._profile = channel.tracker.profile
        self._queue = channel.tracker.queue
        self._reader = Reader(channel)
        self._sender = CommandSender(channel, self._reader, lambda: self.on_assumed())  # noqa: PLW0108
        self._writer = Writer(channel, self._reader, self._sender)
        self._client_settings: dict[Key[Any], ClientSetting[Any]] = {}
        self._poll_delay = 0.0
        self._presence_log = PresenceLog(channel)
        self.pages, self.first_pages = self._profile.pages, self._profile.first_pages
        self.actions = {a: partial(self._act, a) for a in self._profile.actions}
        self.state = self._tracker.state
        channel.on_change = self.plan

    @property
    def requests(self) -> Dispatcher:
        """The owner of the requests on this unit's line."""
        return self._channel.requests

    def add_settings(self, *rows: ClientSetting[Any]) -> None:
        """Have the client handle some values."""
        self._client_settings |= {row.key: row for row in rows}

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
        return self._tracker.presence.available

    @property
    def misses(self) -> int:
        """The frames in a row that it has not answered."""
        return self._tracker.presence.misses

    @property
    def heard_at(self) -> float:
        """The loop time of its last reply."""
        return self._channel.heard_at

    @property
    def polling(self) -> bool:
        """If false, each page is read on contact and after commands only."""
        return self._reader.polling

    @polling.setter
    def polling(self, polling: bool) -> None:
        self._reader.polling = polling
        self._tracker.schedule.slow_round_delay = SLOW_ROUND_DELAY * polling

    @property
    def idle(self) -> bool:
        """Whether the unit is free for a poll."""
        return self._channel.lock.idle and not (self._queue.jobs and self._queue.next())

    @property
    def missing(self) -> bool:
        """Whether the unit was given up, as against not having been read yet."""
        return self._tracker.presence.state is PresenceState.MISSING

    @property
    def settled(self) -> bool:
        """Whether every watched page has been polled at least once."""
        return self.available and self._tracker.schedule.has_tried(self._watched_pages)

    @property
    def _watched_pages(self) -> list[Page]:
        return [p for p in self.schedule if not self._tracker.schedule.is_rare(p)]

    @property
    def settings(self) -> Sequence[Key[Any]]:
        """Everything that can be written."""
        return tuple(self._profile.setting)

    @property
    def assumed(self) -> Values:
        """The values last sent for settings that cannot be read."""
        return self._tracker.assumed

    def assume(self, values: Values) -> None:
        """Load the `assumed` values that an earlier run has stored."""
        self._tracker.readings.values.update(values)
        self.plan()

    def forget(self, key: Key[Any]) -> None:
        """Make an assumed value unknown."""
        self._tracker.readings.forget([key])
        self.plan()
        self.on_assumed()

    @property
    def learnt(self) -> dict[str, Any]:
        """What has been learnt of the firmware, as JSON data."""
        known = self._tracker.confirmed
        return {key.name: known[key] for key in self._profile.traits if known.get(key)}

    def load_learnt(self, learnt: Mapping[str, Any]) -> None:
        """Load the `learnt` data that an earlier run has stored."""
        traits = self._profile.traits
        self.assume({key: learnt[key.name] for key in traits if key.name in learnt})

    def recall(self, learnt: Mapping[str, Any]) -> None:
        """Do as `load_learnt` does. This is its released name."""
        self.load_learnt(learnt)

    def reconsider(self) -> None:
        """Forget which features the unit has called unsupported."""
        self._tracker.readings.lacking = frozenset()
        self.plan()

    @property
    def unread(self) -> frozenset[Key[Any]]:
        """The keys of the pages that the unit would not give when last asked."""
        pages = self._tracker.schedule.failures
        return frozenset(key for page in pages for key in page.fields)

    def join(
        self, ensemble: Dispatcher, barrier: Barrier[Channel] | None = None
    ) -> None:
        """Share a line's requests, and keep in step with others at a barrier."""
        self._channel.requests, self._channel.barrier = ensemble, barrier
        if barrier is not None:
            barrier.members.append(self._channel)

    def is_pending(self, key: Key[Any]) -> bool:
        """Return whether a request has yet to finish with a setting."""
        return self._queue.newest(key) is not None

    def outcome_of(self, key: Key[Any]) -> asyncio.Future[Any] | None:
        """Return the outcome of a setting's pending job, if it has one."""
        return job.outcome if (job := self._queue.newest(key)) else None

    def wants(self, key: Key[Any], value: object) -> bool:
        """Return whether this value is waiting to be written."""
        return self._queue.wants(key, value)

    def allowed[T](self, key: Key[T], value: T) -> T:
        """Return the value that the unit would be sent for one that is asked for."""
        row: ClientSetting[T] | None = self._client_settings.get(key)
        return row.limit(value) if row else value

    def _made_of(self, key: Key[Any]) -> Sequence[Key[Any]]:
        """Return the settings that a value comes from: as a rule, just itself."""
        row = self._client_settings.get(key)
        return [k for k in row.made_of if self.writes(k)] or [key] if row else [key]

    @override
    def reads(self, key: Key[Any]) -> bool:
        return all(part in self._profile.page_of for part in self._made_of(key))

    @override
    def writes(self, key: Key[Any]) -> bool:
        row = self._client_settings.get(key)
        return key in self._profile.setting or bool(row and row.set)

    @override
    def options[T](self, key: Key[T]) -> Sequence[T]:
        if key not in self._profile.setting:
            return self._client_settings[key].options
        options = self._profile.setting[key].options
        return options(self.state) if callable(options) else options

    def check[T](self, key: Key[T], value: T, state: State) -> None:
        """Raise if a value is wrong for this model in the given state."""
        if not self.writes(key) or key in self.state.lacking:
            raise not_supported(key)
        check_option(key, value, self.options(key))
        if key in self._profile.setting:
            self._profile.setting[key].check(value, state)

    def check_together(self, key: Key[Any] | None, target: State) -> None:
        """Raise if a setting, or with None any, clashes with the rest of a state."""
        self._profile.check_together(key, target, self._tracker.confirmed)

    @override
    async def set[T](self, key: Key[T], value: T, call: Call | None = None) -> None:
        call = call or self.requests.call()
        await self.requests.run(call, self.submit(call, key, value))

    def submit[T](self, call: Call, key: Key[T], value: T) -> asyncio.Future[None]:
        """Check a value and ask for it. Return the outcome, which may be a refusal."""
        try:
            # A stored level can be above a scale that has yet to be learnt again.
            checked = self.allowed(key, value) if call.only_changes else value
            self.check(key, checked, self.state)
        except InvalidRequestError as err:
            refused = Job(call, key, value, unit=self._channel.log_name)
            refused.note(JobEvent.CALLED_OFF, err)
            return refused.outcome
        if (row := self._client_settings.get(key)) and row.set:
            return self.requests.spawn(row.set(call, value))
        return self.write(call, key, value)

    def write[T](
        self, call: Call, key: Key[T], value: T, *, passing: bool = False
    ) -> asyncio.Future[None]:
        """Queue a checked value of the model's table, past any client setting."""
        job = Job(call, key, value, passing=passing, state=JobState.CLASHING)
        return self._writer.submit(job)

    def reserve(self, call: Call, key: Key[Any]) -> Job:
        """Reserve a setting for a call, until `release` or a later call ends that."""
        self._writer.submit(job := Job(call, key, state=JobState.RESERVED))
        return job

    def release(self, reservation: Job) -> None:
        """End a reservation that has served its purpose."""
        self._queue.settle(reservation)
        self.plan()

    def claim(self, call: Call, keys: Iterable[Key[Any]]) -> None:
        """Have a call replace all that it beats for some settings, without a job."""
        for key in keys:
            self._queue.claim(key, call.order)
        self.plan()

    def note_named(self, call: Call, key: Key[Any]) -> None:
        """Have a call beat the others of its request, even if it never comes."""
        self._queue.name(key, call)

    def withdraw(self, call: Call) -> None:
        """Take back what a call has asked for, as far as it has not started."""
        self._queue.withdraw(call)
        self.plan()

    def submit_step[T](
        self, call: Call, step: Callable[[Controls], Awaitable[T]], **details: Any
    ) -> asyncio.Future[T]:
        """Queue an action. `details` are further fields of its `Job`."""
        job = Job(call, action=partial(step, self._sender), **details)
        return self._writer.submit(job)

    async def run[T](
        self, step: Callable[[Controls], Awaitable[T]], **details: Any
    ) -> T:
        """Run a step as a request of its own, when it is its turn."""
        call = self.requests.call()
        return await self.requests.run(call, self.submit_step(call, step, **details))

    async def _act(self, action: Action) -> None:
        row = self._profile.actions[action]
        if self.available:
            row.check(self.state)  # At once, and not only when it is the action's turn.
        await self.run(row.run, name=action, changes=row.changes)

    @override
    async def send_command(self, command: int, parameters: bytes) -> bytes:
        if len(parameters) > (limit := self._channel.most_parameters):
            raise InvalidRequestError("too_many_parameters", limit=limit)
        return await self.run(lambda _: self._sender.send_raw(command, parameters))

    async def restore(
        self,
        values: Values,
        call: Call | None = None,
        others: Barrier[Any] | None = None,
    ) -> None:
        """Make the unit hold checked values, in the stages that its model needs.

        Without a `call` this is a request of its own. With one, it is part of that
        call's work, and each stage begins together with those of the `others`.
        """
        own = call or self.requests.call()
        self.claim(own, values)
        work = self._stages(own, others).run(values, self._profile.restore)
        await (work if call else self.requests.run(own, work, interruptible=True))

    async def put(
        self,
        values: Values,
        call: Call | None = None,
        others: Barrier[Any] | None = None,
    ) -> None:
        """Do as `restore` does in one stage: what cannot apply yet is held."""
        own = call or self.requests.call()
        work = self._stages(own, others).run(values, lambda unit, v: unit.put(v))
        await (work if call else self.requests.run(own, work, interruptible=True))

    def _stages(self, call: Call, others: Barrier[Any] | None) -> StagedWrite:
        return StagedWrite(self, self._channel, self._reader, call, others)

    async def until_free(self) -> None:
        """Wait for the job under way, and while the unit says that it is busy."""
        async with self._channel.lock.claim():
            self._channel.set_deadline()
            await self._sender.until_free()

    async def read_back[T](
        self, key: Key[T], is_expected: Callable[[T], bool]
    ) -> T | None:
        """Read a value just after a command, and show it only if it is not expected.

        A poll cannot do this, since it would take any other value for a late reply.
        """
        page = self._profile.page_of.get(key)
        async with self._channel.lock.claim():
            self._channel.set_deadline()
            await self._sender.until_free()  # Then the next command need not wait.
            if page is None or not self._tracker.can_read(page):
                return None
            value: T | None = (values := await self._reader.fetch(page)).get(key)
            if value is not None and not is_expected(value):
                self._tracker.readings.expect_changes(key)
                self._reader.take_reading(page, values)
            return value

    def delay_polls(self, seconds: float) -> None:
        """Have each poll come this much later than it is due, and no slow round."""
        self._poll_delay = seconds
        self.plan()

    @override
    def watch(
        self, keys: Iterable[Key[Any]], *, rarely: bool = False
    ) -> Callable[[], None]:
        """Have some values polled. If `rarely`, they only get a slow round."""
        schedule = self._tracker.schedule
        counts = schedule.watched_rarely if rarely else schedule.watched
        watched = Counter(part for key in keys for part in self._made_of(key))
        were_rare = [page for page in self.pages if schedule.is_rare(page)]
        counts += watched
        newly = (page for page in were_rare if not schedule.is_rare(page))
        schedule.bring_forward(newly, self._channel.now())
        self.plan()

        def unwatch() -> None:
            nonlocal counts
            counts -= watched
            self.plan()

        return unwatch

    @override
    async def refresh(self) -> None:
        await self._reader.refresh(self._watched_pages)

    async def read_all(self, only: Collection[Key[Any]] | None = None) -> Values:
        """Read every page, or `only` those of some keys. Return all that it holds."""
        needed = self.pages if only is None else [*map(self._profile.page_of.get, only)]
        await self._reader.refresh(p for p in self.pages if p in needed)
        known = self._tracker.confirmed.items()
        return {k: v for k, v in known if self.reads(k) or k in self._profile.setting}

    async def read_reply(self, code: int, argument: int = 0) -> bytes:
        """Return the reply for any page, once it is proved to be that page's own."""
        return await self._reader.read_reply(code, argument)

    @contextmanager
    def recording(self, log: list[FramePair]) -> Iterator[None]:
        """Add each of the unit's requests to a log meanwhile, with its reply."""
        self._channel.recording = log
        try:
            yield
        finally:
            self._channel.recording = None

    async def probe(self) -> None:
        """Prove that the unit answers."""
        await self._reader.probe()

    def tier_of(self, page: Page) -> Tier:
        """Return how often a page is polled."""
        return self._tracker.schedule.tier_of(page)

    async def poll(self, page: Page) -> None:
        """Read a page in the background. Most polls bring no news, and cost little."""
        if await self._reader.poll(page) or page not in self.schedule:
            self.plan()
            return
        self.schedule[page] = self._tracker.schedule.due_at(page) + self._poll_delay
        self.poll_at = min(self.schedule.values())

    def plan(self) -> None:
        """Show a change in the tracker, and wake the writer and the poller."""
        self._presence_log.update()
        self.schedule = {} if self.unit_id is None else self._tracker.plan()
        if delay := self._poll_delay:
            self.schedule = {p: self.schedule[p] + delay for p in self._watched_pages}
        self.poll_at = min(self.schedule.values(), default=inf)
        cause = self._tracker.cause
        while self._tracker.differences:
            difference = self._tracker.differences.pop(0)
            for listener in self.on_difference:
                listener(difference)
        for follower in self.followers:
            follower()
        self._publish(cause)
        self._tracker.cause = None
        self._writer.wake()
        self.line.on_change()

    @override
    def _publish(self, cause: Request | None = None) -> None:
        state = self._tracker.state.merged(self.kept)
        rows = self._client_settings.values()
        shown = state.merged({r.key: r.shows(state) for r in rows if r.shows})
        self._show(shown, cause or self._tracker.cause)

    def lose(self) -> None:
        """Become unavailable, and forget what may change unseen."""
        self._channel.lose(PresenceEvent.CUT_OFF)

    def note_outage(self) -> None:
        """Note that the unit may have restarted unseen, like the rest of its line."""
        self._tracker.note_outage(self._channel.now())
        self.plan()

    def resume(self) -> None:
        """Start afresh on a line that has come up."""
        self._tracker.resume(self._channel.now())
        self.plan()

    async def stop(self) -> None:
        """Become unavailable for good. The jobs that have not started fail."""
        self.call_off()
        self._tracker.presence.note(PresenceEvent.CUT_OFF)

    def call_off(self) -> None:
        """Fail the jobs that have not started, since the line is closing."""
        self._queue.call_off(StoppedError())
