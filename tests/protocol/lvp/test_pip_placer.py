"""Placing PIP by corner and size."""

import asyncio

import pytest

from homeassistant.setup import async_setup_component

POSITION, SIZE = "select.pip_position", "select.pip_size"


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919"])
async def test_position_keeps_the_size_and_size_the_corner(wall, model):
    rig = await wall(model)
    await rig.set("switch.pip", True)
    assert rig.state(SIZE) == "unknown"
    for name, option, position, size, window in (
        (SIZE, "small", "upper_right", "small", (1376, 64, 480, 270)),
        (POSITION, "lower_left", "lower_left", "small", (64, 746, 480, 270)),
        (SIZE, "large", "lower_left", "large", (64, 584, 768, 432)),
        (SIZE, "side_by_side", "unknown", "side_by_side", (960, 270, 960, 540)),
        (SIZE, "large", "upper_right", "large", (1088, 64, 768, 432)),
    ):
        await rig.set(name, option)
        assert (rig.state(POSITION), rig.state(SIZE)) == (position, size)
        settings = (await rig.action("get_settings"))["settings"]
        assert tuple(settings["pip_sub_1"].values()) == window
    assert tuple(settings["pip_main_1"].values()) == (0, 0, 1920, 1080)
    assert "pip_size" not in settings


async def test_pip_stays_within_the_wall(wall):
    rig = await wall("lvp605", preset={"output": [0, 600, 0, 400]})
    await asyncio.gather(rig.set(POSITION, "lower_right"), rig.set(SIZE, "small"))
    assert rig.unit.pip_windows[0][1] == [430, 150, 280, 100]


async def test_an_ordinary_scene_places_the_window_of_its_own_mode(hass, wall):
    rig = await wall("lvp605", preset={"menu": 3})
    assert await async_setup_component(hass, "homeassistant", {})
    states = {POSITION: "upper_left", SIZE: "large", "select.pip_mode": "2"}
    entities = {rig.entity_id(name): state for name, state in states.items()}
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    first, second, *_ = (sub for _, sub in rig.unit.pip_windows)
    assert (first, second) == ([1280, 576, 64, 324], [64, 768, 64, 432])


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
@pytest.mark.parametrize("order", [1, -1])
async def test_a_scene_places_pip_in_either_order(wall, model, order):
    rig = await wall(model, settle=5)
    await rig.set("switch.pip", True)
    await rig.set(SIZE, "small")
    await rig.scene([(SIZE, "large"), (POSITION, "lower_left")][::order])
    await asyncio.sleep(5)
    assert (rig.state(SIZE), rig.state(POSITION)) == ("large", "lower_left")
