"""Has several units do something at once, and names those that did not."""

import asyncio
from collections.abc import Coroutine, Mapping
from typing import Any

from .. import keys
from ..errors import SomeDisplaysFailedError, SomeUnitsFailedError, VideoWallError
from ..unit import Unit


async def outcomes[U: Unit, T](
    calls: Mapping[U, Coroutine[Any, Any, T]],
) -> tuple[dict[U, T], dict[U, VideoWallError]]:
    """Run a call for each unit. Return the results, and the errors."""
    # Started eagerly, so that a later call to one unit stays the later one.
    loop = asyncio.get_running_loop()
    tasks = [asyncio.Task(call, loop=loop, eager_start=True) for call in calls.values()]
    results: dict[U, T] = {}
    errors: dict[U, VideoWallError] = {}
    ends = await asyncio.gather(*tasks, return_exceptions=True)
    for unit, end in zip(calls, ends, strict=True):
        if isinstance(end, VideoWallError):
            errors[unit] = end
        elif isinstance(end, BaseException):
            raise end
        else:
            results[unit] = end
    return results, errors


def raise_for[U: Unit](errors: Mapping[U, VideoWallError], asked: int) -> None:
    """Raise the first error if all that were asked failed, or else name the failed."""
    if not errors:
        return
    units, cause = tuple(errors), next(iter(errors.values()))
    if len(units) == asked:
        raise cause
    ids = tuple(unit.state[keys.DISPLAY_ID] for unit in units)
    if all(ids):
        raise SomeDisplaysFailedError(ids=ids, units=units, cause=cause)
    raise SomeUnitsFailedError(units=units, cause=cause)


async def each[U: Unit](calls: Mapping[U, Coroutine[Any, Any, object]]) -> None:
    """Run a call for each unit. One that fails keeps no other from obeying."""
    raise_for((await outcomes(calls))[1], len(calls))
