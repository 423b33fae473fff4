"""A bridge in each of its work modes, right and wrong."""

import asyncio

import pytest

from custom_components.video_wall.protocol.errors import CannotOpenError
from custom_components.video_wall.setup.port_errors import error_key
from homeassistant.helpers import issue_registry as ir
from simulator import MODELS, Link
from tests.owner import add_line, go_through_the_flow
from tests.rig import until
from tests.setup.test_config_flow import choose
from tests.test_consistency import ENGLISH

pytestmark = pytest.mark.usefixtures("wall")


def error_of(result):
    text = ENGLISH["config"]["error"][result["errors"]["base"]]
    return text.format(**result["description_placeholders"])


@pytest.mark.parametrize("round_trip", [0, 0.7])
@pytest.mark.parametrize("model", MODELS)
async def test_telnet_mode_is_named(hass, simulate, model, round_trip):
    simulator = await simulate(model, link=Link(round_trip, mode="telnet"))
    assert "in telnet mode" in error_of(await go_through_the_flow(hass, simulator))
    assert not simulator.wire.requests


@pytest.mark.parametrize("model", ["lvp605", "lvp615", "mcs"])
async def test_a_line_gets_a_repair_while_its_bridge_is_in_telnet_mode(
    hass, wall, model
):
    rig = await wall(model, settle=12)
    issues = ir.async_get(hass).issues
    assert not issues
    rig.link.mode = "telnet"
    rig.simulator.hang_up()
    await until(lambda: issues, 15)
    assert [issue.translation_key for issue in issues.values()] == ["telnet_mode"]
    rig.simulator.unplug()
    await asyncio.sleep(20)
    assert issues
    rig.link.mode = "raw"
    await rig.simulator.plug_in()
    await until(lambda: not issues, 15)
    await asyncio.sleep(5)
    rig.bus.violations.clear()  # The bridge has cut bytes out of the frames.


async def test_client_mode_is_suggested(hass, simulate):
    simulator = await simulate("lvp605", link=Link(mode="client"))
    assert "to TCP server" in error_of(await go_through_the_flow(hass, simulator))


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_rfc2217_on_a_slow_link(hass, simulate, model):
    """Unit 255 and a chain's registration both put FF on the line."""
    simulator = await simulate(model, units=[255], link=Link(0.7, mode="rfc2217"))
    rig = await add_line(hass, simulator)
    await rig.set("number.brightness", 9)
    assert rig.unit.brightness == 9
    assert not ir.async_get(hass).issues


@pytest.mark.parametrize("mode", ["raw", "telnet"])
async def test_rfc2217_to_a_bridge_without_it(hass, simulate, mode):
    simulator = await simulate("lvp605", link=Link(mode=mode))
    result = await choose(hass, simulator.url.replace("socket", "rfc2217"))
    assert result["errors"] == {"base": "no_rfc2217"}
    simulator.bus.violations.clear()  # A raw bridge passes the negotiation on.


@pytest.mark.parametrize(
    ("port", "cause", "words"),
    [
        ("/dev/ttyUSB0", "EACCES", "not allowed"),
        ("/dev/ttyUSB0", "EIO", "will not open"),
        ("socket://bridge:4001", "gaierror", "No host of that name"),
    ],
)
def test_causes_that_cannot_be_staged(port, cause, words):
    key = error_key(CannotOpenError(cause=cause), port)
    assert words in ENGLISH["config"]["error"][key]
