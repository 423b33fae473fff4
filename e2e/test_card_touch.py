"""A stray finger changes nothing, and a card stays true while it is open."""

import asyncio
import re

from playwright.async_api import expect
import pytest

from .test_card_displays import hangs
from .test_card_processors import LOWER_RIGHT, UPPER_RIGHT, window_becomes
from .user import PHONE, look, spot

pytestmark = pytest.mark.asyncio(loop_scope="session")

SMALL_PHONE = PHONE | {"viewport": {"width": 360, "height": 520}}


async def scrolls(card, start, *offsets):
    """Swipe from a point, and return whether the page has moved. Then move it back."""
    before = await card.page.evaluate("scrollY")
    way = [(start[0] + dx, start[1] + dy) for dx, dy in offsets]
    await card.touch(start, *way)
    after = await card.page.evaluate("scrollY")
    await card.page.evaluate("(y) => scrollTo(0, y)", before)
    return after != before


async def double_tap(card, name, pause=0.15):
    point = await spot(card.button(name))
    await card.touch(point, rest=30)
    await asyncio.sleep(pause)
    await card.touch(point, rest=30)


async def test_a_swipe_over_the_pip_window_scrolls(new_card):
    card = await new_card("lvp605", device=SMALL_PHONE)
    await card.line.ask("set 1 menu=3")
    await window_becomes(card, UPPER_RIGHT)
    for part in (card.pip, card.root.locator(".handle.inner")):
        assert await scrolls(card, await spot(part), (-10, -90))
        await scrolls(card, await spot(part), (-90, 5))
    assert not await card.writes()

    corner = await spot(card.root.locator(".picture"), 0.95, 0.95)
    await card.touch(await spot(card.pip), rest=30)
    await expect(card.pip).to_have_class(re.compile("picked"))
    await look(card.page, "card-pip-picked")
    assert not await card.writes()
    await card.touch(await spot(card.pip), corner)
    await window_becomes(card, LOWER_RIGHT)
    assert await card.writes()

    # It is put down after a drag, and after a while without one.
    assert await scrolls(card, await spot(card.pip), (0, -90))
    await card.touch(await spot(card.pip), rest=30)
    await expect(card.pip).to_have_class(re.compile("picked"))
    await expect(card.pip).not_to_have_class(re.compile("picked"))
    assert await scrolls(card, await spot(card.pip), (0, -90))
    assert not await card.writes()


async def test_only_a_tap_or_a_level_drag_lights_a_dark_wall(new_card):
    card = await new_card("lvp605", device=PHONE)
    await card.line.ask("set 1 brightness=0")
    await expect(card.root.locator(".box.dark")).to_contain_text("Brightness 0")
    await card.shows_pressed("Black-out", "false")
    await look(card.page, "card-level-0")
    slider = card.slider("Brightness")
    for way in (
        [(0, -120)],
        [(40, -4), (70, -40), (80, -160)],
        [(60, -55)],
        [(120, 0), (150, -100)],
    ):
        await scrolls(card, await spot(slider, 0.3), *way)
    await card.touch(await spot(slider), rest=1500)  # A thumb that only rests there.
    assert not await card.writes()
    await expect(slider).to_contain_text("0%")

    x, y = await spot(slider, 0.75)
    await card.touch(await spot(slider, 0.3), (x, y - 15))
    await card.line_has("brightness", 48)
    await card.touch(await spot(slider, 0.25), rest=30)
    await card.line_has("brightness", 16)


async def test_a_swipe_in_arrange_scrolls(new_card):
    card = await new_card("mcs", units=64, device=SMALL_PHONE)
    await expect(card.status).to_have_text("64 on", timeout=90_000)
    await card.button("Arrange").tap()
    for _ in range(4):
        await card.button("More columns").tap()
    await card.line_has("shown_for", *[10] * 64)
    await card.writes()
    assert await scrolls(card, await spot(card.display(15)), (0, -100))
    await card.touch(await spot(card.display(6)), await spot(card.display(2)))
    assert await card.root.locator(".scroller").evaluate("(grid) => grid.scrollLeft")
    await hangs(card, "123456789")
    await expect(card.display(15)).to_have_css("grid-area", "2 / 3")
    assert not await card.writes()


async def test_a_double_tap_acts_once(new_card):
    card = await new_card("lvp605", units=2, device=PHONE)
    await card.line.ask("set 1 brightness=20")
    await card.choose("Keep this balance")
    # The second tap comes as soon as Undo is there, however long that takes.
    point = await spot(card.button("Keep"))
    await card.touch(point, rest=30)
    await card.page.wait_for_function(
        "(card) => card.shadowRoot.querySelector('dialog table')",
        arg=await card.root.element_handle(),
    )
    await card.page.touchscreen.tap(*point)
    await card.page.touchscreen.tap(*await spot(card.dialog.get_by_role("heading")))
    await expect(card.dialog.get_by_role("cell")).to_have_text(["50%", "100%"])
    await double_tap(card, "Close")
    await expect(card.dialog).to_have_count(0)
    await expect(card.button("More")).to_be_focused()

    await card.button("Save this look").tap()
    await double_tap(card, "Cancel")
    await expect(card.button("Save this look")).to_be_focused()
    await card.choose("Self-test")
    x, y = await spot(card.button("Cancel"))
    await double_tap(card, "Cancel")
    await expect(card.dialog).to_have_count(0)
    assert not await card.writes()
    # The same tap does act when it is meant.
    await card.page.touchscreen.tap(x, y)
    assert await card.writes()


async def test_a_double_tap_on_black_out_leaves_the_wall_dark(new_card):
    card = await new_card("lvp605", device=PHONE)
    point = await spot(card.button("Black-out"))
    await card.touch(point, rest=30)
    # The second tap comes as soon as it would end the black-out.
    await card.page.wait_for_function(
        "(button) => button.ariaPressed === 'true'",
        arg=await card.button("Black-out").element_handle(),
    )
    await card.page.touchscreen.tap(*point)
    assert len(await card.writes()) == 1
    assert await card.values("brightness") == [0]


async def test_black_out_stays_in_sight_and_slow_work_shows(running, new_card):
    card = await new_card("lvp605", device=SMALL_PHONE)
    for number in range(12):
        await running[0].call(
            "video_wall.save_preset", card.entities["1_screen"], name=f"Look {number}"
        )
    await expect(card.button("Look 11")).to_be_attached()
    for top in (0, 2000):
        await card.page.evaluate("(y) => scrollTo(0, y)", top)
        await expect(card.button("Black-out")).to_be_in_viewport(ratio=1)
    await look(card.page, "card-scrolled")
    box = await card.button("Black-out").bounding_box()
    await card.page.touchscreen.tap(box["x"] + 9, box["y"] + 3)
    await card.line_has("brightness", 0)

    await card.line.ask("link round_trip=0.4")
    async with card.page.expect_download():
        await card.choose("Download a backup")
        await expect(card.root.get_by_role("progressbar")).to_be_visible()
    await expect(card.root.get_by_role("progressbar")).to_have_count(0)


async def test_drafts_outlast_a_lost_connection(new_card):
    card = await new_card("mcs", units=4, device=PHONE)
    await expect(card.status).to_have_text("4 on")
    await card.button("Save this look").tap()
    await card.dialog.get_by_role("textbox").fill("Sermon")
    await card.reconnect()
    await expect(card.dialog.get_by_role("textbox")).to_have_value("Sermon")
    await card.button("Save").tap()
    await expect(card.button("Sermon")).to_be_visible()
    await expect(card.button("Save this look")).to_be_focused()

    await card.button("Arrange").tap()
    await card.drag(await spot(card.display(1)), await spot(card.display(4)))
    await hangs(card, "42", "31")
    await card.reconnect()
    await card.button("Save").tap()
    await expect(card.button("Arrange")).to_be_visible()
    await hangs(card, "42", "31")


async def test_a_card_finds_a_line_that_is_added_again(running, new_card):
    server, card = running[0], await new_card("lvp605")
    screen = card.entities["1_screen"]
    row = await server.command("config/entity_registry/get", entity_id=screen)
    entries = "config/config_entries/entry"
    await server.rest(f"{entries}/{row['config_entry_id']}", method="DELETE")
    await expect(card.root.locator("ha-alert")).to_contain_text("add it again")
    entry_id = await server.add_line(card.line.url, "lvp605")
    try:
        await card.button("HDMI").click()
        await card.line_has("source", 0x08)
        await card.writes()
    finally:
        await server.rest(f"{entries}/{entry_id}", method="DELETE")


async def test_the_self_test_names_a_silent_unit_first(new_card):
    card = await new_card("lvp605", units=2)
    await card.line.ask("set 2 unit_id=9")
    await card.choose("Self-test")
    await card.button("Run").click()
    await expect(card.dialog.locator("ha-alert")).to_have_text(
        [re.compile("unit 2 never answered")], timeout=120_000
    )


async def test_no_stray_finger_changes_a_preset(running, new_card):
    card = await new_card("lvp605", device=SMALL_PHONE)
    names = [f"Look {letter}" for letter in "ABCDEFGHIJKL"]
    for name in names:
        await running[0].call(
            "video_wall.save_preset", card.entities["1_screen"], name=name
        )
    chips = card.root.locator(".chips .label")
    await card.button("Edit presets").tap()
    x, y = await spot(card.button("Move Look F up"))
    await card.touch((x, y), (x, y - 150))
    assert await card.dialog.locator(".content").evaluate("(list) => list.scrollTop")
    await expect(chips).to_have_text(names)

    # The second tap comes as soon as another preset's button has taken the place.
    point = await spot(card.button("Move Look F down"))
    await card.touch(point, rest=30)
    names[5:7] = names[6], names[5]
    await card.page.wait_for_function(
        "(card) => card.shadowRoot.querySelectorAll('.chips .label')[5].textContent"
        " === 'Look G'",
        arg=await card.root.element_handle(),
    )
    await card.page.touchscreen.tap(*point)
    await card.dialog.get_by_role("button", name="Look L", exact=True).tap()
    await double_tap(card, "Delete")
    await expect(card.button("Undo")).to_be_visible()
    await double_tap(card, "Close")
    assert not await card.writes()
    await expect(chips).to_have_text(names[:-1])
