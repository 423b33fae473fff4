"""Saving, recalling and deleting presets."""

import asyncio
from copy import deepcopy

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er, intent
from homeassistant.setup import async_setup_component
from simulator import Link
from tests.rig import CHAIN as LINE, DOMAIN
from tests.setup.test_config_flow import answer, choose

POSITION, SIZE = "select.pip_position", "select.pip_size"


def scenes(rig):
    entries = er.async_entries_for_config_entry(er.async_get(rig.hass), "entry")
    return {e.original_name: e for e in entries if e.domain == "scene"}


async def recall(rig, name="Sermon"):
    data = {"entity_id": scenes(rig)[name].entity_id}
    await rig.hass.services.async_call("scene", "turn_on", data, True)


def held(unit, names):
    return deepcopy({name: getattr(unit, name) for name in names})


MENU_LOOK = {"source": 4, "menu": 0, "pip_mode": 1, "brightness": 3, "color": 4}


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize(
    ("model", "saved", "later"),
    [
        ("lvp605", {"menu": 3}, MENU_LOOK | {"menu": 5, "sub_source": 1}),
        ("lvp605", {"menu": 5}, MENU_LOOK | {"text_key": [1, 2, 3, 4]}),
        ("lvp605", {}, {"menu": 3, "source": 8, "contrast": 1}),
        ("lvp_4_input", {"menu": 3}, MENU_LOOK | {"source": 5}),
        ("lvp919", {"pip": 1}, {"pip": 0, "source": 0, "pip_mode": 2}),
        ("mcs", {"pip": 0x12}, {"pip": 0x10, "volume": 3, "mute": 1, "brightness": 1}),
        ("mcs", {}, {"power": 0, "volume": 3, "source": 0x11}),
        ("mcs", {"pip": 0x13}, {"pip": 0x11}),
        ("mcs", {"power": 0}, {"power": 1}),
    ],
)
async def test_recall_restores_the_look_and_then_sends_nothing(
    wall, model, saved, later, round_trip
):
    link = Link(round_trip=round_trip)
    rig = await wall(model, displays=1, preset=saved, link=link, settle=15)
    before = held(rig.unit, later)
    await rig.action("save_preset", name="Sermon")
    vars(rig.unit).update(later)
    await recall(rig)
    await asyncio.sleep(15)
    assert held(rig.unit, later) == before
    rig.commands()
    await recall(rig)
    assert not rig.commands()


async def test_the_installation_is_left_out(wall):
    rig = await wall("lvp605", preset={"menu": 3})
    await rig.action("save_preset", name="Sermon")
    installation = {"resolution": 9, "output": [0, 8, 0, 8], "crop": [0, 8, 0, 8]}
    vars(rig.unit).update(deepcopy(installation))
    rig.unit.pip_windows[0][1] = [0, 16, 0, 16]
    await recall(rig)
    assert held(rig.unit, installation) == installation
    assert rig.unit.pip_windows[0][1] == [1280, 576, 64, 324]


async def test_a_panel_change_just_after_a_command_is_seen(wall):
    rig = await wall("lvp605")
    await rig.action("save_preset", name="Sermon")
    await rig.set("number.brightness", 40)
    rig.unit.brightness = 50
    await recall(rig)
    assert rig.unit.brightness == 40


async def test_what_cannot_be_read_is_sent_again(wall):
    rig = await wall("lvp615")
    with pytest.raises(ServiceValidationError, match="Nothing is known"):
        await rig.action("save_preset", name="Sermon")
    await rig.set("select.source", "HDMI")
    await rig.action("save_preset", name="Sermon")
    rig.unit.source = 0
    await recall(rig)
    assert rig.unit.source == 4


@pytest.mark.parametrize("pip", [0, 1])
@pytest.mark.parametrize("take_mode", [0, 1])
@pytest.mark.parametrize("firmware", [[], ["select-on-air"], ["late-reply"]])
async def test_an_lvp919_only_gets_its_assumed_values_again(
    wall, pip, take_mode, firmware
):
    preset = {"pip": 1, "pip_mode": 1, "take_mode": take_mode}
    rig = await wall("lvp919", preset=preset, firmware=firmware)
    await rig.set(SIZE, "small")
    await rig.set("number.brightness", 30)
    await rig.set("switch.pip", pip)
    await rig.action("save_preset", name="Sermon")
    sent = rig.commands()
    await recall(rig)
    again = rig.commands()
    assert set(again) <= set(sent)
    assert {frame.split()[2] for frame in again} == ({"08", "0E"} if pip else {"08"})


async def test_an_lvp615_is_only_told_what_it_shows(wall):
    rig = await wall("lvp615", settle=5)
    await rig.set("select.source", "HDMI")
    await rig.set("number.brightness", 30)
    await rig.action("save_preset", name="Sermon")
    sent = rig.commands()
    await recall(rig)
    assert rig.commands() == sent


async def test_survives_a_restart_and_renamed_inputs(hass, wall):
    rig = await wall("lvp605", options={"names": {"dvi": "Camera"}})
    await rig.action("save_preset", name="Sermon")
    options = {"names": {"dvi": "Pulpit", "hdmi": "Camera"}}
    hass.config_entries.async_update_entry(rig.entry, options=options)
    await rig.reload()
    rig.unit.source = 0
    await recall(rig)
    assert rig.unit.source == 7


@pytest.mark.parametrize(
    ("model", "name"), [("lvp605", "LVP605 unit 2"), ("mcs", "Display 2")]
)
async def test_a_unit_that_is_away_is_named(wall, model, name):
    rig = await wall(model, units=[1, 2], displays=2, preset={"brightness": 30})
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set("number.brightness", 5, LINE)
    rig.units[1].dead = True
    await rig.reload()
    await asyncio.sleep(20)
    with pytest.raises(HomeAssistantError, match=f"{name} does not answer"):
        await recall(rig)
    assert [unit.brightness for unit in rig.units] == [30, 5]


async def test_saving_keeps_what_a_failed_unit_had(wall):
    rig = await wall("lvp605", units=[1, 2])
    await rig.action("save_preset", LINE, name="Sermon")
    rig.unit.brightness, rig.units[1].dead = 7, True
    with pytest.raises(HomeAssistantError, match="obey: LVP605 unit 2"):
        await rig.action("save_preset", LINE, name="Sermon")
    rig.units[1].dead = False
    await asyncio.sleep(15)
    await rig.set("number.brightness", 1, LINE)
    await recall(rig)
    assert [unit.brightness for unit in rig.units] == [7, 40]


async def test_a_name_is_replaced_and_deleted_in_any_case(hass, wall):
    rig = await wall("lvp605", units=[1, 2])
    await rig.action("save_preset", 2, name=" Sermon\n")
    first = scenes(rig)["Sermon"]
    assert first.device_id == rig.device(2).id
    rig.unit.brightness = 7
    await rig.action("save_preset", LINE, name="SERMON")
    (second,) = scenes(rig).values()
    assert (second.entity_id, second.original_name) == (first.entity_id, "SERMON")
    assert second.device_id == rig.device(LINE).id
    await rig.set("number.brightness", 1)
    await recall(rig, "SERMON")
    assert rig.unit.brightness == 7

    await rig.action("delete_preset", name="sermon")
    await hass.async_block_till_done()
    assert (scenes(rig), hass.states.async_all("scene")) == ({}, [])
    await rig.reload()
    with pytest.raises(ServiceValidationError, match="no preset called sermon"):
        await rig.action("delete_preset", name="sermon")


async def test_a_name_as_another_keyboard_types_it(wall):
    rig = await wall("lvp605")
    for name in ("\ufeffPastor\u2019s talk \u2013 1", "1-2\ud83d", "12\0", False):
        await rig.action("save_preset", name=name)
    assert "Pastor\u2019s talk \u2013 1" in scenes(rig)
    await rig.action("delete_preset", name="pastor's talk - 1")
    assert scenes(rig).keys() == {"1-2", "12", "Off"}


async def test_several_targets_make_one_preset(hass, wall):
    rig = await wall("lvp605", units=[1, 2, 3])
    targets = [rig.entity_id("media_player.screen", place) for place in (1, 3)]
    data = {"entity_id": targets, "name": "Sermon"}
    await hass.services.async_call(DOMAIN, "save_preset", data, True)
    await rig.set("number.brightness", 1, LINE)
    await recall(rig)
    assert [unit.brightness for unit in rig.units] == [40, 1, 40]


async def test_turn_on_sermon(hass, wall):
    for component in ("homeassistant", "intent"):
        assert await async_setup_component(hass, component, {})
    rig = await wall("lvp605")
    await rig.action("save_preset", name="Sermon")
    rig.unit.source = 0
    slots = {"name": {"value": "sermon"}}
    await intent.async_handle(
        hass, "test", "HassTurnOn", slots, assistant="conversation"
    )
    await asyncio.sleep(3)
    assert rig.unit.source == 7


async def test_limits(hass_storage, wall):
    look = {"model": "lvp605", "device": "1", "units": {"1": {"brightness": 1}}}
    stored = {str(n): look | {"name": str(n)} for n in range(99)}
    stored["other"] = look | {"name": "Other model", "model": "mcs"}
    stored["gone"] = look | {"name": "Removed unit", "device": "9"}
    hass_storage["video_wall.entry.presets"] = {"version": 1, "data": stored}
    rig = await wall("lvp605")
    for name in ("x" * 61, " \u200b", None, ["a"]):
        with pytest.raises(ServiceValidationError, match="from 1 to 60 characters"):
            await rig.action("save_preset", name=name)
    await rig.action("save_preset", name="{<b>}" * 12)
    with pytest.raises(ServiceValidationError, match="already has 100 presets"):
        await rig.action("save_preset", name="One more")
    await rig.action("save_preset", name=5)
    assert len(scenes(rig)) == 100
    assert len(hass_storage["video_wall.entry.presets"]["data"]) == 102


async def test_source_list_stays_while_a_hidden_input_is_on_air(wall):
    rig = await wall("lvp605", options={"hidden": ["dvi"]})
    player = rig.attributes("media_player.screen")
    assert (player["source"], "DVI" in player["source_list"]) == ("DVI", False)


async def test_recall_goes_dark_first_and_places_pip_before_it_shows(wall):
    rig = await wall("lvp605", preset={"menu": 3, "brightness": 0})
    await rig.action("save_preset", name="Sermon")
    vars(rig.unit).update(menu=0, source=8, brightness=60)
    rig.unit.pip_windows[0][1] = [0, 960, 0, 540]
    rig.commands()
    await recall(rig)
    assert rig.codes() == ["90", "80", "8B", "81", "82"]


async def test_saving_again_does_not_look_like_a_recall(wall):
    rig = await wall("lvp605")
    await rig.action("save_preset", name="Sermon")
    await rig.set("number.brightness", 7)
    changes = rig.history()
    await rig.action("save_preset", name="Sermon")
    assert changes == [(rig.entity_id("select.preset"), "Sermon")]
    await rig.set("number.brightness", 30)
    await recall(rig)
    assert rig.unit.brightness == 7


async def test_a_dark_look_goes_dark_before_pip_goes_off(wall):
    rig = await wall("lvp605", preset={"brightness": 0})
    await rig.action("save_preset", name="Sermon")
    vars(rig.unit).update(menu=3, brightness=60)
    await recall(rig)
    assert rig.codes() == ["90", "81"]


async def test_a_level_above_64_is_recalled_after_reconfigure(hass, wall):
    rig = await wall("lvp605", firmware=["brightness-100"])
    await rig.action("save_preset", name="Sermon")
    await rig.set("number.brightness", 20)
    await answer(hass, await choose(hass, rig.simulator.url, "lvp605", rig.entry))
    await asyncio.sleep(5)
    await recall(rig)
    assert rig.unit.brightness == 80
