"""One value or action that a request wants of one unit."""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from dataclasses import dataclass, field
import logging
from typing import Any, override

from ..errors import VideoWallError
from ..state import Key
from .request import Call
from .rules import TRANSITIONS, JobEvent, JobState, Order

_LOGGER = logging.getLogger(__name__)


@dataclass(slots=True, eq=False)
class Job:
    """Moves through `rules.TRANSITIONS`, and reports its end in `outcome`."""

    call: Call
    key: Key[Any] | None = None
    value: Any = None
    action: Callable[[], Awaitable[Any]] | None = None
    """What to run in place of the setting's own step."""
    name: str = "action"
    """What the log calls the action."""
    changes: Collection[Key[Any]] = ()
    """The settings that an action changes."""
    passing: bool = False
    """Whether it is a step of a fade that another follows, and need not arrive."""
    state: JobState = JobState.WAITING
    unit: str = ""
    """Names the line and the unit in the log."""
    attempts: int = 0
    error: VideoWallError | None = None
    sent: bool = False
    works_until: float = 0.0
    """The loop time until which the unit may be at work on its last command."""
    outcome: asyncio.Future[Any] = field(default_factory=asyncio.Future)
    """Done once the job is over or held. To cancel this withdraws the job."""

    @property
    def order(self) -> Order:
        """That of its call."""
        return self.call.order

    @property
    def is_over(self) -> bool:
        """Whether the job has reached a final state."""
        return self.state not in TRANSITIONS

    @property
    def shows(self) -> bool:
        """Whether the job is a value that the unit is going to be sent."""
        return self.action is None and self.state in (
            JobState.WAITING,
            JobState.HELD,
            JobState.UNDER_WAY,
        )

    def note(self, event: JobEvent, error: VideoWallError | None = None) -> None:
        """Move to the next state. An event that fails the job comes with its error."""
        if (state := TRANSITIONS.get(self.state, {}).get(event)) is None:
            return
        self.state, self.error = state, error
        if _LOGGER.isEnabledFor(logging.DEBUG):
            news = "is " + state.name.lower().replace("_", " ")
            if state is JobState.FAILED:
                news = f"has failed: {error}"
            _LOGGER.debug("%s %s", self, news)
        if self.outcome.done():
            return
        if state is JobState.FAILED and error is not None:
            self.outcome.set_exception(error)
        elif self.is_over or state is JobState.HELD:
            self.outcome.set_result(None)

    @override
    def __str__(self) -> str:
        """Name the job in the log."""
        if self.action:
            what = self.name
        elif self.value is None:
            what = f"reservation of {self.key}"
        else:
            what = f"{self.key} = {self.value}"
        return f"{self.unit}: request {self.call.request.number}: {what}"
