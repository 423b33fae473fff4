"""An MCS chain: finds its displays, and keeps track of which has which ID."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from math import inf
from typing import override

from ..errors import NoReplyError, PortError
from ..link.exchange import Request
from ..link.line import Line
from ..state import Values
from ..unit.pages import Tier
from ..wall.wall import WATCH_PERIOD, Wall
from . import frames
from .all_displays import AllDisplays
from .display import Display
from .roster import Roster

SCAN_ROUNDS = 6
SEARCH_PAUSES = (0.0, 1.0, 2.0, 4.0, 8.0)
"""Between registrations while a display is missing: it may need one to answer."""
FOLLOW_UPS, FOLLOW_UP_PAUSE = 4, 5.0
"""Registrations after one that found a newcomer, whose neighbour may have been lost."""
SECONDS_PER_DISPLAY = 0.125
"""Keeps polling at about two thirds of what the wire can carry."""


class Chain(Wall):
    """A wall whose units are discovered. Each is named by its address."""

    def __init__(self, line: Line, addresses: Iterable[str] = ()) -> None:
        """Start with the displays known from earlier."""
        super().__init__(line)
        self.displays: dict[str, Display] = {}
        self.roster = Roster()
        self.whole = self._together = AllDisplays(self)
        self._registration: asyncio.Task[None] | None = None
        self._registered_at = -inf
        self._crowded_until = -inf
        self._heard: set[str] = set()
        self._searches = 0
        self._follow_ups = 0
        line.on_unasked = self._on_unasked
        for address in addresses:
            self._add(address)

    def _add(self, address: str) -> Display:
        display = self.displays[address] = Display(self, address)
        display.polling = self._polling
        self.units[address] = display
        self._together.add(display)
        return display

    @override
    async def forget(self, name: str) -> None:
        self._together.remove(self.displays.pop(name))
        self.roster.release(name)
        await super().forget(name)

    def period(self, tier: Tier) -> float:
        """Return the seconds between two polls of one display's page."""
        period = max(2.0, len(self.displays) * SECONDS_PER_DISPLAY)
        return period if tier is Tier.STATUS else 5.5 * period

    def assign(self, address: str, display_id: int) -> None:
        """Record which display has an ID."""
        known = self.displays.get(address)
        if (other := self.roster.holder(display_id)) and other != address:
            self.displays[other].unassign()
            self._crowded_until = -inf
        if known is None or known.unit_id is None:
            self._searches = 0
        display = known or self._add(address)
        display.assign(display_id)
        if known is None:
            self._follow_ups = FOLLOW_UPS
            self.on_new_unit(address, display)

    def note_holder(self, address: str, display_id: int) -> None:
        """Take the answer to "get address". If one ID has moved, others may have."""
        known = self.displays.get(address)
        moved = known is None or known.unit_id != display_id
        self.assign(address, display_id)
        if moved:
            self.register()
            self._crowded_until = -inf

    def may_skip_check(self, expected: Values) -> bool:
        """Return whether a command can go out without asking who has the ID.

        It can if every display is to get the same. It also can while the replies to
        a routine registration fill the wire, since the answer would wait behind them.
        """
        return self._loop.time() < self._crowded_until or any(
            all(display.wants(key, value) for display in self.displays.values())
            for key, value in expected.items()
        )

    def _on_unasked(self, frame: bytes) -> bool:
        if (
            frame[:3] != frames.ACK
            or frame[3] != frames.REGISTER
            or frame[4] not in frames.IDS
        ):
            return False
        self._heard.add(address := frames.address_in(frame))
        self.assign(address, frame[4])
        return True

    def register(self) -> asyncio.Task[None]:
        """Have every display name itself, unless they are doing so already."""
        if self._registration is None or self._registration.done():
            self._registration = self._spawn(self._register())
        return self._registration

    async def _register(self) -> None:
        self._heard = set()
        self._follow_ups = max(0, self._follow_ups - 1)
        request = Request(
            0, frames.encode(frames.REGISTER, 0), frames.reply_time(frames.REGISTER)
        )
        replies = (len(self.displays) or len(frames.IDS)) * self.line.dialect.frame_time
        # After fresh misses, any ID may have moved: checks then wait their turn.
        if not any(d.misses and d.unit_id for d in self.displays.values()):
            self._crowded_until = self._loop.time() + replies
        with suppress(PortError):
            await self.line.exchange(request, patience=replies)
            await asyncio.sleep(self.line.allowance)
        self._registered_at = self._loop.time()
        self._searches = self._searches + 1 if self._heard else 0
        if self._heard:
            for display in self.displays.values():
                display.note_registration()
        else:
            self.line.silence.note_miss(self._loop.time(), len(frames.IDS))
        self._changed.set()

    async def scan(self) -> None:
        """Register until a round finds nobody new, since replies can be lost."""
        found: set[str] = set()
        for scanned in range(SCAN_ROUNDS):
            await asyncio.shield(self.register())
            if not self.line.is_open:
                raise PortError
            if scanned and self._heard <= found:
                break
            found |= self._heard
        if not found:
            raise NoReplyError

    async def rescan(self) -> None:
        """Scan, and unlearn what may no longer hold of a rebuilt chain."""
        self.line.habits.recall({})
        for display in self.displays.values():
            display.reconsider()
        await self.scan()

    @override
    async def _probe(self) -> None:
        await self.scan()

    @override
    def start(self, *, polling: bool = True) -> None:
        super().start(polling=polling)
        self._spawn(self._stay_registered())

    @override
    def _settled(self) -> bool:
        return self._registered_at > -inf and all(
            display.settled or display.unit_id is None
            for display in self.displays.values()
        )

    @override
    def _on_open(self) -> None:
        self.register()

    @override
    def _on_line_state(self) -> None:
        self._together.update()

    async def _stay_registered(self) -> None:
        while True:
            await asyncio.sleep(WATCH_PERIOD)
            since = self._loop.time() - self._registered_at
            if not self.line.is_open:
                continue
            displays = self.displays.values()
            if displays and not any(display.troubled for display in displays):
                self._searches = 0
                if self._follow_ups and since > FOLLOW_UP_PAUSE:
                    self.register()
            elif since > SEARCH_PAUSES[min(self._searches, len(SEARCH_PAUSES) - 1)]:
                self.register()
