"""One open serial port or bridge."""

import asyncio
from collections.abc import Callable
import errno
import logging
from typing import Any, override

import serialx

from ..errors import CannotOpenError, PortInUseError, PortNotReadyError
from . import rfc2217, tcp

_LOGGER = logging.getLogger(__name__)

BAUD_RATE = 9600
BYTE_TIME = 10 / BAUD_RATE
OPEN_TIMEOUT = 5.0
NEGOTIATION_TIMEOUT = 15.0
"""For the ports that take about ten round trips to open."""
NEGOTIATED = (rfc2217.SCHEME, "esphome")
PIN_TIMEOUT = 1.0
"""Seconds for a bridge to acknowledge DTR or RTS. Some never do, and work anyway."""
MANAGED_PROXY = "esphome-hass://"
"""A proxy that ESPHome connects to for us. It fails to open with one error until
ESPHome is set up, with another until the proxy's entry is loaded, and with a third
until that is connected. Which errors those are depends on the release."""


class Port(asyncio.Protocol):
    """Hands on what arrives, and says when the port is gone."""

    _transport: serialx.BaseSerialTransport

    def __init__(
        self, on_data: Callable[[bytes], None], on_lost: Callable[[], None]
    ) -> None:
        """Prepare a port; `open` opens it."""
        self._on_data = on_data
        self._on_lost = on_lost
        self._connection: tcp.Connection | None = None
        self._written = 0
        self._command_ends: dict[int, int] = {}
        """For each unit's ID, the bytes written up to the end of its last command."""
        self.lost = False

    async def open(self, url: str) -> None:
        """Open a device path or a serialx URL, with DTR and RTS raised."""
        options: dict[str, Any] = {}
        if url.startswith(rfc2217.SCHEME):
            # serialx's own 5 s are too few for the negotiation on a slow link.
            options["connect_timeout"] = NEGOTIATION_TIMEOUT
            options["transport_cls"] = rfc2217.transport_class()
        negotiated = url.startswith(NEGOTIATED)
        try:
            async with asyncio.timeout(
                NEGOTIATION_TIMEOUT if negotiated else OPEN_TIMEOUT
            ):
                self._transport, _ = await serialx.create_serial_connection(
                    asyncio.get_running_loop(),
                    lambda: self,
                    url,
                    BAUD_RATE,
                    **options,
                )
        # Each backend has its own errors, and their text can quote a URL's key:
        # neither the text nor the cause is passed on.
        except Exception as err:  # noqa: BLE001
            code = getattr(err, "errno", None)
            cause = errno.errorcode.get(code or 0, type(err).__name__)
            if code == errno.EBUSY:
                raise PortInUseError(cause=cause) from None
            if url.startswith(MANAGED_PROXY):
                raise PortNotReadyError(cause=cause) from None
            raise CannotOpenError(cause=cause) from None
        if url.lower().startswith(tcp.SCHEMES):
            self._connection = tcp.Connection.under(self._transport)
        if negotiated:
            try:
                await self._raise_pin(serialx.ModemPins(dtr=serialx.PinState.HIGH))
                await self._raise_pin(serialx.ModemPins(rts=serialx.PinState.HIGH))
            except asyncio.CancelledError:
                self.reset()
                raise

    async def _raise_pin(self, pin: serialx.ModemPins) -> None:
        """Raise DTR or RTS, which an MCS head needs. A local port does that itself."""
        try:
            async with asyncio.timeout(PIN_TIMEOUT):
                await self._transport.set_modem_pins(pin)
        except Exception as err:  # noqa: BLE001
            _LOGGER.debug("A control line was not raised: %s", type(err).__name__)

    def has_delivered(self, unit: int | None = None) -> bool | None:
        """Return whether the commands to a unit, or to all, have left this computer.

        That is None if nobody can say.
        """
        ends = [end for to, end in self._command_ends.items() if unit in (to, None)]
        if self._connection is None or not ends:
            return True
        waiting = self._connection.unacknowledged()
        return None if waiting is None else waiting <= self._written - max(ends)

    def write(self, frame: bytes, *, command_to: int | None = None) -> None:
        """Send a read, or a command to an ID. A failure shows as a lost port."""
        self._written += len(frame)
        if command_to is not None:
            self._command_ends[command_to] = self._written
        try:
            self._transport.write(frame)
        except OSError, serialx.SerialException:
            self.reset()

    def reset(self) -> None:
        """Drop the port, and with it the unsent bytes, so that none arrive late."""
        if not self.lost:
            self.lost = True
            if self._connection is not None:
                self._connection.discard_on_close()
            self._transport.abort()

    async def close(self) -> None:
        """Reset the port, and wait until it is closed."""
        self.reset()
        await asyncio.shield(self._transport.wait_closed())

    @override
    def data_received(self, data: bytes) -> None:
        self._on_data(data)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self.lost = True
        self._on_lost()


async def check_opens(url: str) -> None:
    """Open a port and close it again."""
    port = Port(lambda _data: None, lambda: None)
    await port.open(url)
    await port.close()
