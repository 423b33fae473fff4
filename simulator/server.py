"""Puts a simulated line on a loopback TCP port or on a pty."""

import asyncio
from contextlib import suppress
from functools import partial
import os
from pathlib import Path
import tty
from typing import cast, override

from . import cable, telnet
from .bus import Bus, now
from .faults import Faults
from .link import Lane, Link
from .wire import Wire

HOST = "127.0.0.1"
DRAIN_TIME = 0.03
"""Seconds that a unit takes to close, in which the frames on the wire are lost."""
IN_USE = b"Port already in use\r\n"


class Simulator:
    """A bus behind a bridge or an adapter, either of which can fail."""

    def __init__(
        self,
        bus: Bus,
        faults: Faults | None = None,
        *,
        link: Link | None = None,
        port: int = 0,
        pty: Path | None = None,
    ) -> None:
        """Serve on a TCP port, or with `pty` on a terminal that this path links to."""
        self.bus = bus
        self.wire = Wire(bus, faults or Faults(), link or Link())
        self.wire.to_client = self._write
        bus.hang_up = self._close_live
        self.port = port
        self.slams = False
        """Whether the bridge accepts each connection and closes it at once."""
        self.accepted = 0
        self.clients: set[asyncio.Transport] = set()
        self.live: asyncio.Transport | None = None
        self._pty = pty
        self._inbound, self._outbound = Lane(bus), Lane(bus)
        self._opened_at: float | None = None
        self._telnet: telnet.Telnet | None = None
        self._pulled: list[cable.Socket] | None = None
        self._unsent: list[tuple[asyncio.Transport | None, bytes]] = []
        self._terminal: tuple[int, int] | None = None
        self._server: asyncio.Server | None = None

    @property
    def url(self) -> str:
        """What a client opens."""
        scheme = "rfc2217" if self.wire.link.mode == "rfc2217" else "socket"
        return str(self._pty or f"{scheme}://{HOST}:{self.port}")

    async def plug_in(self) -> None:
        """Make the port exist."""
        loop = asyncio.get_running_loop()
        if self._pty is None:
            self._server = await loop.create_server(
                lambda: _Client(self),
                HOST,
                self.port,
                start_serving=self.wire.link.mode != "client",
            )
            self.port = self._server.sockets[0].getsockname()[1]
            return
        master, slave = self._terminal = os.openpty()
        tty.setraw(slave)
        os.set_blocking(master, False)
        self._pty.symlink_to(os.ttyname(slave))
        self._opened_at = None
        loop.add_reader(master, lambda: self.take(os.read(master, 4096)))

    def pull_cable(self) -> None:
        """Pull the network cable: no packet passes, and neither end is told."""
        if self._server is None:
            raise OSError("there is no network port")
        if self._pulled is None:
            sockets = [client.get_extra_info("socket") for client in self.clients]
            sockets += self._server.sockets
            for sock in sockets:
                cable.pull(sock)
            self._pulled = sockets

    def replug_cable(self) -> None:
        """Put the network cable back. Both ends then send what they still hold."""
        sockets, self._pulled = self._pulled or [], None
        for sock in sockets:
            with suppress(OSError):  # Closed meanwhile.
                cable.replug(sock)
        unsent, self._unsent = self._unsent, []
        for client, data in unsent:
            self._deliver(client, data)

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
        if self._pty is not None and self._terminal is not None:
            asyncio.get_running_loop().remove_reader(self._terminal[0])
            for descriptor in self._terminal:
                os.close(descriptor)
            self._terminal = None
            self._pty.unlink()

    def stop(self) -> None:
        """End the simulation."""
        self.unplug()
        self.bus.stop()

    def accept(self, client: asyncio.Transport) -> None:
        """Give a new connection the line, or turn it away."""
        self.accepted += 1
        if self.slams:
            client.close()
            return
        self.clients.add(client)
        if self._pulled is not None:
            self._pulled.append(client.get_extra_info("socket"))
            cable.pull(self._pulled[-1])
        if self.wire.link.in_use:
            delay = self.wire.link.one_way()
            self._outbound.carry(delay, partial(self._deliver, client, IN_USE))
            self._outbound.carry(delay, client.close)
        else:
            self.live, self._opened_at = client, now()
            self.bus.hung_up, self._telnet = False, None
            if (mode := self.wire.link.mode) in ("telnet", "rfc2217"):
                self._telnet = telnet.Telnet(com_port=mode == "rfc2217")
                self._send(telnet.OFFERS)

    def _close_live(self) -> None:
        if self.live is not None:
            delay = self.wire.link.one_way() + DRAIN_TIME
            self._outbound.carry(delay, self.live.close)
            self.live, self.bus.hung_up = None, True

    def take(self, data: bytes) -> None:
        """Carry a client's bytes to the wire."""
        link = self.wire.link
        if self._opened_at is None:
            self._opened_at = now()
        if self._telnet is not None:
            data, answers = self._telnet.feed(data)
            if answers:
                self._inbound.carry(link.one_way(), partial(self._send, answers))
        if now() >= self._opened_at + link.deaf:
            self._inbound.carry(link.one_way(), partial(self.wire.from_client, data))

    def _write(self, data: bytes) -> None:
        self._send(data if self._telnet is None else telnet.escape(data))

    def _send(self, data: bytes) -> None:
        delay = self.wire.link.one_way()
        self._outbound.carry(delay, partial(self._deliver, self.live, data))

    def _deliver(self, client: asyncio.Transport | None, data: bytes) -> None:
        if self._terminal is not None:
            with suppress(BlockingIOError):  # Nobody is reading.
                os.write(self._terminal[0], data)
        elif self._pulled is not None:
            self._unsent.append((client, data))
        elif client is not None and not client.is_closing():
            client.write(data)


class _Client(asyncio.Protocol):
    """As on most bridges, the newest connection has the line."""

    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._simulator.accept(self._transport)

    @override
    def data_received(self, data: bytes) -> None:
        if self._simulator.live is self._transport:
            self._simulator.take(data)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._simulator.clients.discard(self._transport)
        if self._simulator.live is self._transport:
            self._simulator.live = None
