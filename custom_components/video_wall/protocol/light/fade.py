"""Takes several units of a line to a brightness together, at once or in a fade."""

import asyncio
from collections.abc import Awaitable, Collection, Iterable, Mapping
from typing import Any, cast

from .. import keys
from ..requests.request import Call
from ..requests.rules import GATHER_TIME
from ..requests.together import each
from .fader import Fader
from .rounds import approach
from .screen import Screen

type Calls = Mapping[Screen, Call]
"""The units of one request, each with the call that is for it."""


def start_fade(
    calls: Calls,
    share: float | None,
    duration: float,
    log_as: str | None = None,
    after: asyncio.Future[Any] | None = None,
) -> asyncio.Future[None]:
    """Fade to a share, or with None each unit to its chosen level. Return the outcome.

    This is the one way to start a fade. Those of one request that last equally long
    become one, and keep in step. If nobody will wait for it, say what to `log_as` when
    it fails. Another brightness ends it for that unit.

    If the outcome is cancelled, each unit stays at the level that it has reached. If
    the line closes, as for a reload, each is sent its last level at once.
    """
    screen, call = next(iter(calls.items()))
    shared, key = call.request.shared, (Fader, duration, log_as is None)
    if key not in shared:
        call.request.gather(GATHER_TIME)
        play = _play(faders := dict[Screen, Fader](), call, key, duration)
        task = asyncio.Task(play, loop=asyncio.get_running_loop(), eager_start=True)
        shared[key] = faders, screen.requests.spawn(task, interruptible=True)
        if log_as is not None:
            screen.requests.log_failure(task, log_as)
    faders, outcome = shared[key]
    for screen, call in calls.items():
        fader = Fader(screen.light, call, share, after)
        if not fader.reservation.is_over or screen not in faders:
            faders[screen] = fader
    return cast(asyncio.Future[None], outcome)


async def _play(
    faders: dict[Screen, Fader], call: Call, key: tuple[Any, ...], duration: float
) -> None:
    try:
        try:
            await call.request.gathered.wait()
        finally:
            del call.request.shared[key]
        for fader in faders.values():
            fader.choose()
        await approach([*faders.values()], duration)
        await each({screen: fader.finish() for screen, fader in faders.items()})
    except asyncio.CancelledError:
        if not next(iter(faders)).requests.interrupting:
            raise
        await each({s: fader.finish(at_once=True) for s, fader in faders.items()})
    finally:
        for fader in faders.values():
            fader.stop()
            if fader.task is not None:
                fader.task.cancel()


async def go_to(
    calls: Calls, share: float | None, duration: float = 0.0, log_as: str | None = None
) -> None:
    """Go to a share. Return when that is over, or with `log_as` as a fade begins."""

    async def begin() -> None:
        # On a later turn of the event loop. So when an area's dimmers are stepped, each
        # works its step out before any of them has changed a level.
        if duration:
            start_fade(calls, share, duration, log_as)
        else:
            await each({s: s.light.set_share(c, share) for s, c in calls.items()})

    if duration and log_as is None:
        await _run(calls, start_fade(calls, share, duration), interruptible=True)
    else:
        await _run(calls, begin())


async def black_out(calls: Calls, black: bool, duration: float = 0.0) -> None:
    """Start or end a black-out, and return when that is over.

    Ending one also brings back a unit that a stopped fade has left on its way.
    """

    def is_dimmed(screen: Screen) -> bool:
        return 0 < (screen.state[keys.BRIGHTNESS] or 0) < screen.light.output()

    def cut(screen: Screen, call: Call) -> Awaitable[None]:
        if not black and is_dimmed(screen):
            return screen.light.set_share(call, None)
        return screen.submit(call, keys.BLACK_OUT, black)

    if not duration:
        await _run(calls, each({s: cut(s, call) for s, call in calls.items()}))
    elif calls := {
        s: c
        for s, c in calls.items()
        if black or is_dimmed(s) or s.state[keys.BLACK_OUT]
    }:
        outcome = start_fade(calls, 0 if black else None, duration)
        for screen, call in calls.items():
            screen.light.mark_black_out(call, black)
        await _run(calls, outcome, interruptible=True)


async def _run(
    calls: Calls, work: Awaitable[None], *, interruptible: bool = False
) -> None:
    screen, call = next(iter(calls.items()))
    await screen.requests.run(call, work, interruptible=interruptible)


# Released names, for outside callers. They are aliases of the functions above.


class Fade:
    """One fade, which units can join until it runs."""

    def __init__(self, duration: float) -> None:
        """Start without units."""
        self._duration = duration
        self._shares: dict[Screen, float | None] = {}

    def add(self, screens: Iterable[Screen], share: float | None) -> None:
        """Include some units."""
        self._shares |= dict.fromkeys(screens, share)

    async def run(self) -> None:
        """Return when the fade is over. To cancel this stops it where it is."""
        if self._shares:
            call = next(iter(self._shares)).requests.call()
            await asyncio.gather(
                *(
                    go_to({s: call}, to, self._duration)
                    for s, to in self._shares.items()
                )
            )


async def fade(
    screens: Collection[Screen], share: float | None, duration: float
) -> None:
    """Do what `go_to` does, as a request of its own."""
    if screens:
        call = next(iter(screens)).requests.call()
        await go_to(dict.fromkeys(screens, call), share, duration)
