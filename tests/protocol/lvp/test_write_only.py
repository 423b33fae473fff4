"""An LVP615 that closes the connection after each command."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import Link
from tests.owner import outages, timed
from tests.rig import CHAIN, until

CLOSES = ["closes-after-command"]
LINKS = [{}, {"round_trip": 0.05}, {"round_trip": 0.7}, {"deaf": 3}]


@pytest.mark.parametrize("link", LINKS, ids=str)
@pytest.mark.parametrize("units", [[1], [1, 2]], ids=["one", "two"])
async def test_preset_arrives_whole(wall, link, units):
    rig = await wall("lvp615", units=units, link=Link(**link), settle=5)
    place = CHAIN if len(units) > 1 else 1
    await rig.set("select.source", "HDMI", place)
    await rig.set("number.brightness", 9, place)
    await rig.action("save_preset", place, name="Show")
    await rig.set("select.source", "DVI", place)
    await rig.set("number.brightness", 50, place)
    await asyncio.sleep(5)
    rig.bus.closes, history = True, rig.history()

    await rig.hass.services.async_call(
        "scene",
        "turn_on",
        {"entity_id": rig.hass.states.async_entity_ids("scene")},
        True,
    )

    await until(lambda: all((u.source, u.brightness) == (4, 9) for u in rig.units), 20)
    await asyncio.sleep(10)
    assert not outages(history)


@pytest.mark.parametrize("link", LINKS[:3], ids=str)
@pytest.mark.usefixtures("all_entities")
async def test_slider_and_fade(wall, link):
    rig = await wall("lvp615", firmware=CLOSES, link=Link(**link), settle=5)
    history = rig.history()
    for level in range(50, 60):
        await rig.set("number.brightness", level)
    await until(lambda: rig.unit.brightness == 59, 5)
    await asyncio.sleep(5)
    delay = link.get("round_trip", 0)
    assert await timed(rig.set("number.brightness", 60)) < 0.1 + delay
    assert rig.unit.brightness == 60

    rig.bus.obeyed.clear()
    await rig.call("light.dimmer", "turn_off", transition=5)
    await until(lambda: rig.unit.brightness == 0, 8)
    levels = [frame[3] for _, _, frame in rig.bus.obeyed]
    assert levels == sorted(set(levels), reverse=True)
    assert len(levels) >= 3 / (0.15 + delay)
    assert not outages(history)


async def test_unit_that_takes_a_moment_to_listen_again(wall):
    rig = await wall("lvp615", firmware=CLOSES, settle=5)
    history = rig.history()
    call = asyncio.create_task(rig.set("number.brightness", 9))
    await asyncio.sleep(0.005)
    rig.simulator._server.close()
    await asyncio.sleep(1.5)
    await rig.simulator.plug_in()
    await call
    await rig.set("number.brightness", 10)
    assert (rig.unit.brightness, outages(history)) == (10, [])


@pytest.mark.parametrize("mishap", ["unplugged", "in use"])
async def test_other_close_is_no_acknowledgement(wall, mishap):
    rig = await wall("lvp615", settle=5)
    rig.wire.cut = True
    call = asyncio.create_task(rig.set("number.brightness", 9))
    await asyncio.sleep(0.005)
    if mishap == "unplugged":
        rig.simulator.unplug()
    else:
        rig.simulator.slams = True
        rig.simulator.hang_up()
    with pytest.raises(HomeAssistantError):
        await call
    await until(lambda: rig.state("number.brightness") == "unavailable", 5)


async def test_unit_that_closed_once_by_chance_is_prompt_again(wall):
    rig = await wall("lvp615", settle=5)
    await rig.set("number.brightness", 9)
    rig.simulator.hang_up()
    await asyncio.sleep(10)
    connections = rig.simulator.accepted
    for level in (10, 11):
        assert await timed(rig.set("number.brightness", level)) < 0.1
    assert (rig.unit.brightness, rig.simulator.accepted) == (11, connections)
