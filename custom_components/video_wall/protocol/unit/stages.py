"""Sets many values in the stages that a model asks for: the `Scene` of a unit."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any, Protocol, override

from ..errors import NotConfirmedError
from ..retry import RETRY_PAUSE
from ..state import Key, State, Values
from .calls import Call
from .controls import Scene
from .ensemble import PATIENCE, READS
from .parts import Parts
from .reader import Reader


class Lockstep:
    """Has several units begin each stage together. An `Ensemble` does the rest."""

    def __init__(self, count: int, allowance: float) -> None:
        """Expect a number of units, on a link that adds some time to an exchange."""
        self._count = count
        self._patience = PATIENCE + READS * count * allowance
        self._waiting = 0
        self._go = asyncio.Event()

    async def meet(self) -> None:
        """Wait until the others have ended their stage, but not for a slow one."""
        go = self._go
        self._waiting += 1
        self._review()
        with suppress(TimeoutError):
            async with asyncio.timeout(self._patience):
                await go.wait()
        if not go.is_set():
            self._release()

    def leave(self) -> None:
        """Note that a unit has no more stages."""
        self._count -= 1
        self._review()

    def _review(self) -> None:
        if self._waiting >= self._count:
            self._release()

    def _release(self) -> None:
        self._go.set()
        self._go, self._waiting = asyncio.Event(), 0


class Target(Protocol):
    """What the stages need of their unit."""

    def reads(self, key: Key[Any]) -> bool:
        """Return whether the model reports a value."""

    def is_pending(self, key: Key[Any]) -> bool:
        """Return whether a value is waiting to be written."""

    def allowed[T](self, key: Key[T], value: T) -> T:
        """Return the value that would be sent."""

    async def set[T](self, key: Key[T], value: T, call: Call | None = None) -> None:
        """Set a value."""


class Stages(Scene):
    """Each stage goes through the unit's wishes, as a user's calls would."""

    def __init__(
        self,
        unit: Target,
        parts: Parts,
        reader: Reader,
        call: Call,
        others: Lockstep | None = None,
    ) -> None:
        """Set values on a unit, for one call."""
        self._call = call
        self._others = others
        self._unit = unit
        self._parts = parts
        self._reader = reader

    @property
    @override
    def state(self) -> State:
        return self._parts.state

    @override
    def differs(self, values: Values, *among: Key[Any]) -> bool:
        # A value that a later call has overtaken needs no stage.
        confirmed = self._parts.confirmed
        return any(
            self._unit.allowed(key, values[key]) != confirmed.get(key)
            or not self._unit.reads(key)
            for key in among
            if key in values and self._parts.calls.admit(key, self._call)
        )

    @override
    async def put(self, values: Values, only: Iterable[Key[Any]] | None = None) -> None:
        due = [
            key
            for key in (values if only is None else only)
            if key in values and (self.differs(values, key) or self._may_change(key))
        ]
        if due and self._others:
            await self._others.meet()
        # Started eagerly, so that the other calls of a scene see these values.
        start = partial(asyncio.Task, loop=asyncio.get_running_loop(), eager_start=True)
        calls = [start(self._set(key, values[key])) for key in due]
        for outcome in await asyncio.gather(*calls, return_exceptions=True):
            if outcome is not None:
                raise outcome

    async def _set[T](self, key: Key[T], value: T) -> None:
        # A stored level can be above a scale that has yet to be learnt again.
        await self._unit.set(key, self._unit.allowed(key, value), self._call)

    def _may_change(self, key: Key[Any]) -> bool:
        """Return whether another value is wanted, or one cannot be read just now."""
        page = self._parts.profile.page_of.get(key)
        hidden = page is not None and not self._parts.can_read(page)
        return hidden or self._unit.is_pending(key)

    @override
    async def read_when(self, expected: Values, patience: float) -> None:
        profile = self._parts.profile
        for _ in range(int(patience / RETRY_PAUSE)):
            await self._reader.refresh([profile.status])
            if expected.items() <= self._parts.confirmed.items():
                await self._reader.refresh(profile.pages)
                return
            await asyncio.sleep(RETRY_PAUSE)
        raise NotConfirmedError
