"""Puts a simulated line on a loopback TCP port or on a pty."""

import asyncio
from contextlib import suppress
import os
from pathlib import Path
import tty
from typing import cast, override

from .bus import Bus
from .faults import Faults
from .wire import Wire

HOST = "127.0.0.1"


class Simulator:
    """A bus behind a bridge or an adapter, either of which can fail."""

    def __init__(
        self,
        bus: Bus,
        faults: Faults | None = None,
        *,
        port: int = 0,
        pty: Path | None = None,
    ) -> None:
        """Serve on a TCP port, or with `pty` on a terminal that this path links to."""
        self.bus = bus
        self.wire = Wire(bus, faults or Faults())
        self.wire.to_client = self._write
        self.port = port
        self.slams = False
        """Whether the bridge accepts each connection and closes it at once."""
        self.accepted = 0
        self.clients: set[asyncio.Transport] = set()
        self.live: asyncio.Transport | None = None
        self._link = pty
        self._terminal: tuple[int, int] | None = None
        self._server: asyncio.Server | None = None

    @property
    def url(self) -> str:
        """What a client opens."""
        return str(self._link or f"socket://{HOST}:{self.port}")

    async def plug_in(self) -> None:
        """Make the port exist."""
        loop = asyncio.get_running_loop()
        if self._link is None:
            self._server = await loop.create_server(
                lambda: _Client(self), HOST, self.port
            )
            self.port = self._server.sockets[0].getsockname()[1]
            return
        master, slave = self._terminal = os.openpty()
        tty.setraw(slave)
        os.set_blocking(master, False)
        self._link.symlink_to(os.ttyname(slave))
        loop.add_reader(master, lambda: self.wire.from_client(os.read(master, 4096)))

    def hang(self) -> None:
        """Reboot the bridge: its connections stay open, and never work again."""
        self.live = None
        if self._server is not None:
            self._server.close()
            self._server = None

    def hang_up(self) -> None:
        """Close every connection."""
        for client in tuple(self.clients):
            client.abort()

    def unplug(self) -> None:
        """Make the port vanish."""
        self.hang()
        self.hang_up()
        if self._link is not None and self._terminal is not None:
            asyncio.get_running_loop().remove_reader(self._terminal[0])
            for descriptor in self._terminal:
                os.close(descriptor)
            self._terminal = None
            self._link.unlink()

    def stop(self) -> None:
        """End the simulation."""
        self.unplug()
        self.bus.stop()

    def _write(self, data: bytes) -> None:
        if self._terminal is not None:
            with suppress(BlockingIOError):  # Nobody is reading.
                os.write(self._terminal[0], data)
        elif self.live is not None:
            self.live.write(data)


class _Client(asyncio.Protocol):
    """As on most bridges, the newest connection has the line."""

    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._simulator.accepted += 1
        if self._simulator.slams:
            transport.close()
        else:
            self._simulator.clients.add(self._transport)
            self._simulator.live = self._transport

    @override
    def data_received(self, data: bytes) -> None:
        if self._simulator.live is self._transport:
            self._simulator.wire.from_client(data)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._simulator.clients.discard(self._transport)
        if self._simulator.live is self._transport:
            self._simulator.live = None
