"""The frame and the addressing that every LVP uses."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import override

from .bus import ANSWER_TIME, Bus, now

type Rect = list[int]
"""In the order of the wire: left, width, top, height."""


class RefusalError(Exception):
    """The unit will not do it. `violation` marks a frame that no client may send."""

    def __init__(self, code: int = 0, violation: str = "") -> None:
        """Keep the LVP919's error code, and the complaint if there is one."""
        super().__init__(violation)
        self.code = code
        self.violation = violation


def parity(data: bytes) -> int:
    """Return the XOR of some bytes."""
    result = 0
    for byte in data:
        result ^= byte
    return result


def words(data: bytes) -> list[int]:
    """Return 16-bit numbers, high byte first."""
    return [data[at] * 256 + data[at + 1] for at in range(0, len(data), 2)]


def unwords(numbers: Iterable[int]) -> list[int]:
    """Return the bytes of 16-bit numbers, high byte first."""
    return [byte for number in numbers for byte in divmod(number, 256)]


def unused(rest: bytes) -> None:
    """Refuse parameters that have no meaning and are not zero."""
    if any(rest):
        raise RefusalError(0x05, "unused parameters are not zero")


def single(parameters: bytes, allowed: Container[int]) -> int:
    """Return a command's only parameter."""
    unused(parameters[1:])
    if parameters[0] not in allowed:
        raise RefusalError(0x0C, "the parameter is not listed")
    return parameters[0]


def fitted(data: bytes, width: int, height: int) -> Rect:
    """Return a rectangle that lies on a canvas."""
    rect = words(data)
    if (
        not (rect[1] and rect[3])
        or rect[0] + rect[1] > width
        or rect[2] + rect[3] > height
    ):
        raise RefusalError(0x0C, "the window is off the canvas")
    return rect


@dataclass
class Lvp(ABC):
    """One processor."""

    unit_id: int = 1
    dead: bool = False
    busy_until: float = 0.0
    model_checksum: bool = False
    """End replies in the model byte, which some manuals allow."""
    refuse: list[int] = field(default_factory=list)
    """Refuse the next commands, with these codes where the model has codes."""

    @property
    def busy(self) -> bool:
        """Whether an operation is under way."""
        return now() < self.busy_until

    def work(self, seconds: float) -> None:
        """Be busy for a while."""
        self.busy_until = now() + seconds

    @abstractmethod
    def handle(self, command: int, parameters: bytes) -> tuple[float, list[int] | None]:
        """Return when to reply, and the reply from its command byte on."""

    @abstractmethod
    def refusal(self, command: int, code: int) -> list[int] | None:
        """Return a refusal from its command byte on."""


class LvpBus(Bus):
    """Processors of one model that share a line."""

    frame_length = 13

    def __init__(self, model: int, units: Iterable[Lvp], *, xor: bool = True) -> None:
        """Connect the units. Without `xor`, requests end in the model byte."""
        super().__init__()
        self.header = bytes([model])
        self.units = list(units)
        self._xor = xor

    @override
    def receive(self, frame: bytes) -> None:
        if frame[12] != (parity(frame[:12]) if self._xor else frame[0]):
            self.complain(frame, "bad checksum")
            return
        if frame[1] == 0 and frame[2] in (0x17, 0x97, 0xFE):
            self.complain(frame, "a read was broadcast")
        for unit in self.units:
            if frame[1] in (0, unit.unit_id) and not unit.dead:
                self._serve(unit, frame)

    def _serve(self, unit: Lvp, frame: bytes) -> None:
        try:
            delay, reply = unit.handle(frame[2], frame[3:12])
        except RefusalError as refusal:
            if refusal.violation:
                self.complain(frame, refusal.violation)
            delay, reply = ANSWER_TIME, unit.refusal(frame[2], refusal.code)
        if reply is not None and frame[1]:
            body = bytes([frame[0], unit.unit_id, *reply]).ljust(12, b"\0")
            check = frame[0] if unit.model_checksum else parity(body)
            self.later(delay, partial(self.reply, body + bytes([check])))
