"""An ESPHome serial proxy, as a serialx backend that leads to a simulator.

Home Assistant owns the connection to a proxy, so this only works inside its process.
"""

import asyncio
from collections.abc import Callable
from typing import Any, override

import serialx
from serialx.platforms.serial_socket import SocketSerial, SocketSerialTransport

from .server import Simulator

URL = "esphome-hass://esphome/stage?port_name=uart"


class InvalidSettingsError(serialx.SerialException):
    """Stands for serialx's own, which cannot be imported without ESPHome's client."""


FAILURES: dict[str, type[Exception]] = {
    "entry not loaded": InvalidSettingsError,
    "not connected": ConnectionError,
    "not connected, serialx 1.11": serialx.SerialException,
}
"""What opening the port raises once ESPHome is set up, but the proxy is not ready."""


class Proxy:
    """Until `load`, Home Assistant's own stub answers for it."""

    def __init__(self, simulator: Simulator) -> None:
        """Start with ESPHome not set up."""
        self.simulator = simulator
        self.failure: str | None = None
        """A key of `FAILURES`, while the port will not open."""
        self.acknowledges = True
        """Whether it answers a request to raise DTR or RTS."""
        self.pins: list[str] = []
        """The control lines that have been raised."""
        self.unload: Callable[[], None] = lambda: None

    def load(self) -> None:
        """Take the place of the stub, as ESPHome does when it is set up."""
        proxy = self

        class Transport(SocketSerialTransport):
            @override
            async def _connect(self, *, path: str | None = None, **kwargs: Any) -> None:
                if proxy.failure:
                    raise FAILURES[proxy.failure]
                await super()._connect(path=proxy.simulator.url, **kwargs)

            @override
            async def _set_modem_pins(self, modem_pins: serialx.ModemPins) -> None:
                proxy.pins += [
                    name
                    for name in ("dtr", "rts")
                    if getattr(modem_pins, name) is serialx.PinState.HIGH
                ]
                if not proxy.acknowledges:
                    await asyncio.Future()

        self.unload = serialx.register_uri_handler(
            scheme="esphome-hass://",
            unique_scheme="esphome-hass-simulated://",
            sync_cls=SocketSerial,
            async_transport_cls=Transport,
        )
