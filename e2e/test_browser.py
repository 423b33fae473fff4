"""A new user in Chromium, on Home Assistant's own pages."""

from functools import partial
import re

from playwright.async_api import expect
import pytest

from devtools.demo import value_in
from devtools.furnish import DASHBOARD, STOCK_DASHBOARD
from devtools.server import eventually
from devtools.simulated import simulated

from .user import look

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def submit(page):
    await page.get_by_role("button", name=re.compile("Submit|Next")).click()


async def test_adding_a_line(running, visit):
    server, _ = running
    async with simulated("lvp605", "--units", "7") as line:
        page = await visit(f"/{DASHBOARD}")
        await expect(page.get_by_role("heading", name="Stage wall")).to_be_visible()
        await page.goto("/config/integrations/dashboard/add?domain=video_wall")
        await page.get_by_role("button", name="OK").click()
        await expect(page.get_by_text("How is it connected?")).to_be_visible()
        await look(page, "flow-menu")
        await page.locator("step-flow-menu").get_by_text("Network", exact=True).click()
        form = page.locator("step-flow-form")
        await form.get_by_role("textbox").fill("127.0.0.1")
        await form.get_by_role("spinbutton").fill(line.url.rpartition(":")[2])
        await look(page, "flow-network")
        await submit(page)
        await form.get_by_text("VDWALL LVP605").click()
        await look(page, "flow-model")
        await submit(page)
        await expect(form.get_by_text("Info button")).to_be_visible()
        await form.get_by_role("textbox").fill("7, 8")
        await submit(page)
        await expect(form.get_by_text("These units do not answer: 8.")).to_be_visible()
        await look(page, "flow-error")
        await form.get_by_role("textbox").fill("7")
        await submit(page)
        await expect(page.locator("step-flow-create-entry")).to_be_visible()
        await look(page, "flow-done")

        entries = await server.command("config/entity_registry/list")
        (entry,) = (row for row in entries if row["unique_id"].endswith("_7_screen"))
        await page.goto(f"/config/devices/device/{entry['device_id']}")
        await (
            page.locator("hui-toggle-entity-row", has_text="Freeze")
            .locator("ha-switch")
            .click()
        )
        await eventually(partial(value_in, line, "freeze"), 1)
        await look(page, "device")
        await server.rest(
            f"config/config_entries/entry/{entry['config_entry_id']}", method="DELETE"
        )


async def test_the_dashboard_of_stock_cards(running, visit):
    _, lines = running
    page = await visit(f"/{STOCK_DASHBOARD}")
    stage, lobby = (
        page.locator("hui-grid-section", has_text=name)
        for name in ("Stage wall", "Lobby")
    )

    def tile(section, name):
        return section.locator("hui-tile-card").filter(
            has=page.get_by_text(name, exact=True)
        )

    async def simulator_has(model, attribute, code):
        await eventually(partial(value_in, lines[model], attribute), code)

    await tile(stage, "Source").locator("ha-control-select-menu").click()
    await tile(stage, "Source").get_by_text("HDMI", exact=True).click()
    await simulator_has("lvp605", "source", 0x08)
    await tile(stage, "PIP").click()
    await simulator_has("lvp605", "menu", 3)
    await tile(stage, "Brightness").get_by_role("slider").press("End")
    await simulator_has("lvp605", "brightness", 64)
    await tile(lobby, "All displays").locator("ha-tile-icon").click()
    await simulator_has("mcs", "power", 0)
    await tile(lobby, "All displays").locator("ha-tile-icon").click()
    await simulator_has("mcs", "power", 1)

    await lines["lvp605"].ask("set 1 brightness=48")
    await expect(tile(stage, "Brightness")).to_contain_text("48")
    await expect(page.locator("hui-error-card, hui-warning")).to_have_count(0)
    assert await stage.locator("hui-image img").evaluate("image => image.naturalWidth")
    await page.mouse.click(900, 880)
    await look(page, "stock-cards")


async def test_saving_a_scene(running, visit):
    server, _ = running
    page = await visit("/config/scene/edit/new")
    await page.get_by_role("button", name="Save").click()
    await page.get_by_role("textbox", name="Name").fill("Evening")
    await (
        page.locator("ha-dialog-scene-save").get_by_role("button", name="Save").click()
    )
    await eventually(partial(server.state, "scene.evening"), "unknown")
