"""A group over a cascade, a side screen and some displays."""

import asyncio
from types import SimpleNamespace

import pytest

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from homeassistant.helpers import intent
from homeassistant.setup import async_setup_component
from simulator import Link
from tests.rig import CHAIN as LINE, DOMAIN, add_group, until

PLAYER, SOURCE, PRESET = "media_player.screen", "select.source", "select.preset"
BRIGHTNESS, PROBLEM = "number.brightness", "binary_sensor.problem"

pytestmark = pytest.mark.usefixtures("all_entities")


@pytest.fixture
async def venue(hass, wall):
    """Leave the third display out, and put the side screen on a slow link."""
    main = await wall("lvp605", units=[1, 2], options={"names": {"hdmi": "Camera"}})
    slow = Link(round_trip=0.35)
    side = await wall("lvp_4_input", link=slow, options={"names": {"vga": "camera"}})
    lobby = await wall("mcs", displays=3, settle=20)
    members = main.device(LINE), side.device(), lobby.device(1), lobby.device(2)
    group = await add_group(hass, "Church", *members, main.device(1))
    units = [*main.units, side.unit, *lobby.units]
    for rig in (main, side, lobby):
        rig.commands()
    return SimpleNamespace(
        main=main,
        side=side,
        lobby=lobby,
        group=group,
        each=lambda name: [getattr(unit, name) for unit in units],
    )


async def test_its_entities(venue):
    assert venue.group.entity_ids() == [
        "binary_sensor.church_problem",
        "light.church_dimmer",
        "media_player.church",
        "number.church_brightness",
        "select.church_preset",
        "select.church_source",
    ]
    assert venue.group.attributes(BRIGHTNESS)["unit_of_measurement"] == "%"
    assert (venue.group.state(PLAYER), venue.group.state(PROBLEM)) == ("on", "off")


@pytest.mark.parametrize(
    ("model", "assumed"),
    [("mcs", []), ("lvp919", [BRIGHTNESS]), ("lvp615", [PLAYER, SOURCE, BRIGHTNESS])],
)
async def test_a_value_is_assumed_if_a_members_is(hass, wall, model, assumed):
    members = [(await wall(each)).device() for each in ("lvp605", model)]
    group = await add_group(hass, "Venue", *members)
    names = (PLAYER, SOURCE, BRIGHTNESS)
    assert [n for n in names if group.attributes(n).get("assumed_state")] == assumed


async def test_a_source_is_a_name_and_those_without_it_are_left(venue):
    group, before = venue.group, venue.each("source")
    options = group.attributes(SOURCE)["options"]
    assert (options.count("Camera"), "camera" in options) == (1, False)
    await group.call(PLAYER, "select_source", source=" CAMERA ")
    assert venue.each("source") == [8, 8, 3, *before[3:]]
    assert (len(venue.main.commands()), venue.lobby.commands()) == (2, [])
    assert group.state(SOURCE) == "Camera"
    venue.main.unit.source = 0
    await until(lambda: group.state(SOURCE) != "Camera", 5)
    with pytest.raises(ServiceValidationError, match="Camera"):
        await group.call(PLAYER, "select_source", source="Pulpit")
    await venue.lobby.action("name_inputs", names={"hdmi": "Pulpit"})
    await group.set(SOURCE, "Pulpit")
    assert venue.lobby.unit.source == 0x14


async def test_a_source_that_is_on_air_already_shows_when_it_is_chosen(hass, wall):
    main = await wall("lvp605", options={"names": {"hdmi": "Camera"}})
    side = await wall("lvp919")
    group = await add_group(hass, "Church", main.device(), side.device())
    for name in ("Camera", "VGA", "Camera"):
        await group.set(SOURCE, name)
        assert group.state(SOURCE) == name
        await asyncio.sleep(5)


async def test_brightness_is_a_share_with_trims_and_ceilings(venue):
    last = venue.each("brightness")[-1]
    await venue.group.set(BRIGHTNESS, 33)
    assert venue.group.state(BRIGHTNESS) == "33"
    await venue.main.set("number.brightness_trim", 50, 2)
    await venue.lobby.set("number.max_brightness", 20)
    await venue.group.action("fade", brightness_pct=50, duration=2)
    side = int(venue.side.attributes(BRIGHTNESS)["max"]) // 2
    assert venue.each("brightness") == [32, 16, side, 20, 50, last]


@pytest.mark.parametrize("duration", [0, 2])
async def test_a_black_out_outlasts_reloads_in_the_dark(venue, duration):
    await venue.lobby.set(BRIGHTNESS, 17, 2)
    before = venue.each("brightness")
    await venue.group.action("black_out", duration=duration)
    assert venue.each("brightness") == [0] * 5 + before[-1:]
    assert all(display.power for display in venue.lobby.units)
    for rig in (venue.lobby, venue.group, venue.main):
        await rig.reload()
    await asyncio.sleep(10)
    await venue.group.action("black_out", black=False, duration=duration)
    assert venue.each("brightness") == before


async def test_off_is_standby_or_black_out(venue):
    await venue.group.call(PLAYER, "toggle")
    assert venue.each("brightness")[:3] == [0] * 3
    assert [display.power for display in venue.lobby.units] == [0, 0, 1]
    assert venue.group.state(PLAYER) == "off"
    await venue.group.set(PLAYER, True)
    assert all(venue.each("brightness"))
    assert venue.group.state(PLAYER) == "on"


async def test_in_one_scene_a_unit_beats_its_line_and_that_the_group(hass, venue):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "scene", {})
    entities = {
        venue.main.entity_id(BRIGHTNESS, 2): "40",
        venue.main.entity_id(BRIGHTNESS, LINE): "10",
        venue.group.entity_id(BRIGHTNESS): "25",
    }
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    levels = venue.each("brightness")
    assert (levels[:2], levels[3:5]) == ([10, 40], [25, 25])


@pytest.mark.parametrize("fault", ["cut", "known", "unloaded"])
async def test_a_dead_line_holds_up_no_other_and_is_named(hass, venue, fault):
    venue.main.wire.cut = True
    if fault == "unloaded":
        await hass.config_entries.async_unload(venue.main.entry.entry_id)
    if fault != "cut":
        await until(lambda: venue.group.state(PROBLEM) == "on", 40)
        assert venue.group.attributes(PROBLEM)["missing"] == ["LVP605", "LVP605 unit 2"]
    call = asyncio.create_task(venue.group.set(BRIGHTNESS, 25))
    await until(lambda: venue.each("brightness")[3:5] == [25, 25], 0.3)
    with pytest.raises(HomeAssistantError, match=r"obey: LVP605 wall\. The others did"):
        await call
    venue.main.wire.cut = False
    await venue.main.reload()
    await until(lambda: venue.group.state(PROBLEM) == "off", 20)
    await venue.group.set(BRIGHTNESS, 50)
    assert venue.main.unit.brightness == 32


async def test_a_preset_spans_the_members(hass, venue):
    group, saved = venue.group, venue.each("source")
    await group.action("save_preset", name="Sermon")
    assert group.attributes(PRESET)["on_air"] == ["Sermon"]
    venue.lobby.units[1].source = 0x11
    await until(lambda: group.state(PRESET) == "unknown", 5)
    await group.set(SOURCE, "Camera")
    await group.reload()
    seen = group.history(PRESET)
    await group.set(PRESET, "Sermon")
    assert (venue.each("source"), seen) == (saved, ["Sermon"])

    await hass.config_entries.async_unload(venue.side.entry.entry_id)
    await until(lambda: group.state(PRESET) == "unknown", 1)
    await hass.config_entries.async_setup(venue.side.entry.entry_id)
    await until(lambda: group.state(PRESET) == "Sermon", 30)

    members = [*group.entry.data["members"], venue.lobby.device(LINE).id]
    hass.config_entries.async_update_entry(group.entry, data={"members": members})
    await until(lambda: group.state(PRESET) == "unknown", 1)
    (preset,) = (await group.action("get_presets"))["presets"]
    assert list(preset["lacks"].values()) == ["Display 3"]


async def test_a_deleted_line_leaves_the_group(hass, venue):
    await venue.group.action("save_preset", name="Sermon")
    await hass.config_entries.async_remove(venue.side.entry.entry_id)
    await venue.group.set(PRESET, "Sermon")
    await asyncio.sleep(15)
    assert (venue.group.state(PRESET), venue.group.state(PROBLEM)) == ("Sermon", "off")


async def test_it_gives_no_control_of_a_unit(hass, venue, hass_read_only_user):
    await venue.group.action("save_preset", name="Sermon")
    allowed = [*venue.group.entity_ids(), *venue.main.entity_ids()]
    policy = {"entities": {"entity_ids": dict.fromkeys(allowed, True)}}
    hass_read_only_user.mock_policy(policy)
    user = Context(user_id=hass_read_only_user.id)
    for domain, action, entity_id, data in (
        (DOMAIN, "black_out", "media_player.church", {}),
        ("media_player", "turn_off", "media_player.church", {}),
        ("light", "turn_off", "light.church_dimmer", {}),
        ("select", "select_option", "select.church_source", {"option": "Camera"}),
        ("scene", "turn_on", "scene.church_sermon", {}),
    ):
        data["entity_id"] = entity_id
        with pytest.raises(Unauthorized):
            await hass.services.async_call(domain, action, data, True, user)
    assert not venue.main.commands()
    zone = await add_group(hass, "Zone", venue.main.device(1))
    policy["entities"]["entity_ids"]["media_player.zone"] = True
    hass_read_only_user.mock_policy(policy)
    await zone.action("black_out", context=user)
    state = hass.states.get("media_player.zone")
    assert (state.state, state.context.user_id) == ("off", user.user_id)


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("get_settings", {}),
        ("apply_settings", {"settings": {}}),
        ("self_test", {}),
        ("name_inputs", {"names": {}}),
        ("set_window", {"window": "output", "x": 1}),
        ("set_text_key", {"mode": "below", "red": 1, "green": 1, "blue": 1}),
        ("send_command", {"command": 1}),
    ],
)
async def test_what_needs_a_line_is_refused(hass, wall, action, fields):
    group = await add_group(hass, "Zone", (await wall("lvp605")).device())
    with pytest.raises(ServiceValidationError, match="Zone"):
        await group.action(action, **fields)


async def test_by_voice(hass, venue):
    for component in ("homeassistant", "intent"):
        assert await async_setup_component(hass, component, {})
    await hass.async_block_till_done()
    async_expose_entity(hass, "conversation", "media_player.church", True)

    async def say(name, **slots):
        slots = {k: {"value": v} for k, v in (slots | {"name": "Church"}).items()}
        answer = await intent.async_handle(
            hass, "test", f"VideoWall{name}", slots, assistant="conversation"
        )
        return answer.speech["plain"]["speech"]

    assert (
        await say("SelectSource", source="the camera") == "Switched Church to Camera."
    )
    await venue.group.action("save_preset", name="Sermon")
    await say("Freeze")
    assert venue.main.state("switch.freeze", LINE) == "on"
    await say("BlackOut")
    assert (
        await say("GetStatus")
        == "Church is on Camera. Church is dark. Church is frozen."
    )
    await say("RecallPreset", preset="sermon")
    assert await say("GetStatus") == "Church is on the preset Sermon. Church is frozen."


async def test_its_source_leaves_those_without_the_name_to_a_preset(hass, venue):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "scene", {})
    await venue.group.action("save_preset", name="Sermon")
    saved = venue.each("source")
    await venue.lobby.set(SOURCE, "S-Video")
    await asyncio.sleep(1)
    entities = {"select.church_source": "Camera", "select.church_preset": "Sermon"}
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    assert venue.each("source") == [8, 8, 3, *saved[3:]]


async def test_on_ends_a_black_out_on_displays_too(venue):
    before = venue.each("brightness")
    await venue.group.action("black_out")
    await venue.group.set(PLAYER, True)
    assert venue.each("brightness") == before


async def test_a_reload_of_a_line_shows_no_false_state(hass, wall):
    lit, dark = await wall("lvp605"), await wall("lvp605")
    await dark.set(PLAYER, False)
    group = await add_group(hass, "Both", lit.device(), dark.device())
    seen = group.history(PLAYER)
    await lit.reload()
    await asyncio.sleep(15)
    assert not seen
    await hass.config_entries.async_unload(lit.entry.entry_id)
    await until(lambda: seen == ["off"], 15)


async def test_an_error_names_only_those_that_were_asked(venue):
    await venue.lobby.action("name_inputs", names={"hdmi": "Match"})
    venue.lobby.bus.cut_power(1)
    with pytest.raises(HomeAssistantError, match=r"did not obey: Display 1\. "):
        await venue.group.set(SOURCE, "Match")


async def test_a_save_that_a_reload_overtakes_says_so(venue):
    save = asyncio.create_task(venue.group.action("save_preset", name="Sermon"))
    await asyncio.sleep(0.1)
    await venue.group.reload()
    with pytest.raises(HomeAssistantError, match="reloaded or closed"):
        await save


async def test_the_last_unit_of_a_cascade_keeps_its_groups_and_presets(hass, venue):
    main = venue.main
    group = await add_group(hass, "Stage", main.device(LINE))
    await main.action("save_preset", LINE, name="Sermon")
    hass.config_entries.async_update_entry(
        main.entry, data=main.entry.data | {"unit_ids": [1]}
    )
    await main.reload()
    await group.action("black_out")
    assert main.unit.brightness == 0
    await main.set(PRESET, "Sermon")
    assert main.unit.brightness == 40
