"""Has several units act at the same moment, and names those that failed.

Cascaded processors each show a part of one picture, so an audience sees it when one
of them changes before the others.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple, Protocol

from .. import keys
from ..errors import (
    SomeDisplaysFailedError,
    SomeUnitsFailedError,
    UnfinishedError,
    VideoWallError,
)
from ..state import State
from .dispatcher import Dispatcher, as_error
from .rules import LEFT_BEHIND_AFTER, PATIENCE


class Member(Protocol):
    """What a barrier has to know of a unit."""

    @property
    def misses(self) -> int:
        """The frames in a row that it has not answered."""


class Nameable(Protocol):
    """What an error has to know of a unit."""

    @property
    def state(self) -> State:
        """What it shows."""


class _Arrival(NamedTuple):
    rank: tuple[int, ...]
    point: Any
    in_company: asyncio.Future[bool]


class Barrier[M: Member]:
    """Holds units back until the others that are on their way have come too."""

    def __init__(
        self,
        requests: Dispatcher,
        is_coming: Callable[[M, Any], bool],
        members: Iterable[M] = (),
        slack: float = 0.0,
        is_on_time: Callable[[M, M], bool] = lambda _member, _waiting: False,
    ) -> None:
        """Take the members, and the functions that say whom to wait for.

        A *point* is what members meet for, such as the setting that they will send.
        `is_coming` says whether a member is on its way to one. Members wait `PATIENCE`,
        a round trip and `slack` seconds for it, and again while `is_on_time` says that
        it is still within the time of an earlier command.
        """
        self.members = list(members)
        self._requests = requests
        self._is_coming = is_coming
        self._slack = slack
        self._is_on_time = is_on_time
        self._arrivals: dict[M, _Arrival] = {}
        self._late: set[M] = set()
        """Those that were waited for in vain. They get no second wait."""
        self._timer: asyncio.TimerHandle | None = None

    async def meet(
        self, member: M, point: Any = None, rank: tuple[int, ...] = ()
    ) -> bool:
        """Wait for the others, and return whether any are released with this one.

        If the members have come to different points, the lowest rank goes first.
        """
        self._late.discard(member)
        arrival = self._arrivals[member] = _Arrival(rank, point, asyncio.Future())
        self._restart_timer()
        try:
            self.review()
            return await arrival.in_company
        finally:
            if self._arrivals.get(member) is arrival:
                del self._arrivals[member]
                self._restart_timer()

    def review(self) -> None:
        """Let those go that have nobody left to wait for."""
        while self._arrivals and not self._awaited():
            first = min(arrival.rank for arrival in self._arrivals.values())
            going = [m for m in self.members if self._rank_of(m) == first]
            for member in going:
                if not (in_company := self._arrivals.pop(member).in_company).done():
                    in_company.set_result(len(going) > 1)
            self._restart_timer()

    def _rank_of(self, member: M) -> tuple[int, ...] | None:
        return self._arrivals[member].rank if member in self._arrivals else None

    def _awaited(self) -> list[M]:
        first = min(self._arrivals.values(), key=lambda arrival: arrival.rank)
        return [
            member
            for member in self.members
            if member not in self._arrivals
            and member not in self._late
            and member.misses < LEFT_BEHIND_AFTER
            and self._is_coming(member, first.point)
        ]

    def _restart_timer(self) -> None:
        """Count the wait from the last arrival, since the units share one wire."""
        if self._timer is not None:
            self._timer.cancel()
        self._requests.reviews.discard(self.review)
        if self._arrivals:
            self._requests.reviews.add(self.review)
            seconds = PATIENCE + self._requests.line.allowance + self._slack
            self._timer = asyncio.get_running_loop().call_later(seconds, self._give_up)

    def _give_up(self) -> None:
        self._late.update(
            member
            for member in self._awaited()
            if not any(self._is_on_time(member, other) for other in self._arrivals)
        )
        self._restart_timer()
        self.review()


class Team[M: Member](Barrier[M]):
    """Units that each do their part of one request, and meet between its stages."""

    def __init__(
        self, requests: Dispatcher, members: Collection[M], slack: float = 0.0
    ) -> None:
        """Expect each member at every meeting, until it has done its part."""
        self._working = set(members)
        super().__init__(requests, lambda m, _: m in self._working, members, slack)

    async def take_part[T](self, member: M, part: Callable[[M], Awaitable[T]]) -> T:
        """Do one member's part."""
        try:
            return await part(member)
        finally:
            self._working.discard(member)
            self.review()

    def parts[T](self, part: Callable[[M], Awaitable[T]]) -> dict[M, Awaitable[T]]:
        """Return each member's part, to be awaited all at once."""
        return {member: self.take_part(member, part) for member in self.members}


async def outcomes[K, T](
    work: Mapping[K, Awaitable[T]],
) -> tuple[dict[K, T], dict[K, VideoWallError]]:
    """Do several things at once. Return the results, and the errors."""
    results: dict[K, T] = {}
    errors: dict[K, VideoWallError] = {}
    parts = [asyncio.ensure_future(part) for part in work.values()]
    try:
        ends = await asyncio.gather(*parts, return_exceptions=True)
    except asyncio.CancelledError:
        for error in (p.exception() for p in parts if p.done() and not p.cancelled()):
            if isinstance(error, UnfinishedError):
                raise error from error.__cause__  # It says what is left on air.
        raise
    for name, end in zip(work, ends, strict=True):
        if isinstance(end, BaseException):
            errors[name] = as_error(end)
        else:
            results[name] = end
    return results, errors


def raise_for[M: Nameable](errors: Mapping[M, VideoWallError], asked: int) -> None:
    """Raise one error if all that were asked failed, or else name the failed.

    That is the first error, unless another says what is left on air.
    """
    if not errors:
        return
    units = tuple(errors)
    cause = max(errors.values(), key=lambda error: isinstance(error, UnfinishedError))
    if len(units) == asked:
        raise cause
    ids = tuple(unit.state[keys.DISPLAY_ID] for unit in units)
    if all(ids):
        raise SomeDisplaysFailedError(ids=ids, units=units, cause=cause)
    raise SomeUnitsFailedError(units=units, cause=cause)


async def each[M: Nameable](work: Mapping[M, Awaitable[object]]) -> None:
    """Wait for some work on each of several units, and name those that failed."""
    raise_for((await outcomes(work))[1], len(work))
