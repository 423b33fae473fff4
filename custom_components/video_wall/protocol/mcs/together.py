"""All the displays of a chain, as one device."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, override

from .. import keys
from ..device import Device, not_supported
from ..errors import NoReplyError, SomeDisplaysFailedError, VideoWallError
from ..state import Key, State
from ..unit.tables import options_of
from ..values import Action
from .display import Display
from .display_codes import SOURCES

if TYPE_CHECKING:
    from .chain import Chain

SHARED = (keys.POWER, keys.SOURCE, keys.VOLUME, keys.MUTE)


class AllDisplays(Device):
    """On if any display is on. Other values show when all displays agree."""

    is_group = True

    def __init__(self, chain: Chain) -> None:
        """Stand for a chain."""
        super().__init__()
        self.actions = {Action.RESCAN: chain.rescan}
        self._chain = chain
        self._watches: dict[object, tuple[Key[Any], ...]] = {}
        self._undo: dict[Display, list[Callable[[], None]]] = {}
        self._stale = False

    @property
    def members(self) -> list[Display]:
        """The displays that answer."""
        return [display for display in self._undo if display.available]

    def add(self, display: Display) -> None:
        """Include a display."""
        watched = [key for watch in self._watches.values() for key in watch]
        self._undo[display] = [display.subscribe(self.update), display.watch(watched)]

    def remove(self, display: Display) -> None:
        """Leave a display out."""
        for undo in self._undo.pop(display):
            undo()
        self.update()

    def update(self) -> None:
        """Work the state out again soon, once for a whole burst of changes."""
        if not self._stale:
            self._stale = True
            asyncio.get_running_loop().call_soon(self._recompute)

    def _recompute(self) -> None:
        self._stale = False
        states = [display.state for display in self.members]
        values: dict[Key[Any], Any] = {
            keys.ANSWERING: len(states),
            keys.POWER: any(state[keys.POWER] for state in states) if states else None,
        }
        for key in SHARED[1:]:
            seen = {
                state[key]
                for state in states
                if key not in state.lacking
                and (state[keys.POWER] or key in state.values)
            }
            values[key] = seen.pop() if len(seen) == 1 else None
        lacking = frozenset.intersection(*(s.lacking for s in states or [State()]))
        self._show(State(values, bool(self._chain.line.up), lacking))

    @override
    def reads(self, key: Key[Any]) -> bool:
        return key is keys.ANSWERING or key in SHARED

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key in SHARED

    @override
    def options(self, key: Key[Any]) -> Sequence[Any]:
        sources = options_of(SOURCES) if key is keys.SOURCE else ()
        return tuple(source for source in sources if source not in self.state.lacking)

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
        for display in tuple(self._undo):
            self.remove(display)
            self.add(display)

    @override
    async def refresh(self) -> None:
        await asyncio.gather(
            *(d.refresh() for d in self.members), return_exceptions=True
        )

    @override
    async def set[T](self, key: Key[T], value: T) -> None:
        await self.set_each(key, dict.fromkeys(self.members, value))

    async def set_each[T](self, key: Key[T], values: dict[Display, T]) -> None:
        """Set a value on each of some displays, leaving out those that lack it."""
        if not self.members:
            raise NoReplyError
        able = {
            display: value
            for display, value in values.items()
            if display.state.lacking.isdisjoint((key, value))
        }
        if not self.writes(key) or (values and not able):
            raise not_supported(key)
        # Started eagerly, so that a later call to one display stays the later one.
        loop = asyncio.get_running_loop()
        calls = [
            asyncio.Task(display.set(key, value), loop=loop, eager_start=True)
            for display, value in able.items()
        ]
        outcomes = await asyncio.gather(*calls, return_exceptions=True)
        errors = [outcome for outcome in outcomes if outcome is not None]
        if errors and (
            len(errors) == len(able) or not isinstance(errors[0], VideoWallError)
        ):
            raise errors[0]
        if errors:
            failed = [d for d, outcome in zip(able, outcomes, strict=True) if outcome]
            raise SomeDisplaysFailedError(
                ids=tuple(display.state[keys.DISPLAY_ID] for display in failed),
                cause=errors[0],
            )
