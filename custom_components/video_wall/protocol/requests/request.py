"""A request, and the calls that it is made of."""

import asyncio
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..state import Key, State
from .rules import GATHER_TIME, JOIN_TIME, Order, Rank

_NUMBERS = count(1)


class Request:
    """One call from outside, or all the calls of one scene."""

    def __init__(
        self, before: Mapping[Any, State] | None = None, caller: object = None
    ) -> None:
        """Take the next number."""
        self.number = next(_NUMBERS)
        self.caller = caller
        """Stands for whoever made it, in their own terms. None for the client."""
        self.before = before or {}
        """Each device's state as the request arrived, for toggles and steps."""
        self.callers = 0
        self.named: dict[tuple[object, Key[Any]], Rank] = {}
        """By queue and setting, the highest rank at which its scene names a value."""
        self.work: list[asyncio.Future[Any]] = []
        """What its calls are waiting for, apart from fades and restores."""
        self.shared: dict[Hashable, Any] = {}
        """What its calls build together, such as one fade of several dimmers."""
        self.gathered = asyncio.Event()
        """Set once no more calls are expected, so that its jobs may be sent."""
        self.gathered.set()
        self._loop = asyncio.get_running_loop()
        self._arrived_at = self._loop.time()
        self._timer: asyncio.TimerHandle | None = None

    @property
    def is_joinable(self) -> bool:
        """Whether a call with the same context would join it. See `rules`."""
        is_recent = self._loop.time() < self._arrived_at + JOIN_TIME
        return (is_recent and self.callers > 0) or not self.gathered.is_set()

    def join(self) -> None:
        """Take one more call. If nothing has been sent yet, more may follow it."""
        if not self.gathered.is_set():
            self.gather(GATHER_TIME)

    def gather(self, seconds: float) -> None:
        """Expect more calls for some seconds yet."""
        until = self._loop.time() + seconds
        if self._timer is not None:
            until = max(until, self._timer.when())
            self._timer.cancel()
        self.gathered.clear()
        self._timer = self._loop.call_at(until, self.stop_gathering)

    def stop_gathering(self) -> None:
        """Expect no more calls."""
        if self._timer is not None:
            self._timer.cancel()
        self.gathered.set()


@dataclass(frozen=True, slots=True, eq=False)
class Call:
    """One caller's part in a request."""

    request: Request
    rank: Rank = Rank.OWN
    only_changes: bool = False
    """Whether to leave out the values that a unit is known to hold already."""
    chooses: bool = True
    """Whether its brightness becomes the one that a dark unit comes back to."""

    @property
    def order(self) -> Order:
        """Decides between this call and another that wants the same setting."""
        return Order(self.request.number, self.rank)

    def state_before(self, device: Any) -> State:
        """Return a device's state before any call of this request changed it."""
        return self.request.before.get(device) or device.state
