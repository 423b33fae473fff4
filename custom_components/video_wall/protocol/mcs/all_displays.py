"""All the displays of a chain, as one device."""

from typing import Protocol

from .. import keys
from ..link.line import Line
from ..unit.pages import options_of
from ..values import Action
from ..wall.group import Group
from .display import Display
from .display_codes import SOURCES

SHARED = {
    keys.POWER: (),
    keys.SOURCE: options_of(SOURCES),
    keys.VOLUME: (),
    keys.MUTE: (),
}


class Scanned(Protocol):
    """What the group needs of its chain."""

    line: Line

    async def rescan(self) -> None:
        """Look for displays."""


class AllDisplays(Group):
    """On if any display is on. Other values show when all displays agree."""

    def __init__(self, chain: Scanned) -> None:
        """Stand for a chain."""
        super().__init__(chain.line, SHARED)
        self.actions = {Action.RESCAN: chain.rescan}

    def add(self, display: Display) -> None:
        """Include a display."""
        self.include(display)

    def remove(self, display: Display) -> None:
        """Leave a display out."""
        self.exclude(display)
