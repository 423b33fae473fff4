"""Several units, as one device."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any, override

from .. import keys
from ..device import Device, check_option, not_supported
from ..errors import NoReplyError
from ..light.fade import Calls
from ..light.levels import TRIMS, level_of
from ..light.screen import Screen
from ..link.line import Line
from ..requests.request import Call, Request
from ..requests.rules import Rank
from ..requests.together import each
from ..state import Key, State, Values


def _common(states: Sequence[State], key: Key[Any]) -> object:
    """Return what a value is for a group: on if any is, else what all agree on."""
    if key is keys.POWER:
        return any(state[key] for state in states) if states else None
    if key is keys.BLACK_OUT:
        return all(state[key] for state in states) if states else None
    seen = {
        state[key]
        for state in states
        if key not in state.lacking
        # A unit in standby need not say what else it holds.
        and (key in state.values or state[keys.POWER] is not False)
    }
    return seen.pop() if len(seen) == 1 else None


def _share_of(unit: Screen, level: int) -> float:
    """Return a unit's level as a share. Its trim counts only if the line has set it."""
    if unit.light.asks.chosen().line_share is None:
        return level / unit.top
    return unit.light.line_share_of(level)


def _rounding_of(unit: Screen) -> int:
    """Return how far rounding alone can take a unit from its trimmed level."""
    is_trimmed = unit.kept[keys.BRIGHTNESS_TRIM] < TRIMS[-1]
    return max(1, unit.light.tolerance) if is_trimmed else 0


def _light_of(unit: Screen) -> object:
    """Return all that `_brightness` takes from a unit."""
    state = unit.state
    levels = (keys.BRIGHTNESS, keys.TARGET_BRIGHTNESS, keys.FADING, keys.POWER)
    return (
        (state.available, state.lacking, *(state[key] for key in levels)),
        (unit.top, unit.light.asks.chosen(), *unit.kept.values()),
    )


def _brightness(members: Sequence[Screen], top: int) -> Values:
    """Return the line's level, if one explains every unit's own, and the extremes."""
    lit = [
        unit
        for unit in members
        if keys.BRIGHTNESS not in unit.state.lacking
        and (
            keys.BRIGHTNESS in unit.state.values or unit.state[keys.POWER] is not False
        )
    ]

    def on_line(key: Key[int]) -> set[int]:
        levels = ((unit.light, unit.state[key]) for unit in lit)
        return {level_of(u.line_share_of(v), top) for u, v in levels if v is not None}

    def error(level: int, unit: Screen, key: Key[int]) -> float:
        own = unit.state[key]
        given = unit.light.choice_for(level / top, Rank.WHOLE_LINE).level
        return inf if own is None or given is None else abs(own - given)

    def fitting(key: Key[int], slack: int = 0) -> set[int]:
        errors = {
            level: [(unit, error(level, unit, key) - slack) for unit in lit]
            for level in on_line(key)
        }
        return {
            level for level, found in errors.items() if all(e <= 0 for _, e in found)
        } or {
            level
            for level, found in errors.items()
            if all(e <= _rounding_of(unit) for unit, e in found)
        }

    # The steps of a fade are rounded for each unit, so they may be one level apart.
    fading = any(unit.state[keys.FADING] for unit in lit)
    # A trimmed unit's level was rounded, so on its own it can suggest too high a one.
    heading = fitting(keys.TARGET_BRIGHTNESS) or {
        level_of(_share_of(unit, level), top)
        for unit in lit
        if (level := unit.state[keys.TARGET_BRIGHTNESS]) is not None
    }
    return {
        keys.BRIGHTNESS: max(fitting(keys.BRIGHTNESS, fading), default=None),
        keys.BRIGHTEST: max(heading, default=None),
        keys.DARKEST: min(heading, default=None),
        keys.BRIGHTNESS_TOP: top,
        keys.FADING: fading,
        keys.MAX_BRIGHTNESS: max(
            (unit.kept[keys.MAX_BRIGHTNESS] for unit in lit), default=None
        ),
    }


class Group(Device):
    """Shows what its units have in common, and passes commands on to each."""

    is_group = True
    rank = Rank.WHOLE_LINE

    def __init__(
        self, line: Line | None, shared: Mapping[Key[Any], Sequence[Any]]
    ) -> None:
        """Take the settings that the group has, each with its options.

        It is available while its `line` is up, or without one, while any unit is.
        """
        super().__init__()
        self._line = line
        self._shared = shared
        self._watches: dict[object, tuple[Key[Any], ...]] = {}
        self._undo: dict[Screen, list[Callable[[], None]]] = {}
        self._stale = False
        self._light_of: dict[Screen, object] = {}
        self._levels: Values = {}
        self._is_level_stale = True
        """To work the levels out takes long enough to delay a command's frame."""
        self._cause: Request | None = None

    @property
    def members(self) -> list[Screen]:
        """The units that answer."""
        return [unit for unit in self._undo if unit.available]

    @property
    def targets(self) -> list[Screen]:
        """The units that a command is for."""
        return self.members

    @property
    def top(self) -> int:
        """The top of the brightness scale: the finest of its units."""
        return max((unit.top for unit in self._undo), default=100)

    @property
    def _available(self) -> bool:
        return bool(self._line.up if self._line else self.members)

    def include(self, unit: Screen) -> None:
        """Include a unit."""
        self._is_level_stale = True
        watched = [key for watch in self._watches.values() for key in watch]
        self._undo[unit] = [
            unit.subscribe(partial(self._follow, unit)),
            unit.watch(watched),
        ]

    def exclude(self, unit: Screen) -> None:
        """Leave a unit out."""
        for undo in self._undo.pop(unit):
            undo()
        self._light_of.pop(unit, None)
        self._is_level_stale = True
        self.update()

    def _follow(self, unit: Screen) -> None:
        self._cause = unit.cause or self._cause
        self._is_level_stale |= self._light_of.get(unit) != (light := _light_of(unit))
        self._light_of[unit] = light
        self.update()

    def update(self) -> None:
        """Work the state out again soon, once for a whole burst of changes."""
        if not self._stale:
            self._stale = True
            asyncio.get_running_loop().call_soon(self._publish)

    @override
    def _publish(self, cause: Request | None = None) -> None:
        cause, self._cause, self._stale = cause or self._cause, None, False
        states = [unit.state for unit in self.members]
        values = self._shared_values()
        values[keys.ANSWERING] = len(states)
        # A chain is available before its displays are. None is known to be lit then.
        values[keys.DARK] = not states or any(state[keys.DARK] for state in states)
        if self._is_level_stale:
            self._levels, self._is_level_stale = (
                _brightness(self.members, self.top),
                False,
            )
        values |= {**self._levels, **self.kept}
        lacking = frozenset.intersection(*(s.lacking for s in states or [State()]))
        self._show(State(values, self._available, lacking), cause)

    def _shared_values(self) -> dict[Key[Any], Any]:
        states = [unit.state for unit in self.members]
        return {key: _common(states, key) for key in self._shared}

    @override
    def reads(self, key: Key[Any]) -> bool:
        return key is keys.ANSWERING or key in self._shared

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key in self._shared

    @override
    def options(self, key: Key[Any]) -> Sequence[Any]:
        if key is keys.BRIGHTNESS:
            return range(self.top + 1)
        options = self._shared.get(key, ())
        return tuple(option for option in options if option not in self.state.lacking)

    @override
    def watch(self, keys: Iterable[Key[Any]]) -> Callable[[], None]:
        token = object()
        self._watches[token] = tuple(keys)
        self._rewatch()

        def unwatch() -> None:
            del self._watches[token]
            self._rewatch()

        return unwatch

    def _rewatch(self) -> None:
        for unit in tuple(self._undo):
            self.exclude(unit)
            self.include(unit)

    @override
    async def refresh(self) -> None:
        await asyncio.gather(
            *(unit.refresh() for unit in self.members), return_exceptions=True
        )

    @override
    async def set[T](
        self,
        key: Key[T],
        value: T,
        units: Collection[Screen] | None = None,
        *,
        call: Call | None = None,
    ) -> None:
        """Set a value on all targets, or on some units. A level is scaled for each."""
        values = dict.fromkeys(self.targets if units is None else units, value)
        if key is keys.BRIGHTNESS and isinstance(value, int):
            check_option(key, value, self.options(key))
            share = value / self.top
            await self._ask(key, values, call, lambda u, c: u.light.set_share(c, share))
        else:
            await self.set_each(key, values, call)

    async def set_on[T](self, calls: Calls, key: Key[T], value: T) -> None:
        """Set a value on some units of one line, for which a call has begun."""
        await self.set(key, value, calls, call=next(iter(calls.values())))

    async def set_each[T](
        self, key: Key[T], values: Mapping[Screen, T], call: Call | None = None
    ) -> None:
        """Set a value on each of some units, leaving out those that lack it."""
        await self._ask(key, values, call, lambda u, c: u.submit(c, key, values[u]))

    async def _ask[T](
        self,
        key: Key[T],
        values: Mapping[Screen, T],
        call: Call | None,
        submit: Callable[[Screen, Call], Awaitable[None]],
    ) -> None:
        if not (members := self.members):
            raise NoReplyError
        able = [u for u, v in values.items() if u.state.lacking.isdisjoint((key, v))]
        if key not in self._shared or (values and not able):
            raise not_supported(key)
        requests = next(iter(values), members[0]).requests
        call = replace(call or requests.call(), rank=self.rank)
        await requests.run(call, each({unit: submit(unit, call) for unit in able}))
