"""Guards the TCP connection to a bridge against a pulled network cable.

TCP hides such a break: the connection seems open, and a command that was reported as
failed is sent when the cable is back. So this turns on keepalive, asks the kernel what
is still unsent, and discards that on closing. All of it needs the socket, which
serialx keeps private. Without the socket a line still works, but unguarded.
"""

import asyncio
from contextlib import suppress
import fcntl
from functools import cache
import logging
import socket
import struct
import termios

import serialx

_LOGGER = logging.getLogger(__name__)

RAW_SCHEMES = ("socket://", "tcp://")
SCHEMES = (*RAW_SCHEMES, "rfc2217://")
"""The URLs that serialx opens over a TCP connection of its own."""
IDLE, INTERVAL, PROBES = 4, 2, 3
"""Keepalive: a dead peer shows after 10 s, and Wi-Fi may drop out for less."""


@cache  # So that it warns only once.
def _warn_unguarded() -> None:
    _LOGGER.warning(
        "This version of serialx hides its network connections. After a break in the "
        "network, a command that failed may still run, and an LVP615 that has gone "
        "may still show as available. Please report this"
    )


class Connection:
    """The socket under a serialx transport."""

    def __init__(self, sock: socket.socket) -> None:
        """Turn on keepalive, so that a peer that has vanished is noticed."""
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
        """Return the connection under a TCP transport, or None if it is hidden."""
        inner = getattr(transport, "_tcp_transport", transport)
        if isinstance(inner, asyncio.BaseTransport) and (
            sock := inner.get_extra_info("socket")
        ):
            return cls(sock)
        # A bridge that has hung up already leaves no socket either.
        if not transport.is_closing():
            _warn_unguarded()
        return None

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
        """Have closing drop the unsent bytes, which the kernel would go on sending."""
        self._set(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
