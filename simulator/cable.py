"""Makes a loopback socket behave as if its network cable were out. Linux only."""

import ctypes
import socket
import struct
import sys
from typing import Protocol

SO_ATTACH_FILTER, SO_DETACH_FILTER = 26, 27
DROP_ALL = struct.pack("HBBI", 0x06, 0, 0, 0)
"""A packet filter of one instruction: keep no byte."""


class Socket(Protocol):
    """What asyncio shows of its sockets."""

    def setsockopt(self, level: int, option: int, value: int | bytes, /) -> None:
        """Set an option."""


def pull(sock: Socket) -> None:
    """Drop each packet before TCP sees it, so that not even the kernel answers."""
    if sys.platform != "linux":
        raise OSError("pulling the network cable needs Linux")
    program = ctypes.create_string_buffer(DROP_ALL)
    pointer = struct.pack("HP", 1, ctypes.addressof(program))
    sock.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER, pointer)


def replug(sock: Socket) -> None:
    """Let packets in again."""
    sock.setsockopt(socket.SOL_SOCKET, SO_DETACH_FILTER, 0)
