"""The 13-byte frame: model, unit, command, nine parameters, checksum."""

from dataclasses import astuple
from functools import reduce
import operator
import struct
from typing import override

from ..link.message import FrameReader
from ..values import Size, Window

LENGTH = 13
PARAMETERS = 9
LARGEST = Size(0xFFFF, 0xFFFF)


def _parity(data: bytes) -> int:
    return reduce(operator.xor, data)


def encode(
    model: int, unit: int, command: int, parameters: bytes = b"", *, xor: bool = True
) -> bytes:
    """Return a frame that ends in the XOR checksum, or else in the model byte."""
    body = bytes((model, unit, command)) + parameters.ljust(PARAMETERS, b"\0")
    return body + bytes((_parity(body) if xor else model,))


def pack_window(window: Window, which: int = 0) -> bytes:
    """Return the parameters of a window command."""
    x, y, width, height = astuple(window)
    return struct.pack(">B4H", which, x, width, y, height)


def unpack_window(reply: bytes) -> Window | None:
    """Return the window in a read reply, or None if it is empty."""
    x, width, y, height = struct.unpack_from(">4H", reply, 4)
    return Window(x, y, width, height) if width and height else None


def pack_size(size: Size) -> bytes:
    """Return the parameters of the wall size command."""
    return struct.pack(">x2H", size.width, size.height)


def unpack_size(reply: bytes) -> Size | None:
    """Return the size in a read reply, or None if it is empty."""
    width, height = struct.unpack_from(">2H", reply, 4)
    return Size(width, height) if width and height else None


class LvpReader(FrameReader):
    """Finds frames that end in their XOR or in the model byte.

    Every frame also starts with the model byte. So twelve bytes of a broken frame,
    followed by the start of a good one, look like a frame of the second kind. Its
    bytes are therefore still searched for a frame with a valid XOR.
    """

    def __init__(self, model: int) -> None:
        """Read one model's frames."""
        super().__init__()
        self._model = model
        self._used = 0

    @override
    def reset(self) -> None:
        super().reset()
        self._used = 0

    @override
    def feed(self, data: bytes) -> list[bytes]:
        buffer, frames = self._rest + data, []
        start = buffer.find(self._model)
        while 0 <= start <= len(buffer) - LENGTH:
            frame = buffer[start : start + LENGTH]
            step = 1
            if _parity(frame) == 0:
                frames.append(frame)
                step = LENGTH
            elif frame[-1] == self._model and start >= self._used:
                frames.append(frame)
                self._used = start + LENGTH
            start = buffer.find(self._model, start + step)
        self._rest = buffer[start:] if start >= 0 else b""
        self._used = max(0, self._used - (len(buffer) - len(self._rest)))
        return frames
