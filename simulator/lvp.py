"""The frame and the addressing that every LVP uses."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from functools import partial, reduce
from operator import and_
from typing import ClassVar, override

from .bus import ANSWER_TIME, Bus, Unit, now

type Rect = list[int]
"""In the order of the wire: left, width, top, height."""

CHECKSUM_ERROR, BUSY, OUT_OF_RANGE = 0x06, 0x07, 0x0C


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
        raise RefusalError(OUT_OF_RANGE, "the parameter is not listed")
    return parameters[0]


def fitted(data: bytes, width: int, height: int) -> Rect:
    """Return a rectangle that lies on a canvas."""
    rect = words(data)
    if (
        not (rect[1] and rect[3])
        or rect[0] + rect[1] > width
        or rect[2] + rect[3] > height
    ):
        raise RefusalError(OUT_OF_RANGE, "the window is off the canvas")
    return rect


@dataclass
class Lvp(Unit, ABC):
    """One processor."""

    READS: ClassVar[tuple[int, ...]] = ()
    TRAITS: ClassVar[tuple[str, ...]] = (
        "unit_id",
        "dead",
        "busy_until",
        "model_checksum",
        "refuse",
        "at_work",
        "replies_when_done",
        "refused_pages",
        "ignored_pages",
    )

    unit_id: int = 1
    dead: bool = False
    busy_until: float = 0.0
    model_checksum: bool = False
    """End replies in the model byte, which some manuals allow."""
    refuse: list[int] = field(default_factory=list)
    """Refuse the next commands, with these codes where the model has codes."""
    at_work: str = "read"
    """What it does with a read while busy: `read`, `refuse`, or be `silent` to all."""
    replies_when_done: bool = True
    refused_pages: list[int] = field(default_factory=list)
    ignored_pages: list[int] = field(default_factory=list)

    @property
    def busy(self) -> bool:
        """Whether an operation is under way."""
        return now() < self.busy_until

    def work(self, seconds: float) -> None:
        """Be busy for a while."""
        self.busy_until = now() + seconds

    def reply_delay(self) -> float:
        """Return when to reply to the command that has just begun."""
        work = self.busy_until - now() if self.replies_when_done else 0
        return max(ANSWER_TIME, work)

    def hears(self, command: int, page: int) -> bool:
        """Return whether it takes any notice of a request."""
        return not (
            self.dead
            or (self.busy and self.at_work == "silent")
            or (command in self.READS and page in self.ignored_pages)
        )

    def admit_read(self, page: int) -> None:
        """Refuse a read that this firmware will not serve."""
        if self.busy and self.at_work == "refuse":
            raise RefusalError(BUSY)
        if page in self.refused_pages:
            raise RefusalError(OUT_OF_RANGE)

    @abstractmethod
    def handle(self, command: int, parameters: bytes) -> tuple[float, list[int] | None]:
        """Return when to reply, and the reply from its command byte on."""

    @abstractmethod
    def refusal(self, command: int, code: int) -> list[int] | None:
        """Return a refusal from its command byte on."""


class LvpBus(Bus):
    """Processors of one model that share a line."""

    frame_length = 13
    ids = range(1, 256)

    def __init__(
        self, model: str, byte: int, units: Iterable[Lvp], *, xor: bool = True
    ) -> None:
        """Connect the units. Without `xor`, requests must end in the model byte."""
        super().__init__(model)
        self.header = bytes([byte])
        self.units: list[Lvp] = list(units)
        self.takes = "both"
        """The last bytes that work: `xor`, `model` or `both`."""
        self.refuses_checksum = False
        """Whether the other last byte is refused rather than ignored."""
        self.closes = False
        """Whether the first frame on a connection ends it, and the rest are lost."""
        self._xor = xor

    @override
    def receive(self, frame: bytes) -> None:
        if self.hung_up:
            return
        if self.closes:
            self.hang_up()
        endings = {"model": frame[0]}
        if self._xor:
            endings["xor"] = parity(frame[:12])
        if frame[12] not in endings.values():
            self.complain(frame, "bad checksum")
            return
        taken = frame[12] == endings.get(self.takes, frame[12])
        replies, speakers = [], []
        for place, unit in enumerate(self.units, 1):
            if frame[1] not in (0, unit.unit_id) or not unit.hears(*frame[2:4]):
                continue
            if not taken and not self.refuses_checksum:
                continue
            delay, reply = self._serve(place, frame, taken=taken)
            if reply is not None and (frame[1] or frame[2] in unit.READS):
                body = bytes([frame[0], unit.unit_id, *reply]).ljust(12, b"\0")
                check = frame[0] if unit.model_checksum else parity(body)
                replies.append(body + bytes([check]))
                speakers.append(unit)
        if replies:
            self.later(delay, partial(self.reply, _heard(replies)), speakers[0])

    def _serve(
        self, place: int, frame: bytes, *, taken: bool
    ) -> tuple[float, list[int] | None]:
        unit = self.units[place - 1]
        try:
            if not taken:
                raise RefusalError(CHECKSUM_ERROR)
            answer = unit.handle(frame[2], frame[3:12])
        except RefusalError as refusal:
            if refusal.violation:
                self.complain(frame, refusal.violation)
            return ANSWER_TIME, unit.refusal(frame[2], refusal.code)
        if frame[2] not in unit.READS:
            self.obeyed.append((now(), place, frame))
        return answer


def _heard(replies: list[bytes]) -> bytes:
    """Return a lone reply, or the garbage that several make of each other."""
    if len(replies) == 1:
        return replies[0]
    return bytes(reduce(and_, column) ^ 0x5A for column in zip(*replies, strict=True))
