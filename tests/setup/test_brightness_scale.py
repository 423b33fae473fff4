"""Reconfigure makes an LVP605 forget its scale. Stored levels must not suffer."""

import pytest

from .test_config_flow import answer, choose

BRIGHTNESS, SCREEN = "number.brightness", "media_player.screen"


@pytest.fixture
async def rig(wall):
    """Return an LVP605 on the scale of 100, at 80."""
    return await wall("lvp605", firmware=["brightness-100"])


async def reconfigure(rig):
    result = await choose(rig.hass, rig.simulator.url, "lvp605", rig.entry)
    assert (await answer(rig.hass, result))["reason"] == "reconfigure_successful"
    await rig.hass.async_block_till_done()


async def test_a_preset_keeps_its_level(hass, rig):
    await rig.action("save_preset", name="Day")
    await rig.set(BRIGHTNESS, 30)
    await reconfigure(rig)
    await hass.services.async_call(
        "scene", "turn_on", {"entity_id": "scene.lvp605_day"}, True
    )
    assert rig.unit.brightness == 80


async def test_a_black_out_ends_at_its_level(rig):
    await rig.set(SCREEN, False)
    await reconfigure(rig)
    await rig.set(SCREEN, True)
    assert rig.unit.brightness == 80


async def test_without_such_a_level_the_scale_is_forgotten(rig):
    await rig.set(BRIGHTNESS, 30)
    await reconfigure(rig)
    assert rig.attributes(BRIGHTNESS)["max"] == 64
