"""Panels that were matched by eye stay matched when the whole line is dimmed."""

import asyncio

import pytest

from homeassistant.helpers import entity_registry as er
from tests.actions.test_black_out import levels
from tests.actions.test_presets import recall
from tests.rig import CHAIN as LINE, until

TRIM, LEVEL, DIMMER = "number.brightness_trim", "number.brightness", "light.dimmer"
SCREEN = "media_player.screen"


@pytest.fixture
def matched(wall, all_entities):
    """Return a line of two at 40, the first of which is trimmed to a half."""

    async def start(model="lvp_4_input", trim=50):
        rig = await wall(model, units=[1, 2], displays=2, settle=15)
        await rig.set(TRIM, trim)
        await rig.set(LEVEL, 40, LINE)
        await asyncio.sleep(1)
        return rig

    return start


async def shown(rig):
    """Return the units' levels, and what the whole line shows."""
    await asyncio.sleep(1)
    return levels(rig), rig.state(LEVEL, LINE)


async def test_only_the_units_of_a_whole_line_have_a_trim(hass, wall):
    assert (await wall("lvp605")).entity_id(TRIM) is None
    rig = await wall("lvp605", units=[1, 2])
    assert rig.entity_id(TRIM, LINE) is None
    assert er.async_get(hass).async_get(rig.entity_id(TRIM, 2)).disabled


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919", "lvp615", "mcs"])
async def test_the_whole_line_is_trimmed_and_a_unit_is_not(matched, model):
    rig = await matched(model)
    assert await shown(rig) == ([20, 40], "40")
    assert [rig.state(TRIM, place) for place in (1, 2)] == ["50", "100"]
    await rig.set(LEVEL, 36, LINE)
    assert await shown(rig) == ([18, 36], "36")
    await rig.set(LEVEL, 30)
    assert await shown(rig) == ([30, 36], "unknown")
    await rig.action("fade", brightness_pct=100, duration=0)
    await asyncio.sleep(1)
    assert levels(rig) == [rig.attributes(LEVEL)["max"], 36]


@pytest.mark.parametrize("trims", [(10, 100), (33, 100), (50, 50), (99, 71)])
async def test_the_line_shows_every_level_that_it_is_given(matched, trims):
    rig = await matched("mcs")
    for place, trim in enumerate(trims, 1):
        await rig.set(TRIM, trim, place)
    for level in (0, 1, 2, 3, 15, 41, 77, 99, 100):
        await rig.set(LEVEL, level, LINE)
        found, state = await shown(rig)
        assert state == str(level)
        assert found == pytest.approx([level * trim / 100 for trim in trims], abs=0.9)
        assert all(found) == bool(level)


@pytest.mark.parametrize("model", ["lvp919", "mcs"])
async def test_the_dimmer_steps_from_the_level_of_the_line(matched, model):
    rig = await matched(model)
    assert rig.attributes(DIMMER, LINE)["brightness"] == 102
    await rig.call(DIMMER, "turn_on", LINE, brightness_step_pct=-10)
    assert await shown(rig) == ([15, 30], "30")
    await rig.call(DIMMER, "turn_off", LINE, transition=2)
    await until(lambda: levels(rig) == [0, 0], 5)
    await rig.set(DIMMER, True, LINE)
    assert await shown(rig) == ([15, 30], "30")


@pytest.mark.parametrize("model", ["lvp919", "mcs"])
async def test_a_fade_keeps_the_balance_on_its_way(matched, model):
    rig = await matched(model)
    seen = rig.history(LEVEL, LINE)
    fade = asyncio.create_task(rig.action("fade", LINE, brightness_pct=80, duration=8))
    await asyncio.sleep(4)
    assert levels(rig) == pytest.approx([30, 60], abs=2)
    await fade
    assert await shown(rig) == ([40, 80], "80")
    assert "unknown" not in seen


@pytest.mark.parametrize("duration", [0, 3])
async def test_trims_and_levels_outlast_a_black_out_and_a_reload(matched, duration):
    rig = await matched("lvp605")
    await rig.action("black_out", LINE, duration=duration)
    assert await shown(rig) == ([0, 0], "0")
    await rig.reload()
    await asyncio.sleep(5)
    await rig.action("black_out", LINE, black=False, duration=duration)
    assert await shown(rig) == ([20, 40], "40")
    await rig.set(LEVEL, 60, LINE)
    assert await shown(rig) == ([30, 60], "60")


async def test_a_new_trim_shows_at_once_but_not_in_the_dark(matched):
    rig = await matched("lvp605")
    await rig.set(TRIM, 75)
    assert await shown(rig) == ([30, 40], "40")
    await rig.set(SCREEN, False, LINE)
    await rig.set(TRIM, 25)
    assert await shown(rig) == ([0, 0], "0")
    await rig.set(SCREEN, True, LINE)
    assert await shown(rig) == ([10, 40], "40")


@pytest.mark.parametrize("model", ["lvp_4_input", "lvp919", "mcs"])
@pytest.mark.parametrize(("trim", "after"), [(25, 10), (100, 20)])
async def test_a_trim_that_is_lowered_in_an_outage_is_owed(matched, model, trim, after):
    rig = await matched(model)
    rig.wire.cut = True
    await asyncio.sleep(30)
    await rig.set(TRIM, trim)
    await rig.reload()
    rig.wire.cut = False
    await asyncio.sleep(60)
    assert levels(rig) == [after, 40]
    rig.unit.brightness = 50
    await asyncio.sleep(60)
    assert levels(rig) == [50, 40]


async def test_a_preset_is_not_trimmed_again(matched):
    rig = await matched("mcs", trim=12)
    await rig.set(LEVEL, 38, LINE)
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set(LEVEL, 100, LINE)
    await recall(rig)
    assert await shown(rig) == ([5, 38], "38")
    assert rig.attributes(DIMMER, LINE)["brightness"] == round(38 * 2.55)


async def test_the_ceiling_comes_after_the_trim(matched):
    rig = await matched("mcs")
    await rig.set("number.max_brightness", 30)
    for level, first in ((50, 25), (100, 30)):
        await rig.set(LEVEL, level, LINE)
        assert levels(rig) == [first, level]


async def test_a_step_down_never_brightens_units_that_were_set_alike(matched):
    rig = await matched("lvp919")
    for place in (1, 2):
        await rig.set(LEVEL, 50, place)
    await rig.call(DIMMER, "turn_on", LINE, brightness_step_pct=-10)
    assert await shown(rig) == ([20, 40], "40")


async def test_the_line_shows_a_level_that_its_dimmer_has_set(matched):
    rig = await matched("lvp605")
    await rig.call(DIMMER, "turn_on", LINE, brightness=133)
    assert await shown(rig) == ([17, 33], "33")


async def test_the_line_shows_its_level_on_backlights_that_round(wall, all_entities):
    rig = await wall("mcs", displays=2, firmware=["backlight-64-steps"], settle=15)
    await rig.set(TRIM, 50)
    for level, first in ((40, 21), (46, 22), (100, 51)):
        await rig.set(LEVEL, level, LINE)
        await asyncio.sleep(20)
        assert await shown(rig) == ([first, level], str(level))
        assert rig.attributes(DIMMER, LINE)["brightness"] == round(level * 255 / 100)
