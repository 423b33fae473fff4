"""A ceiling and a dark display stay true, whatever happens."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.rig import until

from .calls import (
    BRIGHTNESS,
    CEILING,
    DIMMER,
    LINE,
    READABLE,
    SCREEN,
    SOURCE,
    Script,
    any_link,
    apply_scene,
    begin,
    levels,
    levels_sent,
    partial_backup,
    start,
    step,
    top,
)

pytestmark = pytest.mark.usefixtures("all_entities")

TRIM = "number.brightness_trim"
HDMI = 0x14


async def display(wall, level, round_trip=0):
    """Set up a display on VGA, whose HDMI has a level of 77."""
    firmware = ["levels-per-input"]
    rig = await start(wall, "mcs", level=77, round_trip=round_trip, firmware=firmware)
    await rig.set(SOURCE, "VGA")
    await rig.set(BRIGHTNESS, level)
    await asyncio.sleep(10)
    return rig


async def lose_mains(rig, seconds, level):
    rig.unit.dead = True
    await asyncio.sleep(seconds)
    rig.unit.dead, rig.unit.brightness = False, level
    await asyncio.sleep(30)


@any_link
async def test_a_stopped_fade_leaves_a_display_dark(hass, wall, round_trip):
    rig = await display(wall, 0, round_trip)
    fade = step(rig, "video_wall.fade", brightness_pct=50, duration=600)
    await (script := await Script.create(hass, fade)).press()
    await asyncio.sleep(2)
    await script.stop()
    await rig.set(SOURCE, "HDMI")
    await asyncio.sleep(8)
    assert levels(rig) == [0]


@any_link
@pytest.mark.parametrize(("level", "due"), [(15, 20), (0, 0)])
async def test_standby_and_a_reload_change_nothing(wall, level, due, round_trip):
    rig = await display(wall, level, round_trip)
    await rig.set(CEILING, 20)
    await rig.set(SCREEN, False)
    await rig.reload()
    await asyncio.sleep(15)
    await apply_scene(rig, [((SCREEN, 1), {"state": "on", "source": "HDMI"})])
    await asyncio.sleep(15)
    assert (rig.unit.source, rig.unit.brightness) == (HDMI, due)


@any_link
async def test_another_input_during_a_slow_fade(wall, round_trip):
    rig = await display(wall, 20, round_trip)
    await rig.set(CEILING, 25)
    fade = await begin(rig.action("fade", brightness_pct=25, duration=600), 5)
    await rig.set(SOURCE, "HDMI")
    await asyncio.sleep(8)
    assert (rig.unit.brightness, fade.done()) == (25, False)
    await fade


@pytest.mark.parametrize("reload", [False, True])
async def test_a_switch_at_the_display_or_just_before_a_reload(wall, reload):
    rig = await display(wall, 0)
    if reload:
        await rig.set(SOURCE, "HDMI")
        await rig.reload()
    else:
        rig.unit.source = HDMI
    await asyncio.sleep(20)
    assert levels(rig) == [0]
    rig.unit.brightness = 55
    await asyncio.sleep(20)
    assert levels(rig) == [55]


@pytest.mark.parametrize("seconds", [5, 60])
@pytest.mark.parametrize("model", READABLE)
async def test_a_unit_starts_above_its_ceiling(wall, model, seconds):
    rig = await start(wall, model, level=20)
    await rig.set(CEILING, 50)
    await lose_mains(rig, seconds, top(rig))
    assert levels(rig) == [top(rig) // 2]
    await rig.set(DIMMER, False, LINE if model == "mcs" else 1)
    await rig.set(DIMMER, True, LINE if model == "mcs" else 1)
    assert levels(rig) == [20]


@pytest.mark.parametrize("model", READABLE)
async def test_light_after_an_outage_stays(wall, model):
    rig = await start(wall, model)
    await rig.action("black_out")
    await lose_mains(rig, 60, 33)
    assert (levels(rig), rig.state(SCREEN)) == ([33], "on")


@pytest.mark.parametrize("model", READABLE)
async def test_the_front_panel_stands_across_an_outage_and_a_reload(wall, model):
    rig = await start(wall, model, level=10)
    await rig.set(CEILING, 25)
    rig.unit.brightness = 60
    await asyncio.sleep(20)
    await lose_mains(rig, 60, 60)
    await rig.reload()
    await asyncio.sleep(20)
    assert (levels(rig), levels_sent(rig)) == ([60], [])


@pytest.mark.parametrize("model", [*READABLE, "lvp919"])
async def test_a_ceiling_can_be_lowered_in_an_outage(wall, model):
    rig = await start(wall, model, units=2)
    rig.wire.cut = True
    await until(lambda: rig.state(SCREEN) == "unavailable", 60)
    await rig.set(CEILING, 25)
    await rig.set(TRIM, 90)
    assert (rig.state(CEILING), rig.state(TRIM)) == ("25", "90")
    rig.wire.cut = False
    await asyncio.sleep(30)
    assert levels(rig) == [top(rig) // 4, 48]


@pytest.mark.parametrize(("trims", "level"), [([95], 25), ([95, 100], 25), ([20], 16)])
async def test_a_trim_does_not_make_a_dimmed_unit_jump(wall, trims, level):
    rig = await start(wall, "mcs", units=2)
    await rig.set(BRIGHTNESS, 80, LINE)
    for ceiling in (25, 100):
        await rig.set(CEILING, ceiling)
    for trim in trims:
        await rig.set(TRIM, trim)
    assert levels(rig) == [level, 80]


@any_link
async def test_a_fade_does_not_start_from_a_level_that_is_put_out(wall, round_trip):
    rig = await display(wall, 0, round_trip)
    rig.bus.obeyed.clear()
    await begin(rig.set(SOURCE, "HDMI"), 0.005)
    await rig.action("fade", brightness_pct=20, duration=20)
    assert max(levels_sent(rig)) == 20


async def test_a_level_between_two_that_were_sent_is_held_to_the_ceiling(wall):
    rig = await start(wall, "mcs", level=10)
    await rig.set(CEILING, 50)
    rig.unit.brightness = 98
    await asyncio.sleep(20)
    rig.unit.dead = True
    with pytest.raises(HomeAssistantError):
        await rig.set(BRIGHTNESS, 0)
    await rig.reload()
    await lose_mains(rig, 30, 70)
    assert levels(rig) == [50]


async def test_raising_a_trim_never_dims(wall):
    rig = await start(wall, "mcs", units=2)
    await rig.set(TRIM, 50)
    await rig.set(BRIGHTNESS, 20, LINE)
    await rig.set(CEILING, 25)
    await lose_mains(rig, 60, 100)
    await rig.set(TRIM, 95)
    assert levels(rig) == [25, 20]


@any_link
@pytest.mark.parametrize(("name", "value"), [(CEILING, 25), (BRIGHTNESS, 0)])
async def test_an_input_brings_back_the_level_that_was_just_left(
    wall, name, value, round_trip
):
    rig = await display(wall, 77, round_trip)
    dimming = await begin(rig.set(name, value), 0.005)
    await asyncio.sleep(round_trip)
    await rig.set(SOURCE, "HDMI")
    await dimming
    await asyncio.sleep(15)
    assert levels(rig) == [value]


async def test_a_level_that_may_have_arrived_is_held_to_the_ceiling(wall):
    rig = await start(wall, "lvp919", level=8, round_trip=0.35)
    brightening = await begin(rig.set(BRIGHTNESS, 58), 0.005)
    await until(lambda: levels(rig) == [58], 5)
    rig.simulator.unplug()
    with pytest.raises(HomeAssistantError):
        await brightening
    await until(lambda: rig.state(SCREEN) == "unavailable", 60)
    await rig.set(CEILING, 25)
    await rig.simulator.plug_in()
    await asyncio.sleep(40)
    assert (levels(rig), rig.state(BRIGHTNESS)) == ([8], "8")


@pytest.mark.parametrize("delay", [0.05, 0.45, 1.5, 2.5, 3.5])
async def test_a_level_is_restored_after_the_switch_of_an_earlier_call(wall, delay):
    rig = await display(wall, 50, round_trip=0.35)

    def restore(**settings):
        backup = partial_backup(rig, source="HDMI", pip=True, **settings)
        return rig.action("apply_settings", settings=backup)

    earlier = await begin(restore(brightness=26, contrast=3), delay)
    await restore(brightness=50, contrast=63)
    await earlier
    await asyncio.sleep(15)
    assert (rig.unit.source, rig.unit.brightness, rig.unit.contrast) == (HDMI, 50, 63)
