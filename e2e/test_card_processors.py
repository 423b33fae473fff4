"""The card of a processor or a cascade, checked against the simulator."""

from functools import partial
import re

from playwright.async_api import expect
import pytest

from devtools.server import eventually

from .user import PHONE, look, spot

pytestmark = pytest.mark.asyncio(loop_scope="session")

# In the manual's order: x, width, y, height.
UPPER_RIGHT = [1280, 576, 64, 324]
LOWER_RIGHT = [1344, 576, 756, 324]

# The texts of the tiles that lie under a PIP window, if only in part.
COVERED_LABELS = """(picture) => [...picture.querySelectorAll(".box .legend > *")]
    .filter((label) => [...picture.querySelectorAll(".pip")].some((pip) => {
        const [a, b] = [label, pip].map((element) => element.getBoundingClientRect());
        return a.left < b.right && b.left < a.right
            && a.top < b.bottom && b.top < a.bottom;
    }))
    .map((label) => label.textContent)"""


async def sub_windows(card, which=1):
    return [modes[0][which] for modes in await card.values("pip_windows")]


async def window_becomes(card, *windows, which=1):
    await eventually(partial(sub_windows, card, which), [*windows])
    x, width, y, height = windows[0]
    await expect(card.pip.first).to_have_accessible_name(
        re.compile(f"{width} \N{MULTIPLICATION SIGN} {height} at {x}, {y}$")
    )
    await expect(card.root.locator(".moving")).to_have_count(0)


async def test_one_touch_each(new_card):
    card = await new_card("lvp605", device=PHONE)
    await card.button("HDMI").tap()
    await card.line_has("source", 0x08)
    await expect(card.root.locator(".box.main")).to_contain_text("HDMI")
    await card.page.touchscreen.tap(*await spot(card.slider("Brightness"), 0.25))
    await card.line_has("brightness", 16)
    await card.button("Freeze").tap()
    await card.line_has("freeze", 1)
    await card.shows_pressed("Freeze")
    await card.button("Freeze").tap()
    await card.line_has("freeze", 0)
    await card.button("PIP").tap()
    await card.line_has("menu", 3)
    await card.root.get_by_role("combobox", name="PIP input").select_option("DVI")
    await card.line_has("sub_source", 0x07)
    await window_becomes(card, UPPER_RIGHT)

    picture = card.root.locator(".picture")
    await card.drag(await spot(card.pip), await spot(picture, 0.95, 0.95))
    await window_becomes(card, LOWER_RIGHT)

    await card.line.ask("set 1 source=6 brightness=48")
    await card.shows_pressed("VGA 2")
    await expect(card.slider("Brightness")).to_contain_text("75%")
    await card.line.ask("cut")
    await expect(card.status).to_have_text("Not answering")
    await expect(card.button("HDMI")).to_be_disabled()
    await expect(card.problem).to_contain_text("the adapter or bridge", timeout=90_000)
    await look(card.page, "card-unreachable")


async def test_the_pip_window_by_mouse_and_keyboard(running, new_card):
    server, _ = running
    card = await new_card("lvp605")
    await card.line.ask("set 1 menu=3")
    await window_becomes(card, UPPER_RIGHT)
    picture, handle = card.root.locator(".picture"), card.root.locator(".handle.inner")

    # A little short of the corner, it snaps in. Nothing is sent before the release.
    (x, y), (right, bottom) = await spot(card.pip), await spot(card.pip, 1, 1)
    far_x, far_y = await spot(picture, 1, 1)
    near = x + far_x - right - 5, y + far_y - bottom - 5
    await card.drag((x, y), near, release=False)
    await expect(card.pip).to_have_accessible_name(re.compile("at 1344, 756"))
    assert await sub_windows(card) == [UPPER_RIGHT]
    await card.page.mouse.up()
    await window_becomes(card, LOWER_RIGHT)

    x, y = await spot(handle)
    await card.drag((x, y), (x - (far_x - (await spot(picture, 0))[0]), y))
    await window_becomes(card, [0, 1920, 0, 1080])
    await card.button("PIP shape").click()
    await card.pip.press("Shift+ArrowLeft")
    await window_becomes(card, [0, 1880, 0, 1080])
    await card.pip.press("ArrowRight")
    await window_becomes(card, [40, 1880, 0, 1080])

    await card.line.ask(f"set 1 refuse=[{','.join('0' * 50)}]")
    await card.pip.press("ArrowLeft")
    await expect(card.page.locator("ha-toast")).to_contain_text("refused")
    await window_becomes(card, [40, 1880, 0, 1080])
    await look(card.page, "card-refusal")
    complaints = await server.complaints()
    assert ["set_window" in each for each in complaints] == [True], complaints
    await server.command("call_service", domain="system_log", service="clear")


async def test_take_mode_and_a_window_that_cannot_be_read(new_card):
    card = await new_card("lvp919")
    await card.button("Take mode").click()
    await expect(card.root.locator(".monitor.programme")).to_contain_text("HDMI 1")
    await card.line_has("take_mode", 1)
    await card.button("VGA").click()
    await card.line_has("preview", 5)
    await card.line_has("source", 4)
    await card.button("Take").click()
    await card.line_has("source", 5)
    await expect(card.root.locator(".monitor.programme")).to_contain_text("VGA")

    await card.button("PIP").click()
    await expect(card.pip).to_contain_text("Place unknown")
    picture = card.root.locator(".picture")
    await card.drag(await spot(card.pip), await spot(picture, 0.95, 0.95))
    await window_becomes(card, LOWER_RIGHT, which=0)
    await expect(card.pip).to_contain_text("Assumed")
    await card.root.get_by_role("group", name="Display mode").get_by_text("3").click()
    await card.line_has("display_mode", 2)
    await look(card.page, "card-take-mode")


async def test_a_cascade_is_one_wall(running, new_card):
    card = await new_card("lvp605", units=2)
    await card.line.ask("set 2 brightness=20")
    await expect(card.slider("Brightness")).to_contain_text("31\N{EN DASH}63%")
    await running[0].call(
        "video_wall.set_mosaic",
        card.entities["screen"],
        layout="1x2",
        widths=[1920],
        heights=[1080] * 2,
    )
    await expect(card.root.locator(".joined .panel").last).to_have_attribute(
        "style", re.compile("left: 0%; top: 50%")
    )

    await card.button("Black-out").click()
    await card.line_has("brightness", 0, 0)
    await expect(card.root.locator(".box.dark")).to_have_count(2)
    await look(card.page, "card-black-out")
    await card.button("Black-out").click()
    await card.line_has("brightness", 40, 20)

    await card.button("PIP").click()
    await window_becomes(card, UPPER_RIGHT, UPPER_RIGHT)
    await expect(card.pip).to_have_count(2)
    await eventually(
        partial(card.root.locator(".picture").evaluate, COVERED_LABELS), []
    )
    panel = card.root.locator(".panel").first
    await card.drag(await spot(card.pip.first), await spot(panel, 0.98, 0.98))
    await window_becomes(card, LOWER_RIGHT, LOWER_RIGHT)

    await card.button("Save this look").click()
    await card.dialog.get_by_role("textbox", name="Name").fill("<i>Sermon</i>")
    await look(card.page, "card-save-look")
    await card.button("Save").click()
    await expect(card.dialog).to_have_count(0)
    await expect(card.root.locator(".picture + .group")).to_contain_text("Sermon")
    await card.button("HDMI").click()
    await card.line_has("source", 0x08, 0x08)
    await card.root.get_by_role("combobox", name="Corner").select_option("Upper left")
    await window_becomes(card, *[[64, 576, 64, 324]] * 2)
    await card.button("<i>Sermon</i>").click()
    await card.line_has("source", 0x07, 0x07)
    await window_becomes(card, LOWER_RIGHT, LOWER_RIGHT)
    await look(card.page, "card-cascade")

    await card.button("Edit presets").click()
    await card.dialog.get_by_role("button", name="<i>Sermon</i>", exact=True).click()
    await card.button("Delete").click()
    await expect(card.button("<i>Sermon</i>")).to_have_count(0)


async def test_names_stay_text(running, new_card):
    server, _ = running
    card = await new_card("lvp605")
    entry = await server.command(
        "config/entity_registry/get", entity_id=card.entities["1_screen"]
    )
    name, flows = "<b>R&D</b>", "config/config_entries/options/flow"
    flow = await server.rest(flows, {"handler": entry["config_entry_id"]})
    await server.rest(f"{flows}/{flow['flow_id']}", {"dvi": name})
    await card.shows_pressed(name)
    await expect(card.root.locator(".box.main")).to_contain_text(name)
    await expect(card.root.locator("b")).to_have_count(0)


async def test_text_on_a_whole_line(new_card):
    card = await new_card("lvp605", units=2, device=PHONE)
    await card.button("Text").tap()
    await card.line_has("menu", 5, 5)
    await card.root.get_by_role("combobox", name="Text input").select_option("VGA 2")
    await card.line_has("sub_source", 0x06, 0x06)
    await look(card.page, "card-text")
    await card.button("Text").tap()
    await card.line_has("menu", 0, 0)


async def test_the_smallest_pip_moves_under_a_finger(running, new_card):
    card = await new_card("lvp605", device=PHONE)
    await card.button("PIP").tap()
    window = {"window": "pip_sub", "x": 1400, "y": 200, "width": 96, "height": 56}
    await running[0].rest(
        "services/video_wall/set_window",
        window | {"entity_id": card.entities["1_screen"]},
    )
    await expect(card.pip).to_have_accessible_name(re.compile("96 . 56 at 1400"))
    await look(card.page, "card-small-pip")
    picture = card.root.locator(".picture")
    await card.drag(await spot(card.pip), await spot(picture, 0.2, 0.8))
    await expect(card.pip).to_have_accessible_name(re.compile(r"96 . 56 at \d{3},"))


async def test_a_second_tap_turns_a_fade_round(new_card):
    card = await new_card("lvp605", device=PHONE, fade=8)
    await expect(card.slider("Brightness")).to_contain_text("63%")

    async def is_on_the_way():
        return 2 < (await card.values("brightness"))[0] < 40

    await card.button("Black-out").tap()
    await card.shows_pressed("Black-out")
    await eventually(is_on_the_way, True)
    await card.button("Black-out").tap()
    await card.shows_pressed("Black-out", "false")
    assert await card.values("brightness") != [0]
    await card.line_has("brightness", 40)

    await card.save_look("Bright")
    await card.line.ask("set 1 brightness=2")
    await expect(card.slider("Brightness")).not_to_contain_text("63%")
    await card.button("Bright").tap()
    await eventually(is_on_the_way, True)
    await card.line_has("brightness", 40)


async def test_the_cause_of_an_error_is_in_the_users_language(running, new_card):
    card = await new_card("lvp605", units=2, locale="zh-CN")
    await card.shows_pressed("DVI")
    await card.line.ask(f"set 2 refuse=[{','.join('0' * 50)}]")
    await card.button("HDMI").click()
    await expect(card.page.locator("ha-toast")).to_contain_text("拒绝")
    await expect(card.page.locator("ha-toast")).not_to_contain_text("refused")
    await running[0].command("call_service", domain="system_log", service="clear")


async def test_the_preset_on_air_is_lit_and_the_last_one_marked(new_card):
    card = await new_card("lvp605", device=PHONE)
    await card.save_look("Sermon")
    await card.button("HDMI").tap()
    await card.line_has("source", 0x08)
    await card.save_look("Welcome")
    await card.shows_pressed("Welcome")
    await card.button("Sermon").tap()
    await card.line_has("source", 0x07)
    await card.shows_pressed("Sermon")
    await card.writes()  # A recall that is still reading would correct the next change.

    await card.line.ask("set 1 source=8")
    await card.shows_pressed("Welcome")
    await card.shows_pressed("Sermon", "false")
    await expect(card.button("Sermon")).to_have_accessible_description(
        re.compile("recalled last")
    )
    await look(card.page, "card-presets")
