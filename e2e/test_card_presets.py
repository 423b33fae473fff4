"""Saving and editing presets from the card, on a phone."""

import re

from playwright.async_api import expect
import pytest

from .user import PHONE, look

pytestmark = pytest.mark.asyncio(loop_scope="session")

DVI, VGA = 0x13, 0x10


async def begin_save(card, name):
    await card.button("Save this look").tap()
    await card.dialog.get_by_role("textbox", name="Name").fill(name)


async def test_a_save_over_a_preset_warns_and_can_be_undone(new_card):
    card = await new_card("lvp605", device=PHONE)
    await card.save_look("Pastor's")
    await card.button("HDMI").tap()
    await card.button("Black-out").tap()
    await card.line_has("brightness", 0)

    await begin_save(card, "PASTOR\N{RIGHT SINGLE QUOTATION MARK}S")
    warnings = card.dialog.locator("ha-alert")
    await expect(warnings).to_contain_text(["replaces the preset “Pastor's”", "dark"])
    await look(card.page, "presets-replace")
    await card.dialog.get_by_role("checkbox", name="Brightness").tap()
    await expect(warnings).to_have_count(1)
    await card.button("Replace").tap()
    await expect(card.dialog).to_contain_text("now holds this look")
    await look(card.page, "presets-undo")
    await card.button("Undo").tap()
    await expect(card.dialog).to_have_count(0)
    await card.button("Pastor's").tap()
    await card.line_has("source", 0x07)
    await card.line_has("brightness", 40)


async def test_a_quick_enter_does_not_get_past_the_warning(new_card):
    card = await new_card("lvp605", device=PHONE)
    await card.save_look("Sermon")
    await card.button("HDMI").tap()
    await card.line_has("source", 0x08)
    await card.button("Save this look").tap()
    await card.dialog.get_by_role("textbox").evaluate(
        """(field) => {
            field.value = "sermon";
            field.dispatchEvent(new Event("input"));
            field.form.requestSubmit();
        }"""
    )
    await expect(card.button("Replace")).to_be_visible()
    await card.button("Cancel").tap()
    await card.shows_pressed("Sermon", "false")


async def test_the_sheet(new_card):
    card = await new_card("lvp605", device=PHONE)
    chips = card.root.locator(".chips .label")
    await card.save_look("Welcome")
    await begin_save(card, "Camera")
    for part in ("Brightness", "PIP and text", "Contrast", "Sound"):
        await card.dialog.get_by_role("checkbox", name=part).tap()
    await card.button("Save").tap()
    await expect(chips).to_have_text(["Camera", "Welcome"])
    for name in ("Camera", "Welcome"):
        await card.shows_pressed(name)

    await card.button("Edit presets").tap()
    await card.button("Move Welcome up").tap()
    await expect(chips).to_have_text(["Welcome", "Camera"])
    await expect(card.button("Move Welcome up")).to_be_focused()
    holds = card.dialog.locator(".holds")
    await card.dialog.get_by_role("button", name="Welcome", exact=True).tap()
    await expect(holds).to_contain_text("Brightness: 63%")
    await look(card.page, "presets-sheet")

    await card.dialog.get_by_role("button", name="Camera", exact=True).tap()
    field = card.dialog.get_by_role("textbox")
    await field.fill("welcome")
    await card.button("Rename").tap()
    await expect(card.dialog.locator("[alert-type=error]")).to_contain_text("Welcome")
    await field.fill("<b>Stage</b>")
    await card.reconnect()
    await field.press("Enter")
    await expect(chips).to_have_text(["Welcome", "<b>Stage</b>"])

    await card.button("Update from the wall").tap()
    await expect(card.dialog).to_contain_text("already holds this look")
    await expect(card.button("Undo")).to_have_count(0)
    await card.line.ask("set 1 source=8")
    await card.button("Update from the wall").tap()
    await expect(holds).to_have_text("WallInput: HDMI")
    await card.button("Undo").tap()
    await expect(holds).to_have_text("WallInput: DVI")

    await card.button("Delete").tap()
    await expect(chips).to_have_text(["Welcome"])
    await look(card.page, "presets-deleted")
    await card.button("Undo").tap()
    await expect(chips).to_have_text(["Welcome", "<b>Stage</b>"])
    await card.button("Close").tap()
    await expect(card.button("Edit presets")).to_be_focused()
    assert not await card.writes()


async def test_tapped_displays_are_saved_and_stay_the_presets_own(new_card):
    card = await new_card("mcs", units=3, device=PHONE)
    await expect(card.status).to_have_text("3 on")
    await card.save_look("Open")
    for number in (1, 2):
        await card.display(number).tap()
    await begin_save(card, "Open")
    await expect(card.dialog).to_contain_text(re.compile("changes only .*isplay 2 in"))
    await look(card.page, "presets-tapped")
    await card.dialog.get_by_role("textbox").fill("Bar")
    await expect(card.dialog).to_contain_text(
        re.compile(r"displays: .*1, .*isplay 2\.")
    )
    await card.button("Save").tap()

    await card.button("All").tap()
    await card.button("DVI").tap()
    await card.line_has("source", DVI, DVI, DVI)
    await card.button("Edit presets").tap()
    await card.dialog.get_by_role("button", name="Bar", exact=True).tap()
    await card.button("Update from the wall").tap()
    await expect(card.dialog).to_contain_text("now holds this look")
    await card.button("Close").tap()
    await card.button("VGA").tap()
    await card.line_has("source", VGA, VGA, VGA)
    await card.button("Bar").tap()
    await card.line_has("source", DVI, DVI, VGA)


async def test_a_display_that_a_preset_lacks_is_named_and_added(running, new_card):
    card = await new_card("mcs", units=3, device=PHONE)
    await expect(card.status).to_have_text("3 on")
    await card.line.ask("set 3 dead=true")
    await begin_save(card, "Open")
    await card.button("Save").tap()
    await expect(card.dialog.locator("[alert-type=error]")).to_contain_text("isplay 3")
    await card.button("Cancel").tap()
    await running[0].command("call_service", domain="system_log", service="clear")
    await card.line.ask("set 3 dead=false")
    await expect(card.status).to_have_text("3 on", timeout=90_000)
    lacks = card.root.locator(".lacks")
    await expect(lacks).to_contain_text(re.compile("Missing from Open: .*isplay 3"))
    await card.shows_pressed("Open", "false")
    await look(card.page, "presets-incomplete")

    await card.button("Add…").tap()
    await look(card.page, "presets-add")
    await card.dialog.get_by_role("button", name=re.compile("Add .*isplay 3")).tap()
    await expect(lacks).to_have_count(0)
    await card.button("Close").tap()
    await card.shows_pressed("Open")


@pytest.mark.parametrize("token", ["system-users"], indirect=True)
async def test_with_admin_edits_a_volunteer_only_recalls(running, token, new_card):
    server, card = running[0], await new_card("lvp605", token=token)
    await card.save_look("Sermon")
    await expect(card.button("Edit presets")).to_be_visible()
    row = await server.command(
        "config/entity_registry/get", entity_id=card.entities["1_screen"]
    )
    flows = "config/config_entries/options/flow"
    flow = await server.rest(flows, {"handler": row["config_entry_id"]})
    await server.rest(f"{flows}/{flow['flow_id']}", {"admin_edits": True})
    for name in ("Save this look", "Edit presets", "More"):
        await expect(card.button(name)).to_have_count(0)
    await card.button("HDMI").click()
    await card.line_has("source", 0x08)
    await card.button("Sermon").click()
    await card.line_has("source", 0x07)
