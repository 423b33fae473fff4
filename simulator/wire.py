"""A 9600 baud line between a client and a bus, with its faults."""

from collections import deque
from collections.abc import Callable
from functools import partial

from .bus import Bus, now
from .faults import Faults
from .link import Link

BYTE_TIME = 10 / 9600
MERGE_WAIT = 0.15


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
                bus.complain(self._inbound, "not the start of a frame")
                self._inbound = b""
            elif len(self._inbound) == bus.frame_length:
                bus.later(
                    self._in_free_at - now(), partial(self._arrive, self._inbound)
                )
                self._inbound = b""

    def _arrive(self, frame: bytes) -> None:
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
            self.bus.later(self._out_free_at - now(), lambda: self.to_client(data))

    def babble(self, size: int) -> None:
        """Send garbage at once, as a bridge set to the wrong port would."""
        self.to_client(self.faults.garbage(size))
