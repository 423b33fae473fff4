"""Puts a unit back as it was, since a wrongly inferred command can change anything."""

from collections.abc import Awaitable, Callable
from contextlib import suppress

from .. import State, Unit, keys
from ..errors import NoReplyError, PortError, RefusedError, VideoWallError
from ..retry import Deadline

OUTAGE_LIMIT = 60.0
"""Seconds for which restoring waits for a unit that has gone away."""


async def retry_while_away[T](
    unit: Unit, *steps: Callable[[], Awaitable[T]]
) -> list[T | None]:
    """Run steps in turn, waiting out an outage. One that fails gives None."""
    deadline = Deadline(f"{unit.line.name}: {unit.label}", OUTAGE_LIMIT)

    async def run(step: Callable[[], Awaitable[T]]) -> T | None:
        with suppress(VideoWallError):
            while True:
                try:
                    return await step()
                except (NoReplyError, PortError) as err:
                    await deadline.retry(err, pause=1.0)
        return None

    return [await run(step) for step in steps]


async def snapshot(unit: Unit) -> State:
    """Return what a unit reports now."""
    try:
        values = await unit.read_all()
    except NoReplyError, RefusedError:
        await unit.refresh()  # This raises unless the fault is that of one page.
        values = unit.state.values
    return State({key: value for key, value in values.items() if unit.reads(key)})


async def restore(unit: Unit, before: State) -> list[str] | None:
    """Put back what differs. Return what still does, or None if that is unknown."""
    old = {
        key: value
        for key, value in before.values.items()
        # No check sets brightness, and a wall that was dimmed meanwhile stays so.
        if key in unit.settings and value is not None and key is not keys.BRIGHTNESS
    }

    async def changed() -> list[str]:
        now = await snapshot(unit)
        return sorted(str(key) for key, value in old.items() if now[key] != value)

    async def attempt() -> list[str]:
        if not await changed():
            return []
        with suppress(VideoWallError):
            # With a call of its own, so that a reload does not take it for a backup's.
            await unit.restore(
                {k: v for k, v in old.items() if k is not keys.RESOLUTION},
                unit.requests.call(),
            )
        return await changed()

    return (await retry_while_away(unit, attempt))[0]
