"""Ordinary Home Assistant scenes of a wall's entities."""

import asyncio
from copy import deepcopy

import pytest

from homeassistant.setup import async_setup_component
from tests.rig import CHAIN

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
