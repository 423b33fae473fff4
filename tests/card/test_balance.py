"""The card's "Keep this balance", while the trims' entities are disabled."""

import asyncio

import pytest

from tests import card_client
from tests.actions.test_black_out import levels
from tests.rig import CHAIN as LINE

LEVEL, SCREEN = "number.brightness", "media_player.screen"


@pytest.fixture
def keep(hass, hass_ws_client):
    async def ask(rig, place=LINE, entities=None, **fields):
        card = await card_client.connect(hass, hass_ws_client, entities)
        screen = rig.entity_id(SCREEN, place)
        return await card.ask("video_wall/keep_balance", entity_id=screen, **fields)

    return ask


async def matched_by_eye(wall, model="lvp605", first=20):
    rig = await wall(model, units=[1, 2], displays=2, settle=15)
    await rig.set(LEVEL, 40, LINE)
    await rig.set(LEVEL, first)
    await asyncio.sleep(3)
    rig.commands()
    return rig


async def levels_at(rig, level):
    await rig.set(LEVEL, level, LINE)
    await asyncio.sleep(1)
    return levels(rig)


@pytest.mark.parametrize("model", ["lvp605", "lvp919", "lvp615", "mcs"])
async def test_the_balance_is_kept_and_undone_without_a_command(wall, keep, model):
    rig = await matched_by_eye(wall, model)
    result = (await keep(rig))["result"]
    assert [*result["after"].values()] == [50, 100]
    await asyncio.sleep(1)
    assert (rig.commands(), rig.state(LEVEL, LINE)) == ([], "40")
    await rig.reload()
    await asyncio.sleep(15)
    assert await levels_at(rig, 36) == [18, 36]

    rig.commands()
    assert (await keep(rig, trims=result["before"]))["success"]
    assert not rig.commands()
    assert await levels_at(rig, 36) == [36, 36]


async def test_it_goes_by_a_fresh_reading_and_tells_the_card(
    hass, hass_ws_client, wall, keep
):
    rig = await matched_by_eye(wall, "mcs")
    card = await card_client.connect(hass, hass_ws_client)
    await card.subscribe(rig.entity_id(SCREEN, LINE))
    rig.unit.brightness = 80
    await keep(rig)
    await card.news()
    assert [unit["trim"] for unit in card.details.values()] == [100, 50]


async def test_a_second_press_changes_nothing(wall, keep):
    rig = await matched_by_eye(wall, first=13)
    first, second = await keep(rig), await keep(rig)
    assert first["result"]["after"] == second["result"]["after"] == {"1": 32, "2": 100}
    await rig.set(SCREEN, False, LINE)
    await rig.set(SCREEN, True, LINE)
    assert levels(rig) == await levels_at(rig, 40) == [13, 40]


async def test_a_display_that_is_away_keeps_its_trim(wall, keep):
    rig = await wall("mcs", displays=3, settle=15)
    rig.units[2].dead = True
    await asyncio.sleep(60)
    assert len((await keep(rig))["result"]["after"]) == 2


@pytest.mark.parametrize(
    ("first", "reason"), [(0, "no_level_to_keep"), (3, "too_dim_to_trim")]
)
async def test_a_level_that_no_trim_gives_is_refused(wall, keep, first, reason):
    rig = await matched_by_eye(wall, first=first)
    error = (await keep(rig))["error"]
    assert error["translation_key"] == reason
    assert error["translation_placeholders"]["units"] == rig.device().name
    assert await levels_at(rig, 36) == [36, 36]


async def test_a_level_that_is_not_on_the_wall_is_refused(wall, keep):
    unknown = await wall("lvp919", units=[1, 2])
    standby = await matched_by_eye(wall, "mcs")
    await standby.set(SCREEN, False)
    for rig in (unknown, standby):
        assert (await keep(rig))["error"]["translation_key"] == "no_level_to_keep"


async def test_it_waits_for_no_fade_and_no_dead_processor(wall, keep):
    rig = await matched_by_eye(wall)
    fade = asyncio.create_task(rig.action("fade", LINE, brightness_pct=50, duration=60))
    await asyncio.sleep(1)
    assert (await keep(rig))["error"]["translation_key"] == "still_fading"
    await fade
    rig.units[1].dead = True
    message = (await keep(rig))["error"]["message"]
    assert "not kept, because these units could not be read: LVP605 unit 2" in message
    assert "does not answer" in message


async def test_who_may_ask_and_for_what(wall, keep):
    rig = await matched_by_eye(wall)
    assert (await keep(rig, 1))["error"]["translation_key"] == "needs_whole_line"
    assert (await keep(rig, entities=True))["error"]["code"] == "unauthorized"
    assert (await keep(rig, trims={"1": 9}))["error"]["code"] == "invalid_format"
    assert (await keep(rig, trims={"7": 50}))["result"]["after"] == {}
    assert await levels_at(rig, 36) == [36, 36]
