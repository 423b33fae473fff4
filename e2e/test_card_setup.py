"""The installer's sheet, on a phone. The first test follows docs/install.md."""

from functools import partial
import re

from PIL import Image
from playwright.async_api import expect
import pytest

from devtools.server import eventually

from .user import PHONE, Card, look, spot

pytestmark = pytest.mark.asyncio(loop_scope="session")

LEDS = {"Width": 1152, "Height": 576, "Left": 64, "Top": 32}


async def open_sheet(new_card, model, **options):
    card = await new_card(model, device=PHONE, **options)
    await card.choose("Set up the picture")
    await expect(part(card, "LEDs")).to_be_visible()
    return card


def part(card, name):
    return card.dialog.get_by_role("region", name=name, exact=True)


def field(within, name):
    return within.get_by_role("textbox", name=name, exact=isinstance(name, str))


async def enter(within, name, text):
    await field(within, name).fill(str(text))
    await field(within, name).press("Enter")


async def nudge(within, name, times=1):
    button = within.get_by_role("button", name=name, exact=True)
    point = await spot(button)
    for _ in range(times):
        await button.page.touchscreen.tap(*point)


async def choose(card, name, option):
    await card.dialog.get_by_role("combobox", name=name).select_option(label=option)


async def pattern(card):
    async with card.page.expect_download() as download:
        await card.button("Download").tap()
    with Image.open(await (await download.value).path()) as image:
        return image.convert("RGB")


async def test_from_the_resolution_to_the_first_preset(new_card):
    card = await open_sheet(new_card, "lvp605")
    leds = part(card, "LEDs")
    await choose(card, "Resolution", "1920 \xd7 1080, 50 Hz")
    await card.line_has("resolution", 0x05)
    await card.writes()
    await card.line.ask("cut-power 1")
    await expect(card.dialog).to_contain_text("You can leave this sheet open")
    await card.line.ask("power-up 1")
    await expect(leds).to_be_visible(timeout=90_000)

    image = await pattern(card)
    assert image.size == (1920, 1080)
    edges = [(0, 500), (1919, 500), (500, 0), (500, 1079)]
    assert {image.getpixel(at) for at in edges} == {(255, 255, 255)}
    assert {image.getpixel(at) for at in ((1, 1), (1918, 1078))} == {(0, 0, 0)}
    await card.button("Full screen").tap()
    await card.page.wait_for_function("document.fullscreenElement")
    await look(card.page, "setup-pattern")
    await card.dialog.get_by_role("img", name="Test pattern").tap()
    await card.page.wait_for_function("!document.fullscreenElement")

    for name, value in LEDS.items():
        await enter(leds, name, value)
    await card.line_has("output", [64, 1152, 32, 576])
    await card.line.ask("link round_trip=0.2")
    await nudge(leds, "Left +10", 2)
    await nudge(leds, "Left \N{MINUS SIGN}1", 3)
    await nudge(leds, "Top +1")
    await card.line_has("output", [81, 1152, 33, 576])
    await card.line.ask("link round_trip=0")
    await card.writes()
    (modes,) = await card.values("pip_windows")
    assert modes[0] == [[81, 1152, 33, 576], [849, 346, 67, 173]]

    for text in ("769", "6.5", "left", ""):
        await enter(leds, "Left", text)
        await expect(leds.get_by_role("alert")).to_contain_text("from 0 to 768")
    await look(card.page, "setup-leds")
    await field(leds, "Left").press("Escape")
    # Half a number is kept, and not sent, when the card is built anew.
    await field(leds, "Width").fill("11")
    await card.reconnect()
    await expect(field(leds, "Width")).to_have_value("11")
    await field(leds, "Width").press("Escape")
    assert not await card.writes()

    await card.button("Close").tap()
    await card.button("PIP").tap()
    picture = card.root.locator(".picture")
    await expect(picture).to_have_attribute("style", "--aspect: 2")
    await card.drag(await spot(card.pip), await spot(picture, 1, 1))
    await expect(card.pip).to_have_accessible_name(re.compile("at 886, 434$"))
    await card.save_look("Show")
    await card.shows_pressed("Show")
    await look(card.page, "setup-done")


async def test_crop_text_key_and_revert(new_card):
    card = await open_sheet(new_card, "lvp605")
    before = await card.line.ask("state")
    await enter(part(card, "LEDs"), "Width", 1800)
    await enter(part(card, "Crop"), "Width", 3840)
    await card.dialog.get_by_role("checkbox").tap()
    await choose(card, "Transparent", "Brighter than this")
    await nudge(part(card, "Text key"), "Green +10")
    await card.line_has("text_key", [1, 16, 42, 48])
    await card.line_has("crop", [0, 3840, 0, 1080])
    await card.line_has("mosaic", 1)
    await look(card.page, "setup-text-key")
    await choose(card, "Resolution", "1024 \xd7 768, 60 Hz")
    await card.line_has("output", [0, 1024, 0, 768])
    await card.writes()

    await card.button("Revert").tap()
    await expect(card.button("Undo the revert")).to_be_visible()
    for name in ("resolution", "output", "crop", "mosaic", "text_key", "pip_windows"):
        assert await card.values(name) == [before[0][name]], name
    await card.button("Undo the revert").tap()
    await card.line_has("crop", [0, 3840, 0, 1080])


async def test_a_cascade_is_a_table_of_tiles(new_card):
    card = await open_sheet(new_card, "lvp605", units=2)
    tiles = part(card, "Tiles")
    await choose(card, "Columns", "2 \xd7 1")
    await card.line_has("crop", [0, 960, 0, 1080], [960, 960, 0, 1080])
    for tile, name, value in (
        (1, "Width", 640),
        (2, "Width", 320),
        (2, "Height", 576),
        (2, "Left", 64),
    ):
        await enter(tiles, re.compile(f"^Tile {tile}: .*{name}$"), value)
    await tiles.get_by_role("button", name="Tile 2").tap()
    await nudge(part(card, "LEDs"), "Top +10", 2)
    await nudge(part(card, "LEDs"), "Height +1", 3)
    await card.line_has("output", [0, 640, 0, 579], [64, 320, 20, 579])
    await enter(card.dialog, "Input width", 3840)
    await card.line_has("crop", [0, 2560, 0, 1080], [2560, 1280, 0, 1080])
    await card.writes()
    assert (await card.values("pip_windows"))[1][0][0] == [64, 320, 20, 579]
    image = await pattern(card)
    assert image.getpixel((2559, 9)) != image.getpixel((2560, 9)) != (0, 0, 0)
    await look(card.page, "setup-tiles-pattern")

    await enter(tiles, re.compile("^Tile 1: .*Height$"), 1061)
    await expect(tiles.get_by_role("alert")).to_contain_text("from 1 to 1060")
    assert not await card.writes()
    await look(card.page, "setup-tiles")
    await card.button("Revert").tap()
    await card.line_has("mosaic", 0, 0)
    await card.line_has("output", *[[0, 1920, 0, 1080]] * 2)


async def test_tiles_follow_another_sheet_and_keep_their_numbers(running, new_card):
    card = await open_sheet(new_card, "lvp605", units=2)
    await choose(card, "Columns", "2 \xd7 1")
    await card.line_has("crop", [0, 960, 0, 1080], [960, 960, 0, 1080])
    await card.writes()
    tiles = {"layout": "2x1", "widths": [640, 640], "heights": [576]}
    await running[0].call(
        "video_wall.set_mosaic", card.entities["screen"], input_width=3840, **tiles
    )
    await expect(field(card.dialog, "Input width")).to_have_value("3840")

    await card.line.ask("cut-power 1")
    pickers = part(card, "Tiles").get_by_role("button")
    await expect(card.dialog).to_contain_text("leave this sheet open", timeout=90_000)
    await expect(pickers).to_have_count(0)
    await expect(part(card, "LEDs")).to_contain_text("Tile 2")


async def test_a_refusal_goes_when_there_is_room(new_card):
    card = await open_sheet(new_card, "lvp605")
    leds = part(card, "LEDs")
    await enter(leds, "Left", 64)
    await expect(leds.get_by_role("alert")).to_be_visible()
    await enter(leds, "Width", 1152)
    await expect(leds.get_by_role("alert")).to_have_count(0)
    await card.line_has("output", [0, 1152, 0, 1080])


async def test_an_lvp919_is_tiled_over_its_outputs(new_card):
    card = await open_sheet(new_card, "lvp919")
    tiles = part(card, "Tiles")

    async def outputs(count):
        return (await card.values("outputs"))[0][0][:count]

    await expect(card.dialog.get_by_role("combobox")).to_have_count(1)
    await expect(part(card, "Text key")).to_have_count(0)
    await choose(card, "Columns", "2 \xd7 1")
    await expect(tiles.get_by_role("button")).to_have_count(2)
    await enter(tiles, "Tile 2: Output 2, Left", 64)
    await enter(tiles, "Tile 1: Output 1, Width", 480)
    await eventually(partial(outputs, 2), [[0, 480, 0, 540], [64, 960, 0, 540]])
    await expect(card.root.locator(".picture")).to_have_attribute(
        "style", f"--aspect: {1440 / 540}"
    )
    await look(card.page, "setup-lvp919")
    await card.button("Revert").tap()
    await expect(tiles.get_by_role("button")).to_have_count(4)
    await eventually(partial(outputs, 4), [[0, 960, 0, 540]] * 4)


async def test_what_a_model_cannot_do_is_left_out(new_card):
    card = await open_sheet(new_card, "lvp_4_input")
    await expect(card.dialog.locator("h3")).to_have_text(["LEDs", "Test pattern"])
    card = await new_card("lvp615")
    await card.button("More").click()
    await expect(card.root.get_by_role("menuitem").first).to_contain_text("Download")


@pytest.mark.parametrize("token", ["system-users"], indirect=True)
async def test_a_lost_set_up_is_named_and_restored(token, visit, new_card):
    card = await open_sheet(new_card, "lvp605", units=2)
    tiles = part(card, "Tiles")
    await enter(tiles, re.compile("^Tile 2: .*Width$"), 1152)
    outputs = [0, 1920, 0, 1080], [0, 1152, 0, 1080]
    await card.line_has("output", *outputs)
    await card.writes()
    await card.button("Close").tap()
    await card.line.ask("cut-power 2")
    await expect(card.problem).to_contain_text("unit 2", timeout=90_000)
    await card.line.ask("power-up 2 factory")
    lost = card.root.locator(".lost")
    await expect(lost).to_contain_text(re.compile("lost: [^,]*unit 2"), timeout=90_000)
    await expect(card.problem).to_have_count(0)
    await look(card.page, "setup-lost")

    volunteer = Card(await visit(card.page.url, PHONE, token=token), card.line)
    await expect(volunteer.root.locator(".lost")).to_contain_text("An administrator")
    await expect(volunteer.button("Restore the set-up")).to_have_count(0)

    await card.button("Restore the set-up").tap()
    assert not await card.writes()
    await card.button("Restore").tap()
    await card.line_has("output", *outputs)
    await expect(lost).to_have_count(0)
