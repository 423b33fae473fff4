"""What every controllable thing offers: a processor, a display or a whole chain."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
import logging
from typing import Any, ClassVar

from .errors import InvalidRequestError
from .requests.request import Call, Request
from .requests.rules import Rank
from .state import Key, State, Values
from .values import Action, Mosaic, Size, Window, WindowKind

_LOGGER = logging.getLogger(__name__)


def not_supported(feature: object) -> InvalidRequestError:
    """Return the error for something that a model lacks."""
    return InvalidRequestError("not_supported", feature=feature)


def check_option[T](key: Key[T], value: T, options: Sequence[T]) -> None:
    """Refuse a value that is not among a setting's options, if it has any."""
    if not options or value in options:
        return
    if isinstance(options, range) or key.kind is float:
        raise InvalidRequestError(
            "out_of_range", setting=key, low=options[0], high=options[-1]
        )
    raise InvalidRequestError(
        "not_an_option", setting=key, value=value, options=options
    )


class Device(ABC):
    """Shows a frozen state, and takes commands. A model overrides those it has."""

    is_group: ClassVar[bool] = False
    rank: ClassVar[Rank] = Rank.OWN
    """That of a call to it, among the calls of one request."""

    def __init__(self) -> None:
        """Start unavailable."""
        self.state = State()
        self.cause: Request | None = None
        """The request that has brought `state` about, if one has."""
        self.actions: Mapping[Action, Callable[[], Awaitable[None]]] = {}
        self.kept: dict[Key[Any], Any] = {}
        """The values that only the client has. Store them, and give them to `keep`."""
        self.on_kept: Callable[[], None] = lambda: None
        """Called when `kept` has changed."""
        self._listeners: list[Callable[[], None]] = []

    def subscribe(self, listener: Callable[[], None]) -> Callable[[], None]:
        """Call a listener whenever `state` changes; return how to stop that."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def _show(self, state: State, cause: Request | None) -> None:
        if state != self.state:
            self.state, self.cause = state, cause
            for listener in tuple(self._listeners):
                try:
                    listener()
                except Exception:
                    _LOGGER.exception("A listener has failed")

    def keep(self, values: Values, call: Call | None = None) -> None:
        """Store values of `kept`, without sending anything."""
        news = {k: v for k, v in values.items() if self.kept.get(k, v) != v}
        if news:
            self.kept.update(news)
            self.on_kept()
            self._publish(call.request if call else None)

    def _publish(self, cause: Request | None = None) -> None:
        """Show the state anew, with the kept values."""
        self._show(self.state.merged(self.kept), cause)

    def _lacks(self, feature: object) -> InvalidRequestError:
        """Return the error for a command that this device does not take."""
        return not_supported(feature)

    @abstractmethod
    def reads(self, key: Key[Any]) -> bool:
        """Return whether the model reports a value."""

    @abstractmethod
    def writes(self, key: Key[Any]) -> bool:
        """Return whether the model lets a value be set."""

    @abstractmethod
    def options[T](self, key: Key[T]) -> Sequence[T]:
        """Return the values that a setting can take."""

    @abstractmethod
    def watch(self, keys: Iterable[Key[Any]]) -> Callable[[], None]:
        """Have some values polled; return how to stop that."""

    @abstractmethod
    async def refresh(self) -> None:
        """Read the watched values now."""

    @abstractmethod
    async def set[T](self, key: Key[T], value: T, *, call: Call | None = None) -> None:
        """Set a value. Return once it is confirmed, replaced or held.

        `call` comes from the wall's `requests`, and joins the calls of one scene.
        """

    async def perform(self, action: Action) -> None:
        """Carry out a command that takes no value."""
        if action not in self.actions:
            raise self._lacks(action)
        await self.actions[action]()

    async def set_window(
        self,
        kind: WindowKind,
        window: Window | Mapping[str, int],
        *,
        pip_mode: int | None = None,
        port: int | None = None,
        move_pip: bool = False,
    ) -> None:
        """Place a window, by default of the present PIP mode or port.

        A mapping names some of its numbers, and the others stay. With `move_pip`, the
        windows of every PIP mode follow an output window in proportion.
        """
        raise self._lacks("set_window")

    async def set_mosaic(
        self,
        mosaic: Mosaic,
        *,
        input_width: int | None = None,
        input_height: int | None = None,
        x: int | None = 0,
        y: int | None = 0,
        move_pip: bool = False,
    ) -> None:
        """Split the picture over a grid of outputs, or of cascaded units.

        The LEDs start at `x` and `y` in each output. With None, each keeps its start.
        """
        raise self._lacks("set_mosaic")

    async def set_mosaic_tile(
        self, wall: Size, tile: Window, port: int | None = None
    ) -> None:
        """Make one output show its part of a larger wall."""
        raise self._lacks("set_mosaic_tile")

    async def set_display_id(self, display_id: int) -> None:
        """Give a display another ID."""
        raise not_supported("set_display_id")

    async def send_command(self, command: int, parameters: bytes) -> bytes:
        """Send any command once, and return the reply frame."""
        raise self._lacks("send_command")
