"""Carries out the jobs of one unit, one at a time."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
import logging
from typing import Any

from ..errors import (
    MayStillRunError,
    NoReplyError,
    PortError,
    QueueFullError,
    RefusedError,
    StoppedError,
    UnfinishedError,
    UnsupportedError,
    VideoWallError,
)
from ..requests.dispatcher import as_error
from ..requests.job import Job
from ..requests.rules import CLASH_TIME, JobEvent, JobState
from ..state import Key
from .channel import Channel
from .reader import Reader
from .sender import RESENDS, CommandSender

_LOGGER = logging.getLogger(__name__)

QUEUE_LIMIT = 16
"""Actions that may wait for one unit. Of a setting, only the newest value is sent."""


class Writer:
    """Has a task while there is work. That task ends each job, and cleans up."""

    def __init__(self, channel: Channel, reader: Reader, sender: CommandSender) -> None:
        """Write through a sender."""
        self._channel = channel
        self._tracker = channel.tracker
        self._profile = channel.tracker.profile
        self._queue = channel.tracker.queue
        self._lock = channel.lock
        self._reader = reader
        self._sender = sender
        self._working = False

    def submit(self, job: Job) -> asyncio.Future[Any]:
        """Queue a job, so that its value shows. Return its outcome."""
        job.unit = self._channel.log_name
        if error := self._objection_to(job):
            job.note(JobEvent.CALLED_OFF, error)
            return job.outcome
        is_needless = self._is_needless(job)
        self._queue.add(job)
        if is_needless:
            job.note(JobEvent.FITS)
            self._queue.settle(job)
        elif job.state is JobState.CLASHING:
            self._channel.requests.spawn(self._decide_clash(job))
        job.outcome.add_done_callback(partial(self._withdraw_if_cancelled, job))
        self._channel.on_change()
        return job.outcome

    def _objection_to(self, job: Job) -> VideoWallError | None:
        presence = self._tracker.presence
        if self._channel.requests.closed:
            return StoppedError()
        if not (presence.responsive if job.action else presence.available):
            return NoReplyError()
        if job.action and sum(bool(j.action) for j in self._queue.jobs) >= QUEUE_LIMIT:
            return QueueFullError(limit=QUEUE_LIMIT)
        return None

    def _is_needless(self, job: Job) -> bool:
        """Return whether a value is certainly in the unit, and need not be sent."""
        if job.key is None or job.state is not JobState.CLASHING:
            return False
        page = self._profile.page_of.get(job.key)
        is_fresh = job.call.only_changes and page and self._tracker.can_read(page)
        return (
            bool(is_fresh or self._queue.has_written(job))
            and self._tracker.confirmed.get(job.key) == job.value
            and self._queue.newest(job.key) is None
            and not self._queue.is_changed_by_action(job.key)
        )

    async def _decide_clash(self, job: Job) -> None:
        """Give the rest of a scene time to make a value fit.

        A scene asks a player for its source only once its power has been confirmed.
        """
        await job.call.request.gathered.wait()
        if others := self._queue.values_of(job.call.request):
            await asyncio.wait([other.outcome for other in others])
        await asyncio.wait([job.outcome], timeout=CLASH_TIME)
        self._queue.decide_clash(job)
        self._channel.on_change()

    def _withdraw_if_cancelled(self, job: Job, outcome: asyncio.Future[Any]) -> None:
        if outcome.cancelled():
            self._queue.note([job], JobEvent.WITHDRAWN)
            self._channel.on_change()

    def wake(self) -> None:
        """Start work, if there is any."""
        if not self._working and self._has_work():
            self._working = True
            task = self._channel.requests.spawn(self._work(), writes=True)
            task.add_done_callback(self._rest)

    def _rest(self, task: asyncio.Future[None]) -> None:
        self._working = False
        if not task.cancelled():
            self.wake()

    def _has_work(self) -> bool:
        return bool(self._queue.jobs and (self._queue.next() or self._queue.blocked()))

    async def _work(self) -> None:
        while self._has_work():
            for request in {job.call.request for job in self._queue.jobs}:
                await request.gathered.wait()
            async with self._lock.claim():
                self._channel.set_deadline()
                try:
                    await self._take_a_step()
                except Exception as err:  # noqa: BLE001
                    self._call_off(as_error(err))

    async def _take_a_step(self) -> None:
        """Carry out the next job, or do the reading that has to come before it."""
        if (job := self._queue.next()) is None:
            await self._hold(self._queue.blocked())
            return
        if job.action is None:
            await self._sender.until_free()
        # A newer value may have come during the wait.
        if (job := self._queue.next()) is None:
            return
        if job.key is not None and job.state is JobState.HELD:
            job.note(JobEvent.FITS)
            if self._profile.setting[job.key].depends_on:
                # It was checked long ago, against values that may have changed.
                await self._read_conditions([job.key])
        else:
            await self._carry_out(job)

    def _call_off(self, error: VideoWallError) -> None:
        """Fail the jobs that are due, since the unit cannot be made ready for them."""
        jobs = self._queue.jobs
        due = [
            j for j in jobs if j.state is JobState.WAITING or j is self._queue.next()
        ]
        is_responsive = self._tracker.presence.responsive
        self._queue.note(due if is_responsive else jobs, JobEvent.CALLED_OFF, error)

    async def _read_conditions(self, settings: Iterable[Key[Any]]) -> None:
        await self._reader.read_available(self._profile.conditions_of(settings))

    async def _hold(self, jobs: dict[Key[Any], Job]) -> None:
        """Hold the values that a fresh reading shows cannot apply yet."""
        if jobs:
            await self._read_conditions(jobs)
        for job in self._queue.blocked().values():
            if job in jobs.values():
                self._queue.settle(job, JobEvent.BLOCKED)

    async def _carry_out(self, job: Job) -> None:
        job.note(JobEvent.STARTED)
        job.attempts += 1
        self._tracker.under_way = job
        try:
            if job.action is not None:
                result = await job.action()
                if not job.outcome.done():
                    job.outcome.set_result(result)
                self._queue.settle(job)
            elif job.key is not None:
                await self._write(job, job.key)
        except asyncio.CancelledError:
            self._fail(job, StoppedError())
            raise
        except Exception as err:  # noqa: BLE001
            self._fail(job, as_error(err))
        finally:
            self._tracker.under_way = None

    async def _write(self, job: Job, key: Key[Any]) -> None:
        try:
            await self._profile.setting[key].write(self._sender, job.value)
        except (NoReplyError, RefusedError) as err:
            if not await self._has_unit_changed(job, key, err):
                raise
            job.note(JobEvent.POSTPONED)
        except UnfinishedError:
            with suppress(VideoWallError):
                await self._reader.read(self._profile.status)  # Show what is left.
            raise
        else:
            if not job.is_over:
                self._sender.confirm({key: job.value})

    async def _has_unit_changed(
        self, job: Job, key: Key[Any], error: VideoWallError
    ) -> bool:
        """Return whether a change at the front panel explains why a value failed."""
        if (
            not self._profile.pages
            or self._queue.newest(key) is not job
            or not self._tracker.presence.responsive
        ):
            return False
        before = dict(self._tracker.confirmed)
        await self._read_conditions([key])
        is_ready = self._tracker.is_ready(key)
        if (
            self._tracker.confirmed != before or not is_ready
        ) and job.attempts < RESENDS:
            return not job.outcome.cancelled()
        if is_ready and isinstance(error, UnsupportedError):
            lacks = self._profile.setting[key].lacks
            self._tracker.mark_unsupported(lacks(job.value) if lacks else [key])
        return False

    def _fail(self, job: Job, error: VideoWallError) -> None:
        """End the job under way, and see that none of its frames arrives later."""
        is_cut_off = isinstance(error, NoReplyError | PortError | UnfinishedError)
        if is_cut_off and job.sent and not self._channel.revoke():
            error = MayStillRunError()
        if job.sent and job.key is not None:  # Only the reply may have been lost.
            self._tracker.readings.unverified.add(job.key)
        is_unwatched = job.outcome.done() and not job.is_over
        self._queue.fail(job, error)
        if is_unwatched and job.state is JobState.FAILED:
            how = "withdrawn" if job.outcome.cancelled() else "held"
            name = job.key or "action"
            _LOGGER.warning("%s did not take the %s %s: %s", job.unit, how, name, error)
        if not self._tracker.presence.responsive:
            self._queue.call_off(error)
