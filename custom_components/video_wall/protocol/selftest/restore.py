"""Compares a unit with what it held, since a wrong inference can change anything."""

import asyncio
from contextlib import suppress

from .. import State, Unit, keys
from ..errors import NoReplyError, RefusedError, VideoWallError
from ..state import Values
from .trial import OUTAGE_LIMIT, outlast


async def snapshot(unit: Unit) -> State:
    """Return what a unit reports now."""
    try:
        values = await unit.read_all()
    except NoReplyError, RefusedError:
        await unit.refresh()  # This raises unless the fault is that of one page.
        values = unit.state.values
    return State({key: value for key, value in values.items() if unit.reads(key)})


async def _changed(unit: Unit, old: Values) -> list[str]:
    """Return the names of the settings that no longer have these values."""
    now = await snapshot(unit)
    return sorted(str(key) for key, value in old.items() if now[key] != value)


async def restore(unit: Unit, before: State) -> list[str] | None:
    """Put back what differs. Return what still does, or None if that is unknown."""
    old = {
        key: value
        for key, value in before.values.items()
        # No check sets brightness, and a wall that was dimmed meanwhile stays so.
        if key in unit.settings and value is not None and key is not keys.BRIGHTNESS
    }

    async def attempt() -> list[str]:
        if not await _changed(unit, old):
            return []
        with suppress(VideoWallError):
            await unit.restore(
                {k: v for k, v in old.items() if k is not keys.RESOLUTION}
            )
        return await _changed(unit, old)

    try:
        return await outlast(attempt, asyncio.get_running_loop().time() + OUTAGE_LIMIT)
    except VideoWallError:
        return None
