"""The sensor that says whether a line is down or a unit is missing."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import mock_restore_cache

from custom_components.video_wall import async_remove_config_entry_device
from homeassistant.core import State
from homeassistant.helpers import device_registry as dr
from simulator import Faults, Link
from tests.rig import CHAIN, until

PROBLEM = "binary_sensor.problem"
LINES = [("lvp605", {"units": [1, 2]}), ("mcs", {"displays": 2})]


def verdict(rig, place=CHAIN):
    return rig.state(PROBLEM, place), rig.attributes(PROBLEM, place)["missing"]


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919", "lvp615"])
async def test_a_lone_processor(wall, model):
    rig = await wall(model)
    assert verdict(rig, 1) == ("off", [])
    history = rig.history(PROBLEM)
    rig.simulator.unplug()
    await asyncio.sleep(10)
    assert verdict(rig, 1) == ("on", [rig.device().name])
    await rig.simulator.plug_in()
    await asyncio.sleep(10)
    assert (history, verdict(rig, 1)) == (["on", "off"], ("off", []))


@pytest.mark.parametrize(("model", "shape"), LINES)
async def test_it_names_what_is_missing(hass, wall, model, shape):
    rig = await wall(model, **shape)
    assert rig.entity_id(PROBLEM, 1) is None
    history = rig.history(PROBLEM, CHAIN)
    rig.units[1].dead = True
    await until(lambda: verdict(rig) == ("on", [rig.device(2).name]), 40)
    dr.async_get(hass).async_update_device(rig.device(2).id, name_by_user="Right")
    await until(lambda: verdict(rig) == ("on", ["Right"]), 2)

    rig.wire.cut = True
    await until(lambda: len(verdict(rig)[1]) == 2, 20)
    rig.wire.cut = False
    await until(lambda: verdict(rig) == ("on", ["Right"]), 20)
    rig.units[1].dead = False
    await until(lambda: verdict(rig) == ("off", []), 30)
    assert history == ["on", "off"]


@pytest.mark.parametrize(("model", "shape"), LINES)
@pytest.mark.parametrize("state", ["on", "off"])
async def test_a_reload_keeps_the_verdict(wall, model, shape, state):
    rig = await wall(model, link=Link(round_trip=0.35), settle=15, **shape)
    rig.units[1].dead = state == "on"
    await until(lambda: rig.state(PROBLEM, CHAIN) == state, 60)
    before, history = verdict(rig), rig.history(PROBLEM, CHAIN)
    await rig.reload()
    assert verdict(rig) == before
    await asyncio.sleep(60)
    # Home Assistant itself marks every entity of an unloaded entry as unavailable.
    assert (history, verdict(rig)) == (["unavailable", state], before)


@pytest.mark.parametrize(("late", "states"), [(2, []), (20, ["on", "off"])])
async def test_a_bridge_that_is_late_after_a_restart(
    hass, simulate, wall, late, states
):
    mock_restore_cache(hass, [State("binary_sensor.lvp605_problem", "off")])
    simulator = await simulate("lvp605")
    simulator.unplug()
    rig = await wall("lvp605", simulator=simulator, settle=0)
    assert rig.state(PROBLEM) == "off"
    history = rig.history(PROBLEM)
    await asyncio.sleep(late)
    await simulator.plug_in()
    await asyncio.sleep(20)
    assert history == states


async def test_a_unit_that_is_dead_from_the_start(simulate, wall):
    simulator = await simulate("lvp605", units=[1, 2])
    simulator.bus.units[1].dead = True
    rig = await wall("lvp605", simulator=simulator, settle=0)
    assert rig.state(PROBLEM, CHAIN) == "unknown"
    await until(lambda: verdict(rig) == ("on", ["LVP605 unit 2"]), 30)


async def test_a_chain_that_has_never_answered(simulate, wall):
    simulator = await simulate("mcs", displays=1)
    simulator.unplug()
    assert verdict(await wall("mcs", simulator=simulator, settle=12)) == ("on", [])


async def test_deleting_a_lost_display_ends_the_problem(hass, wall):
    rig = await wall("mcs", displays=2)
    rig.units[1].dead = True
    await until(lambda: rig.state(PROBLEM, CHAIN) == "on", 40)
    assert await async_remove_config_entry_device(hass, rig.entry, rig.device(2))
    await until(lambda: verdict(rig) == ("off", []), 2)


@pytest.mark.parametrize("standby", ["refuse", "ignore", "unsupported"])
async def test_standby_and_lost_replies_are_no_problem(wall, standby):
    faults = Faults(rate=0.05, seed=1)
    rig = await wall("mcs", displays=2, faults=faults, preset={"standby": standby})
    await until(lambda: rig.state(PROBLEM, CHAIN) == "off", 15)
    history = rig.history(PROBLEM, CHAIN)
    for on in (False, True):
        await rig.set("switch.power", on)
        await asyncio.sleep(30)
    assert history == []
