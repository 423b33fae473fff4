"""An ESPHome proxy, played by a serialx backend that leads to the simulator."""

import asyncio
from dataclasses import dataclass, field

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
import serialx
from serialx.platforms.serial_socket import SocketSerial, SocketSerialTransport

from homeassistant.exceptions import HomeAssistantError
from tests.owner import shown
from tests.rig import DOMAIN, Rig, until


@dataclass
class Proxy:
    rig: Rig
    acknowledges: bool = True
    pins: list = field(default_factory=list)
    unregister: object = None

    def load(self):
        """Take the place of Home Assistant's stub, as ESPHome does when it loads."""
        proxy = self

        class Transport(SocketSerialTransport):
            async def _connect(self, *, path, **options):
                await super()._connect(path=proxy.rig.simulator.url, **options)

            async def _set_modem_pins(self, pins):
                high = serialx.PinState.HIGH
                proxy.pins += [n for n in ("dtr", "rts") if getattr(pins, n) is high]
                if not proxy.acknowledges:
                    await asyncio.Future()

        self.unregister = serialx.register_uri_handler(
            scheme="esphome-hass://",
            unique_scheme="esphome-hass-test://",
            sync_cls=SocketSerial,
            async_transport_cls=Transport,
        )

    async def answers(self):
        await until(lambda: shown(self.rig, "switch.power") == "on", 15)


@pytest.fixture
async def proxy(hass, simulate, wall):
    simulator = await simulate("mcs", displays=1)
    data = {"device": "esphome-hass://esphome/stage?port_name=uart", "model": "mcs"}
    entry = MockConfigEntry(domain=DOMAIN, title="Line", data=data)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    proxy = Proxy(Rig(hass, simulator, entry))
    yield proxy
    if proxy.unregister:
        proxy.unregister()


@pytest.mark.parametrize("acknowledges", [True, False])
async def test_proxy_that_loads_late_is_no_outage(proxy, caplog, acknowledges):
    await asyncio.sleep(60)
    proxy.acknowledges = acknowledges
    proxy.load()
    await proxy.answers()
    assert proxy.pins == ["dtr", "rts"]
    setup = [record.getMessage() for record in caplog.get_records("setup")]
    assert "Line is" not in caplog.text + str(setup)


async def test_proxy_that_never_loads_is_an_outage(proxy, caplog):
    await asyncio.sleep(310)
    assert caplog.text.count("Line is unavailable") == 1


async def test_error_says_that_a_command_may_still_run(proxy):
    proxy.load()
    await proxy.answers()
    proxy.rig.wire.cut = True
    with pytest.raises(HomeAssistantError, match="may still run"):
        await proxy.rig.set("switch.power", False)
