"""Runs clean-up to its end, even if its caller leaves or the line closes."""

import asyncio
from collections.abc import Awaitable


async def uninterrupted[T](work: Awaitable[T]) -> T:
    """Finish some work, and only then pass a cancellation on.

    If the work fails, its error is raised instead, since it says what was left undone.
    """
    task, cancelled = asyncio.ensure_future(work), None
    while not task.done():
        try:
            await asyncio.wait([task])
        except asyncio.CancelledError as err:
            cancelled = err
    result = task.result()
    if cancelled:
        raise cancelled
    return result
