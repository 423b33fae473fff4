"""The devices on one line, as the wire sees them."""

from abc import ABC, abstractmethod
import asyncio
from collections import deque
from collections.abc import Callable, Mapping
from copy import copy, deepcopy
from dataclasses import MISSING, dataclass, fields
from typing import Any, ClassVar

ANSWER_TIME = 0.005


def now() -> float:
    """Return the event loop's time."""
    return asyncio.get_running_loop().time()


@dataclass
class Unit:
    """A processor or a display. Each field is a setting, but for its traits."""

    TRAITS: ClassVar[tuple[str, ...]] = ()
    """What outlasts a reset: its identity, hardware and firmware, and its faults."""

    def reset(self, factory_values: Mapping[str, object]) -> None:
        """Give each setting its default, unless the firmware has another value."""
        for setting in fields(self):
            if setting.name not in self.TRAITS:
                make = setting.default_factory
                default = setting.default if make is MISSING else make()
                value = factory_values.get(setting.name, default)
                setattr(self, setting.name, copy(value))


class Bus(ABC):
    """Takes whole frames and answers them.

    Units keep their state in public attributes, in the manuals' own codes:
    assigning to one is a change at the front panel.
    """

    frame_length: int
    header: bytes
    ids: range

    def __init__(self, model: str) -> None:
        """Start with no wire attached."""
        self.model = model
        self.units: list[Any] = []
        self.violations: deque[str] = deque(maxlen=1000)
        """Requests that the manuals forbid, even if a real unit might take them."""
        self.obeyed: deque[tuple[float, int, bytes]] = deque(maxlen=20_000)
        """Each command that a unit accepted: the time, its place from 1, the frame."""
        self.reply: Callable[[bytes], None] = lambda _frame: None
        self.hang_up: Callable[[], None] = lambda: None
        """Closes the client's connection, as a unit with its own LAN port can."""
        self.hung_up = False
        """Whether it has done so, and no new connection has come since."""
        self.factory_values: dict[str, object] = {}
        """What firmware options have put in place of the units' defaults."""
        self._timers: dict[asyncio.TimerHandle, Unit | None] = {}

    @abstractmethod
    def receive(self, frame: bytes) -> None:
        """Act on a frame whose last byte has just arrived."""

    def complain(self, frame: bytes, fault: str) -> None:
        """Note a request that breaks the manual."""
        self.violations.append(f"{fault}: {frame.hex(' ')}")

    def unit_at(self, place: int) -> Any:
        """Return the unit at a place, from 1."""
        if not 1 <= place <= len(self.units):
            raise ValueError(f"the places are 1 to {len(self.units)}")
        return self.units[place - 1]

    def cut_power(self, place: int) -> None:
        """Take a unit's mains away. The replies that it still owes are lost."""
        unit = self.unit_at(place)
        unit.dead, unit.busy_until = True, 0.0
        for timer in [timer for timer, by in self._timers.items() if by is unit]:
            timer.cancel()
            del self._timers[timer]

    def power_up(self, place: int, factory: bool = False) -> None:
        """Start a unit, with the settings that it had or with the factory's."""
        unit = self.unit_at(place)
        unit.dead = False
        if factory:
            unit.reset(self.factory_values)

    def swap(self, place: int, unit_id: int | None = None) -> Any:
        """Put a factory-fresh spare in a unit's place, by default with the same ID."""
        old = self.unit_at(place)
        if unit_id is not None and unit_id not in self._free_ids() | {old.unit_id}:
            raise ValueError("that ID is not free")
        self.cut_power(place)
        spare = self.units[place - 1] = deepcopy(old)
        spare.unit_id = unit_id or old.unit_id
        spare.refuse.clear()
        self.power_up(place, factory=True)
        return spare

    def _free_ids(self) -> set[int]:
        return set(self.ids) - {unit.unit_id for unit in self.units}

    def later(
        self, delay: float, action: Callable[[], object], by: Unit | None = None
    ) -> None:
        """Do something after a delay, unless the simulator or the unit stops first."""

        def run() -> None:
            del self._timers[timer]
            action()

        timer = asyncio.get_running_loop().call_later(delay, run)
        self._timers[timer] = by

    def stop(self) -> None:
        """Cancel whatever is still to happen."""
        for timer in self._timers:
            timer.cancel()
        self._timers.clear()
