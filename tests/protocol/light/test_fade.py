"""Fades, as the units receive them. Times are those of the jumping clock."""

import asyncio
from datetime import timedelta
from itertools import pairwise

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from simulator import Link
from tests.rig import CHAIN as LINE, until

pytestmark = pytest.mark.usefixtures("all_entities")

SCREEN, DIMMER, BRIGHTNESS = "media_player.screen", "light.dimmer", "number.brightness"


def steps(rig, place=1):
    """Return when a unit took each level."""
    obeyed = [(time, frame) for time, at, frame in rig.bus.obeyed if at == place]
    return [(time, frame[5 if len(frame) == 14 else 3]) for time, frame in obeyed]


def start_fade(rig, place=1, percent=0, duration=10):
    fade = rig.action("fade", place, brightness_pct=percent, duration=duration)
    return asyncio.create_task(fade)


@pytest.mark.parametrize(
    ("model", "count", "round_trip", "duration", "least"),
    [
        ("lvp605", 1, 0, 1, 6),
        ("lvp605", 1, 0, 3, 18),
        ("lvp605", 1, 0, 60, 40),
        ("lvp605", 1, 0.35, 5, 3),
        ("lvp605", 1, 0.7, 10, 3),
        ("lvp605", 1, 0.35, 3, 2),
        ("lvp605", 1, 0, 0.5, 3),
        ("lvp605", 1, 0.35, 2, 2),
        ("lvp605", 1, 0.7, 5, 2),
        ("lvp605", 4, 0.35, 10, 3),
        ("lvp605", 4, 0.7, 20, 3),
        ("mcs", 9, 0, 1, 2),
        ("mcs", 9, 0.35, 3, 2),
        ("mcs", 9, 0.7, 10, 3),
        ("lvp605", 4, 0, 1, 3),
        ("lvp605", 4, 0, 2, 6),
        ("lvp605", 4, 0, 5, 18),
        ("lvp_4_input", 1, 0, 2, 12),
        ("lvp919", 1, 0, 2, 12),
        ("lvp919", 4, 0, 3, 7),
        ("lvp615", 2, 0, 2, 16),
        ("mcs", 1, 0, 2, 12),
        ("mcs", 9, 0, 5, 4),
        ("mcs", 64, 0, 10, 4),
    ],
)
async def test_lasts_as_long_as_asked(
    clock, wall, model, count, round_trip, duration, least
):
    rig = await wall(
        model,
        units=range(1, count + 1),
        displays=count,
        link=Link(round_trip=round_trip),
        settle=30 if round_trip or count > 9 else 5,
    )
    place = LINE if count > 1 else 1
    await rig.set(BRIGHTNESS, 40, place)
    await asyncio.sleep(3)
    rig.bus.obeyed.clear()
    began = clock.now
    await start_fade(rig, place, 0, duration)
    assert clock.now - began == pytest.approx(duration, rel=0.1)
    for each in range(1, count + 1):
        times, levels = zip(*steps(rig, each), strict=True)
        assert times[-1] - began == pytest.approx(duration, rel=0.1)
        assert list(levels) == sorted(set(levels), reverse=True)
        assert levels[-1] == 0
        assert least <= len(levels) <= 10 * duration
        assert [level for _, level in steps(rig)] == list(levels)


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
async def test_too_short_for_its_line_is_one_step_in_time(clock, wall, model):
    rig = await wall(model, units=[1, 2, 3, 4], link=Link(round_trip=0.35), settle=30)
    await rig.set(BRIGHTNESS, 40, LINE)
    await asyncio.sleep(3)
    rig.bus.obeyed.clear()
    began = clock.now
    await start_fade(rig, LINE, 0, 1)
    ((time, level),) = steps(rig)
    assert level == 0
    assert time - began < 1.1


@pytest.mark.parametrize(
    "duration",
    ["00:01:30", "0:01:30.0", {"minutes": 1, "seconds": "30"}, timedelta(seconds=90)],
)
async def test_a_duration_as_a_delay_takes_it(clock, wall, duration):
    rig = await wall("lvp605")
    began = clock.now
    await start_fade(rig, duration=duration)
    assert clock.now - began == pytest.approx(90, abs=1)


async def test_steps_are_even(wall):
    rig = await wall("lvp605")
    await start_fade(rig, 1, 100, 12)
    times, levels = zip(*steps(rig), strict=True)
    assert list(levels) == list(range(41, 65))
    assert all(0.45 < later - earlier < 0.55 for earlier, later in pairwise(times))


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize(
    ("interrupt", "level"),
    [
        (lambda rig: rig.set(BRIGHTNESS, 55), 55),
        (lambda rig: rig.set(SCREEN, False), 0),
        (lambda rig: rig.call(DIMMER, "turn_on", brightness=255), 64),
        (lambda rig: rig.action("fade", brightness_pct=50, duration=1), 32),
    ],
)
async def test_a_later_brightness_ends_it(wall, interrupt, level, round_trip):
    rig = await wall("lvp605", link=Link(round_trip=round_trip), settle=20)
    fade = start_fade(rig, duration=20)
    await asyncio.sleep(4)
    await interrupt(rig)
    await asyncio.wait_for(fade, 1)
    await asyncio.sleep(20)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (level, str(level))


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
@pytest.mark.parametrize("duration", [10, 200])
async def test_the_front_panel_ends_it(wall, model, duration):
    rig = await wall(model, displays=1)
    fade = start_fade(rig, duration=duration)
    await until(lambda: len(steps(rig)) == 3, duration)
    rig.unit.brightness = 60
    await asyncio.wait_for(fade, duration / 10)
    await asyncio.sleep(duration)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (60, "60")


async def test_a_dimmer_returns_at_once_and_comes_back_to_its_level(clock, wall):
    rig = await wall("lvp605", units=[1, 2])
    await rig.set(BRIGHTNESS, 20, 2)
    for service, levels in (("turn_off", [0, 0]), ("turn_on", [40, 20])):
        began = clock.now
        await rig.call(DIMMER, service, LINE, transition=4)
        assert clock.now - began < 0.01
        await asyncio.sleep(2)
        assert 15 < rig.unit.brightness < 25
        await asyncio.sleep(2.5)
        assert [unit.brightness for unit in rig.units] == levels


async def test_the_next_step_of_the_same_script_ends_a_transition(hass, wall):
    rig, script = await wall("lvp605", units=[1, 2]), Context()
    for place, data in (
        (1, {"brightness": 255, "transition": 5}),
        (LINE, {"brightness": 8}),
    ):
        data["entity_id"] = rig.entity_id(DIMMER, place)
        await hass.services.async_call("light", "turn_on", data, True, script)
    await asyncio.sleep(6)
    assert [unit.brightness for unit in rig.units] == [2, 2]


async def test_an_unknown_level_jumps(wall):
    rig = await wall("lvp919")
    await start_fade(rig, 1, "12,0 %", "2 s")
    assert [level for _, level in steps(rig)] == [12]


async def test_a_dead_unit_is_named_and_holds_nobody_up(clock, wall):
    rig = await wall("lvp605", units=[1, 2])
    began, fade = clock.now, start_fade(rig, LINE, duration=20)
    await asyncio.sleep(3)
    rig.units[1].dead = True
    with pytest.raises(HomeAssistantError, match="obey: LVP605 unit 2"):
        await fade
    time, level = steps(rig)[-1]
    assert (time - began, level) == (pytest.approx(20, rel=0.1), 0)


async def test_a_refused_step_is_skipped(wall):
    rig = await wall("lvp605")
    rig.unit.refuse = [0, 0]
    await start_fade(rig, duration=3)
    assert rig.unit.brightness == 0


async def test_a_dimmer_logs_a_failed_fade(wall, caplog):
    rig = await wall("lvp605")
    await rig.call(DIMMER, "turn_off", transition=60)
    rig.unit.dead = True
    await until(lambda: "The fade of light.lvp605_dimmer failed" in caplog.text, 40)


async def test_stops_with_its_caller(wall):
    rig = await wall("lvp605")
    fade = start_fade(rig)
    await asyncio.sleep(5)
    fade.cancel()
    await asyncio.sleep(10)
    assert 15 < rig.unit.brightness < 25


async def test_bad_fields(wall):
    rig = await wall("lvp605")
    for percent, duration, message in (
        (101, 1, "brightness_pct must be from 0 to 100"),
        (0, -1, "duration must be from 0"),
        (0, "1:30", "duration cannot be read"),
        (0, "0:0:1_0", "duration cannot be read"),
        (0, {"seconds": "1_0"}, "duration cannot be read"),
        (0, {"weeks": 1}, "duration cannot be read"),
        (0, {"days": 1e99}, "duration cannot be read"),
        (0, {"days": 2}, "duration must be from 0"),
        ("nan", 1, "brightness_pct cannot be read"),
        (0, "1.000", "thousands or a fraction"),
    ):
        with pytest.raises(ServiceValidationError, match=message):
            await start_fade(rig, 1, percent, duration)
    assert not rig.commands()


@pytest.mark.parametrize(
    "firmware", [[], ["busy-after-all"], ["busy-after-all", "silent-at-work"]]
)
async def test_cascade_ends_on_its_level_although_steps_are_lost(wall, firmware):
    rig = await wall("lvp605", units=[1, 2], firmware=firmware)
    rig.faults.script[0x10] = ["lost"] * 3
    await start_fade(rig, LINE, 0, 3)
    assert [unit.brightness for unit in rig.units] == [0, 0]


async def test_front_panel_ends_it_for_one_unit_of_a_cascade(wall):
    rig = await wall("lvp605", units=[1, 2])
    fade = start_fade(rig, LINE, 0, 20)
    await asyncio.sleep(5.2)
    rig.unit.brightness = 60
    await fade
    assert [unit.brightness for unit in rig.units] == [60, 0]


@pytest.mark.parametrize("known", [False, True])
@pytest.mark.parametrize("firmware", [[], ["warm-up"], ["deaf-after-power-on"]])
async def test_displays_fade_in_as_they_come_on(clock, wall, firmware, known):
    preset = {"brightness": 0, "power": int(known)}
    firmware = [*firmware, "standby-silent"]
    rig = await wall("mcs", displays=4, firmware=firmware, preset=preset, settle=30)
    await rig.set(SCREEN, False, LINE)
    await asyncio.sleep(30)
    await rig.set(SCREEN, True, LINE)
    rig.bus.obeyed.clear()
    began = clock.now
    await start_fade(rig, LINE, 80, 20)
    assert clock.now - began == pytest.approx(20, rel=0.1)
    levels = [0, *(level for _, level in steps(rig))]
    assert levels[-1] == 80
    assert max(later - earlier for earlier, later in pairwise(levels)) <= 8


@pytest.mark.parametrize("firmware", [[], ["early-reply", "silent-at-work"]])
@pytest.mark.parametrize(("duration", "least"), [(1, 1), (4, 12)])
async def test_takes_what_a_switch_leaves(clock, wall, firmware, duration, least):
    rig = await wall("lvp605", firmware=firmware, preset={"fade": 3})
    switch = asyncio.create_task(rig.set("select.source", "HDMI"))
    await asyncio.sleep(0.05)
    began = clock.now
    await start_fade(rig, duration=duration)
    assert clock.now - began == pytest.approx(max(duration, 1.7), abs=0.3)
    await switch
    assert (len(steps(rig)[1:]) >= least, rig.unit.brightness) == (True, 0)


async def test_returns_when_it_is_ended_while_displays_wait_for_their_turns(wall):
    rig = await wall("mcs", displays=8, preset={"power": 0}, settle=20)
    await rig.set("number.power_on_gap", 5, LINE)
    turning_on = asyncio.create_task(rig.set(SCREEN, True, LINE))
    fade = start_fade(rig, LINE, 90, 3)
    await asyncio.sleep(1)
    await rig.set(BRIGHTNESS, 30, LINE)
    await asyncio.wait_for(fade, 3)
    await turning_on
    await asyncio.sleep(5)
    assert {unit.brightness for unit in rig.units} == {30}
