"""PIP or text on a menu-driven processor.

It takes two commands to put one up. The first moves the menu to "prepared", and the
second gives the overlay its source, which puts it on screen.
"""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from functools import partial

from .. import keys
from ..errors import InvalidRequestError, RefusedError
from ..state import Key, Values
from ..unit.controls import Command, Controls, undone_by
from ..unit.pages import code_of
from ..values import Menu, Source
from .settings import SWITCH_TIME


@dataclass(frozen=True, slots=True)
class Overlay:
    """A second picture, and the steps that put it up and take it down."""

    switch: Key[bool]
    source: Key[Source]
    prepared: Menu
    active: Menu
    code: int
    sources: Mapping[int, Source]
    after_source: Callable[[Controls, Source], Awaitable[None]] | None = None

    def blocking_error(self) -> InvalidRequestError:
        """Return the error for a command that this overlay blocks."""
        return InvalidRequestError(f"turn_off_{self.switch}_first")

    async def leave(self, unit: Controls) -> None:
        """Go back to the switching state."""
        switching: Values = {keys.MENU: Menu.SWITCHING}
        off = Command(self.code, b"\0", SWITCH_TIME, switching)
        down: Values = {**switching, self.switch: False}
        await unit.send(off)
        # The manual only promises that "off" works in the prepared state. While the
        # overlay is up it may do nothing, or only step back to that state.
        if (status := await unit.idle_status(down))[self.switch]:
            status = await unit.wait_for({self.switch: False})
        if status[keys.MENU] is not Menu.SWITCHING:
            await unit.send(off)
            await unit.wait_for(down)

    async def enter(self, unit: Controls, status: Values) -> None:
        """Put the overlay up, with the source that is wanted or that it had."""
        shown = unit.state[self.source]
        source = (
            (shown if shown != unit.confirmed.get(self.source) else None)
            or status.get(self.source)
            or shown
            or next(s for s in self.sources.values() if s is not status[keys.SOURCE])
        )
        prepared: Values = {keys.MENU: self.prepared}
        await unit.send(Command(self.code, b"\1", SWITCH_TIME, prepared))
        try:
            await self.set_source(unit, source)
        except RefusedError:
            # In the prepared state the unit would take no source, freeze or bypass.
            async with undone_by(partial(self.leave, unit), self.switch):
                raise
        unit.confirm({self.source: source})

    async def put_back(self, unit: Controls, status: Values) -> None:
        """Enter again, unless the overlay never went down."""
        if (await unit.idle_status())[keys.MENU] is not self.active:
            await self.enter(unit, status)

    async def set_source(self, unit: Controls, source: Source) -> None:
        """Give the overlay its source."""
        shown: Values = {keys.MENU: self.active, self.source: source}
        code = code_of(self.sources, source)
        await unit.send(Command(self.code + 1, code, SWITCH_TIME, shown))
        if self.after_source is not None:
            await self.after_source(unit, source)
