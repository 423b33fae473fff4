"""The same change to several processors of a line goes out back to back."""

import asyncio
from collections import defaultdict

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
from simulator import Faults, Link
from tests.rig import CHAIN, until

FOUR = [1, 2, 3, 4]


async def switch_all(rig, source="HDMI"):
    targets = [rig.entity_id("select.source", place) for place in FOUR]
    data = {"entity_id": targets, "option": source}
    await rig.hass.services.async_call("select", "select_option", data, True)


def spreads(rig):
    """Return, for each step, how many units obeyed and whether within 70 ms."""
    times = defaultdict(list)
    for time, _, frame in rig.bus.obeyed:
        times[frame[2] & 0x7F, frame[3]].append(time)
    return [(len(step), step[-1] - step[0] < 0.07) for step in times.values()]


@pytest.mark.parametrize("echo", [False, True])
@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_source_goes_out_unanswered_and_is_read_back(wall, echo, round_trip):
    rig = await wall(
        "lvp605",
        units=FOUR,
        preset={"fade": 3},
        faults=Faults(echo=echo),
        link=Link(round_trip=round_trip),
        settle=60 if round_trip else 3,
    )
    await switch_all(rig)
    assert sorted(rig.commands()) == [
        "05 01 00 08 00 00 00 00 00 00 00 00 0C",
        "05 02 00 08 00 00 00 00 00 00 00 00 0F",
        "05 03 00 08 00 00 00 00 00 00 00 00 0E",
        "05 04 00 08 00 00 00 00 00 00 00 00 09",
    ]
    assert spreads(rig) == [(4, True)]


@pytest.mark.parametrize("firmware", [[], ["silent-at-work"], ["busy-after-all"]])
async def test_each_step_under_pip_is_taken_together(wall, firmware):
    preset = {"fade": 3, "menu": 3}
    rig = await wall("lvp605", units=FOUR, preset=preset, firmware=firmware)
    rig.units[1].menu = 0
    await asyncio.sleep(3)
    await switch_all(rig)
    assert spreads(rig) == [(3, True), (4, True), (3, True), (3, True)]
    assert [(u.source, u.menu) for u in rig.units] == [(8, 3), (8, 0), (8, 3), (8, 3)]


async def test_scene_changes_each_setting_together(hass, wall):
    rig = await wall("lvp605", units=FOUR)
    await asyncio.gather(
        *(rig.set("number.brightness", 9, place) for place in FOUR),
        *(rig.set("select.source", "HDMI", place) for place in reversed(FOUR)),
    )
    assert spreads(rig) == [(4, True)] * 2


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_a_lowered_ceiling_dims_together(all_entities, wall, round_trip):
    rig = await wall("lvp605", units=FOUR, link=Link(round_trip=round_trip), settle=60)
    rig.units[3].brightness = 5
    await asyncio.gather(*(rig.set("number.max_brightness", 25, n) for n in FOUR))
    assert spreads(rig) == [(3, True)]
    assert [unit.brightness for unit in rig.units] == [16, 16, 16, 5]


async def test_the_others_wait_while_one_unit_takes_pip_down(wall):
    rig = await wall("lvp605", units=FOUR)
    await rig.set("switch.pip", True)
    rig.bus.obeyed.clear()
    await asyncio.gather(rig.set("switch.pip", False), switch_all(rig))
    assert spreads(rig) == [(1, True), (4, True)]


async def test_unit_that_missed_its_frame_gets_it_again(wall):
    rig = await wall("lvp605", units=FOUR, faults=Faults(script={0x00: ["lost"]}))
    await switch_all(rig)
    assert [unit.source for unit in rig.units] == [8] * 4


async def test_dead_unit_holds_nobody_up(wall):
    rig = await wall("lvp605", units=FOUR)
    rig.units[0].dead = True
    with pytest.raises(HomeAssistantError, match="does not answer"):
        await switch_all(rig)
    assert spreads(rig) == [(3, True)]


async def test_lvp919s_take_one_after_the_other(wall):
    rig = await wall("lvp919", units=FOUR, preset={"fade": 3, "take_mode": 1})
    await switch_all(rig, "VGA")
    takes = [time for time, _, frame in rig.bus.obeyed if frame[2] == 0x02]
    assert len(takes) == 4
    assert takes[-1] - takes[0] < 0.1


@pytest.mark.parametrize(("menu", "steps"), [(0, 1), (3, 4)])
async def test_whole_line_switches_in_step(wall, menu, steps):
    rig = await wall("lvp605", units=FOUR, preset={"fade": 3, "menu": menu})
    await rig.set("select.source", "HDMI", CHAIN)
    assert spreads(rig) == [(4, True)] * steps


async def test_stock_scene_of_the_whole_line_is_in_step(hass, wall):
    rig = await wall("lvp605", units=FOUR, preset={"fade": 3})
    assert await async_setup_component(hass, "homeassistant", {})
    entities = {
        rig.entity_id("select.source", CHAIN): "HDMI",
        rig.entity_id("number.brightness", CHAIN): "9",
        rig.entity_id("switch.pip", CHAIN): "on",
    }
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    assert spreads(rig) == [(4, True)] * 4


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_preset_is_recalled_in_step(hass, wall, round_trip):
    rig = await wall(
        "lvp605",
        units=FOUR,
        preset={"fade": 3, "menu": 3},
        link=Link(round_trip=round_trip),
        settle=30 if round_trip else 3,
    )
    await rig.action("save_preset", CHAIN, name="Sermon")
    for unit in rig.units:
        unit.source, unit.brightness = 8, 5
    scene = {"entity_id": "scene.lvp605_wall_sermon"}
    await hass.services.async_call("scene", "turn_on", scene, True)
    assert spreads(rig) == [(4, True)] * 5
    assert {(u.source, u.menu, u.brightness) for u in rig.units} == {(7, 3, 40)}


def players(rig, places):
    return [rig.entity_id("media_player.screen", place) for place in places]


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize("places", [[CHAIN], FOUR, [CHAIN, *FOUR]])
async def test_each_stage_of_a_backup_is_in_step(hass, wall, places, round_trip):
    link, settle = Link(round_trip=round_trip), 30 if round_trip else 3
    rig = await wall("lvp605", units=FOUR, preset={"menu": 3}, link=link, settle=settle)
    backup = await rig.action("get_settings", CHAIN)
    for unit in rig.units:
        unit.source, unit.brightness, unit.menu = 8, 5, 0
    rig.units[2].contrast = 1
    data = {"entity_id": players(rig, places), "settings": backup}
    await hass.services.async_call("video_wall", "apply_settings", data, True)
    assert sorted(spreads(rig)) == [(1, True), *[(4, True)] * 4]
    assert {(u.source, u.menu, u.brightness) for u in rig.units} == {(7, 3, 40)}


async def test_a_unit_that_dies_in_a_restore_holds_nobody_up(wall):
    rig = await wall("lvp605", units=FOUR, preset={"menu": 3})
    backup = await rig.action("get_settings", CHAIN)
    for unit in rig.units:
        unit.source, unit.menu = 8, 0
    restore = asyncio.create_task(rig.action("apply_settings", CHAIN, settings=backup))
    await until(lambda: rig.bus.obeyed, 30)
    rig.units[3].dead = True
    await until(lambda: [unit.menu for unit in rig.units[:3]] == [3] * 3, 8)
    with pytest.raises(HomeAssistantError, match="obey: LVP605 unit 4"):
        await restore


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("how", ["action", "dimmers"])
async def test_a_fade_with_several_targets_is_in_step(hass, wall, how):
    rig = await wall("lvp605", units=FOUR)
    if how == "action":
        data = {"entity_id": players(rig, FOUR), "brightness_pct": 0, "duration": 5}
        await hass.services.async_call("video_wall", "fade", data, True)
    else:
        dimmers = [rig.entity_id("light.dimmer", place) for place in FOUR]
        data = {"entity_id": dimmers, "transition": 5}
        await hass.services.async_call("light", "turn_off", data, True)
        await asyncio.sleep(5.5)
    assert set(spreads(rig)) == {(4, True)}
    assert len(spreads(rig)) >= 8
    assert [unit.brightness for unit in rig.units] == [0] * 4
