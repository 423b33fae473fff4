"""The jobs of one unit. Applies `rules`, and says which job goes next."""

from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import Any

from ..errors import InvalidRequestError, UnfinishedError, VideoWallError
from ..state import Key, State, Values
from .job import Job
from .request import Call, Request
from .rules import JobEvent, JobState, Order, beats, enter, is_refusal


class JobQueue:
    """Holds the jobs that are not over, from the lowest order to the highest."""

    def __init__(
        self,
        confirmed: Values,
        *,
        is_ready: Callable[[Key[Any]], bool],
        write_order: Callable[[Key[Any], Any], tuple[int, ...]],
        check: Callable[[Key[Any], State, Values], None],
    ) -> None:
        """Take a live view of what the unit holds, and three functions of its model.

        `is_ready` says whether a setting can be written now. `write_order` sorts the
        values that wait together. `check` raises if a value does not fit a state.
        """
        self.jobs: list[Job] = []
        self.write_order = write_order
        self.on_job: Callable[[Job], None] = lambda _job: None
        """Called for a job that is about to change what the unit shows."""
        self._confirmed = confirmed
        self._is_ready = is_ready
        self._check = check
        self._committed: dict[Key[Any], Order] = {}
        self._left_out: dict[Key[Any], Order] = {}
        """The settings that a scene has named, and for which no job of it has come."""
        self._written_for: dict[Key[Any], int] = {}
        """The request for which each setting was last written."""

    @property
    def wanted(self) -> dict[Key[Any], Job]:
        """For each setting, the value that is winning."""
        return _winners(self.jobs)

    @property
    def values(self) -> dict[Key[Any], Any]:
        """The values to show over the confirmed ones."""
        return {key: job.value for key, job in self.wanted.items()}

    @property
    def held(self) -> frozenset[Key[Any]]:
        """The settings that are wanted, but cannot be written yet."""
        return frozenset(key for key in self.wanted if not self._is_ready(key))

    def newest(self, key: Key[Any]) -> Job | None:
        """Return the winning value or reservation of a setting."""
        jobs = (job for job in reversed(self.jobs) if job.key is key and not job.action)
        return next((job for job in jobs if job.state is not JobState.CLASHING), None)

    def values_of(self, request: Request) -> list[Job]:
        """Return the values that a request is about to send."""
        return [j for j in self.jobs if j.call.request is request and j.shows]

    def wants(self, key: Key[Any], value: object) -> bool:
        """Return whether a value is the one that a setting is about to be given."""
        job = self.wanted.get(key)
        return job is not None and bool(job.value == value)

    def is_about_to_write(self, key: Key[Any]) -> bool:
        """Return whether a command for a setting is to be expected soon."""
        return self._is_ready(key) and any(
            job.key is key and job.state not in (JobState.CLASHING, JobState.RESERVED)
            for job in self.jobs
        )

    def is_changed_by_action(self, key: Key[Any]) -> bool:
        """Return whether an action that is not over may change a setting."""
        return any(key in (job.key, *job.changes) for job in self.jobs if job.action)

    def is_overtaken(self, key: Key[Any], call: Call) -> bool:
        """Return whether a call that beats this has committed or named a setting."""
        return (
            beats(self._committed.get(key, call.order), call.order)
            or self.is_outranked(key, call)
            or self.is_named_later(key, call)
        )

    def is_outranked(self, key: Key[Any], call: Call) -> bool:
        """Return whether a call's scene names a setting at a rank that beats it."""
        rank = call.request.named.get((self, key), call.rank)
        return beats(call.order._replace(rank=rank), call.order)

    def is_named_later(self, key: Key[Any], call: Call) -> bool:
        """Return whether a scene that beats a call wants a setting left as it showed.

        A call that is queued already goes on, since the scene was shown its value.
        """
        return beats(self._left_out.get(key, call.order), call.order) and not any(
            job.key is key and job.call is call for job in self.jobs
        )

    def name(self, key: Key[Any], call: Call) -> None:
        """Note that a call's scene names a setting, whether or not that needs a job."""
        if not self.is_overtaken(key, call):
            call.request.named[self, key] = call.rank
            self._left_out[key] = call.order

    def has_written(self, job: Job) -> bool:
        """Return whether another call of a job's request has sent its setting."""
        number = job.call.order.number
        return job.key is not None and self._written_for.get(job.key) == number

    def add(self, job: Job) -> None:
        """Take in a job. A value starts as clashing, until it is seen to fit."""
        if job.key and not job.action and self.is_overtaken(job.key, job.call):
            job.note(JobEvent.OVERTAKEN)
            return
        if job.key and self._left_out.get(job.key) == job.order:
            del self._left_out[job.key]
        enter(self.jobs, job)
        self.on_job(job)
        if job.state is JobState.RESERVED:
            self.commit(job)
        for clashing in [j for j in self.jobs if j.state is JobState.CLASHING]:
            if self._clash(clashing) is None:
                clashing.note(JobEvent.FITS)

    def _clash(self, job: Job) -> InvalidRequestError | None:
        """Check a value against the state in which all the values would end."""
        assert job.key is not None
        values = {
            each.key: each.value
            for each in self.jobs
            if each.key and (each.shows or each.state is JobState.CLASHING)
        }
        try:
            self._check(job.key, State({**self._confirmed, **values}), self._confirmed)
        except InvalidRequestError as err:
            return err
        return None

    def decide_clash(self, job: Job) -> None:
        """Refuse a value that still does not fit, now that its scene is complete."""
        if job.state is JobState.CLASHING:
            error = self._clash(job)
            self.note([job], JobEvent.CALLED_OFF if error else JobEvent.FITS, error)

    def note(
        self, jobs: Iterable[Job], event: JobEvent, error: VideoWallError | None = None
    ) -> None:
        """Apply an event to some jobs, and drop those that it ends."""
        for job in tuple(jobs):
            job.note(event, error)
            if job.is_over and event is not JobEvent.OVERTAKEN:
                self.on_job(job)
        self.jobs = [job for job in self.jobs if not job.is_over]

    def claim(self, key: Key[Any], order: Order) -> None:
        """Replace a setting's jobs of a lower order, also those that come later."""
        if beats(order, self._committed.setdefault(key, order)):
            self._committed[key] = order
        lower = (job for job in self.jobs if beats(order, job.call.order))
        self.note(
            (j for j in lower if j.key is key and not j.action), JobEvent.OVERTAKEN
        )

    def commit(self, job: Job) -> None:
        """Let a job replace what it has beaten."""
        for key in job.changes:
            self.claim(key, job.call.order)
        if job.key is not None and not job.action and not job.is_over:
            self.note(self._beaten_by(job), JobEvent.OVERTAKEN)
            self.claim(job.key, job.call.order)

    def _beaten_by(self, job: Job) -> list[Job]:
        """Return the earlier jobs for its setting, but not its call's reservation."""
        return [
            other
            for other in self.jobs[: self.jobs.index(job)]
            if other.key is job.key
            and not other.action
            and not (other.state is JobState.RESERVED and other.call is job.call)
        ]

    def _due(self) -> dict[Key[Any], Job]:
        """Return the winning values among the jobs before the first waiting action."""
        return _winners(takewhile(lambda job: not _is_waiting_action(job), self.jobs))

    def next(self) -> Job | None:
        """Return the job to carry out next, if any can be."""
        ready = [(key, job) for key, job in self._due().items() if self._is_ready(key)]
        if ready:
            return min(
                ready, key=lambda item: self.write_order(item[0], item[1].value)
            )[1]
        return next(filter(_is_waiting_action, self.jobs), None)

    def blocked(self) -> dict[Key[Any], Job]:
        """Return the values that cannot be written yet, and are not held yet."""
        return {
            key: job
            for key, job in self.wanted.items()
            if job.state is JobState.WAITING and not self._is_ready(key)
        }

    def settle(self, job: Job, event: JobEvent = JobEvent.CONFIRMED) -> None:
        """Commit a job that is done, or is to be held."""
        self.commit(job)
        self.note([job], event)

    def fulfil(self, values: Values, under_way: Job | None) -> None:
        """End the jobs for values that the job under way has just given the unit."""
        jobs = [under_way] if under_way else []
        if under_way is None or not under_way.passing:  # That may not have arrived.
            jobs += self._due().values()
        for job in jobs:
            key = job.key
            if key and job.shows and key in values and values[key] == job.value:
                self._written_for[key] = job.call.order.number
                self.settle(job)

    def fail(self, job: Job, error: VideoWallError) -> None:
        """End the job under way with an error, as `rules` says."""
        if job.action or job.key is None:
            self.note([job], JobEvent.ERROR, error)
        elif self.newest(job.key) is job or isinstance(error, UnfinishedError):
            beaten = [] if is_refusal(error) else self._beaten_by(job)
            self.note([job], JobEvent.ERROR, error)
            self.note(beaten, JobEvent.CALLED_OFF, error)
        else:  # It gives way to a later job, and gets another turn if that is refused.
            self.note([job], JobEvent.POSTPONED)
            if self.is_overtaken(job.key, job.call):
                self.note([job], JobEvent.OVERTAKEN)

    def withdraw(self, call: Call) -> None:
        """Take back the jobs of a call that have not started, held ones too."""
        self.note((job for job in self.jobs if job.call is call), JobEvent.WITHDRAWN)

    def call_off(self, error: VideoWallError) -> None:
        """Fail every job that has not started."""
        self.note(self.jobs, JobEvent.CALLED_OFF, error)


def _is_waiting_action(job: Job) -> bool:
    return job.action is not None and job.state is JobState.WAITING


def _winners(jobs: Iterable[Job]) -> dict[Key[Any], Job]:
    return {job.key: job for job in jobs if job.key and job.shows}
