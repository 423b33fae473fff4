"""What the server tells the card of presets, and of a save before it is made."""

from functools import partial

import pytest

from tests import card_client
from tests.rig import CHAIN as LINE, DOMAIN

SCREEN = "media_player.screen"
CONTROL = {"read": True, "control": True}


@pytest.fixture
def connect(hass, hass_ws_client):
    return partial(card_client.connect, hass, hass_ws_client)


async def plan(card, entity_id, name, *units):
    answer = await card.ask(
        "video_wall/plan_save", entity_id=entity_id, name=name, units=units
    )
    return answer["result"] if answer["success"] else answer["error"]["code"]


async def test_order_contents_and_lacking_units_are_followed(wall, connect):
    rig = await wall("mcs", displays=2, settle=10)
    card = await connect()
    await card.subscribe(rig.entity_id(SCREEN, LINE))
    await rig.action("save_preset", LINE, name="All", parts=["source"])
    await rig.action("save_preset", 2, name="One")
    await rig.action("edit_preset", LINE, name="One", position=1)
    rig.bus.add_display(3)
    await rig.set("button.rescan", place=LINE)
    await card.news(10)
    first, second, third = (unit["id"] for unit in card.wall["units"])
    one, whole = card.wall["presets"]
    assert (one["name"], one["position"], one["lacks"]) == ("One", 1, [])
    assert (whole["parts"], whole["lacks"]) == (["source"], [third])
    assert whole["looks"] == {first: {"source": "hdmi"}, second: {"source": "hdmi"}}


async def test_the_server_says_what_a_save_would_change(hass, wall, connect):
    rig = await wall("lvp605", units=[1, 2, 3])
    line, unit = rig.entity_id(SCREEN, LINE), rig.entity_id(SCREEN, 1)
    card = await connect()
    await rig.action("save_preset", LINE, name="Pastor's")
    pair = {"entity_id": [unit, rig.entity_id(SCREEN, 2)], "name": "Pair"}
    await hass.services.async_call(DOMAIN, "save_preset", pair, blocking=True)
    for asked, only_updates in (
        ((line, " PASTOR\N{RIGHT SINGLE QUOTATION MARK}S"), False),
        ((unit, "Pastor's"), True),
        ((line, "Pastor's", "1", "2"), True),
        ((line, "Pair", "3"), True),
        ((line, "Pair", "2", "3"), False),
    ):
        assert (await plan(card, *asked))["only_updates"] is only_updates
    for name in ("Pastors", "", "x" * 99):
        assert await plan(card, line, name) is None

    before = await plan(card, line, "pastor's")
    assert before["name"] == "Pastor's"
    await rig.action("save_preset", LINE, name="Pastor's")
    assert await plan(card, line, "pastor's") == before
    rig.unit.source = 8
    await rig.action("save_preset", LINE, name="Pastor's")
    assert await plan(card, line, "pastor's") != before

    assert await plan(card, "media_player.radio", "Pair") == "not_found"
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert await plan(card, line, "Pair") == "not_found"


async def test_admin_edits_is_followed(hass, wall, connect):
    rig = await wall("lvp605")
    screen = rig.entity_id(SCREEN)
    owner, volunteer = await connect(), await connect({"all": CONTROL})
    for card in (owner, volunteer):
        await card.subscribe(screen)
    assert volunteer.wall["may_edit"]
    hass.config_entries.async_update_entry(rig.entry, options={"admin_edits": True})
    for card in (owner, volunteer):
        await card.news()
    assert (owner.wall["may_edit"], volunteer.wall["may_edit"]) == (True, False)
    assert await plan(volunteer, screen, "Sermon") == "unauthorized"
