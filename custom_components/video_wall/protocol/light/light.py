"""The part of a unit through which every brightness passes."""

import asyncio
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol

from .. import keys
from ..requests.request import Call
from ..requests.rules import SCENE_TIME, Rank
from ..state import State
from ..unit import Unit
from ..unit.channel import Channel
from ..unit.client_setting import ClientSetting
from . import levels
from .ceiling import Ceiling
from .input_level import InputLevel
from .levels import Choice, ChosenLevel, Span


class RunningFade(Protocol):
    """What a light has to know of the fade that it is in."""

    call: Call

    @property
    def target(self) -> int:
        """The level that the fade is heading for."""

    def note_sent(self, level: int) -> None:
        """Note a level that the unit was given."""


class Light:
    """Turns what is asked for into levels, and follows what the unit reports."""

    def __init__(self, unit: Unit, channel: Channel) -> None:
        """Take over a unit's brightness, and give it the settings that go with it."""
        self.unit = unit
        self.fade: RunningFade | None = None
        self.tolerance = channel.tracker.profile.level_tolerance
        self._tracker = channel.tracker
        self._queue = channel.tracker.queue
        self._last_level_request = 0
        """The number of the last request that has named a level."""
        unit.kept |= levels.DEFAULTS
        self.chosen = ChosenLevel(unit.kept, unit.keep, self.tolerance)
        self.ceiling = Ceiling(unit, channel)
        self._last_call = unit.requests.call()
        """Of the calls that have queued a level, the one that beats the others."""
        unit.add_settings(
            ClientSetting(keys.BRIGHTNESS, self._set_level, limit=self._under_ceiling),
            ClientSetting(keys.MAX_BRIGHTNESS, self.ceiling.set, levels.CEILINGS),
            ClientSetting(keys.BRIGHTNESS_TRIM, self._set_trim, levels.TRIMS),
            ClientSetting(keys.TARGET_BRIGHTNESS, shows=self._target),
            ClientSetting(keys.FADING, shows=lambda _state: self.is_fading),
        )
        if not unit.writes(keys.POWER):  # Off is standby for those that have one.
            unit.kept[keys.BLACK_OUT] = False
            unit.add_settings(
                ClientSetting(
                    keys.BLACK_OUT, self._set_black_out, (False, True), self._is_black
                )
            )
        if channel.tracker.profile.level_per_input:
            guard = InputLevel(unit, channel, self.ceiling, self._dim_after_switch)
            unit.followers.append(guard.follow)
        unit.followers += self._follow, self.ceiling.follow

    def output(self, choice: Choice | None = None, *, dark: bool = False) -> int:
        """Return the level to send for a choice, by default for the chosen level."""
        return levels.output(
            choice or self.chosen.choice,
            dark=dark,
            ceiling=self.unit.kept[keys.MAX_BRIGHTNESS],
            trim=self.unit.kept[keys.BRIGHTNESS_TRIM],
            top=self.ceiling.top,
        )

    def choice_for(self, share: float, rank: Rank) -> Choice:
        """Return what a share means for this unit. The whole line's is trimmed."""
        if rank is Rank.OWN:
            return Choice(levels.level_of(share, self.ceiling.top))
        trim = self.unit.kept[keys.BRIGHTNESS_TRIM] / 100
        return Choice(levels.level_of(share * trim, self.ceiling.top), share)

    def line_share_of(self, level: int) -> float:
        """Return the share of the whole line that would give this unit a level."""
        share = self.chosen.choice.line_share
        if share is not None and self.choice_for(share, Rank.WHOLE_LINE).level == level:
            return share
        trim: float = self.unit.kept[keys.BRIGHTNESS_TRIM] / 100
        return min(1.0, level / self.ceiling.top / trim)

    @property
    def is_fading(self) -> bool:
        """Whether a fade is running, and no later level is about to end it."""
        newest = self._queue.newest(keys.BRIGHTNESS)
        return bool(self.fade and newest and newest.call is self.fade.call)

    def _target(self, state: State) -> int | None:
        if self.fade is not None and self.is_fading:
            return self.fade.target
        return state[keys.BRIGHTNESS]

    def _is_black(self, state: State) -> bool:
        return self.unit.kept[keys.BLACK_OUT] and not self._target(state)

    def _under_ceiling(self, level: int) -> int:
        return min(level, self.ceiling.limit)

    def set_share(self, call: Call, share: float | None) -> Awaitable[None]:
        """Ask for a share of the scale, or with None for the chosen level."""
        if share is not None:
            return self._set(call, self.choice_for(share, call.rank))
        is_there = self.unit.state[keys.BRIGHTNESS] == self.output()
        if is_there and not self.unit.is_pending(keys.BRIGHTNESS):
            return self._stay_lit(call)
        call.request.gather(SCENE_TIME)
        return self.send(call, self.output())

    async def _stay_lit(self, call: Call) -> None:
        """Read a lit unit first, since its front panel may have chosen a new level."""
        await self.unit.read_all([keys.BRIGHTNESS])
        await self.send(call, self.output(self.chosen.choice_before(call.order)))

    @contextmanager
    def expecting(self, call: Call, level: int | None) -> Iterator[None]:
        """Count a level as chosen while its request has to read before it is sent."""
        if not level:
            yield
            return
        self.chosen.ask(call.order, Choice(level))
        try:
            yield
        finally:
            self.chosen.end(call.order, Choice(level), holds=False)

    def _set_level(self, call: Call, level: int) -> Awaitable[None]:
        return self._set(call, Choice(level))

    def _set(self, call: Call, choice: Choice) -> Awaitable[None]:
        self.note_level_named(call)
        self.chosen.note_call(call.order)
        if not choice.level:
            return self.send(call, 0)
        self.chosen.ask(call.order, choice)
        outcome = self.send(call, self.output(choice))
        outcome.add_done_callback(partial(self._end_choice, call, choice))
        return outcome

    def _end_choice(self, call: Call, choice: Choice, end: asyncio.Future[Any]) -> None:
        holds = not end.cancelled() and end.exception() is None
        self.chosen.end(call.order, choice, holds=holds)

    def note_level_named(self, call: Call) -> None:
        """Note that a call names a level, so that ending a black-out leaves it."""
        self._last_level_request = max(self._last_level_request, call.request.number)

    def send(
        self, call: Call, level: int, *, passing: bool = False
    ) -> asyncio.Future[None]:
        """Queue a level as it is, without changing the chosen level."""
        self._last_call = max(call, self._last_call, key=lambda each: each.order)
        outcome = self.unit.write(call, keys.BRIGHTNESS, level, passing=passing)
        if not passing and not self.tolerance:
            outcome.add_done_callback(partial(self._note_arrival, level))
        return outcome

    def _note_arrival(self, level: int, end: asyncio.Future[None]) -> None:
        """Once a level has arrived, take any other for the front panel's doing."""
        arrived = not end.cancelled() and end.exception() is None
        newest = self._queue.newest(keys.BRIGHTNESS)
        if (
            arrived
            and not newest
            and self._tracker.confirmed.get(keys.BRIGHTNESS) == level
        ):
            self.chosen.sent = Span(level, level)

    def mark_black_out(self, call: Call, black: bool) -> bool:
        """Note a call to start or end a black-out. Return false if it is overtaken."""
        self._queue.claim(keys.BLACK_OUT, call.order)
        if self._queue.is_overtaken(keys.BLACK_OUT, call):
            return False
        if black:
            self._last_level_request = 0  # Whatever level was named, it is void now.
            self.unit.keep({keys.BLACK_OUT: True})
        return True

    def _set_black_out(self, call: Call, black: bool) -> Awaitable[None]:
        if not black:
            self.mark_black_out(call, black)
            return self._end_black_out(call)
        self.chosen.note_call(call.order)
        # The level goes first. While a lit one is wanted, the flag would be cleared.
        outcome = self.send(call, 0)
        self.mark_black_out(call, black)
        return outcome

    async def _end_black_out(self, call: Call) -> None:
        was_black = bool(self.unit.state[keys.BLACK_OUT])
        if not was_black and call.request.gathered.is_set():
            return
        call.request.gather(SCENE_TIME * was_black)
        await call.request.gathered.wait()
        is_due = was_black or self.unit.state[keys.BLACK_OUT]
        if is_due and self.mark_black_out(call, black=False):
            if self._last_level_request < call.request.number:
                await self.send(call, self.output())
            else:  # It was dimmed to nothing on purpose.
                self.unit.keep({keys.BLACK_OUT: False})

    async def _set_trim(self, call: Call, trim: int) -> None:
        """Store a trim. A unit that is lit by the whole line shows its effect."""
        self.unit.keep({keys.BRIGHTNESS_TRIM: trim})
        if (share := self.chosen.choice.line_share) is None:
            return
        self.chosen.store(self.choice_for(share, Rank.WHOLE_LINE))
        if self.unit.state[keys.BRIGHTNESS] and not self.is_fading:
            await self.send(call, self.output())

    def keep_trim(self, trim: int) -> None:
        """Store a trim that only applies from the whole line's next level on."""
        self.chosen.store(Choice(self.chosen.choice.level))
        self.unit.keep({keys.BRIGHTNESS_TRIM: trim})

    def _note_sent(self, level: int) -> None:
        self.chosen.note_sent(level)
        if self.fade is not None:
            self.fade.note_sent(level)
        elif level and self.chosen.choice.level is None:
            # Nothing is chosen yet, so take the assumed level of an earlier run.
            self.chosen.store(Choice(level))

    def _dim_after_switch(self, level: int) -> None:
        """Undo the rise that a change of source has brought, which nobody chose."""
        self.chosen.note_sent(self._tracker.confirmed[keys.BRIGHTNESS])
        if self.unit.is_pending(keys.BRIGHTNESS):
            return
        # Sent for the last call that set a level, so that every later one wins.
        outcome = self.send(self._last_call, level)
        name = f"Dimming {self.unit.label} after a change of source"
        self.unit.requests.log_failure(outcome, name)

    def _follow(self) -> None:
        """Take note of the unit's level, whether it was read or sent."""
        level = self._tracker.confirmed.get(keys.BRIGHTNESS)
        is_read = self.unit.reads(keys.BRIGHTNESS)
        newest = self._queue.newest(keys.BRIGHTNESS)
        job = self._tracker.under_way
        if job and job.key is keys.BRIGHTNESS and not job.action and job is not newest:
            self.chosen.note_sent(job.value)  # It is replaced, but may still arrive.
            newest = job
        if level is None:
            pass
        elif is_read and keys.BRIGHTNESS not in self._tracker.readings.unverified:
            self.chosen.note_reading(level, at_rest=newest is None)
        else:
            self._note_sent(level)
        # A black-out lasts until light is confirmed, so it outlives a failed command.
        if self.unit.kept.get(keys.BLACK_OUT):
            target = self._target(self._tracker.state)
            if (level and target) or (target is None and not is_read):
                self.unit.keep({keys.BLACK_OUT: False})
