"""The part of a unit that turns every call for a brightness into a level."""

import asyncio
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol

from .. import keys
from ..requests.request import Call
from ..requests.rules import SCENE_TIME, Order, Rank
from ..state import State
from ..unit import Unit
from ..unit.client_setting import ClientSetting
from ..unit.comparison import Difference, Origin
from ..unit.tracker import UnitTracker
from . import levels
from .asks import Ask, Asks, Kind
from .levels import Choice
from .limits import Limits

TRIMMED = (Rank.WHOLE_LINE, Rank.GROUP)


class RunningFade(Protocol):
    """What a light has to know of the fade that it is in."""

    call: Call

    @property
    def target(self) -> int:
        """The level that the fade is heading for."""

    def give_way(self) -> None:
        """End, since a level has been set at the front panel."""


class Light:
    """Takes over a unit's brightness, and gives it the settings that go with it."""

    def __init__(self, unit: Unit, tracker: UnitTracker) -> None:
        """Attach to a unit."""
        self.unit = unit
        self.fade: RunningFade | None = None
        self.tolerance = tracker.profile.level_tolerance
        self.comparison = tracker.comparison
        self._tracker = tracker
        unit.kept |= levels.DEFAULTS
        self.asks = Asks(unit.kept, unit.keep)
        self.limits = Limits(unit, tracker, self.asks)
        unit.add_settings(
            ClientSetting(keys.BRIGHTNESS, self._set_level, limit=self._under_ceiling),
            ClientSetting(
                keys.MAX_BRIGHTNESS, self.limits.set_ceiling, levels.CEILINGS
            ),
            ClientSetting(keys.BRIGHTNESS_TRIM, self._set_trim, levels.TRIMS),
            ClientSetting(
                keys.BLACK_OUT, self._set_black, (False, True), self._is_black
            ),
            ClientSetting(keys.TARGET_BRIGHTNESS, shows=self._target),
            ClientSetting(keys.DARK, shows=self._is_dark),
            ClientSetting(keys.FADING, shows=lambda _state: self.is_fading),
        )
        unit.on_difference.append(self._note)
        unit.followers += self.limits.follow, self._follow

    def output(self, choice: Choice | None = None) -> int:
        """Return the level to send for a choice, by default for the chosen level."""
        return levels.output(
            choice or self.asks.chosen(), self.unit.kept, self.limits.top
        )

    def choice_for(self, share: float, rank: Rank) -> Choice:
        """Return what a share means for this unit. That of several units is trimmed."""
        if rank not in TRIMMED or not share:
            return Choice(levels.level_of(share, self.limits.top))
        trim = self.unit.kept[keys.BRIGHTNESS_TRIM] / 100
        return Choice(levels.level_of(share * trim, self.limits.top), share)

    def line_share_of(self, level: int) -> float:
        """Return the share of the whole line that would give this unit a level."""
        share = self.asks.chosen().line_share
        if share is not None and self.choice_for(share, Rank.WHOLE_LINE).level == level:
            return share
        trim: float = self.unit.kept[keys.BRIGHTNESS_TRIM] / 100
        return min(1.0, level / self.limits.top / trim)

    @property
    def is_fading(self) -> bool:
        """Whether a fade is running, and no later level is about to end it."""
        newest = self._tracker.queue.newest(keys.BRIGHTNESS)
        return bool(self.fade and newest and newest.call is self.fade.call)

    def _target(self, state: State) -> int | None:
        if self.fade is not None and self.is_fading:
            return self.fade.target
        return state[keys.BRIGHTNESS]

    def _is_dark(self, state: State) -> bool:
        target = self._target(state)
        return (self.unit.kept[keys.HIGHEST_SENT] if target is None else target) == 0

    def _is_black(self, state: State) -> bool:
        return self.unit.kept[keys.BLACK_OUT] and not self._target(state)

    def _under_ceiling(self, level: int) -> int:
        return min(level, self.limits.limit)

    def ask(self, call: Call, choice: Choice) -> Ask:
        """Note a call for a level. It chooses none if a scene names a better one."""
        queue, key = self._tracker.queue, keys.BRIGHTNESS
        is_void = (
            not call.chooses
            or queue.is_outranked(key, call)
            or (queue.is_named_later(key, call) and self._target(self.unit.state))
        )
        return self.asks.add(Ask(call.order) if is_void else Ask(call.order, choice))

    @contextmanager
    def expecting(self, call: Call, level: int | None) -> Iterator[None]:
        """Count a level as chosen while its request has to read before it is sent."""
        ask = self.ask(call, Choice(level)) if level else None
        try:
            yield
        finally:
            if ask is not None:
                self.asks.end(ask, failed=True)

    def set_share(self, call: Call, share: float | None) -> Awaitable[None]:
        """Ask for a share of the scale, or with None for the chosen level."""
        if share is not None:
            return self._set(call, self.choice_for(share, call.rank))
        is_there = self.unit.state[keys.BRIGHTNESS] == self.output()
        if is_there and not self.unit.is_pending(keys.BRIGHTNESS):
            return self._stay_lit(call)
        call.request.gather(SCENE_TIME)
        return self.unit.write(call, keys.BRIGHTNESS, self.output())

    async def _stay_lit(self, call: Call) -> None:
        """Read a lit unit first, since its front panel may have chosen a new level."""
        await self.unit.read_all([keys.BRIGHTNESS])
        level = self.output(self.asks.chosen(call.order))
        await self.unit.write(call, keys.BRIGHTNESS, level)

    def _set_level(self, call: Call, level: int) -> Awaitable[None]:
        return self._set(call, Choice(level))

    def _set(self, call: Call, choice: Choice) -> Awaitable[None]:
        ask = self.ask(call, choice)
        outcome = self.unit.write(call, keys.BRIGHTNESS, self.output(choice))
        outcome.add_done_callback(partial(self._end, ask))
        return outcome

    def _end(self, ask: Ask, end: asyncio.Future[Any]) -> None:
        self.asks.end(ask, failed=end.cancelled() or end.exception() is not None)

    def mark_black_out(self, call: Call, black: bool) -> None:
        """Note a call that has begun to start or end a black-out."""
        kind = Kind.BLACK_OUT if black else Kind.END_OF_BLACK_OUT
        if black and not self.asks.has(Kind.END_OF_BLACK_OUT, call.order):
            self.unit.keep({keys.BLACK_OUT: True}, call)
        self.asks.end(self.asks.add(Ask(call.order, kind=kind)))

    def _set_black(self, call: Call, black: bool) -> Awaitable[None]:
        if not black:
            ask = self.asks.add(Ask(call.order, kind=Kind.END_OF_BLACK_OUT))
            outcome = self.unit.requests.spawn(self._end_black_out(call))
            outcome.add_done_callback(partial(self._end, ask))
            return outcome
        if self.asks.has(Kind.END_OF_BLACK_OUT, call.order):
            return asyncio.sleep(0)
        # The level goes first. While a lit one is wanted, the flag would be cleared.
        outcome = self.unit.write(call, keys.BRIGHTNESS, 0)
        self.mark_black_out(call, black)
        return outcome

    async def _end_black_out(self, call: Call) -> None:
        was_black = bool(self.unit.state[keys.BLACK_OUT])
        if not was_black and call.request.gathered.is_set():
            return
        call.request.gather(SCENE_TIME * was_black)
        await call.request.gathered.wait()
        is_due = was_black or self.unit.state[keys.BLACK_OUT]
        if not is_due or self.asks.has(Kind.BLACK_OUT, call.order):
            return
        if self.asks.has(Kind.LEVEL, Order(call.request.number - 1, Rank.OWN)):
            self.unit.keep({keys.BLACK_OUT: False}, call)  # That level counts, even 0.
        else:
            await self.unit.write(call, keys.BRIGHTNESS, self.output())

    async def _set_trim(self, call: Call, trim: int) -> None:
        """Store a trim. A unit that is lit by the whole line shows its effect."""
        before = self.output()
        self.unit.keep({keys.BRIGHTNESS_TRIM: trim}, call)
        if (share := self.asks.chosen().line_share) is None:
            return
        self.asks.store(self.choice_for(share, Rank.WHOLE_LINE))
        if not self.unit.available and self.output() < before:
            self.unit.keep({keys.TRIM_OWED: True})
        if not self.unit.available or self.is_fading:
            return
        await self.unit.read_all([keys.BRIGHTNESS])
        level, after = self.unit.state[keys.BRIGHTNESS] or 0, self.output()
        # A ceiling or a stopped fade may have left it elsewhere. It must neither jump
        # up from there, nor move against the trim.
        is_dimmed = not level or level < before - self.tolerance
        brightens = after > max(before, level) and not is_dimmed
        if brightens or after < min(before, level):
            await self.unit.write(call, keys.BRIGHTNESS, after)

    def keep_trim(self, trim: int) -> None:
        """Store a trim that only applies from the whole line's next level on."""
        self.asks.store(Choice(self.asks.chosen().level))
        self.unit.keep({keys.BRIGHTNESS_TRIM: trim})

    def _note(self, difference: Difference) -> None:
        if difference.key is keys.BRIGHTNESS:
            self.limits.note(difference)
            if difference.origin is Origin.AT_DEVICE and self.fade is not None:
                self.fade.give_way()

    def _follow(self) -> None:
        level = self._tracker.confirmed.get(keys.BRIGHTNESS)
        if level and not (self.fade or self.limits.found or self.asks.chosen().level):
            self.asks.store(Choice(level))  # Such as the assumed one of an earlier run.
        # A black-out lasts until light is confirmed, so it outlives a failed command.
        if self.unit.kept[keys.BLACK_OUT] and not self.limits.found:
            target = self._target(self._tracker.state)
            if (level and target) or (
                target is None and not self.unit.reads(keys.BRIGHTNESS)
            ):
                self.unit.keep({keys.BLACK_OUT: False})
