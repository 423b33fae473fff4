"""What the card's menu offers, and to whom."""

import asyncio
import json
from pathlib import Path

from playwright.async_api import expect
import pytest

from .user import PHONE, look, spot

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def downloaded(card, click):
    async with card.page.expect_download() as download:
        await click
    file = await download.value
    return file.suggested_filename, json.loads(
        await asyncio.to_thread(Path(await file.path()).read_text)
    )


async def reload_line(server, card):
    screen = await server.command(
        "config/entity_registry/get", entity_id=card.entities["1_screen"]
    )
    entry = f"config/config_entries/entry/{screen['config_entry_id']}"
    await server.rest(f"{entry}/reload", {})


async def restore(card, text, encoding="utf-8"):
    async with card.page.expect_file_chooser() as chooser:
        await card.choose("Restore a backup")
    file = {
        "name": "wall.json",
        "mimeType": "application/json",
        "buffer": text.encode(encoding),
    }
    await (await chooser.value).set_files(file)


async def test_a_backup_goes_to_a_file_and_back(new_card):
    card = await new_card("lvp605")
    name, backup = await downloaded(card, card.choose("Download a backup"))
    assert name.startswith("wall-backup-")
    assert backup["settings"]["brightness"] == 40

    await card.line.ask("set 1 brightness=9 source=8")
    await card.shows_pressed("HDMI")
    await restore(card, json.dumps(backup))
    await expect(card.dialog.locator("tbody tr")).to_have_text(
        ["Brightness940", "SourceHDMIDVI"]
    )
    await look(card.page, "card-restore")
    assert await card.values("brightness") == [9]
    await card.button("Restore").click()
    await expect(card.dialog).to_contain_text("has been restored")
    await card.line_has("brightness", 40)
    await card.line_has("source", 0x07)
    await card.button("Close").click()

    for text, answer in (
        (json.dumps(backup), "already matches"),
        (json.dumps(backup | {"model": "lvp919"}), "for the model VDWALL LVP919"),
    ):
        await restore(card, text)
        await expect(card.dialog.locator("ha-alert")).to_contain_text(answer)
        await expect(card.button("Restore")).to_have_count(0)
        await card.page.keyboard.press("Escape")
        await expect(card.dialog).to_have_count(0)
        await expect(card.button("More")).to_be_focused()


async def test_a_chain_is_restored_as_a_whole(new_card):
    card = await new_card("mcs", units=2)
    await expect(card.status).to_have_text("2 on")
    _, backup = await downloaded(card, card.choose("Download a backup"))
    await card.line.ask("set 2 volume=99")
    await expect(card.slider("Volume")).to_contain_text("99%")
    await restore(card, json.dumps(backup), "utf-16")
    await expect(card.dialog.locator("tbody tr")).to_contain_text(
        ["isplay 2", "Volume9930"]
    )
    await card.button("Restore").click()
    await card.line_has("volume", 30, 30)


async def test_a_balance_is_kept_undone_and_forgotten(new_card):
    card = await new_card("lvp605", units=2, device=PHONE)
    slider, trims = card.slider("Brightness"), card.dialog.get_by_role("cell")
    await card.line.ask("set 1 brightness=20")
    for ending, shown in (("Undo", "31\N{EN DASH}63%"), ("Close", "63%")):
        await card.choose("Keep this balance")
        await card.button("Keep").tap()
        await expect(trims).to_have_text(["50%", "100%"])
        await look(card.page, "card-balance")
        await card.button(ending).tap()
        await expect(slider.locator(".value")).to_have_text(shown)
    await card.page.touchscreen.tap(*await spot(slider, 0.25))
    await card.line_has("brightness", 8, 16)
    await expect(slider.locator(".value")).to_have_text("25%")

    await card.choose("Forget the balance")
    await card.button("Forget").tap()
    await expect(trims).to_have_text(["100%", "100%"])
    await card.button("Close").tap()
    assert await card.values("brightness") == [8, 16]
    await card.page.touchscreen.tap(*await spot(slider, 0.5))
    await card.line_has("brightness", 32, 32)


async def test_the_self_test_and_its_report(new_card):
    card = await new_card("lvp919")
    await card.line.ask("set 1 switch_time=0")
    await card.choose("Self-test")
    await card.dialog.get_by_role("checkbox").check()
    await expect(card.dialog).to_contain_text("The audience will see")
    await card.button("Run").click()
    await expect(card.dialog).to_contain_text("has finished", timeout=120_000)
    await look(card.page, "card-self-test")
    name, report = await downloaded(card, card.button("Download the report").click())
    assert name.startswith("wall-self-test-")
    verdicts = [row["verdict"] for row in report["units"]["1"]["inferred"].values()]
    confirmed = card.dialog.get_by_role("row", name="confirmed").get_by_role("cell")
    await expect(confirmed).to_have_text(str(verdicts.count("confirmed")))
    assert await card.values("takes") != [0]
    assert await card.values("source") == [4]


@pytest.mark.parametrize("token", ["system-users"], indirect=True)
async def test_a_volunteer_runs_the_wall_but_has_no_menu(token, new_card):
    card = await new_card("lvp605", token=token)
    await card.button("HDMI").click()
    await card.line_has("source", 0x08)
    await expect(card.button("More")).to_have_count(0)


@pytest.mark.parametrize("token", ["system-read-only"], indirect=True)
async def test_a_guest_can_only_look(token, new_card):
    card = await new_card("mcs", units=2, token=token)
    await expect(card.status).to_have_text("2 on")
    # The two displays and "All" only select.
    await expect(card.root.locator("button:enabled, input:enabled")).to_have_count(3)
    await expect(card.button("All")).to_be_enabled()


async def test_a_dialog_outlasts_a_reload_and_owns_up_to_an_outage(running, new_card):
    server, card = running[0], await new_card("lvp605")
    await card.choose("Self-test")
    box = card.dialog.get_by_role("checkbox")
    await box.check()
    before = await box.element_handle()
    await reload_line(server, card)
    await before.wait_for_element_state("hidden")
    await expect(box).to_be_checked()
    await card.button("Cancel").click()

    await card.button("Save this look").click()
    await card.dialog.get_by_role("textbox").fill("Sermon")
    await card.line.ask("unplug")
    await expect(card.status).to_contain_text("Not answering")
    await card.button("Save").click()
    await expect(card.dialog).to_contain_text("Wall does not answer")


async def test_the_card_names_the_wall_while_its_line_reloads(running, new_card):
    server, card = running[0], await new_card("lvp605")
    await expect(card.button("More")).to_be_visible()
    await card.root.evaluate(
        """({ shadowRoot }) => {
            window.warnings = new Set();
            new MutationObserver(() => {
                const warning = shadowRoot.querySelector("ha-card > ha-alert");
                if (warning) window.warnings.add(warning.textContent);
            }).observe(shadowRoot, { childList: true, subtree: true });
        }"""
    )
    await reload_line(server, card)
    await card.page.wait_for_function("window.warnings.size")
    assert "Wall is not loaded just now." in await card.page.evaluate(
        "[...window.warnings]"
    )
