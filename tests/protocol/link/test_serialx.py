"""The private parts of serialx that a line uses, and what happens without them.

The tests of the installed serialx fail when a new version changes those parts.
"""

import asyncio
import re
import socket

import pytest
from serialx.platforms import serial_rfc2217
from serialx.platforms.serial_socket import SocketSerialTransport

from custom_components.video_wall.protocol.link import rfc2217, tcp
from custom_components.video_wall.protocol.link.port import Port

IAC, SB, WILL, DO = 255, 250, 251, 253
TELNET = re.compile(rb"\xff[\xfb\xfd].|\xff\xfa.*?\xff\xf0", re.DOTALL)
STATE_MASKS = (10, 11)


@pytest.fixture(autouse=True)
def _warn_afresh():
    yield
    tcp._warn_unguarded.cache_clear()
    rfc2217.transport_class.cache_clear()


@pytest.fixture
async def bridge(clock, socket_enabled):
    """Start RFC 2217 servers, which acknowledge all but some commands."""
    servers = []

    async def start(ignored=()):
        async def serve(reader, writer):
            while data := await reader.read(999):
                for _, verb, option, *rest in TELNET.findall(data):
                    if verb != SB:
                        writer.write(bytes([IAC, WILL + DO - verb, option]))
                    elif rest[0] not in ignored:
                        writer.write(bytes([IAC, SB, option, rest[0] + 100, *rest[1:]]))

        async def connected(reader, writer):
            try:
                await serve(reader, writer)
            except ConnectionResetError:
                pass
            finally:
                writer.close()

        servers.append(await asyncio.start_server(connected, "127.0.0.1"))
        return f"127.0.0.1:{servers[-1].sockets[0].getsockname()[1]}"

    yield start
    for server in servers:
        server.close()
        await server.wait_closed()


async def opened(url):
    port = Port(lambda _data: None, lambda: None)
    await port.open(url)
    return port


@pytest.mark.parametrize("scheme", tcp.SCHEMES)
async def test_installed_serialx_gives_up_its_socket(bridge, scheme, caplog):
    port = await opened(scheme + await bridge())
    sock = port._connection._socket
    assert sock.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
    await port.close()
    assert "version of serialx" not in caplog.text


async def test_installed_serialx_opens_a_port_of_ser2net(bridge, caplog):
    port = await opened("rfc2217://" + await bridge(ignored=STATE_MASKS))
    assert not port.lost
    await port.close()
    assert "version of serialx" not in caplog.text


async def test_line_works_when_the_socket_is_hidden(wall, monkeypatch, caplog):
    class Wrapped:
        """A TCP transport that does everything but show its socket."""

        def __init__(self, transport):
            self.write, self.abort = transport.write, transport.abort
            self.close = transport.close

    connect = SocketSerialTransport._connect

    async def connect_and_hide(self, **options):
        await connect(self, **options)
        self._tcp_transport = Wrapped(self._tcp_transport)

    monkeypatch.setattr(SocketSerialTransport, "_connect", connect_and_hide)
    rig = await wall("lvp605")
    rig.simulator.hang_up()
    await asyncio.sleep(5)
    await rig.set("number.brightness", 9)
    assert (rig.unit.brightness, rig.simulator.accepted) == (9, 2)
    assert caplog.text.count("a command that failed may still run") == 1


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        (serial_rfc2217, "RFC2217SerialTransport"),
        (serial_rfc2217.RFC2217SerialTransport, "_send_and_wait"),
        (serial_rfc2217.types, "SetModemstateMaskCmd"),
    ],
    ids=["class", "method", "command"],
)
async def test_port_opens_when_the_transport_cannot_be_adapted(
    bridge, monkeypatch, caplog, owner, name
):
    with monkeypatch.context() as renamed:
        renamed.delattr(owner, name)
        monkeypatch.setattr(rfc2217, "_TRANSPORT", rfc2217._derive_transport())
    rfc2217.transport_class.cache_clear()
    for _ in range(2):
        port = await opened("rfc2217://" + await bridge())
        assert not port.lost
        await port.close()
    assert caplog.text.count("cannot be adapted to ser2net") == 1
