"""Changes some or all numbers of a processor's windows, and takes PIP along."""

import asyncio
from collections.abc import Mapping
from dataclasses import asdict, fields

from .. import keys
from ..errors import InvalidRequestError
from ..light.screen import Screen
from ..requests.request import Call
from ..state import Key
from ..values import Window
from .pip_follower import PipFollower
from .settings import canvas_of

NUMBERS = tuple(field.name for field in fields(Window))


class WindowPlacer:
    """Builds each change on the one before it, even if that has yet to be sent."""

    def __init__(self, unit: Screen) -> None:
        """Serve one unit."""
        self._unit = unit
        self._follower = PipFollower()
        self._asking = asyncio.Lock()
        self._following = asyncio.Lock()

    async def place(
        self,
        call: Call,
        key: Key[Window],
        change: Window | Mapping[str, int],
        *,
        move_pip: bool = False,
    ) -> None:
        """Set a window, or those of its numbers that a mapping names."""
        unit = self._unit
        given = asdict(change) if isinstance(change, Window) else dict(change)
        kept = [name for name in NUMBERS if name not in given]
        # An LVP919 cuts its outputs from a picture that already has the PIP in it.
        move_pip &= key is keys.OUTPUT_WINDOW
        async with self._asking:
            stale = {keys.RESOLUTION} - unit.state.values.keys()
            reads_old = (kept or move_pip) and not unit.is_pending(key)
            await unit.read_all({*stale, key} if reads_old else stale)
            if (old := unit.state[key]) is None and kept:
                raise InvalidRequestError("bad_field", field=kept, value=key)
            new = Window(**(asdict(old) if old else {}) | given)
            unit.check(key, new, unit.state)
            if move_pip:
                self._follower.note_move(old or new, new, self._pip_windows())
            outcome = unit.submit(call, key, new)
        await outcome
        if move_pip:
            async with self._following:
                for window in self._pip_windows():
                    await self._follow(call, window)

    def _pip_windows(self) -> list[Key[Window]]:
        """Return the windows of every PIP mode, those of the present one first."""
        present = self._unit.state[keys.PIP_MODE]
        return [
            windows[mode]
            for mode in sorted(keys.FOUR, key=lambda mode: mode != present)
            for windows in (keys.PIP_MAIN, keys.PIP_SUB)
            if self._unit.writes(windows[mode])
        ]

    async def _follow(self, call: Call, key: Key[Window]) -> None:
        """Fit one window to the output window.

        They are asked for one by one, so that the next nudge need not wait for all.
        """
        unit, follower = self._unit, self._follower
        if follower.has_followed(key, unit.state[key], unit.state[keys.OUTPUT_WINDOW]):
            return
        area = (await unit.read_all([key])).get(keys.OUTPUT_WINDOW)
        if (window := unit.state[key]) is None or area is None:
            return  # The unit withholds the page.
        placed = follower.place_for(key, window, area, canvas_of(unit.state))
        if placed != window:
            await unit.submit(call, key, placed)
        follower.note_placed(key, placed, area)
