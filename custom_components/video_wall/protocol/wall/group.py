"""Several units of a line, as one device."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, override

from .. import keys
from ..device import Device, not_supported
from ..errors import NoReplyError, SomeDisplaysFailedError, VideoWallError
from ..link.line import Line
from ..state import Key, State
from ..unit import Unit


def _common(states: Sequence[State], key: Key[Any]) -> object:
    """Return what a value is for a group: on if any is, else what all agree on."""
    if key is keys.POWER:
        return any(state[key] for state in states) if states else None
    seen = {
        state[key]
        for state in states
        if key not in state.lacking
        # A unit in standby need not say what else it holds.
        and (key in state.values or state[keys.POWER] is not False)
    }
    return seen.pop() if len(seen) == 1 else None


class Group(Device):
    """Shows what its units have in common, and passes commands on to each."""

    is_group = True

    def __init__(self, line: Line, shared: Mapping[Key[Any], Sequence[Any]]) -> None:
        """Take the settings that the group has, each with its options."""
        super().__init__()
        self._line = line
        self._shared = shared
        self._watches: dict[object, tuple[Key[Any], ...]] = {}
        self._undo: dict[Unit, list[Callable[[], None]]] = {}
        self._stale = False

    @property
    def members(self) -> list[Unit]:
        """The units that answer."""
        return [unit for unit in self._undo if unit.available]

    def include(self, unit: Unit) -> None:
        """Include a unit."""
        watched = [key for watch in self._watches.values() for key in watch]
        self._undo[unit] = [unit.subscribe(self.update), unit.watch(watched)]

    def exclude(self, unit: Unit) -> None:
        """Leave a unit out."""
        for undo in self._undo.pop(unit):
            undo()
        self.update()

    def update(self) -> None:
        """Work the state out again soon, once for a whole burst of changes."""
        if not self._stale:
            self._stale = True
            asyncio.get_running_loop().call_soon(self._recompute)

    def _recompute(self) -> None:
        self._stale = False
        states = [unit.state for unit in self.members]
        values = {key: _common(states, key) for key in self._shared}
        values[keys.ANSWERING] = len(states)
        lacking = frozenset.intersection(*(s.lacking for s in states or [State()]))
        self._show(State(values, bool(self._line.up), lacking))

    @override
    def reads(self, key: Key[Any]) -> bool:
        return key is keys.ANSWERING or key in self._shared

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key in self._shared

    @override
    def options(self, key: Key[Any]) -> Sequence[Any]:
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
    async def set[T](self, key: Key[T], value: T) -> None:
        await self.set_each(key, dict.fromkeys(self.members, value))

    async def set_each[T](self, key: Key[T], values: Mapping[Unit, T]) -> None:
        """Set a value on each of some units, leaving out those that lack it."""
        if not self.members:
            raise NoReplyError
        able = {
            unit: value
            for unit, value in values.items()
            if unit.state.lacking.isdisjoint((key, value))
        }
        if not self.writes(key) or (values and not able):
            raise not_supported(key)
        # Started eagerly, so that a later call to one unit stays the later one.
        loop = asyncio.get_running_loop()
        calls = [
            asyncio.Task(unit.set(key, value), loop=loop, eager_start=True)
            for unit, value in able.items()
        ]
        outcomes = await asyncio.gather(*calls, return_exceptions=True)
        errors = [outcome for outcome in outcomes if outcome is not None]
        if errors and (
            len(errors) == len(able) or not isinstance(errors[0], VideoWallError)
        ):
            raise errors[0]
        if errors:
            failed = [u for u, outcome in zip(able, outcomes, strict=True) if outcome]
            ids = tuple(u.state[keys.DISPLAY_ID] or u.unit_id for u in failed)
            raise SomeDisplaysFailedError(ids=ids, cause=errors[0])
