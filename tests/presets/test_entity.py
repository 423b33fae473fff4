"""The select that shows which preset is on air."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import (
    async_mock_restore_state_shutdown_restart,
)

from custom_components.video_wall import async_remove_config_entry_device
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from simulator import Link
from tests.actions.test_presets import recall, scenes
from tests.rig import CHAIN as LINE, until

PRESET = "select.preset"


def last_recalled(rig, place=1):
    return rig.attributes(PRESET, place)["last_recalled"]


async def shows(rig, name, place=1, within=15):
    await until(lambda: rig.state(PRESET, place) == name, within)


async def with_two_presets(wall, place=1, **shape):
    """Return an LVP605 line that shows Sermon, and also has Welcome."""
    rig = await wall("lvp605", **shape)
    for name, source in (("Welcome", "HDMI"), ("Sermon", "DVI")):
        await rig.set("select.source", source, place)
        await rig.action("save_preset", place, name=name)
    return rig


async def test_the_options_follow_the_presets(wall):
    rig = await wall("lvp605")
    assert (rig.state(PRESET), rig.attributes(PRESET)["options"]) == ("unknown", [])
    await rig.action("save_preset", name="Sermon")
    assert (rig.state(PRESET), last_recalled(rig)) == ("Sermon", None)
    await rig.set(PRESET, "Sermon")
    await rig.action("save_preset", name="SERMON")
    assert (rig.state(PRESET), last_recalled(rig)) == ("SERMON", "SERMON")
    await rig.action("delete_preset", name="Sermon")
    assert (rig.state(PRESET), last_recalled(rig)) == ("unknown", None)
    assert rig.attributes(PRESET)["options"] == []


async def test_it_follows_the_wall_and_not_the_last_press(wall):
    rig = await with_two_presets(wall)
    seen = rig.history(PRESET)
    await rig.set(PRESET, "Welcome")
    assert rig.unit.source == 8
    for source, name in ((0, "unknown"), (7, "Sermon"), (8, "Welcome")):
        rig.unit.source = source
        await shows(rig, name)
        assert last_recalled(rig) == "Welcome"
    assert seen == ["Welcome", "unknown", "Sermon", "Welcome"]


async def test_of_several_the_last_recalled_wins_also_after_a_restart(hass, wall):
    rig = await with_two_presets(wall)
    await rig.action("save_preset", name="Twin")
    for name in ("Twin", "Sermon", "Twin", "Welcome"):
        await recall(rig, name)
        assert (rig.state(PRESET), last_recalled(rig)) == (name, name)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    await (await async_mock_restore_state_shutdown_restart(hass)).async_load()
    rig.unit.source = 7
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await shows(rig, "Twin")
    assert last_recalled(rig) == "Welcome"


@pytest.mark.usefixtures("all_entities")
async def test_a_ceiling_spoils_no_match_but_a_black_out_does(wall):
    rig = await with_two_presets(wall)
    await rig.set("number.max_brightness", 25)
    await rig.set(PRESET, "Welcome")
    assert (rig.unit.brightness, rig.state(PRESET)) == (16, "Welcome")
    await rig.set("media_player.screen", False)
    assert rig.state(PRESET) == "unknown"
    await rig.set("media_player.screen", True)
    assert rig.state(PRESET) == "Welcome"
    await rig.set("number.max_brightness", 100)
    assert rig.state(PRESET) == "unknown"


async def test_values_without_an_entity_are_polled(hass, wall):
    rig = await wall("mcs", displays=2, settle=15)
    for name in ("number.contrast", "number.brightness"):
        er.async_get(hass).async_remove(rig.entity_id(name, 2))
    await rig.action("save_preset", LINE, name="Open")
    before, rig.units[1].contrast = rig.units[1].contrast, 3
    await shows(rig, "unknown", LINE, 60)
    rig.units[1].contrast = before
    await shows(rig, "Open", LINE, 60)


async def test_a_line_has_one_select_and_every_unit_counts(wall):
    rig = await with_two_presets(wall, LINE, units=[1, 2])
    assert rig.entity_id(PRESET, 1) is None
    rig.units[1].source = 8
    await shows(rig, "unknown", LINE)
    rig.units[0].source = 8
    await shows(rig, "Welcome", LINE)
    rig.units[1].dead = True
    await shows(rig, "unknown", LINE, 60)
    with pytest.raises(HomeAssistantError, match="did not obey: LVP605 unit 2"):
        await rig.set(PRESET, "Sermon", LINE)
    assert (rig.state(PRESET, LINE), last_recalled(rig, LINE)) == ("unknown", None)


@pytest.mark.parametrize("is_refused", [False, True])
async def test_a_recall_counts_as_it_ends_without_its_caller(wall, caplog, is_refused):
    rig = await with_two_presets(wall, link=Link(round_trip=0.35), settle=30)
    rig.unit.refuse.extend([0x00] * is_refused)
    script = asyncio.create_task(rig.set(PRESET, "Welcome"))
    await asyncio.sleep(0.1)
    script.cancel()
    await asyncio.sleep(30)
    assert last_recalled(rig) == (None if is_refused else "Welcome")
    assert ("caller has left failed" in caplog.text) == is_refused


async def test_a_recall_whose_fade_fails_is_not_the_last(hass, wall):
    rig = await with_two_presets(wall)
    await rig.set(PRESET, "Welcome")
    await rig.set("number.brightness", 5)
    data = {"entity_id": scenes(rig)["Sermon"].entity_id, "transition": 20}
    await hass.services.async_call("scene", "turn_on", data, True)
    assert last_recalled(rig) == "Sermon"
    rig.unit.dead = True
    await asyncio.sleep(60)
    rig.unit.dead = False
    await until(lambda: rig.state(PRESET) != "unavailable", 30)
    assert last_recalled(rig) == "Welcome"


async def test_a_deleted_display_counts_again_when_it_returns(hass, wall):
    rig = await wall("mcs", displays=2, settle=15)
    await rig.action("save_preset", LINE, name="Open")
    rig.units[1].dead = True
    await shows(rig, "unknown", LINE, 120)
    device = rig.device(2)
    assert await async_remove_config_entry_device(hass, rig.entry, device)
    dr.async_get(hass).async_remove_device(device.id)
    await shows(rig, "Open", LINE)

    rig.units[1].dead, rig.units[1].volume = False, 3
    await rig.set("button.rescan", place=LINE)
    await asyncio.sleep(30)
    assert rig.state(PRESET, LINE) == "unknown"
    await rig.set(PRESET, "Open", LINE)
    assert rig.state(PRESET, LINE) == "Open"


async def test_an_lvp919_has_its_display_mode_and_output_brightness(wall):
    rig = await wall("lvp919")
    for name, mode, level in (("Wide", "1", 30), ("Split", "3", 12)):
        await rig.set("select.display_mode", mode)
        await rig.set("number.output_brightness", level)
        await rig.action("save_preset", name=name)
    await rig.set(PRESET, "Wide")
    assert (rig.unit.display_mode, rig.unit.output_brightness) == (0, 30)
    assert rig.state(PRESET) == "Wide"
    rig.unit.display_mode = 2
    await shows(rig, "unknown")
    await rig.set("number.output_brightness", 12)
    assert rig.state(PRESET) == "Split"


async def test_an_older_preset_leaves_those_two_alone(hass_storage, wall):
    look = {"source": "vga", "pip": False, "brightness": 30}
    preset = {"name": "Old", "model": "lvp919", "device": "1", "units": {"1": look}}
    key = "video_wall.entry.presets"
    hass_storage[key] = {"version": 1, "key": key, "data": {"old": preset}}
    rig = await wall("lvp919", preset={"display_mode": 2})
    await rig.set("number.output_brightness", 7)
    rig.commands()
    await rig.set(PRESET, "Old")
    assert rig.codes() == ["01", "08"]
    assert (rig.unit.display_mode, rig.state(PRESET)) == (2, "Old")


async def test_a_ceiling_that_the_backlight_rounds_spoils_no_match(wall, all_entities):
    rig = await wall("mcs", displays=1, firmware=["backlight-64-steps"], settle=15)
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set("number.max_brightness", 20)
    await rig.set(PRESET, "Sermon", LINE)
    await asyncio.sleep(20)
    assert (rig.unit.brightness, rig.state(PRESET, LINE)) == (21, "Sermon")


@pytest.mark.parametrize("name", ["unknown", "unavailable"])
async def test_a_name_is_never_taken_for_a_reserved_state(wall, name):
    rig = await wall("lvp605")
    await rig.action("save_preset", name=name)
    await rig.set(PRESET, name.title())
    assert rig.state(PRESET) == last_recalled(rig) == name.title()
