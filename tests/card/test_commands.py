"""What the server tells the card, and what it lets it do."""

from functools import partial
from http import HTTPStatus
import re

import pytest

from custom_components.video_wall.card import files
from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.const import EVENT_COMPONENT_LOADED
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
from tests import card_client
from tests.rig import CHAIN, DOMAIN

SCREEN = "media_player.screen"
READ, CONTROL = {"read": True}, {"read": True, "control": True}
FULL_HD = {"x": 0, "y": 0, "width": 1920, "height": 1080}


@pytest.fixture
def connect(hass, hass_ws_client):
    return partial(card_client.connect, hass, hass_ws_client)


def addresses(rig):
    return [f"{unit.address:08x}" for unit in rig.units]


async def test_every_module_is_served_once_there_is_a_frontend(
    hass, enable_custom_integrations, hass_client_no_auth
):
    assert await async_setup_component(hass, DOMAIN, {})
    urls = hass.data[DATA_EXTRA_MODULE_URL] = set()
    hass.bus.async_fire(EVENT_COMPONENT_LOADED, {"component": "frontend"})
    await hass.async_block_till_done()
    (url,) = urls
    assert re.fullmatch(r"/video_wall/[0-9a-f]{12}/video-wall\.js", url)
    client = await hass_client_no_auth()
    for path in files.FOLDER.rglob("*.js"):
        name = path.relative_to(files.FOLDER).as_posix()
        reply = await client.get(url.replace("video-wall.js", name))
        assert (reply.status, reply.content_type) == (HTTPStatus.OK, "text/javascript")
        assert not re.search(r"https?:|innerHTML", await reply.text())


async def test_a_processor_is_described_and_followed(wall, connect):
    rig = await wall("lvp605", options={"names": {"vga_1": "Lectern"}}, settle=10)
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN))
    (unit,) = card.wall["units"]
    assert (card.wall["kind"], card.wall["target"]) == ("processors", unit)
    assert unit["entities"]["pip"] == {
        "id": rig.entity_id("switch.pip"),
        "allowed": True,
    }
    picture = card.details["1"]["picture"]
    assert (picture["output"], picture["crop"], picture["pip"]) == (FULL_HD, None, None)

    rig.unit.contrast = 7
    assert await card.news() == []
    rig.unit.menu = 3
    assert all(event.keys() == {"details"} for event in await card.news(6))
    assert card.details["1"]["picture"]["pip"] == {
        "window": {"x": 1280, "y": 64, "width": 576, "height": 324},
        "source": "Lectern",
        "assumed": False,
    }


async def test_windows_are_followed_without_the_layout_picture(hass, wall, connect):
    rig = await wall("lvp605")
    er.async_get(hass).async_remove(rig.entity_id("image.layout"))
    card = await connect()
    subscription = await card.subscribe(rig.entity_id(SCREEN))
    rig.unit.output = [0, 640, 0, 360]
    await card.news(6)
    assert card.details["1"]["picture"]["output"]["width"] == 640

    await card.ask("unsubscribe_events", subscription=subscription)
    rig.unit.output = [0, 800, 0, 360]
    assert await card.news(6) == []


async def test_a_window_that_cannot_be_read_is_unknown_and_then_assumed(wall, connect):
    rig = await wall("lvp919", preset={"pip": 1})
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN))
    assert card.details["1"]["picture"]["pip"]["window"] is None
    await rig.action("set_window", window="pip_sub", **FULL_HD)
    await card.news()
    pip = card.details["1"]["picture"]["pip"]
    assert (pip["window"], pip["assumed"]) == (FULL_HD, True)


async def test_the_subscription_outlasts_a_reload_and_a_new_entity_id(
    hass, wall, connect
):
    rig = await wall("lvp605")
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN))
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert await card.news() == [{"wall": None, "details": {}}]

    await hass.config_entries.async_setup(rig.entry.entry_id)
    er.async_get(hass).async_update_entity(
        rig.entity_id("switch.pip"), new_entity_id="switch.inset"
    )
    await card.news()
    assert card.wall["target"]["entities"]["pip"]["id"] == "switch.inset"
    rig.unit.menu = 3
    await card.news(6)
    assert card.details["1"]["picture"]["pip"]


async def test_a_chain_lists_its_displays_in_order_and_gains_new_ones(wall, connect):
    rig = await wall("mcs", displays=10, settle=10)
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN, CHAIN))
    rig.bus.add_display(11)
    await rig.set("button.rescan", place=CHAIN)
    await card.news(10)
    assert [unit["id"] for unit in card.wall["units"]] == addresses(rig)
    assert [card.details[name]["number"] for name in addresses(rig)] == [*range(1, 12)]


async def test_a_display_holds_values_in_standby_and_until_it_has_started(
    wall, connect
):
    rig = await wall("mcs", displays=1, preset={"power": 0, "warm_up": 8}, settle=6)
    (name,), screen = addresses(rig), rig.entity_id(SCREEN)
    card, guest = await connect(), await connect({"entity_ids": {screen: READ}})
    await rig.set("number.brightness", 5)
    await rig.call(SCREEN, "volume_set", volume_level=0.1)
    await card.subscribe(screen)
    await guest.subscribe(screen)
    assert card.details[name]["held"] == ["brightness", "volume"]
    assert guest.details[name]["held"] == ["volume"]
    assert not card.details[name]["booting"]

    await rig.call(SCREEN, "turn_on")
    await card.news(2)
    assert card.details[name]["booting"]
    await card.news(15)
    assert (card.details[name]["booting"], card.details[name]["held"]) == (False, [])


async def test_a_unit_shows_its_own_presets_and_the_line_all(wall, connect):
    rig = await wall("lvp605", units=[10, 9])
    line, unit = await connect(), await connect()
    await line.subscribe(rig.entity_id(SCREEN, CHAIN))
    await unit.subscribe(rig.entity_id(SCREEN, 1))
    assert [each["id"] for each in line.wall["units"]] == ["9", "10"]
    await rig.action("save_preset", CHAIN, name="Both")
    await rig.action("save_preset", 1, name="One")
    for card, names in ((line, ["Both", "One"]), (unit, ["One"])):
        await card.news()
        assert [each["name"] for each in card.wall["presets"] if each["shown"]] == names

    guest = await connect({"domains": {"media_player": READ}})
    await guest.subscribe(rig.entity_id(SCREEN, CHAIN))
    assert guest.wall["presets"] == []


@pytest.mark.parametrize("name", ["switch.pip", None])
async def test_only_a_screen_can_be_followed(wall, connect, name):
    rig = await wall("lvp605")
    entity_id = rig.entity_id(name) if name else "media_player.radio"
    card = await connect()
    followed = await card.ask("video_wall/subscribe", entity_id=entity_id)
    arranged = await card.arrange(entity_id, 1)
    planned = await card.plan(entity_id, "")
    assert {each["error"]["code"] for each in (followed, arranged, planned)} == {
        "not_found"
    }


async def test_a_user_is_told_only_what_they_may_read(wall, connect):
    rig = await wall("lvp605")
    screen, pip = rig.entity_id(SCREEN), rig.entity_id("switch.pip")
    card = await connect({"entity_ids": {pip: CONTROL}})
    answer = await card.ask("video_wall/subscribe", entity_id=screen)
    assert answer["error"]["code"] == "unauthorized"

    card = await connect({"entity_ids": {screen: READ, pip: CONTROL}})
    await card.subscribe(screen)
    assert card.wall["target"]["entities"] == {
        "screen": {"id": screen, "allowed": False},
        "pip": {"id": pip, "allowed": True},
    }
    assert card.details["1"]["picture"] is None


async def test_a_user_who_loses_the_right_to_read_is_told_no_more(wall, connect):
    rig = await wall("lvp605")
    card = await connect({"all": READ})
    await card.subscribe(rig.entity_id(SCREEN))
    card.user.mock_policy({})
    rig.unit.menu = 3
    assert await card.news(6) == [{"wall": None, "details": {}}]


async def test_places_reach_every_card_but_only_for_readable_displays(wall, connect):
    rig = await wall("mcs", displays=2, settle=6)
    chain, (first, second) = rig.entity_id(SCREEN, CHAIN), addresses(rig)
    volunteer = await connect({"all": CONTROL})
    guest = await connect({"entity_ids": {chain: READ, rig.entity_id(SCREEN, 2): READ}})
    await guest.subscribe(chain)
    answer = await volunteer.arrange(chain, 3, **{first: (2, 0), second: (0, 1)})
    assert answer["success"]
    await guest.news(0)
    assert guest.wall["arrangement"] == {
        "columns": 3,
        "places": {second: {"column": 0, "row": 1}},
    }
    assert [*guest.details] == [unit["id"] for unit in guest.wall["units"]] == [second]


@pytest.mark.parametrize("withheld", [CHAIN, 2])
async def test_arranging_takes_control_of_the_chain_and_its_displays(
    wall, connect, withheld
):
    rig = await wall("mcs", displays=2, settle=6)
    chain = rig.entity_id(SCREEN, CHAIN)
    rights = {
        rig.entity_id(SCREEN, place): READ if place == withheld else CONTROL
        for place in (CHAIN, 1, 2)
    }
    card = await connect({"entity_ids": rights})
    await card.subscribe(chain)
    answer = await card.arrange(chain, 2, **{addresses(rig)[0]: (1, 1)})
    assert answer["error"]["code"] == "unauthorized"
    await card.news()
    assert (card.wall["may_arrange"], card.wall["arrangement"]) == (False, None)


async def test_bad_places_are_refused(wall, connect):
    rig = await wall("mcs", displays=2, settle=6)
    chain, (first, second) = rig.entity_id(SCREEN, CHAIN), addresses(rig)
    card = await connect()
    await card.subscribe(chain)
    for entity_id, columns, places, cause in (
        (chain, 0, {}, "columns"),
        (chain, 65, {}, "columns"),
        (chain, 2, {first: (0, 64)}, "row"),
        (chain, 2, {first: (-1, 0)}, "column"),
        (chain, 2, {first: (2, 0)}, "beyond the last column"),
        (chain, 2, {first: (1, 0), second: (1, 0)}, "share a place"),
        (chain, 2, {"00000000": (0, 0)}, "not on this chain"),
        (rig.entity_id(SCREEN), 2, {first: (0, 0)}, "whole chain"),
    ):
        answer = await card.arrange(entity_id, columns, **places)
        assert cause in answer["error"]["message"]
    assert answer["error"]["translation_key"] == "cannot_arrange"
    assert await card.news() == []


async def test_the_names_of_the_line_and_of_each_unit_are_followed(hass, wall, connect):
    rig = await wall("lvp605", units=[1, 2], preset={"menu": 3})
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN, CHAIN))
    await rig.action("name_inputs", 2, names={"vga_1": "Lyrics"})
    await card.news()
    assert (
        card.wall["labels"]["vga_1"] == card.details["1"]["labels"]["vga_1"] == "VGA 1"
    )
    assert card.details["2"]["labels"]["vga_1"] == "Lyrics"
    assert card.details["2"]["picture"]["pip"]["source"] == "Lyrics"

    options = rig.entry.options | {"names": {"vga_1": "Lectern"}}
    hass.config_entries.async_update_entry(rig.entry, options=options)
    await card.news()
    assert card.wall["labels"]["vga_1"] == "Lectern"
    assert card.details["2"]["labels"]["vga_1"] == "Lyrics"


async def test_a_units_card_is_told_of_the_lines_own_entities(wall, connect):
    rig = await wall("lvp605", units=[1, 2])
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN, 2))
    preset = card.wall["line"]["entities"]["preset"]
    assert preset["id"] == rig.entity_id("select.preset", CHAIN)


async def test_a_disabled_unit_is_left_out(hass, wall, connect):
    rig = await wall("lvp605", units=[1, 2, 3])
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN, CHAIN))
    dr.async_get(hass).async_update_device(
        rig.device(2).id, disabled_by=dr.DeviceEntryDisabler.USER
    )
    await rig.reload()
    await card.news()
    assert [unit["id"] for unit in card.wall["units"]] == ["1", "3"]
