"""An MCS chain."""

from collections.abc import Sequence
from functools import partial
from typing import override

from .bus import ANSWER_TIME, Bus, now
from .mcs_display import BAD_PARAMETER, CHECKSUM_ERROR, Display, NakError

FIRST_ADDRESS = 0x4D430001
FRAME_TIME = 14 * 10 / 9600


class McsBus(Bus):
    """Displays that answer only once they are registered."""

    frame_length = 14
    header = bytes([0x06, 0x4D, 0x43])

    def __init__(self, count: int) -> None:
        """Chain up some displays, with IDs from 1."""
        super().__init__()
        self.units: list[Display] = [
            Display(FIRST_ADDRESS + n, n + 1) for n in range(count)
        ]
        self.head = "overlapping"
        """`serial` is deaf until it has the answer, `half_duplex` until it is sent."""
        self.dropped = 0
        self._deaf_until = 0.0

    def power_cut(self, ids: Sequence[int], *, forget: bool = True) -> None:
        """Deal out new IDs. With `forget`, the displays need registering again."""
        for display, unit_id in zip(self.units, ids, strict=True):
            display.unit_id = unit_id
            display.registered &= not forget

    @override
    def receive(self, frame: bytes) -> None:
        command, unit_id = frame[3:5]
        if frame[12:] != b"\x0d\x0a":
            self.complain(frame, "bad footer")
        elif now() < self._deaf_until:
            self.dropped += 1
        elif command == 0x01:
            self._register(frame)
        elif not 1 <= unit_id <= 64:
            self.complain(frame, "no such ID")
        else:
            for display in self.units:
                if (
                    display.unit_id == unit_id
                    and display.registered
                    and not display.dead
                ):
                    self._serve(display, frame)
                    break

    def _register(self, frame: bytes) -> None:
        if frame[4:12] != bytes(7) + b"\xff":
            self.complain(frame, "bad registration")
        for place, display in enumerate(d for d in self.units if not d.dead):
            display.registered = True
            reply = [0x06, 0x01, display.unit_id, *display.address.to_bytes(4)]
            self._answer(ANSWER_TIME + place * FRAME_TIME, reply)

    def _serve(self, display: Display, frame: bytes) -> None:
        try:
            if sum(frame[3:12]) % 256:
                raise NakError(CHECKSUM_ERROR, "bad checksum")
            others = [d.unit_id for d in self.units if d is not display]
            if frame[3] == 0x15 and frame[5] in others:
                raise NakError(BAD_PARAMETER)
            if answer := display.handle(frame[3], frame[5:11]):
                self._answer(answer[0], [0x06, *frame[3:5], *answer[1]])
        except NakError as nak:
            if nak.violation:
                self.complain(frame, nak.violation)
            self._answer(ANSWER_TIME, [0x15, *frame[3:5], nak.code])

    def _answer(self, delay: float, reply: list[int]) -> None:
        if self.head != "overlapping":
            self._deaf_until = now() + delay + FRAME_TIME * (self.head == "half_duplex")
        frame = bytes([0x4D, 0x43, *reply]).ljust(11, b"\0")
        frame += bytes([(256 - sum(frame[3:])) % 256, 0x0D, 0x0A])
        self.later(delay, partial(self.reply, frame))
