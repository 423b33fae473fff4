"""Displays that keep a level for each input, or hold another than they were sent."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import Link
from tests.requests.calls import (
    BRIGHTNESS,
    CEILING,
    DIMMER,
    LINE,
    SOURCE,
    any_link,
    begin,
    recall,
)

pytestmark = pytest.mark.usefixtures("all_entities")


async def display(wall, firmware, round_trip=0):
    link = Link(round_trip=round_trip)
    return await wall("mcs", displays=1, firmware=[firmware], link=link, settle=40)


async def set_levels(rig, **levels):
    for source, level in levels.items():
        await rig.set(SOURCE, source)
        await rig.set(BRIGHTNESS, level)
        await asyncio.sleep(5)


@any_link
@pytest.mark.parametrize("way", ["preset", "restore", "fade"])
async def test_a_level_is_sent_if_the_new_input_has_another(wall, way, round_trip):
    rig = await display(wall, "levels-per-input", round_trip)
    await set_levels(rig, HDMI=77)
    await rig.action("save_preset", name="Sermon")
    backup = await rig.action("get_settings")
    await set_levels(rig, HDMI=15, VGA=77)
    if way == "restore":
        await rig.action("apply_settings", settings=backup)
    else:
        await recall(rig, transition=5 * (way == "fade"))
    await asyncio.sleep(15)
    assert (rig.unit.source, rig.unit.brightness) == (0x14, 77)
    assert rig.state(BRIGHTNESS) == "77"


@any_link
async def test_the_new_inputs_level_shows_even_just_after_a_command(wall, round_trip):
    rig = await display(wall, "levels-per-input", round_trip)
    await set_levels(rig, HDMI=15, VGA=50)
    await rig.set(BRIGHTNESS, 77)
    await rig.set(SOURCE, "HDMI")
    await asyncio.sleep(5)
    assert rig.state(BRIGHTNESS) == "15"


@any_link
@pytest.mark.parametrize("seconds", [2, 10, 60])
@pytest.mark.parametrize(
    ("firmware", "darkest"), [("backlight-64-steps", 0), ("backlight-clamps", 10)]
)
async def test_a_fade_to_black_goes_as_far_as_it_can_and_comes_back(
    wall, firmware, darkest, seconds, round_trip
):
    rig = await display(wall, firmware, round_trip)
    await rig.set(BRIGHTNESS, 81)
    await asyncio.sleep(15)
    await rig.action("fade", brightness_pct=0, duration=seconds)
    await asyncio.sleep(15)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (darkest, str(darkest))
    await rig.set(DIMMER, True, LINE)
    assert rig.unit.brightness == 81


@any_link
@pytest.mark.parametrize(
    ("firmware", "sent", "held"),
    [
        ("backlight-64-steps", 77, 78),
        ("backlight-clamps", 100, 90),
        ("backlight-clamps", 3, 10),
    ],
)
async def test_it_shows_what_it_holds(wall, firmware, sent, held, round_trip):
    rig = await display(wall, firmware, round_trip)
    await rig.set(BRIGHTNESS, sent)
    await asyncio.sleep(10)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (held, str(held))


@pytest.mark.parametrize(
    ("firmware", "sent"), [("backlight-64-steps", 77), ("backlight-clamps", 100)]
)
async def test_a_lost_reply_is_no_failure(wall, firmware, sent):
    rig = await display(wall, firmware)
    rig.faults.script[0x27] = ["dropped"]
    await rig.set(BRIGHTNESS, sent)
    await asyncio.sleep(10)
    assert rig.state(BRIGHTNESS) == str(rig.unit.brightness)
    assert rig.unit.brightness > 70


async def test_a_ceiling_that_cannot_be_met_is_tried_less_and_less(wall):
    rig = await display(wall, "backlight-clamps")
    with pytest.raises(HomeAssistantError, match="does not show the result"):
        await rig.set("number.max_brightness", 2)
    await asyncio.sleep(600)
    # At once, and then after pauses of 10, 20, 40, 80 and 160 s.
    assert (rig.unit.brightness, rig.codes().count("27")) == (10, 6)


@any_link
@pytest.mark.parametrize("moment", [1, 2.3, 3.1])
async def test_a_fade_goes_on_across_a_change_of_source(wall, moment, round_trip):
    rig = await display(wall, "levels-per-input", round_trip)
    await set_levels(rig, HDMI=70, VGA=48)
    fade = await begin(rig.action("fade", brightness_pct=0, duration=6), moment)
    await rig.set(SOURCE, "HDMI")
    await fade
    await asyncio.sleep(10)
    assert rig.unit.brightness == 0
    await rig.set(DIMMER, True, LINE)
    assert rig.unit.brightness == 48


@any_link
@pytest.mark.parametrize("pause", [0, 1, 30])
async def test_a_dark_display_stays_dark_on_another_input(wall, pause, round_trip):
    rig = await display(wall, "levels-per-input", round_trip)
    await set_levels(rig, HDMI=60, VGA=48)
    await rig.set(DIMMER, False, LINE)
    await asyncio.sleep(pause)
    await rig.set(SOURCE, "HDMI")
    await asyncio.sleep(8)
    assert (rig.unit.brightness, rig.state(DIMMER, LINE)) == (0, "off")
    await rig.set(DIMMER, True, LINE)
    assert rig.unit.brightness == 48


@any_link
@pytest.mark.parametrize(("other", "held"), [(90, 30), (25, 25)])
async def test_another_input_stays_under_the_ceiling(wall, other, held, round_trip):
    rig = await display(wall, "levels-per-input", round_trip)
    await set_levels(rig, HDMI=other, VGA=20)
    await rig.set(CEILING, 30)
    await rig.set(SOURCE, "HDMI")
    await asyncio.sleep(8)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (held, str(held))


@any_link
@pytest.mark.parametrize("level", [60, 77])
@pytest.mark.parametrize("pause", [0, 0.03, 0.1, 0.5])
async def test_a_preset_lights_a_display_switched_in_the_dark(
    wall, level, pause, round_trip
):
    rig = await display(wall, "levels-per-input", round_trip)
    await set_levels(rig, HDMI=level)
    await rig.action("save_preset", name="Sermon")
    await set_levels(rig, HDMI=60, VGA=0)
    switch = await begin(rig.set(SOURCE, "HDMI"), pause)
    await recall(rig)
    await switch
    await asyncio.sleep(15)
    assert rig.unit.brightness == level


async def test_a_switch_in_the_dark_sends_no_level_to_other_displays(wall):
    rig = await wall("mcs", displays=1, settle=40)
    await set_levels(rig, VGA=0)
    rig.commands()
    await rig.set(SOURCE, "HDMI")
    await asyncio.sleep(10)
    rig.unit.brightness = 55
    await asyncio.sleep(70)
    assert (len(rig.commands()), rig.state(BRIGHTNESS)) == (1, "55")


async def test_64_dark_displays_stay_dark_on_another_input(wall):
    rig = await wall("mcs", displays=64, firmware=["levels-per-input"], settle=40)
    await rig.set(SOURCE, "VGA", LINE)
    await rig.set(BRIGHTNESS, 0, LINE)
    await rig.set(SOURCE, "DVI", LINE)
    await asyncio.sleep(20)
    assert {unit.brightness for unit in rig.units} == {0}


async def test_a_processors_front_panel_wins_just_after_a_switch_in_the_dark(wall):
    rig = await wall("lvp605")
    await rig.set(BRIGHTNESS, 0)
    await asyncio.sleep(5)
    await rig.set(SOURCE, "HDMI")
    rig.unit.brightness = 13
    await asyncio.sleep(10)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (13, "13")
