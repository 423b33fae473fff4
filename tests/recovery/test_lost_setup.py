"""A unit that turns up with another set-up."""

import asyncio
from copy import deepcopy

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from simulator import Link
from tests.rig import CHAIN as LINE, add_group, until

from .repairs import answer, repairs

PROBLEM = "binary_sensor.problem"
SLOW_ROUND = 90
"""Seconds in which every page is read, even behind a slow link."""
INSTALLED = {
    "lvp605": {"resolution": 5, "output": [64, 576, 32, 288], "text_key": [1, 2, 3, 4]},
    "lvp_4_input": {"output": [64, 576, 32, 288]},
}
MOSAICS = {
    "set_mosaic": {"layout": "2x1", "widths": [256, 512], "heights": [768]},
    "set_mosaic_tile": {"wall_width": 2000, "wall_height": 900}
    | {"x": 8, "y": 4, "width": 640, "height": 360},
}


def lost(rig, place=1):
    return rig.attributes(PROBLEM, place)["setup_lost"]


def held(unit, names):
    return deepcopy({name: getattr(unit, name) for name in names})


async def with_a_spare(wall, model="lvp605", **shape):
    rig = await wall(
        model, preset=deepcopy(INSTALLED[model]), settle=SLOW_ROUND, **shape
    )
    await rig.outage(start=rig.bus.swap)
    await until(lambda: lost(rig), 60)
    return rig


@pytest.mark.parametrize("model", INSTALLED)
@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_the_owner_is_asked_and_restores(hass, wall, model, round_trip):
    rig = await with_a_spare(wall, model, link=Link(round_trip=round_trip))
    await asyncio.sleep(30)
    assert (rig.state(PROBLEM), lost(rig)) == ("on", [rig.device().name])
    assert not rig.commands()
    await rig.set("select.source", "HDMI")
    source = rig.unit.source
    shown = (await answer(hass, "setup_lost"))["description_placeholders"]
    assert (
        "- Output window was 576 \xd7 288 from 64, 32, and is" in shown["differences"]
    )
    await answer(hass, "setup_lost", "restore")
    await asyncio.sleep(10)
    assert held(rig.unit, INSTALLED[model]) == INSTALLED[model]
    assert (rig.unit.source, rig.state(PROBLEM), repairs(hass)) == (source, "off", [])


async def test_the_old_one_outlasts_reloads_and_changes_until_the_answer(hass, wall):
    rig = await with_a_spare(wall)
    seen = rig.history(PROBLEM)
    await rig.action("set_window", window="output", width=100)
    rig.unit.crop = [0, 8, 0, 8]
    await asyncio.sleep(70)
    await rig.reload()
    assert repairs(hass) == ["setup_lost"]
    await asyncio.sleep(30)
    assert "off" not in seen
    await rig.action("restore_setup")
    assert held(rig.unit, INSTALLED["lvp605"]) == INSTALLED["lvp605"]
    assert (rig.unit.crop != [0, 8, 0, 8], repairs(hass)) == (True, [])


@pytest.mark.parametrize("choice", ["restore", "keep"])
async def test_no_preset_is_on_air_until_the_answer(hass, wall, choice):
    rig = await wall("lvp605", preset=deepcopy(INSTALLED["lvp605"]), settle=SLOW_ROUND)
    group = await add_group(hass, "Venue", rig.device())
    for each in (rig, group):
        await each.action("save_preset", name="Sermon", parts=["source"])
    await rig.outage(start=rig.bus.swap)
    await until(lambda: lost(rig), 60)
    await rig.set("select.preset", "Sermon")
    await asyncio.sleep(10)
    assert [each.state("select.preset") for each in (rig, group)] == ["unknown"] * 2
    await answer(hass, "setup_lost", choice)
    await asyncio.sleep(1)
    assert [each.state("select.preset") for each in (rig, group)] == ["Sermon"] * 2


async def test_the_new_one_can_be_kept(hass, wall):
    rig = await with_a_spare(wall)
    await asyncio.sleep(10)
    await answer(hass, "setup_lost", "keep")
    await rig.reload()
    await asyncio.sleep(30)
    await rig.action("restore_setup")
    assert (rig.state(PROBLEM), repairs(hass), rig.commands()) == ("off", [], [])


async def test_it_ends_when_the_old_unit_is_back_or_its_line_is_deleted(hass, wall):
    rig = await with_a_spare(wall)
    vars(rig.unit).update(deepcopy(INSTALLED["lvp605"]))
    await until(lambda: not repairs(hass), 70)
    await rig.outage()
    await until(lambda: repairs(hass), 30)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not repairs(hass)


async def test_a_failed_restore_leaves_the_repair(hass, wall):
    rig = await with_a_spare(wall)
    rig.unit.dead = True
    step = await answer(hass, "setup_lost", "restore")
    assert "does not answer" in step["description_placeholders"]["error"]
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert (await answer(hass, "setup_lost"))["reason"] == "outdated"


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
async def test_changes_that_are_seen_raise_nothing(hass, wall, model):
    rig = await wall(model, settle=30)
    await rig.action("set_window", window="output", x=2, y=2, width=640, height=360)
    if model == "lvp919":
        await rig.action("set_mosaic", layout="2x1", widths=[256, 512], heights=[768])
    else:
        rig.unit.crop = [0, 8, 0, 8]
    await asyncio.sleep(20)
    await rig.reload()
    await asyncio.sleep(30)
    await rig.outage(start=rig.bus.power_up)
    await asyncio.sleep(30)
    assert (rig.state(PROBLEM), repairs(hass)) == ("off", [])


async def test_an_lvp919_gets_its_mosaic_and_what_cannot_be_read(hass, wall):
    rig = await wall("lvp919", settle=30)
    await rig.action("set_mosaic", layout="2x1", widths=[256, 512], heights=[768])
    await rig.action("set_window", window="pip_sub", x=2, y=4, width=64, height=36)
    await rig.set("number.brightness", 12)
    await asyncio.sleep(30)
    before = await rig.action("get_settings")
    pip_windows = deepcopy(rig.unit.pip_windows)
    await rig.outage()
    rig.unit.resolution, resolution = 3, rig.unit.resolution
    await until(lambda: lost(rig), 30)
    with pytest.raises(HomeAssistantError, match="resolution"):
        await rig.action("restore_setup")
    rig.unit.resolution = resolution
    await rig.action("restore_setup")
    assert await rig.action("get_settings") == before
    assert (rig.unit.brightness, rig.unit.pip_windows) == (12, pip_windows)
    assert not repairs(hass)


async def test_an_lvp615_is_restored_on_request_only(wall):
    rig = await wall("lvp615")
    await rig.set("select.after_outage", "restore")
    await rig.set("select.source", "HDMI")
    await rig.set("number.brightness", 12)
    await rig.outage()
    await rig.reload()
    await asyncio.sleep(10)
    assert rig.unit.brightness != 12
    await rig.action("restore_setup")
    assert (rig.unit.source, rig.unit.brightness) == (4, 12)


async def test_a_line_and_its_group_name_the_unit(hass, wall, hass_read_only_user):
    rig = await wall("lvp605", units=[1, 2], preset=INSTALLED["lvp605"], settle=30)
    group = await add_group(hass, "Church", rig.device(LINE))
    await rig.outage(2)
    await until(lambda: lost(group) == lost(rig, LINE) == ["LVP605 unit 2"], 30)
    hass_read_only_user.mock_policy({"entities": True})
    with pytest.raises(Unauthorized):
        await rig.action("restore_setup", context=Context(hass_read_only_user.id))
    await group.action("restore_setup")
    await until(lambda: group.state(PROBLEM) == "off", 2)


@pytest.mark.parametrize("model", ["lvp605", "lvp919", "mcs"])
async def test_a_wall_at_rest_writes_nothing(hass_storage, wall, model):
    await wall(model, displays=2, settle=130)
    hass_storage.clear()
    await asyncio.sleep(130)
    assert not [key for key in hass_storage if key.startswith("video_wall")]


async def test_a_short_cut_on_a_crowded_line_is_noticed(wall):
    shape = {"units": [1, 2, 3, 4], "link": Link(round_trip=0.35)}
    rig = await wall("lvp605", preset=INSTALLED["lvp605"], settle=180, **shape)
    await rig.outage(2, seconds=8)
    await until(lambda: lost(rig, LINE) == ["LVP605 unit 2"], 120)


async def test_without_polls_nothing_counts_as_watched(hass, wall):
    rig = await wall("lvp605", preset=INSTALLED["lvp605"], settle=30)
    hass.config_entries.async_update_entry(rig.entry, pref_disable_polling=True)
    await rig.reload()
    await asyncio.sleep(30)
    await rig.outage()
    await rig.action("restore_setup")
    assert rig.unit.output == INSTALLED["lvp605"]["output"]


@pytest.mark.parametrize("policy", ["leave", "restore"])
async def test_a_reload_just_after_our_own_mosaic_raises_nothing(hass, wall, policy):
    rig = await wall("lvp919", settle=30)
    await rig.set("select.after_outage", policy)
    await rig.action("set_mosaic", layout="2x1", widths=[256, 512], heights=[768])
    await rig.reload()
    rig.commands()
    await asyncio.sleep(30)
    assert (repairs(hass), rig.commands()) == ([], [])


async def test_to_keep_covers_what_has_not_been_read_yet(hass, wall):
    rig = await wall("lvp919", settle=30)
    await rig.action("set_mosaic", layout="2x1", widths=[256, 512], heights=[768])
    await asyncio.sleep(30)
    await rig.outage()
    await until(lambda: repairs(hass), 30)
    await answer(hass, "setup_lost", "keep")
    await asyncio.sleep(30)
    assert not repairs(hass)


@pytest.mark.parametrize("firmware", ["refused-page-05", "ignored-page-05"])
@pytest.mark.parametrize("seconds", [0, 30])
async def test_a_level_that_a_firmware_withholds_is_restored(wall, firmware, seconds):
    rig = await wall("lvp605", firmware=[firmware], settle=60)
    await rig.set("number.brightness", 20)
    await rig.outage(seconds=seconds)
    await asyncio.sleep(60)
    await rig.action("restore_setup")
    assert rig.unit.brightness == 20


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_the_problem_does_not_end_on_the_way(hass, wall, round_trip):
    link, installed = Link(round_trip=round_trip), deepcopy(INSTALLED["lvp605"])
    rig = await wall("lvp605", preset=installed, link=link, settle=SLOW_ROUND)
    group = await add_group(hass, "Venue", rig.device())
    seen, seen_by_group = rig.history(PROBLEM), group.history(PROBLEM)
    await rig.outage(start=rig.bus.swap)
    await until(lambda: lost(rig), 60)
    await asyncio.sleep(2)
    assert seen == ["on"]
    await rig.reload()
    await asyncio.sleep(30)
    assert (seen_by_group, lost(group)) == (["on"], [rig.device().name])


@pytest.mark.parametrize("round_trip", [0, 0.7])
@pytest.mark.parametrize("action", MOSAICS)
async def test_an_lvp919s_mosaic_is_remembered_at_once(wall, round_trip, action):
    rig = await wall("lvp919", link=Link(round_trip=round_trip), settle=300)
    await rig.action(action, **MOSAICS[action])
    names = ("layout", "grids", "crops", "outputs")
    before = held(rig.unit, names)
    await rig.outage()
    await asyncio.sleep(300)
    await rig.action("restore_setup")
    assert held(rig.unit, names) == before
