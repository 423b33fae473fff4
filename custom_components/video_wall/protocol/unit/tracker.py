"""Tracks one unit: its presence, confirmed values, poll schedule and queue of jobs.

One event usually touches several of these. A reading, for example, changes values,
sets the next poll and may make the unit available. The methods here keep them in step.
They send nothing, and take the time as an argument.
"""

from collections.abc import Iterable
from typing import Any

from .. import keys
from ..device import not_supported
from ..errors import NoReplyError, RefusedError, UnsupportedError, VideoWallError
from ..requests.job import Job
from ..requests.queue import JobQueue
from ..requests.request import Request
from ..requests.rules import JobEvent
from ..state import Key, State, Values
from .comparison import Comparison, Difference, Gap, Origin
from .pages import Page, met
from .presence import SUSPECT_AFTER, Presence, PresenceEvent, PresenceState
from .profile import Profile
from .readings import LATE_REPLY_TIME, Readings
from .schedule import Schedule

STATUS_ONLY_AFTER = 3
"""Misses after which only the status is polled, to leave the wire to others."""
DOUBT_PAUSE = 1.0
"""Seconds between reads of a page that does not yet show what was sent."""
REFUSAL_PAUSE = 1.0
"""Seconds before a refused page is polled again. A lost one is polled at once."""
QUICK_RETRIES = 3
"""Failed polls after which a page waits its full period."""
PROBE_PERIOD = 3.0
"""Seconds between polls of a unit that is gone."""
SWITCH_TIME = 3.0
"""Seconds after a change of source in which a display may go to that input's levels."""
WITHHELD_PERIOD = 60.0
"""Seconds between polls of a page that the unit will not give, after a backoff."""


class UnitTracker:
    """Everything that is known and wanted of one unit."""

    def __init__(self, profile: Profile) -> None:
        """Start with the model's defaults."""
        self.profile = profile
        self.presence = Presence()
        self.readings = Readings()
        self.schedule = Schedule(profile.pages, profile.first_pages)
        self.withheld: set[Page] = set()
        """The pages that the unit will not give. Their settings are not read back."""
        self.confirmed: Values = self.readings.values
        self.readings.values.update(profile.defaults)
        self.queue = JobQueue(
            self.confirmed,
            is_ready=self.is_ready,
            write_order=profile.write_order,
            check=profile.check_together,
        )
        self.under_way: Job | None = None
        """The job whose commands are being sent."""
        self.comparison = Comparison(profile.page_of, profile.level_tolerance)
        self.differences: list[Difference] = []
        """Those that have not been passed on yet."""
        self.cause: Request | None = None
        """The request behind the change that is about to show."""
        self._last_job: Job | None = None
        self.queue.on_job = self._note_job

    def _note_job(self, job: Job) -> None:
        self.cause = job.call.request
        if job.sent:
            self._last_job = job

    @property
    def request(self) -> Request | None:
        """The request of the job under way."""
        return self.under_way.call.request if self.under_way else None

    def is_ready(self, key: Key[Any]) -> bool:
        """Return whether the unit is in a state in which it takes a setting."""
        setting = self.profile.setting.get(key)
        return setting is None or met(setting.needs, self.confirmed)

    @property
    def state(self) -> State:
        """What is wanted, over what is confirmed."""
        return State(
            self.readings.values | self.queue.values,
            self.presence.available,
            self.readings.lacking,
            self.queue.held,
        )

    @property
    def assumed(self) -> Values:
        """The values last sent for settings that cannot be read."""
        unreadable = self.profile.setting.keys() - self.profile.page_of.keys()
        return {key: v for key, v in self.confirmed.items() if key in unreadable}

    def plan(self) -> dict[Page, float]:
        """Return the pages to poll, and when each is due."""
        struggling = self.presence.misses >= STATUS_ONLY_AFTER
        return self.schedule.plan(
            self.confirmed, self.readings.lacking, status_only=struggling
        )

    def is_routine(self, page: Page) -> bool:
        """Return whether the same reading as before would only set the next poll."""
        return (
            self.presence.state is PresenceState.PRESENT
            and not (self.presence.misses or self.queue.jobs)
            and self.readings.unverified.isdisjoint(page.fields)
            and self.comparison.is_settled(page.fields)
            and self.schedule.was_read(page)
        )

    def can_read(self, page: Page) -> bool:
        """Return whether the unit should answer for a page just now."""
        lacked = self.readings.lacking.issuperset(page.fields)
        return met(page.needs, self.confirmed) and not lacked

    def take_reading(
        self, page: Page, values: Values, now: float, again: float
    ) -> bool:
        """Take a reading, to be polled `again`. Return false if any is doubted."""
        news, doubted_until = self.readings.take_reading(values, now)
        self.schedule.note_read(page, now, again)
        self.withheld.discard(page)
        if doubted_until is not None:
            self.schedule.bring_forward([page], min(doubted_until, now + DOUBT_PAUSE))
        self.schedule.follow(news, now)
        self._compare(page, values, now)
        self.note_status(values, now)
        if self.schedule.first_pages_read:
            self.presence.note(PresenceEvent.FIRST_PAGES_READ)
        return doubted_until is None

    def _compare(self, page: Page, values: Values, now: float) -> None:
        comparison, at_rest = self.comparison, self.under_way is None
        believed = {k: v for k, v in values.items() if self.confirmed.get(k) == v}
        found = comparison.compare(believed, now, at_rest=at_rest)
        own = (key for key in page.fields if self.profile.page_of[key] is page)
        comparison.settle(set(own) - values.keys(), now, at_rest=at_rest)
        if (until := comparison.open_until(page.fields)) > now:
            self.schedule.bring_forward([page], until)
        self._note_differences(found, now)
        if settings := [each for each in found if each.key in self.profile.setting]:
            is_ours = all(each.origin is Origin.OURS for each in settings)
            self.cause = settings[-1].request if is_ours else None
        elif found:  # Such as the menu state, which only follows what else happens.
            self.cause = self._request_at_work(now)

    def _request_at_work(self, now: float) -> Request | None:
        job = self.under_way or self._last_job
        is_recent = job and (job.sent and job.works_until + LATE_REPLY_TIME > now)
        return (
            job.call.request if job and (is_recent or job is self.under_way) else None
        )

    def _note_differences(self, found: list[Difference], now: float) -> None:
        """Pass differences on, and open the gaps that they mean for other values."""
        self.differences += found
        if not self.profile.level_per_input:
            return
        for each in found:
            if each.key is keys.SOURCE and Gap.OUTAGE not in each.gap:
                levels = self.profile.levels_of_an_input
                self.comparison.open_gap(Gap.INPUT, levels, now + SWITCH_TIME)
                self.readings.unverified.update(levels)
                for key in levels:
                    self.readings.expect_changes(key)
        if self.confirmed.get(keys.AWAKE) is False:
            asleep = (p for p in self.profile.pages if not met(p.needs, self.confirmed))
            self.comparison.open_gap(Gap.STANDBY, (k for p in asleep for k in p.fields))

    def may_be_other_input(self, values: Values) -> bool:
        """Return whether an unseen change of input may explain a reading."""
        comparison = self.comparison
        return any(
            values[key] != comparison.known.get(key, values[key])
            and not comparison.gaps.get(key)
            and not comparison.explains(key, values[key])
            for key in self.profile.levels_of_an_input
            if key in values
        )

    def note_outage(self, now: float) -> None:
        """Note a silence in which the unit may have restarted."""
        self.comparison.open_gap(Gap.OUTAGE, self.profile.page_of)
        self.schedule.bring_forward(self.profile.pages, now)

    def note_status(self, values: Values, now: float) -> None:
        """Take from a reading whether the unit is busy."""
        if (busy := self.profile.busy) is not None and busy in values:
            if self.confirmed.get(busy) != values[busy]:
                self.cause = self._request_at_work(now)
            self.readings.values[busy] = values[busy]
            if not values[busy]:
                self.presence.note(PresenceEvent.FINISHED)

    def mark_withheld(self, page: Page, now: float, again: float) -> None:
        """Note that a unit which answers will not give one page.

        What was read of it becomes unknown. What is sent from now on shows as sent.
        """
        if page not in self.withheld:
            self.withheld.add(page)
            self.readings.forget(page.fields.keys() - self.profile.traits)
        self.schedule.note_read(page, now, again)
        self.schedule.failures[page] = QUICK_RETRIES + 1

    def postpone(
        self, page: Page, error: VideoWallError, now: float, period: float, *, up: bool
    ) -> bool:
        """Note a failed poll. Return whether that gives the unit up.

        `up` is whether the line may be working.
        """
        self.schedule.failures[page] += 1
        failures, status = self.schedule.failures[page], self.profile.status
        if self.presence.state is PresenceState.MISSING or not up:
            pause = PROBE_PERIOD
        elif page in self.withheld and self.presence.available:
            pause = max(period, min((failures - QUICK_RETRIES) ** 2, WITHHELD_PERIOD))
        elif failures > QUICK_RETRIES and page not in self.profile.first_pages:
            pause = period
        else:
            pause = 0.0 if isinstance(error, NoReplyError) else REFUSAL_PAUSE
        self.schedule.postpone(page, now + pause)
        lasting = isinstance(error, RefusedError) and not error.transient
        if page is status:
            return lasting and failures >= SUSPECT_AFTER
        is_news = page not in self.withheld or not self.schedule.first_pages_read
        if (
            is_news
            and lasting
            and failures > QUICK_RETRIES
            and page in self.profile.first_pages
        ):
            self.mark_withheld(page, now, now + period)
        if failures == 2:
            # The cause may be standby, so read the status before blaming the page.
            self.schedule.bring_forward([status], now)
        elif (
            failures > 2 and isinstance(error, UnsupportedError) and self.can_read(page)
        ):
            self.mark_unsupported(page.fields)
        return False

    def confirm(self, values: Values, now: float, settle: float) -> None:
        """Take values as held by the unit, and have them read back."""
        self.readings.confirm(values, now + settle)
        job, self.cause = self.under_way, self.request
        passing = job is not None and job.passing
        found = self.comparison.confirm(values, self.request, passing=passing)
        self._note_differences(found, now)
        self.queue.fulfil(values, job)
        if passing:
            return
        pages = (page for page in self.profile.pages if page not in self.withheld)
        self.schedule.bring_forward(
            (p for p in pages if p.fields.keys() & values.keys()), now
        )
        self.schedule.follow(values, now)

    def expect_changes(self, now: float) -> None:
        """Have everything read anew."""
        self.readings.expect_changes()
        self.comparison.note_disturbed(self.profile.page_of, self.request)
        self.schedule.bring_forward(self.profile.pages, now)

    def mark_unsupported(self, features: Iterable[object]) -> None:
        """Note what the unit has called unsupported, and fail the jobs for it."""
        lacking = set(features).difference(self.profile.status.fields)
        for key, others in self.profile.features.items():
            lacking.update(others if key in lacking else ())
        self.readings.lacking |= lacking
        for job in self.queue.jobs:
            if job.key in lacking:
                self.queue.note([job], JobEvent.CALLED_OFF, not_supported(job.key))

    def lose(self, event: PresenceEvent) -> None:
        """Become unavailable, and fail the waiting jobs so that none runs later."""
        self.presence.note(event)
        self.queue.call_off(NoReplyError())
        self.cause = None
        self.comparison.open_gap(Gap.OUTAGE, self.profile.page_of)
        self.schedule.restart(with_first_pages=True)
        self.readings.expect_changes()
        self.readings.forget(self.profile.page_of.keys() - self.profile.traits)

    def resume(self, now: float) -> None:
        """Start afresh on a line that has come up."""
        self.presence.answer()
        self.schedule.bring_forward(self.profile.first_pages, now)
        if not self.profile.first_pages:
            self.presence.note(PresenceEvent.FIRST_PAGES_READ)
