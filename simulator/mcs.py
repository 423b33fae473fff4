"""An MCS chain."""

from collections.abc import Sequence
from copy import deepcopy
from functools import partial
from typing import override

from .bus import ANSWER_TIME, Bus, now
from .mcs_display import (
    BAD_PARAMETER,
    CHECKSUM_ERROR,
    FRAME_TIME,
    Display,
    NakError,
    last_moment,
)

FIRST_ADDRESS = 0x4D430001
ACK, NAK = 0x06, 0x15
PRINTED_WITH_0D_0A = {
    ACK: (0x01, 0x02, 0x03, 0x05, 0x07, 0x16),
    NAK: (0x02, 0x05, 0x07),
}


class McsBus(Bus):
    """Displays that answer only once they are registered."""

    frame_length = 14
    header = bytes([0x06, 0x4D, 0x43])
    ids = range(1, 65)

    def __init__(self, count: int) -> None:
        """Chain up some displays, with IDs from 1."""
        super().__init__("mcs")
        self.units: list[Display] = [
            Display(FIRST_ADDRESS + n, n + 1) for n in range(count)
        ]
        self.head = "overlapping"
        """`serial` is deaf until it has the answer, `half_duplex` until it is sent."""
        self.registration = "all"
        """Who answers one: `all`, the `new` displays, or the `head`."""
        self.slow_registration = False
        self.footer = "0D 0A"
        """Of replies: bytes in hex, or `printed` for those of each reply's table."""
        self.dropped = 0
        self._deaf_until = 0.0

    def add_display(self, unit_id: int | None = None) -> Display:
        """Plug in an unregistered copy of the last display, by default at a free ID."""
        free = self._free_ids()
        if (unit_id := unit_id or min(free, default=0)) not in free:
            raise ValueError("that ID is not free")
        display = deepcopy(self.units[-1])
        display.address = self._new_address()
        display.unit_id, display.registered, display.dead = unit_id, False, False
        self.units.append(display)
        return display

    def power_cut(self, ids: Sequence[int], *, forget: bool = True) -> None:
        """Deal out new IDs. With `forget`, the displays need registering again."""
        for display, unit_id in zip(self.units, ids, strict=True):
            display.unit_id = unit_id
            display.registered &= not forget

    @override
    def power_up(self, place: int, factory: bool = False) -> None:
        super().power_up(place, factory)
        self.unit_at(place).registered = False

    @override
    def swap(self, place: int, unit_id: int | None = None) -> Display:
        spare: Display = super().swap(place, unit_id)
        spare.address = self._new_address()
        return spare

    def _new_address(self) -> int:
        return max(display.address for display in self.units) + 1

    @override
    def receive(self, frame: bytes) -> None:
        command, unit_id = frame[3:5]
        if frame[12:] != b"\x0d\x0a":
            self.complain(frame, "bad footer")
        elif now() < self._deaf_until:
            self.dropped += 1
        elif command == 0x01:
            self._register(frame)
        elif unit_id not in self.ids:
            self.complain(frame, "no such ID")
        else:
            for place, display in enumerate(self.units, 1):
                if (
                    display.unit_id == unit_id
                    and display.registered
                    and not display.deaf
                ):
                    self._serve(place, frame)
                    break

    def _register(self, frame: bytes) -> None:
        if frame[4:12] != bytes(7) + b"\xff":
            self.complain(frame, "bad registration")
        hearing = [display for display in self.units if not display.deaf]
        answering = {
            "all": hearing,
            "new": [display for display in hearing if not display.registered],
            "head": [display for display in hearing if display is self.units[0]],
        }[self.registration]
        for display in hearing:
            display.registered = True
        start = ANSWER_TIME
        if self.slow_registration:
            start = last_moment(0x01) - (len(answering) - 1) * FRAME_TIME
        for turn, display in enumerate(answering):
            reply = [ACK, 0x01, display.unit_id, *display.address.to_bytes(4)]
            self._answer(display, start + turn * FRAME_TIME, reply)

    def _serve(self, place: int, frame: bytes) -> None:
        display = self.units[place - 1]
        try:
            if sum(frame[3:12]) % 256:
                raise NakError(CHECKSUM_ERROR, "bad checksum")
            others = [d.unit_id for d in self.units if d is not display]
            if frame[3] == 0x15 and frame[5] in others:
                raise NakError(BAD_PARAMETER)
            if answer := display.handle(frame[3], frame[5:11]):
                unit_id = display.unit_id if display.acks_new_id else frame[4]
                self._answer(display, answer[0], [ACK, frame[3], unit_id, *answer[1]])
                if frame[3] > 0x07:
                    self.obeyed.append((now(), place, frame))
        except NakError as nak:
            if nak.violation:
                self.complain(frame, nak.violation)
            self._answer(display, ANSWER_TIME, [NAK, *frame[3:5], nak.code])

    def _answer(self, display: Display, delay: float, reply: list[int]) -> None:
        if self.head != "overlapping":
            self._deaf_until = now() + delay + FRAME_TIME * (self.head == "half_duplex")
        frame = bytes([0x4D, 0x43, *reply]).ljust(11, b"\0")
        footer = self.footer
        if footer == "printed":
            footer = "0D 0A" if reply[1] in PRINTED_WITH_0D_0A[reply[0]] else "00"
        frame += bytes([(256 - sum(frame[3:])) % 256]) + bytes.fromhex(footer)
        self.later(delay, partial(self.reply, frame), display)
