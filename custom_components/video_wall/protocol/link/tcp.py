"""What the kernel can tell and do about a bridge's connection."""

from contextlib import suppress
import fcntl
import socket
import struct
import termios

import serialx

IDLE, INTERVAL, PROBES = 4, 2, 3
"""Keepalive: a dead peer shows after 10 s, and Wi-Fi may drop out for less."""


class Connection:
    """The socket under a serialx transport."""

    def __init__(self, sock: socket.socket) -> None:
        """Have a silent peer noticed."""
        self._socket = sock
        self._set(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in (
            ("TCP_KEEPIDLE", IDLE),
            ("TCP_KEEPALIVE", IDLE),  # The same, on macOS.
            ("TCP_KEEPINTVL", INTERVAL),
            ("TCP_KEEPCNT", PROBES),
            ("TCP_USER_TIMEOUT", 1000 * (IDLE + INTERVAL * PROBES)),
        ):
            if hasattr(socket, name):
                self._set(socket.IPPROTO_TCP, getattr(socket, name), value)

    @classmethod
    def under(cls, transport: serialx.BaseSerialTransport) -> Connection | None:
        """Return a transport's own connection, if it has one."""
        # serialx has no public way to the socket.
        tcp = getattr(transport, "_tcp_transport", None)
        return None if tcp is None else cls(tcp.get_extra_info("socket"))

    def _set(self, level: int, option: int, value: int | bytes) -> None:
        with suppress(OSError):
            self._socket.setsockopt(level, option, value)

    def unacknowledged(self) -> int | None:
        """Return the bytes that the peer has yet to take, where the system says."""
        try:
            count = fcntl.ioctl(self._socket.fileno(), termios.TIOCOUTQ, bytes(4))
        except OSError, ValueError:
            return None
        return int(struct.unpack("i", count)[0])

    def discard_on_close(self) -> None:
        """Make closing a reset. Else the kernel goes on sending what is left."""
        self._set(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
