"""Owns the requests of one line, so that none depends on its caller staying."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
import logging
from math import inf
from typing import Any

from ..errors import StoppedError, UnexpectedError, VideoWallError
from ..link.line import Line
from ..state import State
from .request import Call, Request
from .rules import GATHER_TIME

_LOGGER = logging.getLogger(__name__)

GRACE = 5.0
"""Seconds that closing waits for the jobs under way, before they have to clean up."""
GRACE_EXCHANGES = 10
"""Round trips that are added to that, so that a slow link gets longer."""


CALLER: ContextVar[object] = ContextVar("caller", default=None)


@contextmanager
def on_behalf_of(caller: object) -> Iterator[None]:
    """Name a caller for the requests that are made meanwhile."""
    token = CALLER.set(caller)
    try:
        yield
    finally:
        CALLER.reset(token)


def as_error(exception: BaseException) -> VideoWallError:
    """Return the error to give a caller. An unexpected exception is logged."""
    if isinstance(exception, VideoWallError):
        return exception
    if isinstance(exception, asyncio.CancelledError):
        return StoppedError()
    _LOGGER.error("A request has failed unexpectedly", exc_info=exception)
    return UnexpectedError()


def error_of(future: asyncio.Future[Any]) -> VideoWallError | None:
    """Return what a finished piece of work has failed with, if it has."""
    if future.cancelled():
        return StoppedError()
    exception = future.exception()
    return None if exception is None else as_error(exception)


class Dispatcher:
    """Numbers the calls, runs their work, and ends it all when the line closes."""

    def __init__(self, line: Line) -> None:
        """Serve a line."""
        self.line = line
        self.states: Callable[[], Mapping[Any, State]] = dict
        """Returns the present state of each of the line's devices."""
        self.reviews: set[Callable[[], None]] = set()
        """The `Barrier.review` of each barrier at which a unit is waiting."""
        self.interrupting = False
        """Whether work is being cancelled by a closing line, and not by its caller."""
        self.closed = False
        self.called_at = -inf
        """The loop time of the last call that has to wait for the rest of its scene."""
        self._by_context: dict[Hashable, Request] = {}
        self._work: set[asyncio.Future[Any]] = set()
        self._interruptible: set[asyncio.Future[Any]] = set()
        self._writers: set[asyncio.Future[Any]] = set()

    def call(self, context: Hashable | None = None, caller: object = None) -> Call:
        """Begin a call. Those that come together with one context share a request."""
        if context is None:
            return Call(Request(caller=caller or CALLER.get()))
        self.called_at = asyncio.get_running_loop().time()
        known = {c: r for c, r in self._by_context.items() if r.is_joinable}
        if request := known.get(context):
            request.join()
        else:
            request = known[context] = Request(self.states(), caller)
            request.gather(GATHER_TIME)
        self._by_context = known
        return Call(request)

    def review(self) -> None:
        """Have the barriers look again who is still to be waited for."""
        for review in tuple(self.reviews):
            review()

    def spawn[T](
        self, work: Awaitable[T], *, interruptible: bool = False, writes: bool = False
    ) -> asyncio.Future[T]:
        """Run work that outlives its caller.

        Closing cancels `interruptible` work at once. Work that `writes` a unit's jobs
        is cancelled after `GRACE`, and whatever waits for those gets their errors.
        """
        future = asyncio.ensure_future(work)
        for kind, belongs in (
            (self._work, True),
            (self._interruptible, interruptible),
            (self._writers, writes),
        ):
            if belongs:
                kind.add(future)
                future.add_done_callback(kind.discard)
        return future

    async def run[T](
        self,
        call: Call,
        work: Awaitable[T],
        *,
        interruptible: bool = False,
    ) -> T:
        """Spawn the work of a call, and wait for its result.

        If the caller is cancelled, `interruptible` work is too. Other work goes on.
        """
        future = self.spawn(work, interruptible=interruptible)
        call.request.callers += 1
        if not interruptible:
            call.request.work.append(future)
        try:
            await asyncio.wait([future])
            if future.cancelled() or future.exception():
                # A scene ends with its first error, after which nothing may arrive.
                await asyncio.wait([future, *call.request.work])
            await call.request.gathered.wait()
        except asyncio.CancelledError:
            self.log_failure(future, "A request whose caller has left")
            if interruptible:
                _cancel_once(future)
            raise
        finally:
            call.request.callers -= 1
        if error := error_of(future):
            raise error
        return future.result()

    def log_failure(self, future: asyncio.Future[Any], name: str) -> None:
        """Have the failure of some work logged, since no caller will hear of it."""
        future.add_done_callback(partial(self._log_failure, name))

    def _log_failure(self, name: str, future: asyncio.Future[Any]) -> None:
        if not future.cancelled() and (error := error_of(future)):
            _LOGGER.warning("%s: %s failed: %s", self.line.name, name, error)

    async def interrupt(self) -> None:
        """Cancel the fades, restores and self-tests, and wait while they clean up."""
        if not (work := set(self._interruptible)):
            return
        self.interrupting = True
        try:
            for future in work:
                _cancel_once(future)
            await asyncio.wait(work)
        finally:
            self.interrupting = False

    async def close(self) -> None:
        """End all work. The jobs under way get some time, and clean up in any case."""
        self.closed = True
        for request in self._by_context.values():
            request.stop_gathering()
        for future in self._interruptible:
            _cancel_once(future)
        grace = GRACE + GRACE_EXCHANGES * self.line.allowance
        for kind in (self._writers, self._work):
            if self._work:
                await asyncio.wait(self._work, timeout=grace)
            while kind:
                for future in kind:
                    future.cancel()
                await asyncio.wait(kind)


def _cancel_once(future: asyncio.Future[Any]) -> None:
    """Cancel some work, unless it is cleaning up after that already."""
    if not (isinstance(future, asyncio.Task) and future.cancelling()):
        future.cancel()
