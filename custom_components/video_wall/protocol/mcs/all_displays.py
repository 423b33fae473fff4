"""All the displays of a chain, as one device."""

from collections.abc import Collection, Sequence
from typing import Any, Protocol, override

from .. import keys
from ..device import check_option
from ..errors import NoReplyError
from ..light.screen import Screen
from ..link.line import Line
from ..requests.request import Call
from ..requests.together import each
from ..state import Key, Values
from ..unit.pages import options_of
from ..values import Action
from ..wall.group import Group
from .display import Display
from .display_codes import SOURCES
from .stagger import GAPS, Stagger

SHARED = {
    keys.POWER: (),
    keys.SOURCE: options_of(SOURCES),
    keys.VOLUME: (),
    keys.MUTE: (),
    keys.BRIGHTNESS: (),
    keys.OSD_BUTTONS: (),
    keys.IR_REMOTE: (),
}


class Scanned(Protocol):
    """What the group needs of its chain."""

    line: Line
    stagger: Stagger

    async def rescan(self) -> None:
        """Look for displays."""


class AllDisplays(Group):
    """On if any display is on. Other values show when all displays agree."""

    def __init__(self, chain: Scanned) -> None:
        """Stand for a chain."""
        super().__init__(chain.line, SHARED)
        self.actions = {Action.RESCAN: chain.rescan, Action.IDENTIFY: self._identify}
        self._stagger = chain.stagger
        self.kept = {keys.POWER_ON_GAP: self._stagger.gap}

    @override
    def keep(self, values: Values, call: Call | None = None) -> None:
        super().keep(values, call)
        self._stagger.gap = self.kept[keys.POWER_ON_GAP]

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key is keys.POWER_ON_GAP or super().writes(key)

    @override
    def options(self, key: Key[Any]) -> Sequence[Any]:
        return GAPS if key is keys.POWER_ON_GAP else super().options(key)

    @override
    async def set[T](
        self,
        key: Key[T],
        value: T,
        units: Collection[Screen] | None = None,
        *,
        call: Call | None = None,
    ) -> None:
        if key is keys.POWER_ON_GAP:
            check_option(key, value, self.options(key))
            self.keep({key: value}, call)
        else:
            await super().set(key, value, units, call=call)

    async def _identify(self) -> None:
        """Have those that are on show their IDs. If none is, let them say so."""
        if not self.members:
            raise NoReplyError
        awake = [display for display in self.members if display.state[keys.AWAKE]]
        await each({d: d.perform(Action.IDENTIFY) for d in awake or self.members})

    def add(self, display: Display) -> None:
        """Include a display."""
        self.include(display)

    def remove(self, display: Display) -> None:
        """Leave a display out."""
        self.exclude(display)
