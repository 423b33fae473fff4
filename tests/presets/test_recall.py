"""A recall is instant, and what is said to be on air is true."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import Link
from tests.actions.test_presets import recall
from tests.rig import CHAIN as LINE, DOMAIN, is_read, until

PRESET = "select.preset"


async def save_picked(rig, name, *places, **fields):
    targets = [rig.entity_id("media_player.screen", place) for place in places]
    data = {"entity_id": targets, "name": name, **fields}
    await rig.hass.services.async_call(DOMAIN, "save_preset", data, True)


async def presets(rig, place=LINE):
    listed = (await rig.action("get_presets", place))["presets"]
    return {preset["name"]: preset for preset in listed}


def on_air(rig, place=LINE):
    return rig.attributes(PRESET, place)["on_air"]


async def test_what_is_known_goes_before_any_read_and_the_rest_after(wall):
    rig = await wall("lvp605", units=[1, 2])
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set("select.source", "HDMI", LINE)
    await asyncio.sleep(5.3)
    rig.units[1].contrast, before = 3, rig.units[1].contrast
    rig.commands()
    await recall(rig)
    first = [frame for _, frame in [*rig.wire.requests][:3] if not is_read(frame)]
    assert [frame[2] & 0x7F for frame in first] == [0x00, 0x00]
    assert len(rig.commands()) == 3
    assert rig.units[1].contrast == before


async def test_a_switch_under_a_displays_pip_waits_for_no_read(wall):
    rig = await wall("mcs", displays=16, settle=30)
    await rig.set("select.pip_source", "S-Video")
    await rig.set("switch.pip", True)
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set("select.source", "VGA", LINE)
    await asyncio.sleep(30)
    rig.commands()
    await recall(rig)
    first = [frame for _, frame in [*rig.wire.requests][:40] if not is_read(frame)]
    assert [frame[3] for frame in first] == [0x22] * 16


async def test_pip_is_not_taken_down_or_put_up_on_old_knowledge(wall):
    rig = await wall("lvp605", preset={"menu": 3})
    await rig.action("save_preset", name="Sermon")
    await rig.set("select.source", "HDMI")
    await asyncio.sleep(5)
    rig.unit.source = 7
    rig.commands()
    await recall(rig)
    assert not rig.commands()


@pytest.mark.parametrize("shows_talk", [False, True])
@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_a_named_value_beats_a_presets(wall, shows_talk, round_trip):
    rig = await wall("lvp605", link=Link(round_trip=round_trip), settle=10)
    await rig.set("select.source", "VGA 1")
    await rig.set("number.brightness", 10)
    await rig.action("save_preset", name="Talk")
    if not shows_talk:
        await rig.set("select.source", "HDMI")
        await rig.set("number.brightness", 48)
    await rig.scene(
        [("select.source", "HDMI"), (PRESET, "Talk"), ("number.brightness", "48")]
    )
    await asyncio.sleep(10)
    assert (rig.unit.source, rig.unit.brightness) == (8, 48)


async def test_a_new_display_makes_a_whole_preset_incomplete(wall, simulate):
    simulator = await simulate("mcs", displays=3)
    simulator.bus.units[2].dead = True
    rig = await wall("mcs", simulator=simulator, settle=15)
    await rig.action("save_preset", LINE, name="Open")
    await save_picked(rig, "Pair", 1, 2)
    assert on_air(rig) == ["Open", "Pair"]
    rig.units[2].dead = False
    await rig.set("button.rescan", place=LINE)
    await until(lambda: on_air(rig) == ["Pair"], 30)
    found = await presets(rig)
    assert list(found["Open"]["lacks"].values()) == [rig.device(3).name]
    assert (found["Open"]["incomplete"], found["Pair"]["incomplete"]) == (True, False)

    await rig.set("number.contrast", 3, 1)
    await recall(rig, "Open")
    assert (rig.unit.contrast != 3, on_air(rig)) == (True, ["Pair"])
    await rig.action("save_preset", 3, name="open")
    assert on_air(rig) == ["Open", "Pair"]


async def test_a_unit_that_fails_in_the_first_save_leaves_it_incomplete(wall):
    rig = await wall("lvp605", units=[1, 2])
    rig.units[1].dead = True
    with pytest.raises(HomeAssistantError, match="unit 2"):
        await rig.action("save_preset", LINE, name="Sermon")
    rig.units[1].dead = False
    await asyncio.sleep(15)
    assert (rig.state(PRESET, LINE), on_air(rig)) == ("unknown", [])
    assert (await presets(rig))["Sermon"]["lacks"] == {"2": "LVP605 unit 2"}


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_two_halves_are_both_on_air_and_leave_together(wall, round_trip):
    rig = await wall("mcs", displays=4, link=Link(round_trip=round_trip), settle=40)
    await rig.set("select.source", "VGA", LINE)
    await rig.action("save_preset", LINE, name="Whole")
    await rig.set("select.source", "HDMI", LINE)
    await save_picked(rig, "Bar", 1, 2)
    await save_picked(rig, "Patio", 3, 4)
    assert (rig.state(PRESET, LINE), on_air(rig)) == ("Bar", ["Bar", "Patio"])
    seen = rig.history(PRESET, LINE)
    await rig.set("select.source", "SDI", LINE)
    await rig.set("select.source", "HDMI", LINE)
    await recall(rig, "Whole")
    assert seen == ["unknown", "Bar", "Whole"]


async def test_a_save_takes_the_values_that_are_on_their_way(wall):
    rig = await wall("lvp919")
    await rig.set("number.brightness", 20)
    await asyncio.gather(
        rig.set("select.source", "VGA"),
        rig.set("number.brightness", 48),
        rig.action("save_preset", name="Sermon"),
    )
    saved = (await presets(rig, 1))["Sermon"]["units"]["1"]["settings"]
    assert (saved["source"], saved["brightness"]) == ("vga", 48)


async def test_a_save_during_a_fade_takes_its_target(wall):
    rig = await wall("lvp605")
    fade = asyncio.create_task(rig.action("fade", brightness_pct=25, duration=20))
    await asyncio.sleep(5)
    await rig.action("save_preset", name="Dim")
    await fade
    assert (await presets(rig, 1))["Dim"]["units"]["1"]["settings"]["brightness"] == 16
    assert rig.state(PRESET) == "Dim"


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_sources_alone_leave_a_dark_wall_dark(wall, model):
    firmware = ["levels-per-input"] * (model == "mcs")
    rig = await wall(model, displays=1, firmware=firmware, settle=15)
    await rig.set("select.source", "HDMI")
    hdmi = rig.unit.source
    await rig.action("save_preset", name="Sermon", parts=" Source ")
    await rig.set("select.source", "S-Video")
    await rig.action("black_out")
    await recall(rig)
    await asyncio.sleep(15)
    assert (rig.unit.source, rig.unit.brightness) == (hdmi, 0)
    assert on_air(rig, LINE if model == "mcs" else 1) == ["Sermon"]


async def test_a_fades_target_is_on_air_on_a_display_that_rounds_it(wall):
    rig = await wall("mcs", displays=1, firmware=["backlight-64-steps"], settle=10)
    fade = asyncio.create_task(rig.action("fade", brightness_pct=50, duration=5))
    await asyncio.sleep(2)
    await rig.action("save_preset", LINE, name="Sermon")
    await fade
    await asyncio.sleep(20)
    assert (rig.unit.brightness, on_air(rig)) == (51, ["Sermon"])
    rig.unit.brightness = 49
    await until(lambda: not on_air(rig), 30)


async def test_a_fade_passes_through_no_preset(wall):
    rig = await wall("lvp605")
    for name, level in (("Dim", 20), ("Bright", 40)):
        await rig.set("number.brightness", level)
        await rig.action("save_preset", name=name)
    seen = rig.history(PRESET)
    await rig.action("black_out", duration=10)
    assert seen == ["unknown"]


async def test_standby_does_not_empty_a_displays_part(wall):
    rig = await wall("mcs", displays=2, settle=15)
    await rig.action("save_preset", LINE, name="Old", parts=["source"])
    await rig.set("switch.power", False, 2)
    for name in ("Old", "New"):
        await rig.action("save_preset", LINE, name=name, parts=["source"])
    found = await presets(rig)
    assert all(unit["settings"] for unit in found["Old"]["units"].values())
    assert list(found["New"]["lacks"].values()) == ["Display 2"]
