"""The records that pass between a protocol and its line."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from math import inf

from .port import BYTE_TIME

PROMPT = 0.02
"""Seconds from the end of a read to the end of its reply, for a quick device."""


class FrameReader(ABC):
    """Finds frames in a byte stream, and keeps less than one frame between calls."""

    def __init__(self) -> None:
        """Start empty."""
        self._rest = b""

    @abstractmethod
    def feed(self, data: bytes) -> list[bytes]:
        """Return the frames that these bytes complete."""

    def reset(self) -> None:
        """Forget an unfinished frame."""
        self._rest = b""


@dataclass(frozen=True, slots=True)
class Dialect:
    """What the line must know of a protocol: its framing, and its rules for replies."""

    frame_length: int
    reader: Callable[[], FrameReader]
    replies: bool = True
    """Whether the devices ever answer."""
    overlaps: bool = False
    """Whether messages to different units may be under way together."""
    is_private: Callable[[bytes], bool] = lambda _frame: False
    """Whether a frame must stay out of logs and diagnostics."""

    @property
    def frame_time(self) -> float:
        """Seconds that one frame spends on the wire."""
        return self.frame_length * BYTE_TIME


@dataclass(frozen=True, slots=True)
class Message:
    """A frame to send, and how to know its reply."""

    unit: int
    frame: bytes
    timeout: float
    """Seconds that the device may take, once the frame has left the wire."""
    accepts: Callable[[bytes], bool] | None = None
    """Recognises the reply. Without it, the message simply ends after `timeout`."""
    mirrored: bool = False
    """Whether a true reply can equal the frame, and so look like an echo."""
    acts: bool = False
    """Whether the frame changes anything, and so must never arrive late."""
    silence_expected: bool = False
    """Whether silence is to be expected, and so says nothing about the link."""
    on_sent: Callable[[], None] | None = None
    subject: object = None
    """The page that it reads, the command that it carries, or words for the log."""


class Hazard(Enum):
    """A way in which messages that share the line can destroy each other."""

    HEAD_BUSY = auto()
    """It arrived while the head of the chain was serving an earlier message."""
    HEAD_LONG_BUSY = auto()
    """The same, during a slow command. Some heads only choke on those."""
    CROSSED_IF_PROMPT = auto()
    """A later frame was on the wire when a prompt device would have replied."""
    CROSSED_IF_SLOW = auto()
    """The same, if the fastest round trip is the device's own time to answer."""


@dataclass(slots=True, eq=False)
class OverlapSample:
    """What `overlap.py` remembers of a message that shared the line with another."""

    unit: int
    left_at: float
    reply_before_at: float
    hazards: set[Hazard] = field(default_factory=set)
    answered: bool | None = None
    """None while that is unknown, and for a loss that was to be expected."""


@dataclass(slots=True, eq=False)
class Transaction:
    """One message, from being queued until its reply or its timeout."""

    message: Message
    future: asyncio.Future[bytes]
    alone: bool
    patience: float
    """These two are the arguments of `Line.exchange`."""
    routine: bool = field(default=False, kw_only=True)
    """Whether it is a poll or the like, which the debug log keeps apart."""
    sent_at: float = 0.0
    left_at: float = 0.0
    """When its first byte went on the wire, and when its last had left it."""
    before: Transaction | None = None
    """The one that was sent before it. This is cleared at the end, to free memory."""
    reply_before_at: float = -inf
    """When the last reply had come, at the time that this was sent."""
    timer: asyncio.TimerHandle | None = None
    """Its timeout; None while it is still queued."""
    answered: bool | None = None
    overlap: OverlapSample | None = None
