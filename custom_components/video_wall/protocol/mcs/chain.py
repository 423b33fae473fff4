"""An MCS chain: finds its displays, and keeps track of which has which ID."""

import asyncio
from collections.abc import Iterable
import logging
from math import inf
from typing import override

from ..errors import NoReplyError, PortError
from ..link.line import Line
from ..state import Values
from ..unit.pages import Page, Tier
from ..wall.wall import Wall
from . import frames
from .all_displays import AllDisplays
from .channel import DisplayChannel
from .discovery import Discovery
from .display import Display
from .id_table import IdTable
from .search import SearchSchedule
from .shared_change import SharedChangeDetector
from .stagger import Stagger

_LOGGER = logging.getLogger(__name__)

SCAN_ROUNDS = 6
"""Searches after which a scan ends, even if each has found somebody new."""
SECONDS_PER_DISPLAY = 0.12
"""Sets the period of the status polls. With 64 displays, a change then shows within
9 s, even if its poll has to wait a second for a search."""
DETAIL_TIMES = 7
"""How much longer the other pages wait, so that they show a change within a minute."""


class Chain(Wall):
    """A wall whose units are discovered. Each is named by its address."""

    def __init__(self, line: Line, addresses: Iterable[str] = ()) -> None:
        """Start with the displays known from earlier."""
        super().__init__(line)
        self.displays: dict[str, Display] = {}
        self.ids = IdTable()
        self.stagger = Stagger()
        self.whole = self._together = AllDisplays(self)
        self._registration: asyncio.Task[None] | None = None
        self._search = SearchSchedule()
        self._troubled = True
        """Whether any display may need a search. It saves asking each at every tick."""
        self._shared_changes = SharedChangeDetector()
        self.channels: dict[str, DisplayChannel] = {}
        self._discovery = Discovery(
            line, self.channels, self._on_heard, self._is_in_doubt
        )
        for address in addresses:
            self._add(address)

    @property
    def _in_service(self) -> list[Display]:
        """The displays that are not disabled. Of the others, only the ID is tracked."""
        return [each for name, each in self.displays.items() if name in self.units]

    def _add(self, address: str) -> Display:
        display = self.displays[address] = Display(self, address)
        display.polling = self._polling
        display.join(self.requests)
        self.units[address] = display
        self._together.add(display)
        return display

    @override
    async def forget(self, name: str) -> None:
        self._together.remove(self.displays.pop(name))
        self.ids.release(name)
        del self.channels[name]
        await super().forget(name)

    def period(self, tier: Tier) -> float:
        """Return the seconds between two polls of one display's page."""
        period = max(2.0, len(self.displays) * SECONDS_PER_DISPLAY)
        return period if tier is Tier.STATUS else DETAIL_TIMES * period

    def assign(self, address: str, display_id: int) -> None:
        """Record which display has an ID."""
        known = self.displays.get(address)
        if (other := self.ids.holder(display_id)) and other != address:
            self.displays[other].unassign()
        if known is None or known.unit_id is None:
            self._search.note_found(new=known is None)
        display = known or self._add(address)
        display.assign(display_id)
        if known is None:
            self.on_new_unit(address, display)

    def note_holder(self, address: str, display_id: int) -> None:
        """Take the answer to "get address". If one ID has moved, others may have."""
        if self._discovery.note(address, display_id):
            self.register()

    def note_trouble(self) -> None:
        """Note that a display has lost its ID or missed a reply."""
        self._troubled = True

    def note_change(self, address: str, page: Page, change: Values) -> None:
        """Take a change that nobody asked for. Other displays may have it, too."""
        if self._shared_changes.note(address, page, change, now := self._loop.time()):
            # Spread out, so that the polls which fall due meanwhile keep their turn.
            step = 2 * self.line.dialect.frame_time
            for place, channel in enumerate(self.channels.values()):
                channel.tracker.schedule.bring_forward([page], now + place * step)
                channel.on_change()

    def may_skip_check(self, expected: Values) -> bool:
        """Return whether all displays want a value, so a wrong ID would do no harm."""
        return any(
            all(display.wants(key, value) for display in self.displays.values())
            for key, value in expected.items()
        )

    def register(self) -> asyncio.Task[None]:
        """Have every display name itself, unless they are doing so already."""
        if self._registration is None or self._registration.done():
            self._registration = self._spawn(self._register())
        return self._registration

    async def _register(self) -> None:
        try:
            await self._discovery.run()
        except PortError:
            pass
        except Exception:
            _LOGGER.exception("%s: a search has failed", self.line.name)
        heard = bool(self._discovery.heard)
        if self._discovery.unconfirmed:
            self._search.note_unconfirmed()
        self._search.note_end(self._loop.time(), heard=heard)
        if heard:
            for display in self.displays.values():
                display.note_registration()
        elif self._discovery.is_unanswered and not any(
            channel.silence_expected for channel in self.channels.values()
        ):
            self.line.watchdog.note_miss(0, self._loop.time(), len(frames.IDS))
        self._changed.set()

    def _on_heard(self, address: str, display_id: int) -> bool:
        moved = self.ids.id_of(address) != display_id
        self.assign(address, display_id)
        return moved

    def _is_in_doubt(self, display_id: int) -> bool:
        if (holder := self.ids.holder(display_id)) is None:
            return True
        return holder not in self._discovery.heard and (
            self.channels[holder].is_sought
            or any(d.misses or d.troubled for d in self._in_service)
        )

    async def scan(self) -> None:
        """Register until a round finds nobody new, since replies can be lost."""
        found: set[str] = set()
        for scanned in range(SCAN_ROUNDS):
            await asyncio.shield(self.register())
            if not self.line.is_open:
                raise PortError
            if scanned and self._discovery.heard <= found:
                break
            found |= self._discovery.heard
        if not found and not any(d.available for d in self.displays.values()):
            raise NoReplyError

    async def rescan(self) -> None:
        """Scan, and unlearn what may no longer hold of a rebuilt chain."""
        self.line.tuning.recall({})
        for display in self.displays.values():
            display.reconsider()
        await self.scan()

    @override
    async def _probe(self) -> None:
        await self.scan()

    @override
    def _settled(self) -> bool:
        return self._search.ended_at > -inf and all(
            display.settled or display.unit_id is None for display in self._in_service
        )

    @override
    def _on_open(self) -> None:
        self.register()

    @override
    def _on_line_state(self) -> None:
        self._together.update()

    @override
    def _on_tick(self) -> None:
        if self._troubled:
            self._troubled = any(display.troubled for display in self._in_service)
        if self._search.is_due(
            self._loop.time(),
            self.line.in_use_at,
            troubled=self._troubled or not self.displays,
            routine=self._polling,
        ):
            self.register()
