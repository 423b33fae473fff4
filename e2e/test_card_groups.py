"""The demo's groups on its dashboard, on a phone."""

from functools import partial

from playwright.async_api import expect
import pytest
import pytest_asyncio

from devtools.furnish import DASHBOARD
from devtools.server import eventually

from .user import PHONE, Card, look, spot

pytestmark = pytest.mark.asyncio(loop_scope="session")


@pytest_asyncio.fixture(loop_scope="session")
async def open_view(running, visit):
    async def open_view(name, line, **options):
        page = await visit(f"/{DASHBOARD}", PHONE, token=running[0].token, **options)
        await page.get_by_role("tab", name=name).click()
        card = Card(page, running[1][line])
        await expect(card.root.get_by_role("heading")).to_have_text([name])
        return card

    return open_view


async def test_a_venue_is_run_as_one(running, open_view):
    server, lines = running
    card = await open_view("Venue", "cascade")
    stage, lobby = (Card(card.page, lines[key]) for key in ("lvp605", "mcs"))
    # Other tests have operated the demo's walls.
    await server.call("scene.turn_on", "scene.venue_service")
    await card.shows_pressed("Service")
    await expect(card.root.locator(".panel")).to_have_count(5)
    await expect(card.root.locator(".display.on")).to_have_count(9)
    await look(card.page, "group-venue")

    before = [await each.values("brightness") for each in (card, stage, lobby)]
    await card.button("Black-out").tap()
    for each, levels in zip((card, stage, lobby), before, strict=True):
        await each.line_has("brightness", *[0] * len(levels))
    await expect(card.status).to_contain_text("Black-out")
    await look(card.page, "group-black-out")
    await card.button("Black-out").tap()
    for each, levels in zip((card, stage, lobby), before, strict=True):
        await each.line_has("brightness", *levels)

    await card.button("Slides").tap()
    await card.line_has("source", *[0x08] * 4)
    await card.shows_pressed("Slides")
    assert await stage.values("source") == [0x07]
    await card.page.touchscreen.tap(*await spot(card.slider("Brightness"), 0.25))
    await lobby.line_has("brightness", *[25] * 9)
    await expect(card.slider("Brightness").locator(".value")).to_have_text("25%")
    await card.shows_pressed("Service", "false")
    await card.button("Service").tap()
    await card.shows_pressed("Service")

    row = await server.command(
        "config/entity_registry/get", entity_id="media_player.lvp605"
    )
    await server.rest(
        f"config/config_entries/entry/{row['config_entry_id']}/reload", {}
    )
    await eventually(partial(server.state, "media_player.lvp605"), "on")
    await stage.line.ask("set 1 menu=3")
    await expect(card.root.locator(".pip:not(.movable)")).to_have_count(1)
    await stage.line.ask("set 1 menu=0")


async def test_a_group_names_a_member_that_is_missing(open_view):
    card = await open_view("Patio", "mcs")
    await expect(card.root.locator(".display.on")).to_have_count(3)
    await card.line.ask("set 8 dead=true")
    try:
        await expect(card.problem).to_contain_text("Display 8", timeout=90_000)
        await look(card.page, "group-patio")
    finally:
        await card.line.ask("set 8 dead=false")
    await expect(card.problem).to_have_count(0, timeout=90_000)


async def test_a_chain_offers_its_groups_and_a_black_out(open_view):
    card = await open_view("Lobby displays", "mcs")
    await expect(card.status).to_have_text("9 on")
    await expect(card.button("Venue")).to_have_count(0)
    await card.writes()
    await card.button("Patio").tap()
    await card.shows_pressed("Patio")
    await look(card.page, "group-zones")
    assert not await card.writes()
    await card.button("DVI").tap()
    await card.line_has("source", *[0x14] * 6, *[0x13] * 3)
    await card.button("HDMI").tap()
    await card.line_has("source", *[0x14] * 9)

    levels = await card.values("brightness")
    await card.button("Black-out").tap()
    await card.line_has("brightness", *[0] * 9)
    await card.shows_pressed("Black-out")
    await card.button("Black-out").tap()
    await card.line_has("brightness", *levels)
    await card.writes()


async def test_a_groups_presets_in_chinese(open_view):
    card = await open_view("Venue", "mcs", locale="zh-CN", color_scheme="dark")
    await card.button("编辑预设").tap()
    await card.dialog.get_by_role("button", name="Service", exact=True).tap()
    await expect(card.dialog).to_contain_text("Camera")
    await look(card.page, "group-sheet-chinese")
