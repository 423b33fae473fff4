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
from ..unit.pages import Page, Tier
from ..wall.wall import WATCH_PERIOD, Wall
from . import frames
from .all_displays import AllDisplays
from .channel import DisplayChannel
from .display import Display
from .roster import Roster
from .rumours import Rumours
from .search import Search

SCAN_ROUNDS = 6
"""Searches after which a scan ends, even if each has found somebody new."""
SECONDS_PER_DISPLAY = 0.125
"""Keeps polling at about two thirds of what the wire can carry."""
DETAIL_TIMES = 5.5
"""How much longer the other pages wait, so that they show a change within a minute."""


class Chain(Wall):
    """A wall whose units are discovered. Each is named by its address."""

    def __init__(self, line: Line, addresses: Iterable[str] = ()) -> None:
        """Start with the displays known from earlier."""
        super().__init__(line)
        self.displays: dict[str, Display] = {}
        self.roster = Roster()
        self.whole = self._together = AllDisplays(self)
        self._registration: asyncio.Task[None] | None = None
        self._search = Search()
        self._rumours = Rumours()
        self._heard: set[str] = set()
        self._found = 0
        self._calling = False
        self.channels: dict[str, DisplayChannel] = {}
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
        del self.channels[name]
        await super().forget(name)

    def period(self, tier: Tier) -> float:
        """Return the seconds between two polls of one display's page."""
        period = max(2.0, len(self.displays) * SECONDS_PER_DISPLAY)
        return period if tier is Tier.STATUS else DETAIL_TIMES * period

    def assign(self, address: str, display_id: int) -> None:
        """Record which display has an ID."""
        known = self.displays.get(address)
        if (other := self.roster.holder(display_id)) and other != address:
            self.displays[other].unassign()
        if known is None or known.unit_id is None:
            self._found += 1
            self._search.note_found(new=known is None)
        display = known or self._add(address)
        display.assign(display_id)
        if known is None:
            self.on_new_unit(address, display)

    def note_holder(self, address: str, display_id: int) -> None:
        """Take the answer to "get address". If one ID has moved, others may have."""
        known = self.displays.get(address)
        moved = known is None or known.unit_id != display_id
        self.assign(address, display_id)
        if moved:
            self.register()

    def note_change(self, address: str, page: Page, change: Values) -> None:
        """Take a change that nobody asked for. Other displays may have it, too."""
        if self._rumours.note(address, page, change, now := self._loop.time()):
            for channel in self.channels.values():
                channel.parts.schedule.hasten([page], now)
                channel.on_change()

    def may_skip_check(self, expected: Values) -> bool:
        """Return whether any display may get a command, because all are to get it."""
        return any(
            all(display.wants(key, value) for display in self.displays.values())
            for key, value in expected.items()
        )

    def _on_unasked(self, frame: bytes) -> bool:
        named = (frames.REGISTER, frames.GET_ADDRESS)
        if (
            frame[:3] != frames.ACK
            or frame[3] not in named
            or frame[4] not in frames.IDS
        ):
            return False
        # Outside a search such a reply is a late one, and may no longer be true.
        if frame[3] == frames.GET_ADDRESS and not self._calling:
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
        line, started_at = self.line, self._loop.time()
        self._heard = set()
        frame = frames.encode(frames.REGISTER, 0)
        replies = (len(self.displays) or len(frames.IDS)) * line.dialect.frame_time
        with suppress(PortError):
            time = frames.reply_time(frames.REGISTER) + line.dialect.frame_time
            await line.exchange(Request(0, frame, time), patience=replies)
            await asyncio.sleep(line.allowance)
            # Perhaps only the head answers, or only displays that were unregistered.
            if len(self._heard) < 2:
                await self._call_each_id()
        self._search.note_end(self._loop.time(), heard=bool(self._heard))
        if self._heard:
            for display in self.displays.values():
                display.note_registration()
        elif line.silence.heard_at < started_at and not self._any_at_work():
            line.silence.note_miss(0, self._loop.time(), len(frames.IDS))
        self._changed.set()

    def _any_at_work(self) -> bool:
        return any(channel.excused for channel in self.channels.values())

    async def _call_each_id(self) -> None:
        """Ask every ID for its address, again while that finds somebody."""
        found, self._calling = None, True
        try:
            while found != self._found:
                found = self._found
                for display_id in frames.IDS:
                    if self._is_in_doubt(display_id):
                        frame = frames.encode(frames.GET_ADDRESS, display_id)
                        spacing = self.line.habits.spacing
                        await self.line.exchange(Request(0, frame, spacing), patience=0)
                await asyncio.sleep(frames.REPLY_TIME + self.line.allowance)
        finally:
            self._calling = False

    def _is_in_doubt(self, display_id: int) -> bool:
        if (holder := self.roster.holder(display_id)) is None:
            return True
        displays = self.displays.values()
        return holder not in self._heard and any(
            d.misses or d.troubled for d in displays
        )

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
        if not found and not any(d.available for d in self.displays.values()):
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
        return self._search.ended_at > -inf and all(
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
            displays = self.displays.values()
            if self.line.is_open and self._search.is_due(
                self._loop.time(),
                self.line.in_use_at,
                troubled=not displays or any(d.troubled for d in displays),
                routine=self._polling,
            ):
                self.register()
