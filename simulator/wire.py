"""A 9600 baud line between a client and a bus, with its faults."""

from collections import deque
from collections.abc import Callable
from functools import partial

from .bus import Bus, now
from .faults import Faults
from .link import Link

BYTE_TIME = 10 / 9600
MERGE_WAIT = 0.15
READS = {
    b"\x05": (13, 0x97),
    b"\x91": (13, 0xFE),
    b"\x06MC": (14, 0x01),
}
"""By each family's header: its frames' length, and the command that asks who is there.
Another family may be sent that, since a device ignores what lacks its own header."""

type Span = tuple[float, float]
"""When the first of some bytes goes on the wire, and when the last has left it."""


class Wire:
    """Delivers bytes, each way, when the last of them would have arrived."""

    def __init__(self, bus: Bus, faults: Faults, link: Link) -> None:
        """Attach to a bus."""
        self.bus = bus
        self.faults = faults
        self.link = link
        self.requests: deque[tuple[float, bytes]] = deque(maxlen=20_000)
        """Each frame that reached the bus, with its time of arrival."""
        self.to_client: Callable[[bytes], None] = lambda _data: None
        self.cut = False
        """Whether the cable between the port and the devices is out."""
        self.too_soon = 0
        """How many frames were ignored for following a reply too closely."""
        self.collisions = 0
        """How many frames were destroyed by one going the other way."""
        self._sending: deque[Span] = deque(maxlen=256)
        self._replying: deque[Span] = deque(maxlen=256)
        self._command_at = len(bus.header) if len(bus.header) > 1 else 2
        self._inbound = b""
        self._merging = b""
        self._in_free_at = self._out_free_at = 0.0
        bus.reply = self._reply

    def from_client(self, data: bytes) -> None:
        """Take bytes that the client has written."""
        bus = self.bus
        for byte in data:
            self._in_free_at = max(self._in_free_at, now()) + BYTE_TIME
            self._inbound += bytes([byte])
            if not self._inbound.startswith(bus.header[: len(self._inbound)]):
                self._pass_over()
            elif len(self._inbound) == bus.frame_length:
                span = self._in_free_at - bus.frame_length * BYTE_TIME, self._in_free_at
                self._sending.append(span)
                bus.later(span[1] - now(), partial(self._arrive, self._inbound, span))
                self._inbound = b""

    def _pass_over(self) -> None:
        """Drop bytes that are not for this bus, once it is clear what they are."""
        data = self._inbound
        for header, (length, read) in READS.items():
            if data.startswith(header[: len(data)]):
                if len(data) < length:
                    return
                if data[max(len(header), 2)] != read or self.bus.header in data:
                    self.bus.complain(data, "another family's frame, and no safe read")
                if self.faults.echo:
                    self.to_client(data)
                break
        else:
            self.bus.complain(data, "not the start of a frame")
        self._inbound = b""

    def _collides(self, span: Span, oncoming: deque[Span]) -> bool:
        hit = self.link.two_wire and any(
            min(span[1], end) - max(span[0], start) > BYTE_TIME / 10
            for start, end in oncoming
        )
        self.collisions += hit
        return hit

    def _arrive(self, frame: bytes, span: Span) -> None:
        if self._collides(span, self._replying):
            return
        if self.faults.echo:
            self.to_client(frame)
        quiet_for = now() - len(frame) * BYTE_TIME - self._out_free_at
        if self.link.pause and quiet_for < self.link.pause:
            self.too_soon += 1
        elif not self.cut and not self.faults.loses_request(frame[self._command_at]):
            self.requests.append((now(), frame))
            self.bus.receive(frame)

    def _reply(self, frame: bytes) -> None:
        fate = self.faults.fate(frame[self._command_at])
        if fate == "merged":
            self._merging += frame
            self.bus.later(MERGE_WAIT, partial(self._transmit, b""))
            return
        for delay, piece in self.faults.pieces(fate, frame):
            if delay:
                self.bus.later(delay, partial(self._transmit, piece))
            else:
                self._transmit(piece)

    def _transmit(self, data: bytes) -> None:
        data, self._merging = self._merging + data, b""
        if data and not self.cut:
            self._out_free_at = max(self._out_free_at, now()) + len(data) * BYTE_TIME
            span = self._out_free_at - len(data) * BYTE_TIME, self._out_free_at
            self._replying.append(span)
            self.bus.later(span[1] - now(), partial(self._deliver, data, span))

    def _deliver(self, data: bytes, span: Span) -> None:
        if not self._collides(span, self._sending):
            self.to_client(data)

    def babble(self, size: int) -> None:
        """Send garbage at once, as a bridge set to the wrong port would."""
        self.to_client(self.faults.garbage(size))
