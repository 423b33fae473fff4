"""The card of a chain, checked against the simulator."""

from functools import partial
import re

from playwright.async_api import expect
import pytest

from devtools.server import eventually

from .user import PHONE, Card, look, spot

pytestmark = pytest.mark.asyncio(loop_scope="session")

# Notes which display each change of the page falls in, and counts the card's drawings.
WATCH = """(card) => {
    window.touched = new Set();
    new MutationObserver((records) => {
        for (const { target } of records) {
            const element = target.closest ? target : target.parentElement;
            const display = element.closest(".display");
            if (display || element.closest(".scroller")) touched.add(display?.title);
        }
    }).observe(card.shadowRoot, {
        subtree: true, childList: true, attributes: true, characterData: true,
    });
    window.drawings = 0;
    const first = Object.getOwnPropertyDescriptor(Node.prototype, "firstChild").get;
    Object.defineProperty(card.shadowRoot, "firstChild", {
        get() { drawings++; return first.call(this); },
    });
}"""


async def hangs(card, *rows):
    """Check the grid against rows of display numbers, with a dot for a gap."""
    for row, numbers in enumerate(rows, 1):
        for column, number in enumerate(numbers, 1):
            if number != ".":
                await expect(card.display(number)).to_have_css(
                    "grid-area", f"{row} / {column}"
                )


async def test_all_several_or_one(new_card):
    card = await new_card("mcs", units=9, device=PHONE)
    await expect(card.status).to_have_text("9 on")
    slider = card.slider("Brightness")
    await expect(slider).to_contain_text("70%")
    await card.drag(await spot(slider, 0.7), await spot(slider, 0.2))
    await card.line_has("brightness", *[20] * 9)

    await card.display(2).tap()
    await card.display(3).tap()
    await card.button("DVI").tap()
    await card.line_has("source", 0x14, 0x13, 0x13, *[0x14] * 6)
    await card.root.get_by_role("slider", name="Volume").press("End")
    await card.line_has("volume", 30, 100, 100, *[30] * 6)
    await card.display(2).tap()
    await card.button("Off").tap()
    await card.line_has("power", 1, 1, 0, *[1] * 6)
    await expect(card.display(3)).to_have_accessible_name(re.compile("Off, DVI"))

    await card.button("All").tap()
    await card.shows_pressed("DVI", "mixed")
    await card.button("On").tap()
    await card.line_has("power", *[1] * 9)
    await card.button("Lock remote").tap()
    await card.line_has("ir_remote", *[0] * 9)
    await card.shows_pressed("Lock remote")
    await card.shows_pressed("Lock buttons", "false")


async def test_off_starting_and_unreachable_look_different(new_card):
    card = await new_card("mcs", units=4)
    await expect(card.status).to_have_text("4 on")
    await card.line.ask("set 2 power=0 warm_up=600")
    await card.line.ask("set 3 power=0")
    await card.line.ask("set 4 dead=true")
    await expect(card.status).to_have_text("1 on \xb7 2 off \xb7 1 not answering")

    await card.display(3).click()
    await card.button("VGA").click()
    await expect(card.display(3)).to_have_accessible_name(re.compile("VGA, Waiting"))
    await card.display(3).click()
    await card.display(2).click()
    await card.button("On").click()
    await expect(card.display(2)).to_contain_text("Starting")
    await expect(card.display(4)).to_contain_text("Not answering")
    backgrounds = await card.root.locator(".display").evaluate_all(
        "tiles => tiles.map((tile) => getComputedStyle(tile).background)"
    )
    assert len(set(backgrounds)) == 4
    await expect(card.problem).to_contain_text(
        re.compile(r"Not answering: [^,]*isplay 4\. Check"), timeout=90_000
    )
    await look(card.page, "card-display-states")

    await card.display(2).click()
    await card.display(3).click()
    await card.button("On").click()
    await card.line_has("source", 0x14, 0x14, 0x10, 0x14)
    await expect(card.display(3)).to_have_accessible_name(re.compile("On, VGA$"))


async def test_arranging(running, visit, new_card):
    card = await new_card("mcs", units=4)
    await expect(card.status).to_have_text("4 on")
    other = Card(await visit(card.page.url, PHONE, token=running[0].token), card.line)
    await hangs(other, "12", "34")

    await card.button("Arrange").click()
    await card.line_has("shown_for", *[10] * 4)
    await card.button("More columns").click()
    await hangs(card, "123", "4..")
    gap = card.button("Gap, column 3, row 2")
    await card.drag(await spot(card.display(1)), await spot(gap))
    await hangs(card, ".23", "4.1")
    await card.display(2).press("ArrowRight")
    await hangs(card, ".32", "4.1")
    await look(card.page, "card-arrange")
    await card.button("Save").click()
    await expect(card.button("Arrange")).to_be_focused()
    await hangs(other, ".32", "4.1")

    await other.button("Arrange").tap()
    await other.display(3).tap()
    await other.button("Gap, column 1, row 1").tap()
    await other.drag(await spot(other.display(4)), await spot(other.display(1)))
    await hangs(other, "3.2", "1.4")
    await other.button("Cancel").click()
    await hangs(other, ".32", "4.1")


async def test_of_64_displays_only_the_one_that_changes_is_redrawn(running, new_card):
    server, _ = running
    card = await new_card("mcs", units=64, device=PHONE)
    await expect(card.root.locator(".display.on", has_text="HDMI")).to_have_count(
        64, timeout=90_000
    )
    await look(card.page, "card-64-displays")
    await card.root.evaluate(WATCH)
    await card.line.ask("set 37 source=19")
    await expect(card.display(37)).to_contain_text("DVI")
    assert await card.page.evaluate("[...touched]") == [
        await card.display(37).get_attribute("title")
    ]

    # Once every value has been read, the card has no reason of its own to draw.
    assert await card.page.evaluate("drawings")
    for entity_id in card.entities.values():
        if entity_id.endswith("_brightness") and "max" not in entity_id:
            await eventually(partial(server.state, entity_id), "70", 60)
        elif entity_id.endswith(("_ir_remote", "_osd_buttons")):
            await eventually(partial(server.state, entity_id), "on", 120)
    await card.page.wait_for_timeout(500)
    await card.page.evaluate("drawings = 0")
    await server.rest("states/sensor.elsewhere", {"state": "changed"})
    await card.page.wait_for_function(
        "document.querySelector('home-assistant').hass.states['sensor.elsewhere']"
    )
    assert await card.page.evaluate("drawings") == 0


async def test_each_display_has_its_own_names_for_its_inputs(running, new_card):
    card = await new_card("mcs", units=3, device=PHONE)
    await expect(card.status).to_have_text("3 on")
    for unit, name in zip(
        await card.line.ask("state"), ("Menu", "Match"), strict=False
    ):
        await running[0].call(
            "video_wall.name_inputs",
            card.entities[f"{unit['address']:08x}_screen"],
            names={"hdmi": name, "dvi": f"{name} camera"},
        )
    await expect(card.root.locator(".face .state")).to_have_text(
        ["Menu", "Match", "HDMI"]
    )
    await card.shows_pressed("HDMI")
    await card.display(1).tap()
    await card.shows_pressed("Menu")
    await look(card.page, "card-own-names")
    await card.display(2).tap()
    await card.button("DVI").tap()
    await card.line_has("source", 0x13, 0x13, 0x14)
