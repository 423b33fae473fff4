"""The released methods with which a program paces a fade by itself."""

import asyncio

import pytest

from custom_components.video_wall.protocol import MODELS, keys


@pytest.fixture
async def connected(simulate):
    """Return an LVP605 at 40, and the simulator's."""
    simulator = await simulate("lvp605")
    wall = MODELS["lvp605"].create_wall(simulator.url, ["1"])
    wall.start()
    await wall.first_contact()
    yield wall.units["1"], simulator.bus.units[0]
    await wall.stop()


@pytest.mark.parametrize(("end", "comes_back_to"), [(0, 40), (10, 10)])
async def test_a_fade_step_by_step(connected, end, comes_back_to):
    screen, unit = connected
    fade = screen.begin_fade(to_black=not end)
    await screen.until_ready(fade)
    await screen.fade_to(20, last=False)
    assert not await screen.has_left([20])
    screen.clear_the_way(fade)
    await screen.fade_to(end, last=True)
    assert not fade.ended.done()
    screen.finish_fade(fade)
    assert (unit.brightness, fade.ended.done()) == (end, True)
    await screen.go_to(0)
    await screen.go_to(None)
    assert unit.brightness == comes_back_to


async def test_the_front_panel_and_another_level_are_noticed(connected):
    screen, unit = connected
    fade = screen.begin_fade(to_black=True)
    await screen.fade_to(20, last=False)
    unit.brightness = 60
    assert await screen.has_left([20])
    assert screen.state[keys.BRIGHTNESS] == 60
    await screen.set(keys.BRIGHTNESS, 5)
    await asyncio.wait_for(fade.ended, 1)
