"""The dashboard that builds itself, and the card in Home Assistant's editors."""

from contextlib import suppress
import os

import aiohttp
from playwright.async_api import expect
import pytest

from devtools import config
from devtools.furnish import DASHBOARD, LINES
from devtools.server import eventually, home_assistant
from devtools.simulated import simulated

from .user import DESKTOP, PHONE, Card, look

pytestmark = pytest.mark.asyncio(loop_scope="session")

WALLS = sorted([*(line.name for line in LINES.values()), "Counter", "Patio", "Venue"])

# The elements that reach beyond the card's edge, or that a screen reader cannot name.
FLAWS = """(cards) => cards.flatMap((card) => {
    const edge = card.getBoundingClientRect().right;
    return [...card.shadowRoot.querySelectorAll("button, input, select, .picture")]
        .filter((element) => element.getBoundingClientRect().right > edge
            || !(element.ariaLabel || element.textContent))
        .map((element) => element.outerHTML);
})"""


async def add_dashboard(page):
    """Five clicks, from any page."""
    await page.locator("ha-sidebar").get_by_role("link", name="Settings").click()
    await page.get_by_text("Dashboards", exact=True).click()
    await page.get_by_role("button", name="Add dashboard").click()
    await page.locator("dashboard-card", has_text="Video Wall").click()
    await page.get_by_role("button", name="Create").click()


async def test_five_clicks_to_a_dashboard(running, visit):
    server, _ = running
    page = await visit(f"/{DASHBOARD}", token=server.token)
    await expect(page.get_by_role("heading", name="Stage wall")).to_be_visible()
    await add_dashboard(page)
    await (
        page.locator("ha-sidebar")
        .get_by_role("link", name="Video Wall", exact=True)
        .click()
    )
    await expect(page.get_by_role("tab")).to_have_text(["All walls", *WALLS])
    await page.get_by_role("tab", name="Reception wall").click()
    await expect(page.locator("video-wall-card h2")).to_have_text(["Reception wall"])
    for dashboard in await server.command("lovelace/dashboards/list"):
        if dashboard["title"] == "Video Wall":
            await server.command(
                "lovelace/dashboards/delete", dashboard_id=dashboard["id"]
            )


async def test_an_open_view_stays_with_its_wall(running, visit):
    server, _ = running
    page = await visit(f"/{DASHBOARD}", token=server.token)
    await page.get_by_role("tab", name="Stage wall").click()
    tabs, heading = page.get_by_role("tab"), page.locator("video-wall-card h2")
    async with simulated("lvp919") as line:
        entry_id = await server.add_line(line.url, "lvp919")
        try:
            await expect(tabs).to_have_count(len(WALLS) + 2)
            await expect(tabs.last).to_contain_text("LVP919")
            await expect(heading).to_have_text(["Stage wall"])
            await tabs.last.click()
        finally:
            await server.rest(
                f"config/config_entries/entry/{entry_id}", method="DELETE"
            )
    await expect(page.locator("video-wall-card ha-alert")).to_contain_text("lvp919")

    async with simulated("lvp919") as line:
        entry_id = await server.add_line(line.url, "lvp919")
        try:
            await expect(heading).to_contain_text("LVP919")
            await expect(tabs).to_have_count(len(WALLS) + 2)
        finally:
            await server.rest(
                f"config/config_entries/entry/{entry_id}", method="DELETE"
            )


async def test_on_the_oldest_home_assistant_and_across_its_restart(visit, tmp_path):
    config.link_integration(tmp_path)
    oldest = home_assistant(
        tmp_path, config.free_port(), python=os.environ["OLDEST_PYTHON"]
    )
    async with simulated("lvp605") as line, oldest as server:
        assert (await server.rest("config"))["version"].startswith("2026.10.")
        await server.add_line(line.url, "lvp605")
        page = await visit("/", server=server, token=server.token)
        await add_dashboard(page)
        await (
            page.locator("ha-sidebar")
            .get_by_role("link", name="Video Wall", exact=True)
            .click()
        )
        card = Card(page, line)
        await card.button("HDMI").click()
        await card.line_has("source", 0x08)
        await look(page, "oldest")
        assert not await server.complaints()

        with suppress(aiohttp.ClientError):
            await server.rest("services/homeassistant/restart", {})
        await page.wait_for_function(
            "!document.querySelector('home-assistant').hass.connected"
        )
        await line.ask("set 1 menu=3")
        await expect(card.pip).to_be_visible(timeout=180_000)


@pytest.mark.parametrize(("width", "device"), [("desktop", DESKTOP), ("phone", PHONE)])
async def test_both_themes(running, visit, width, device):
    page = await visit(f"/{DASHBOARD}", device, token=running[0].token)
    cards = page.locator("video-wall-card")
    await expect(cards.get_by_role("heading")).to_have_count(len(WALLS))
    for theme in ("light", "dark"):
        await page.emulate_media(color_scheme=theme)
        await look(page, f"dashboard-{width}-{theme}")
    assert await cards.evaluate_all(FLAWS) == []


async def test_in_chinese(running, visit):
    page = await visit(f"/{DASHBOARD}", token=running[0].token, locale="zh-CN")
    await page.get_by_role("tab", name="Stage wall").click()
    await expect(page.get_by_role("slider", name="亮度")).to_have_count(1)
    await expect(page.get_by_role("tab", name="所有墙")).to_be_visible()
    await look(page, "card-chinese")


async def test_the_sheet_in_chinese_across_a_lost_connection(running, visit):
    server, lines = running
    options = {"token": server.token, "locale": "zh-CN", "color_scheme": "dark"}
    page = await visit(f"/{DASHBOARD}", PHONE, **options)
    await page.get_by_role("tab", name=LINES["cascade"].name).click()
    card = Card(page, lines["cascade"])
    await expect(card.root).to_have_count(1)
    await look(page, "card-chinese-phone")
    await card.button("更多").tap()
    await card.root.get_by_role("menuitem", name="设置画面").tap()
    layout = card.dialog.get_by_role("combobox", name="列数")
    await expect(layout).to_have_value("2x2")
    await card.reconnect()
    await expect(layout).to_have_value("2x2")
    await look(page, "setup-chinese")


async def test_the_card_is_suggested_and_has_an_editor(running, visit):
    server, _ = running
    path = "own-cards"
    await server.command(
        "lovelace/dashboards/create", url_path=path, title="Own", show_in_sidebar=False
    )
    views = [{"type": "sections", "sections": [{"type": "grid", "cards": []}]}]
    await server.command("lovelace/config/save", url_path=path, config={"views": views})
    page = await visit(f"/{path}/0?edit=1", token=server.token)
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_placeholder("Search entities").fill("media_player.lvp605")
    await page.locator("hui-dialog-create-card").get_by_text("Stage wall").click()
    suggestion = page.locator(
        "hui-suggestion-card", has=page.locator("video-wall-card")
    )
    await expect(suggestion).to_contain_text("Stage wall")
    await suggestion.click()

    await page.locator("hui-card-edit-mode").click()
    editor = page.locator("hui-dialog-edit-card")
    await editor.get_by_role("textbox", name="Name").fill("Altar")
    await editor.locator("ha-selector-number input").fill("1.5")
    await editor.locator("ha-selector-boolean ha-switch").click()
    await expect(editor.locator("video-wall-card h2")).to_have_text("Altar")
    await expect(editor.locator("video-wall-card")).not_to_contain_text("Save this")
    await look(page, "card-editor")
    await editor.get_by_role("button", name="Save", exact=True).click()

    async def saved():
        dashboard = await server.command("lovelace/config", url_path=path)
        return dashboard["views"][0]["sections"][0]["cards"]

    card = {"type": "custom:video-wall-card", "entity": "media_player.lvp605"}
    options = {"name": "Altar", "fade": 1.5, "hide_presets": True}
    await eventually(saved, [card | options])


async def test_a_card_for_something_else_says_so(running, visit):
    server, _ = running
    path = "wrong-cards"
    await server.command(
        "lovelace/dashboards/create",
        url_path=path,
        title="Wrong",
        show_in_sidebar=False,
    )
    cards = [{"type": "custom:video-wall-card", "entity": "media_player.radio"}]
    await server.command(
        "lovelace/config/save", url_path=path, config={"views": [{"cards": cards}]}
    )
    page = await visit(f"/{path}", token=server.token)
    await expect(page.locator("video-wall-card ha-alert")).to_contain_text(
        "media_player.radio is not a Video Wall player"
    )
