"""All that a model's steps can see of a unit, and do to it."""

from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any, Protocol, override

from ..errors import UnfinishedError, VideoWallError
from ..requests.clean_up import uninterrupted
from ..state import Key, State, Values, describe
from .pages import Page
from .readings import LATE_REPLY_TIME


@dataclass(frozen=True, slots=True)
class Command:
    """One frame that changes something."""

    code: int
    parameters: bytes
    time: float
    """Seconds that the unit may be at work, before it answers or after."""
    expects: Values = field(default_factory=dict)
    """What a read shows afterwards. If the reply is lost, that decides."""
    awaited: bool = True
    """False for a unit that does not reply to commands, so that the wait is short."""
    name: str = ""
    """What the log calls a command that `expects` nothing."""

    @override
    def __str__(self) -> str:
        """Say what the command is for."""
        if self.expects:
            return f"set {describe(self.expects)}"
        return self.name or f"command {self.code:02X}"


class Controls(Protocol):
    """What a step gets: sole use of one unit. `CommandSender` implements it."""

    @property
    def confirmed(self) -> Values:
        """What the unit is known to hold."""

    @property
    def state(self) -> State:
        """What is wanted, over what is confirmed."""

    async def send(self, command: Command) -> None:
        """Send a command that is safe to repeat, until it has arrived."""

    async def send_once(self, command: Command) -> bool:
        """Send a command that is not safe to repeat. Return whether it arrived."""

    async def write[T](self, key: Key[T], value: T) -> None:
        """Run another setting's step, without showing its value."""

    async def read(self, page: Page) -> Values:
        """Read a page and show it."""

    async def wait_for(self, expected: Values) -> Values:
        """Read the page of some values until it holds them, without showing it."""

    async def idle_status(self, expected: Values | None = None) -> Values:
        """Wait until the unit is not busy. Return its status, without showing it.

        One that differs only as `expected` need not be read twice.
        """

    def confirm(self, values: Values, settle: float = LATE_REPLY_TIME) -> None:
        """Show values as held. For `settle` seconds no reading undoes them."""

    def learn(self, trait: Key[bool], holds: bool = True) -> None:
        """Record a trait of the firmware, which is kept across restarts."""

    def forget_assumed(self) -> None:
        """Forget the values that cannot be read."""

    def expect_changes(self) -> None:
        """Have everything read anew, after a command with unknown effects."""


class Stages(Protocol):
    """What a model's `restore` gets. `StagedWrite` implements it."""

    @property
    def state(self) -> State:
        """What is wanted, over what is confirmed."""

    def differs(self, values: Values, *among: Key[Any]) -> bool:
        """Return whether the unit may not hold one of these values."""

    async def put(self, values: Values, only: Iterable[Key[Any]] | None = None) -> None:
        """Set together those values that the unit may not hold yet."""

    async def read_when(self, expected: Values, patience: float) -> None:
        """Wait until the status holds some values, then read everything."""


@asynccontextmanager
async def undone_by(
    back: Callable[[], Awaitable[object]], *left: Key[Any]
) -> AsyncIterator[None]:
    """Run `back` after the block, however that ends, to undo a temporary change.

    If that fails, the error names the settings that are `left` changed.
    """
    try:
        yield
    finally:
        try:
            await uninterrupted(back())
        except VideoWallError as err:
            raise UnfinishedError(left=left, cause=err) from err
