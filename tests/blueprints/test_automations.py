"""Scenes, and the blueprints for brightness and opening hours."""

import asyncio
from copy import deepcopy
from datetime import datetime

import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from tests.rig import CHAIN, until, use_blueprint

SCREEN = "media_player.screen"


async def snapshot_scene(hass, entities):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    data = {"scene_id": "before", "snapshot_entities": entities}
    await hass.services.async_call("scene", "create", data, True)


async def restore_scene(hass):
    await hass.services.async_call(
        "scene", "turn_on", {"entity_id": "scene.before"}, True
    )
    await asyncio.sleep(8)


def controls(rig):
    platforms = ("select", "switch", "number", "media_player", "light", "text")
    return [e for e in rig.entity_ids() if e.split(".")[0] in platforms]


SHOW = {"pip": 0x12, "source": 0x14, "pip_source": 0x10, "pip_position": 0x12}
EXCHANGED = {"source": 0x10, "pip_source": 0x14}
DIFFERENT = {"volume": 3, "mute": 1, "brightness": 4, "pip_position": 0x13}


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("model", "scene", "start"),
    [
        ("mcs", SHOW, EXCHANGED),
        ("mcs", SHOW, EXCHANGED | DIFFERENT | {"pip": 0x10}),
        ("mcs", SHOW, EXCHANGED | DIFFERENT | {"pip": 0x13}),
        ("mcs", SHOW | {"warm_up": 4}, EXCHANGED | DIFFERENT | {"power": 0}),
        ("mcs", SHOW, {"source": 0x15, "pip_source": 0x13, "power": 0}),
        ("mcs", SHOW, {"source": 0x13, "pip_source": 0x17}),
        ("mcs", {"source": 0x14, "pip_source": 0x14}, {"pip": 0x11, "source": 0x10}),
        (
            "lvp605",
            {"menu": 3, "source": 8, "sub_source": 7},
            {"source": 7, "sub_source": 8},
        ),
        (
            "lvp605",
            {"menu": 3},
            {"menu": 0, "freeze": 1, "sub_source": 0, "pip_mode": 2},
        ),
        (
            "lvp605",
            {"freeze": 1},
            {"menu": 3, "freeze": 0, "source": 1, "brightness": 0},
        ),
        ("lvp605", {"menu": 3, "fade": 3}, {"menu": 5, "source": 2}),
        ("lvp_4_input", {"menu": 3}, {"menu": 0, "source": 3, "sub_source": 4}),
        (
            "lvp919",
            {"pip": 1, "pip_mode": 2},
            {"pip": 0, "pip_mode": 0, "source": 5, "pip_source": 4},
        ),
        ("lvp919", {"take_mode": 1}, {"source": 2, "preview": 4}),
        ("lvp919", {"take_mode": 1}, {"source": 7, "take_mode": 0}),
    ],
)
async def test_scene_restores_everything(hass, wall, model, scene, start, order):
    rig = await wall(model, preset=scene, displays=1)
    before, shown = deepcopy(rig.unit), rig.states()
    known = [entity for entity in controls(rig) if shown[entity] != "unknown"]
    await snapshot_scene(hass, known[::order])
    vars(rig.unit).update({name: v for name, v in start.items() if name != "power"})
    await asyncio.sleep(15)
    if "power" in start:
        await rig.set("switch.power", False)

    await restore_scene(hass)

    assert {e: rig.states()[e] for e in known} == {e: shown[e] for e in known}
    assert {n: getattr(rig.unit, n) for n in start} == {
        n: getattr(before, n) for n in start
    }


async def test_scene_of_a_player_and_a_pip_source(hass, wall):
    rig = await wall("mcs", preset=SHOW | {"power_time": 3}, displays=1)
    await snapshot_scene(
        hass, [rig.entity_id(SCREEN), rig.entity_id("select.pip_source")]
    )
    await rig.set("button.pip_swap")
    await restore_scene(hass)
    assert (rig.unit.source, rig.unit.pip_source) == (0x14, 0x10)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("start", [True, False])
async def test_scene_of_a_chain_that_is_partly_off(hass, wall, order, start):
    rig = await wall("mcs", displays=2)
    await rig.call(SCREEN, "volume_set", 2, volume_level=0.07)
    await rig.set(SCREEN, False, 2)
    await snapshot_scene(
        hass, [rig.entity_id(SCREEN, p) for p in (CHAIN, 1, 2)][::order]
    )
    await rig.set(SCREEN, start, CHAIN)
    await restore_scene(hass)
    assert [(unit.power, unit.volume) for unit in rig.units] == [(1, 30), (0, 7)]


async def test_brightness_follows_the_sun(hass, wall):
    rig = await wall("lvp605")
    await use_blueprint(
        hass, "follow_light", walls=[rig.entity_id("number.brightness")]
    )
    for elevation, level in ((-20, 13), (12, 38), (55, 64)):
        hass.states.async_set("sun.sun", "above_horizon", {"elevation": elevation})
        await hass.async_block_till_done()
        assert rig.unit.brightness == level
    await rig.set("number.brightness", 0)
    hass.states.async_set("sun.sun", "above_horizon", {"elevation": 1})
    await hass.async_block_till_done()
    assert rig.unit.brightness == 0


async def test_brightness_follows_a_sensor(hass, wall):
    rig = await wall("lvp919")
    walls = [rig.entity_id("number.brightness")]
    await use_blueprint(
        hass, "follow_light", walls=walls, light="sensor.porch", interval=0
    )
    for lux, level in ((0, 20), (100, 60), ("unavailable", 60), (90000, 100)):
        hass.states.async_set("sensor.porch", lux)
        await asyncio.sleep(1)
        assert rig.unit.brightness == level


@pytest.mark.parametrize("full_lux", [1000, "10000"])
async def test_a_wavering_in_the_dark_changes_nothing(hass, wall, full_lux):
    rig = await wall("lvp919")
    walls = rig.entity_id("number.brightness")
    await use_blueprint(
        hass, "follow_light", walls=walls, light="sensor.porch", full_lux=full_lux
    )
    for lux in (1, 2, 1, 3, 0, 3, 1):
        hass.states.async_set("sensor.porch", lux)
        await asyncio.sleep(70)
    assert (rig.codes(), rig.unit.brightness) == (["08"], 20)


async def test_a_sensor_that_is_dead_from_the_start(hass, wall):
    rig = await wall("lvp919")
    walls = rig.entity_id("number.brightness")
    await use_blueprint(
        hass, "follow_light", walls=walls, light="sensor.gone", safe_level="35"
    )
    hass.bus.async_fire("automation_reloaded")
    await asyncio.sleep(130)
    assert rig.unit.brightness == 35


@pytest.mark.parametrize("expected_lingering_timers", [True])
@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("switch", ["light.dimmer", SCREEN])
async def test_opening_hours(hass, wall, monkeypatch, switch):
    chain, processor = await wall("mcs", displays=2), await wall("lvp605")
    walls = [chain.entity_id(SCREEN, CHAIN), processor.entity_id(switch)]
    # A Friday, far enough ahead that no trigger fires by itself.
    now = datetime(2100, 1, 1, 12, tzinfo=dt_util.get_default_time_zone())
    monkeypatch.setattr(dt_util, "now", lambda time_zone=None: now)
    await use_blueprint(
        hass,
        "opening_hours",
        walls=walls,
        opens="20:00:00",
        closes="02:00:00",
        days=["sat"],
    )
    automation = {"entity_id": "automation.automation_0"}

    async def lit_at(day, hour):
        nonlocal now
        now = now.replace(day=day, hour=hour)
        await hass.services.async_call("automation", "trigger", automation, True)
        return [unit.power for unit in chain.units], processor.unit.brightness

    assert await lit_at(1, 20) == ([0, 0], 0)
    assert await lit_at(2, 20) == ([1, 1], 40)
    assert await lit_at(3, 1) == ([1, 1], 40)

    chain.wire.cut = True
    await until(lambda: chain.state(SCREEN, CHAIN) == "unavailable", 15)
    assert await lit_at(3, 2) == ([1, 1], 0)
    chain.wire.cut = False
    await until(lambda: not any(unit.power for unit in chain.units), 30)


@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_opening_hours_fire_on_time(hass, wall):
    rig = await wall("mcs", displays=1)
    soon = dt_util.now().timestamp() + 3600
    closes = dt_util.as_local(dt_util.utc_from_timestamp(soon))
    await use_blueprint(
        hass,
        "opening_hours",
        walls=[rig.entity_id(SCREEN)],
        closes=f"{closes:%H:%M:%S}",
        days=[],
    )
    async_fire_time_changed(hass, closes)
    await until(lambda: not rig.unit.power, 15)
    assert rig.state(SCREEN) == "off"
