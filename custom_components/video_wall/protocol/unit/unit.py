"""The writing half of a unit: the newest wanted value of each setting, in order."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from functools import partial
import logging
from typing import Any, override

from .. import keys
from ..device import not_supported
from ..errors import (
    InvalidRequestError,
    NoReplyError,
    QueueFullError,
    RefusedError,
    VideoWallError,
)
from ..link.line import Line
from ..state import Key, State, Values
from .polled import ATTEMPTS, LATE, PolledUnit
from .tables import Setting

_LOGGER = logging.getLogger(__name__)

QUEUE_LIMIT = 16
"""Actions that may wait for one unit. Settings never pile up: the newest wins."""
SCENE_GRACE = 0.25
"""Seconds that a clashing value waits for the rest of its scene."""
RESENDS = 4

type Send = Callable[[bool], Awaitable[object]]
"""Sends a command once; its argument says whether it needs the line alone."""


@dataclass(slots=True, eq=False)
class _Want:
    value: Any
    outcome: asyncio.Future[None]
    attempts: int = 0

    def release(self, error: VideoWallError | None = None) -> bool:
        """Let the caller go on. Return false if it has already."""
        if self.outcome.done():
            return False
        if error is None:
            self.outcome.set_result(None)
        else:
            self.outcome.set_exception(error)
        return True


class Unit(PolledUnit):
    """One processor or display. It shows what is confirmed, under what is wanted."""

    def __init__(self, line: Line) -> None:
        """Attach to a line."""
        super().__init__(line)
        self.on_assumed: Callable[[], None] = lambda: None
        """Called when `assumed` may have changed."""
        self._settings: dict[Key[Any], Setting[Any]] = {}
        self._lacking: frozenset[object] = frozenset()
        self._wanted: dict[Key[Any], _Want] = {}
        self._proposed: dict[Key[Any], _Want] = {}
        self._stirred = asyncio.Event()
        self._worker: asyncio.Task[None] | None = None
        self._queued = 0

    def _declare(self, settings: Iterable[Setting[Any]]) -> None:
        """Add settings, in the order in which they depend on each other."""
        self._settings |= {setting.key: setting for setting in settings}

    def check_together(self, key: Key[Any] | None, target: State) -> None:
        """Raise if a setting, or with None any, clashes with the rest of a state."""

    def _note_refusal(self, key: Key[Any], value: object, error: RefusedError) -> None:
        """Learn from a refusal that the unit's state does not explain."""

    @property
    def assumed(self) -> Values:
        """The values last sent for settings that cannot be read."""
        return {
            key: value
            for key, value in self._confirmed.items()
            if self.writes(key) and not self.reads(key)
        }

    def assume(self, values: Values) -> None:
        """Take up `assumed` from an earlier run."""
        self._learn(values)

    @property
    def settings(self) -> Sequence[Key[Any]]:
        """Everything that can be written."""
        return tuple(self._settings)

    def wants(self, key: Key[Any], value: object) -> bool:
        """Return whether this value is waiting to be written."""
        return key in self._wanted and bool(self._wanted[key].value == value)

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key in self._settings

    @override
    def options[T](self, key: Key[T]) -> Sequence[T]:
        return self._settings[key].options or ()

    def check[T](self, key: Key[T], value: T, state: State) -> None:
        """Raise if a value is wrong for this model in the given state."""
        if (setting := self._settings.get(key)) is None or key in self._lacking:
            raise not_supported(key)
        if (options := self.options(key)) and value not in options:
            if isinstance(options, range):
                raise InvalidRequestError(
                    "out_of_range", setting=key, low=options[0], high=options[-1]
                )
            raise InvalidRequestError(
                "not_an_option", setting=key, value=value, options=options
            )
        if setting.check is not None:
            setting.check(value, state)

    @override
    async def set[T](self, key: Key[T], value: T) -> None:
        self.check(key, value, self.state)
        if not self.available:
            raise NoReplyError
        if replaced := self._proposed.get(key):
            replaced.release()
        want = self._proposed[key] = _Want(value, self._loop.create_future())
        self._admit()
        self._stirred.set()
        self._publish()
        await want.outcome

    async def restore(self, values: Values) -> None:
        """Make the unit hold checked values. A model adds the order that it needs."""
        await self._put(values)

    def _differs(self, values: Values, *among: Key[Any]) -> bool:
        return any(
            key in values
            and (values[key] != self._confirmed.get(key) or not self.reads(key))
            for key in among
        )

    async def _put(
        self, values: Values, only: Iterable[Key[Any]] | None = None
    ) -> None:
        """Set, as a scene would, those values that the unit may not hold yet."""
        outcomes = await asyncio.gather(
            *(
                self.set(key, values[key])
                for key in (values if only is None else only)
                if self._differs(values, key) or (key in values and key in self._wanted)
            ),
            return_exceptions=True,
        )
        for outcome in outcomes:
            if outcome is not None:
                raise outcome

    @override
    def lose(self) -> None:
        # Nothing outlives an outage, so nothing is replayed after it.
        self._drop(NoReplyError())
        super().lose()

    async def stop(self) -> None:
        """Fail what is waiting, and end the unit's task."""
        self.available = False
        self._drop(NoReplyError())
        if (worker := self._worker) is not None:
            worker.cancel()
            await asyncio.wait([worker])

    def _drop(self, error: VideoWallError) -> None:
        for waiting in (self._wanted, self._proposed):
            for want in waiting.values():
                want.release(error)
            waiting.clear()

    @override
    def _publish(self) -> None:
        wanted = {key: want.value for key, want in self._wanted.items()}
        self._show(State(self._confirmed | wanted, self.available, self._lacking))
        if self._worker is None and self._has_work():
            self._worker = self._loop.create_task(self._work())

    def _admit(self, *, last_chance: bool = False) -> None:
        """Accept the proposals that fit the state in which all would end."""
        waiting = self._wanted | self._proposed
        target = State(self._confirmed | {k: want.value for k, want in waiting.items()})
        for key in tuple(self._proposed):
            try:
                self.check_together(key, target)
            except InvalidRequestError as err:
                if last_chance:
                    self._proposed.pop(key).release(err)
                continue
            if replaced := self._wanted.get(key):
                replaced.release()
            self._wanted[key] = self._proposed.pop(key)

    def _next(self) -> Key[Any] | None:
        """Return the first setting to write.

        An overlay goes off before whatever it blocks, and power after everything.
        """
        ready = [
            k for k, s in self._settings.items() if k in self._wanted and s.ready()
        ]
        rank: dict[Key[Any], int] = {keys.PIP: -1, keys.TEXT: -1, keys.POWER: 1}
        return min(
            ready,
            key=lambda key: rank.get(key, 0) if self.wants(key, False) else 0,
            default=None,
        )

    def _awaited(self) -> dict[Key[Any], _Want]:
        return {k: want for k, want in self._wanted.items() if not want.outcome.done()}

    def _has_work(self) -> bool:
        return bool(self._proposed or self._awaited() or self._next())

    async def _work(self) -> None:
        try:
            await asyncio.sleep(0)  # Let the other calls of a scene arrive.
            while self._has_work():
                if self._next() or self._awaited():
                    async with self._claim():
                        await self._step()
                else:
                    await self._outwait_clash()
                self._publish()
        finally:
            self._worker = None

    async def _outwait_clash(self) -> None:
        self._stirred.clear()
        try:
            async with asyncio.timeout(SCENE_GRACE):
                await self._stirred.wait()
        except TimeoutError:
            self._admit(last_chance=True)

    async def _step(self) -> None:
        key = self._next()
        wants = {key: self._wanted[key]} if key else self._awaited()
        try:
            await (self._write(key, wants[key]) if key else self._hold(wants))
        except VideoWallError as err:
            for failed, want in wants.items():
                if self._wanted.get(failed) is want:
                    del self._wanted[failed]
                    if not want.release(err):
                        _LOGGER.warning(
                            "%s: %s did not take the held %s: %s",
                            self.line.name,
                            self.label,
                            failed,
                            err,
                        )
            if self.misses >= ATTEMPTS:
                self._drop(err)

    async def _hold(self, wants: dict[Key[Any], _Want]) -> None:
        """Release the callers of values that a fresh look shows cannot apply yet."""
        await self._read_gates(*wants)
        for key, want in wants.items():
            if not self._settings[key].ready():
                want.release()

    async def _read_gates(self, *of: Key[Any]) -> None:
        """Read whatever decides if these settings can be written."""
        for page in self.first_pages[-1:]:
            await self._read(page)

    async def _write(self, key: Key[Any], want: _Want) -> None:
        want.attempts += 1
        setting = self._settings[key]
        try:
            await setting.write(want.value)
        except (NoReplyError, RefusedError) as err:
            # Somebody at the front panel may have changed what the command needs.
            before = dict(self._confirmed)
            await self._read_gates(key)
            changed = self._confirmed != before or not setting.ready()
            if changed and want.attempts < RESENDS:
                return
            if isinstance(err, RefusedError):
                self._note_refusal(key, want.value, err)
            raise
        if self._wanted.get(key) is want or self._confirmed.get(key) != want.value:
            self._confirm({key: want.value})

    def _confirm(self, values: Values, settle: float = LATE) -> None:
        """Take values as held by the unit. For a while no older reading undoes them."""
        for key, value in values.items():
            self._settling[key] = self._loop.time() + settle
            if self.wants(key, value):
                self._wanted.pop(key).release()
        self._hasten(p for p in self.pages if not p.fields.keys().isdisjoint(values))
        self._learn(values)
        if not all(map(self.reads, values)):
            self.on_assumed()

    def _unsettle(self) -> None:
        """Have everything read anew, after a command with unknown effects."""
        self._settling.clear()
        self._hasten(self.pages)

    async def _command(self, send: Send, expected: Values | None = None) -> None:
        """Send a command that is safe to repeat, reading back if its reply is lost."""
        page = self._page_of(next(iter(expected))) if expected else None
        for attempt in range(RESENDS if page else ATTEMPTS):
            with suppress(NoReplyError):
                await self._outwait(partial(send, attempt > 1))
                return
            values = await self._fetch(page or self.first_pages[-1])
            if page and expected and expected.items() <= values.items():
                return
        raise NoReplyError

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        """Wait for an action's turn."""
        if self._queued >= QUEUE_LIMIT:
            raise QueueFullError(limit=QUEUE_LIMIT)
        self._queued += 1
        try:
            async with self._claim():
                if not self.available or self.misses >= ATTEMPTS:
                    raise NoReplyError
                yield
        finally:
            self._queued -= 1
