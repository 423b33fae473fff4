"""What the server tells the card of a group, and of the groups within a chain."""

from functools import partial
from types import SimpleNamespace

import pytest

from tests import card_client
from tests.rig import CHAIN as LINE, add_group

SCREEN = "media_player.screen"
READ, CONTROL = {"read": True}, {"read": True, "control": True}


@pytest.fixture
def connect(hass, hass_ws_client):
    return partial(card_client.connect, hass, hass_ws_client)


@pytest.fixture
async def venue(hass, wall):
    lobby = await wall("mcs", displays=3, settle=20)
    main = await wall("lvp605", units=[1, 2], options={"names": {"hdmi": "Camera"}})
    group = await add_group(hass, "Church", lobby.device(3), main.device(LINE))
    ids = [main.device(1).id, main.device(2).id, lobby.device(3).id]
    screen = "media_player.church"
    return SimpleNamespace(main=main, lobby=lobby, group=group, ids=ids, screen=screen)


async def test_a_group_is_described_line_by_line(venue, connect):
    card = await connect()
    await card.subscribe(venue.screen)
    assert [unit["id"] for unit in card.wall["units"]] == [*card.details] == venue.ids
    assert [(each["kind"], each["units"]) for each in card.wall["sections"]] == [
        ("processors", venue.ids[:2]),
        ("displays", venue.ids[2:]),
    ]
    assert card.wall["labels"]["Camera"] == "Camera"
    assert card.details[venue.ids[0]]["labels"]["hdmi"] == "Camera"
    assert card.details[venue.ids[0]]["setup"] is None

    await venue.group.action("black_out")
    address = f"{venue.lobby.units[2].address:08x}"
    await card.arrange(venue.lobby.entity_id(SCREEN, LINE), 4, **{address: (3, 1)})
    await card.news()
    assert all(unit["black"] for unit in card.details.values())
    assert card.wall["sections"][1]["arrangement"]["places"] == {
        venue.ids[2]: {"column": 3, "row": 1}
    }


async def test_members_keep_their_places_while_their_line_reloads(hass, venue, connect):
    card = await connect()
    await card.subscribe(venue.screen)
    sections = card.wall["sections"]
    await hass.config_entries.async_unload(venue.main.entry.entry_id)
    await card.news()
    assert (card.wall["sections"], [*card.details]) == (sections, venue.ids[2:])

    await hass.config_entries.async_setup(venue.main.entry.entry_id)
    await card.news()
    venue.main.unit.menu = 3
    await card.news(10)
    assert card.details[venue.ids[0]]["picture"]["pip"]


async def test_a_group_is_only_for_those_who_control_all_its_units(venue, connect):
    await venue.group.action("save_preset", name="Sermon")
    first = venue.main.entity_id(SCREEN, 1)
    rights = dict.fromkeys((venue.screen, first, "scene.church_sermon"), CONTROL)
    card = await connect({"entity_ids": rights})
    await card.subscribe(venue.screen)
    assert [unit["id"] for unit in card.wall["units"]] == venue.ids[:1]
    assert [section["units"] for section in card.wall["sections"]] == [venue.ids[:1]]
    (preset,) = card.wall["presets"]
    assert [*preset["looks"]] == venue.ids[:1]
    assert not card.wall["target"]["entities"]["screen"]["allowed"]
    assert (preset["allowed"], card.wall["may_edit"]) == (False, False)

    card = await connect({"all": CONTROL})
    await card.subscribe(venue.screen)
    assert card.wall["target"]["entities"]["screen"]["allowed"]
    assert card.wall["may_edit"]


async def test_what_needs_a_line_is_refused(venue, connect):
    card = await connect()
    for command in ("keep_balance", "read_setup"):
        answer = await card.ask(f"video_wall/{command}", entity_id=venue.screen)
        assert answer["error"]["message"].startswith("Church is a group.")
    answer = await card.arrange(venue.screen, 1)
    assert answer["error"]["translation_key"] == "cannot_arrange"


async def test_a_chain_follows_the_groups_within_it(hass, venue, connect):
    lobby = venue.lobby
    chain = lobby.entity_id(SCREEN, LINE)
    card = await connect()
    await card.subscribe(chain)
    assert card.wall["zones"] == []

    patio = await add_group(hass, "Patio", lobby.device(1), lobby.device(2))
    await card.news()
    units = [unit["id"] for unit in card.wall["units"][:2]]
    assert card.wall["zones"] == [
        {"id": patio.entry.entry_id, "name": "Patio", "units": units}
    ]
    guest = await connect({"entity_ids": dict.fromkeys(lobby.entity_ids(), READ)})
    await guest.subscribe(chain)
    assert guest.wall["zones"] == []

    await hass.config_entries.async_remove(patio.entry.entry_id)
    await card.news()
    assert card.wall["zones"] == []
