"""Keeps the units of a line in step, when the same setting is wanted of several.

Cascaded processors each show a part of one picture. So before each command a unit
waits for the others, and then all send back to back.
"""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ..state import Key
from .parts import Parts
from .profile import Turn
from .wishes import Wish

GRACE = 0.005
"""Seconds that a lone command waits for the other targets of its call."""
PATIENCE = 3.0
"""Seconds that a unit waits for a slow one: a fade, and the reads that follow it."""
READS = 3
"""Exchanges that each unit may need between two commands. They tell on a slow link."""

type Rank = tuple[Turn, int, bool]


@dataclass(slots=True)
class _Arrival:
    key: Key[Any]
    rank: Rank
    company: asyncio.Future[bool] = field(default_factory=asyncio.Future)


class Ensemble:
    """A barrier for those units that have the same thing to do."""

    def __init__(self) -> None:
        """Start without members."""
        self._members: list[Parts] = []
        self._arrivals: dict[Parts, _Arrival] = {}
        self._expected: list[tuple[Parts, Key[Any]]] = []

    def add(self, member: Parts) -> None:
        """Include a unit."""
        self._members.append(member)

    @contextmanager
    def expect(self, member: Parts, key: Key[Any]) -> Iterator[None]:
        """Have the others wait for a unit that reads before it wants a setting."""
        self._expected.append((member, key))
        try:
            yield
        finally:
            self._expected.remove((member, key))
            self.review()

    async def meet(
        self, member: Parts, wish: Wish, *, main: bool, allowance: float
    ) -> bool:
        """Wait until a command can go. Return whether others go with it.

        Commands that only clear the way go before those that are a setting's `main`.
        """
        if len(self._members) < 2:
            return False
        key = wish.key
        if not any(self._is_coming(m, key) for m in self._members if m is not member):
            await asyncio.sleep(GRACE)
        arrival = self._arrivals[member] = _Arrival(
            key, (*member.wishes.rank(wish), main)
        )
        timer = asyncio.get_running_loop().call_later(
            PATIENCE + READS * len(self._members) * allowance,
            self._release,
            arrival.rank,
        )
        try:
            self.review()
            return await arrival.company
        finally:
            timer.cancel()
            self._arrivals.pop(member, None)

    def review(self) -> None:
        """Let those go that have nobody left to wait for."""
        while self._arrivals:
            first = min(self._arrivals.values(), key=lambda arrival: arrival.rank)
            absent = (m for m in self._members if m not in self._arrivals)
            if any(self._is_coming(member, first.key) for member in absent):
                return
            self._release(first.rank)

    def _is_coming(self, member: Parts, key: Key[Any]) -> bool:
        return (
            (key in member.wishes.wanted or (member, key) in self._expected)
            and key not in member.wishes.held(member.confirmed)
            and member.presence.misses < 2
        )

    def _release(self, rank: Rank) -> None:
        going = [m for m in self._members if m in self._arrivals]
        going = [m for m in going if self._arrivals[m].rank == rank]
        for member in going:
            company = self._arrivals.pop(member).company
            if not company.done():
                company.set_result(len(going) > 1)
