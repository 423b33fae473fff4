"""An ESPHome proxy, played by a serialx backend that leads to the simulator."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    mock_integration,
)

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from simulator.proxy import FAILURES, URL, Proxy
from tests.owner import shown
from tests.rig import DOMAIN, Rig, until
from tests.setup.test_config_flow import answer, choose

POWER = "switch.power"


@pytest.fixture
async def proxy(simulate, wall):
    proxy = Proxy(await simulate("mcs", displays=1))
    yield proxy
    proxy.unload()


@pytest.fixture
async def rig(hass, proxy):
    data = {"device": URL, "model": "mcs"}
    entry = MockConfigEntry(domain=DOMAIN, title="Line", data=data)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    return Rig(hass, proxy.simulator, entry)


async def answers(rig):
    await until(lambda: shown(rig, POWER) == "on", 15)


@pytest.mark.parametrize("acknowledges", [True, False])
async def test_proxy_that_starts_late_is_no_outage(proxy, rig, caplog, acknowledges):
    await asyncio.sleep(60)
    proxy.acknowledges = acknowledges
    proxy.load()
    for proxy.failure in FAILURES:
        await asyncio.sleep(60)
    proxy.failure = None
    await answers(rig)
    assert proxy.pins == ["dtr", "rts"]
    setup = [record.getMessage() for record in caplog.get_records("setup")]
    assert "Line is" not in caplog.text + str(setup)


async def test_proxy_that_never_loads_is_an_outage(rig, caplog):
    await asyncio.sleep(310)
    assert caplog.text.count("Line is unavailable") == 1


async def test_proxy_that_has_worked_gets_no_grace(proxy, rig):
    proxy.load()
    await answers(rig)
    proxy.failure = "not connected"
    proxy.simulator.hang_up()
    await asyncio.sleep(5)
    assert shown(rig, POWER) == "unavailable"


async def test_error_says_that_a_command_may_still_run(proxy, rig):
    proxy.load()
    await answers(rig)
    rig.wire.cut = True
    with pytest.raises(HomeAssistantError, match="may still run"):
        await rig.set(POWER, False)


async def test_set_up_says_that_the_proxy_is_away(hass, proxy):
    proxy.load()
    proxy.failure = "entry not loaded"
    assert (await choose(hass, URL))["errors"] == {"base": "proxy_not_ready"}


@pytest.mark.parametrize("way", ["proxy", "bridge"])
async def test_a_port_of_another_integration_is_not_opened(hass, proxy, way):
    proxy.load()
    url = URL if way == "proxy" else proxy.simulator.url
    manifest = {"name": "Projector"}
    mock_integration(
        hass, MockModule("beamer", dependencies=["usb"], partial_manifest=manifest)
    )
    for title, port in (("Broken", "socket://host:port"), ("Foyer", url)):
        other = MockConfigEntry(domain="beamer", title=title, data={"device": port})
        other.add_to_hass(hass)
        other.mock_state(hass, ConfigEntryState.SETUP_RETRY)
    result = await choose(hass, url)
    assert result["errors"] == {"base": "other_integration"}
    assert result["description_placeholders"] == {
        "integration": "Projector",
        "title": "Foyer",
    }
    assert proxy.simulator.accepted == 0
    other.mock_state(hass, ConfigEntryState.NOT_LOADED)
    assert (await answer(hass, result, device=url))["step_id"] == "model"
