"""The 14-byte frame: header, command, ID, six values, checksum, CR LF."""

import re
from typing import override

from .. import errors
from ..link.message import Dialect, FrameReader

LENGTH = 14
VALUES = 6
REQUEST = b"\x06MC"
ACK = b"MC\x06"
NAK = b"MC\x15"
FOOTER = b"\r\n"

REGISTER = 0x01
GET_ADDRESS = 0x02
LAST_READ = 0x07
SET_ID = 0x15
SET_POWER = 0x45
IDS = range(1, 65)

REPLY_TIME = 0.2
LONGER_REPLY_TIMES = {REGISTER: 2.0, 0x22: 2.0, 0x28: 5.0, SET_POWER: 7.0}

REFUSALS: dict[int, type[errors.RefusedError]] = {
    0x10: errors.DisplayControllerError,
    0x11: errors.SerialControllerError,
    0x12: errors.UnsupportedError,
    0x13: errors.ChecksumError,
    0x14: errors.BadParameterError,
}

_SHAPE = re.compile(rb"(?:\x06MC|MC[\x06\x15]).{9}(?:\0\0?|..)", re.DOTALL)
"""Most of the manual prints a single 00 as a reply's footer. Any footer will do."""
_REPLY_HEADER = re.compile(rb"MC[\x06\x15]")
_FOOTER_AT = 12


def encode(command: int, display_id: int, values: bytes = b"") -> bytes:
    """Return a request."""
    body = bytes((command, display_id)) + values.ljust(VALUES, b"\0")
    return REQUEST + body + bytes((-sum(body) & 0xFF,)) + FOOTER


def reply_time(command: int) -> float:
    """Return the seconds that the manual gives a display to answer."""
    return LONGER_REPLY_TIMES.get(command, REPLY_TIME)


def answers(request: bytes, reply: bytes, *, repeats: bool = False) -> bool:
    """Return whether a frame answers a request; with `repeats`, also by its values."""
    ids = request[4:6] if request[3] == SET_ID else request[4:5]
    if reply[:3] == REQUEST or reply[3] != request[3] or reply[4] not in ids:
        return False
    return not repeats or reply[:3] == NAK or reply[5:11] == request[5:11]


def raise_refusal(reply: bytes) -> None:
    """Raise the error that a refusal names."""
    if reply[:3] == NAK:
        raise REFUSALS.get(reply[5], errors.UnknownRefusalError)(code=f"{reply[5]:02X}")


def address_in(reply: bytes) -> str:
    """Return the address in the reply to a registration or to "get address"."""
    return reply[5:9].hex()


class McsReader(FrameReader):
    """Finds replies, and echoed requests, by header, length and checksum."""

    @override
    def feed(self, data: bytes) -> list[bytes]:
        buffer, frames, position = self._rest + data, [], 0
        while match := _SHAPE.search(buffer, position):
            frame = match[0]
            # A frame that was cut short, with the start of the next one after it,
            # has a right checksum now and then. The second header gives it away.
            spliced = not frame.endswith(FOOTER) and _REPLY_HEADER.search(frame, 1)
            if spliced or sum(frame[3:_FOOTER_AT]) & 0xFF:
                position = match.start() + 1
            else:
                frames.append(frame)
                position = match.start() + _FOOTER_AT
        self._rest = buffer[max(position, len(buffer) - LENGTH + 1) :]
        return frames


DIALECT = Dialect(LENGTH, McsReader, overlaps=True)
