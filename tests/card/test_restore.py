"""What the card is told of a backup before it is restored."""

import json
import re

import pytest

from custom_components.video_wall.card.files import FOLDER
from custom_components.video_wall.protocol import MODELS
from tests.card_client import connect
from tests.rig import CHAIN

SCREEN = "media_player.screen"
EDITED = """\ufeffmedia_player.elsewhere:
  version: "1"
  model: LVP605
  settings:
    brightness: 12.0
    pip: "off"
    source: Lectern
"""


def unit_backup(model="lvp605", **settings):
    return {"version": 1, "model": model, "settings": settings}


def line_backup(**units):
    parts = {name[1:]: unit_backup(**settings) for name, settings in units.items()}
    return {"version": 1, "model": "lvp605", "units": parts}


async def test_an_edited_file_is_compared_and_then_applied(hass, hass_ws_client, wall):
    rig = await wall("lvp605", options={"names": {"vga_1": "Lectern"}})
    card = await connect(hass, hass_ws_client)
    rig.commands()
    plan = (await card.plan(rig.entity_id(SCREEN), EDITED))["result"]
    assert plan["changes"] == [
        {"unit": "1", "setting": "brightness", "from": 40, "to": 12},
        {"unit": "1", "setting": "source", "from": "dvi", "to": "vga_1"},
    ]
    assert rig.commands() == []
    await rig.action("apply_settings", settings=plan["settings"])
    assert (rig.unit.brightness, rig.unit.source) == (12, 0x05)


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919", "mcs"])
async def test_a_fresh_backup_changes_nothing(hass, hass_ws_client, wall, model):
    rig = await wall(model, displays=1, settle=6)
    text = json.dumps(await rig.action("get_settings"))
    await rig.reload()
    card = await connect(hass, hass_ws_client)
    await card.news(6)
    assert (await card.plan(rig.entity_id(SCREEN), text))["result"]["changes"] == []


@pytest.mark.parametrize("model", MODELS)
async def test_the_card_has_a_name_for_every_setting(wall, model):
    rig = await wall(model, displays=1)
    english = json.loads((FOLDER.parent / "translations/en.json").read_bytes())
    source = (FOLDER / "model/setting-names.js").read_text()
    names = re.findall(r"\[/(.+)/, ", source)
    names += (key for platform in english["entity"].values() for key in platform)
    (unit,) = rig.entry.runtime_data.wall.units.values()
    named = re.compile("|".join(re.sub(r"\?<\w+>", "", name) for name in names))
    assert [key.name for key in unit.settings if not named.fullmatch(key.name)] == []


async def test_a_line_and_its_units(hass, hass_ws_client, wall):
    rig = await wall("lvp605", units=[1, 2])
    card = await connect(hass, hass_ws_client)
    text = json.dumps(line_backup(u1={"color": 1}, u2={"color": 50}))

    async def changes(place):
        answer = await card.plan(rig.entity_id(SCREEN, place), text)
        return [(c["unit"], c["from"], c["to"]) for c in answer["result"]["changes"]]

    assert await changes(CHAIN) == await changes(1) == [("1", 50, 1)]
    assert await changes(2) == []
    rig.units[1].dead = True
    await card.news(30)
    assert await changes(CHAIN) == [("1", 50, 1), ("2", None, 50)]
    answer = await card.plan(rig.entity_id(SCREEN, 2), text)
    assert answer["error"]["translation_key"] == "no_reply"


async def test_a_response_for_several_units_is_read_as_the_action_reads_it(
    hass, hass_ws_client, wall
):
    rig = await wall("lvp605", units=[1, 2])
    card = await connect(hass, hass_ws_client)
    response = {rig.entity_id(SCREEN, n): unit_backup(color=n) for n in (1, 2)}
    for place, expected in ((CHAIN, [("1", 1), ("2", 2)]), (2, [("2", 2)])):
        answer = await card.plan(rig.entity_id(SCREEN, place), json.dumps(response))
        assert [(c["unit"], c["to"]) for c in answer["result"]["changes"]] == expected


async def test_the_wrong_file_is_refused_with_its_cause(hass, hass_ws_client, wall):
    rig = await wall("lvp605", units=[1, 2])
    card = await connect(hass, hass_ws_client)
    for place, content, reason in (
        (1, "x" * 200_001, "too_long"),
        (1, "a: [", "bad_document"),
        (1, "Dear all,", "bad_backup"),
        (1, unit_backup("lvp919"), "wrong_model"),
        (1, unit_backup(brightness=999), "in_backup"),
        (1, line_backup(u2={}), "not_in_backup"),
        (CHAIN, unit_backup(), "not_in_backup"),
        (CHAIN, line_backup(u3={}), "unknown_unit"),
    ):
        text = content if isinstance(content, str) else json.dumps(content)
        answer = await card.plan(rig.entity_id(SCREEN, place), text)
        assert answer["error"]["translation_key"] == reason


async def test_it_takes_an_administrator_and_a_loaded_line(hass, hass_ws_client, wall):
    rig = await wall("lvp605")
    volunteer = await connect(hass, hass_ws_client, {"all": True})
    answer = await volunteer.plan(rig.entity_id(SCREEN), EDITED)
    assert answer["error"]["code"] == "unauthorized"
    await hass.config_entries.async_unload(rig.entry.entry_id)
    card = await connect(hass, hass_ws_client)
    assert (
        "not loaded"
        in (await card.plan(rig.entity_id(SCREEN), EDITED))["error"]["message"]
    )


async def test_a_unit_that_has_gone_is_named(hass, hass_ws_client, wall):
    rig = await wall("lvp605", units=[1, 2])
    card = await connect(hass, hass_ws_client)
    text = json.dumps(line_backup(u1={"color": 1}, u9={}))
    plan = (await card.plan(rig.entity_id(SCREEN, CHAIN), text))["result"]
    assert (plan["left_out"], [*plan["settings"]["units"]]) == (["9"], ["1"])
