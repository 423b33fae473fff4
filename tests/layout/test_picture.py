"""The layout picture."""

import asyncio
from xml.etree import ElementTree

import pytest

from homeassistant.components.image import async_get_image

SVG = "{http://www.w3.org/2000/svg}"


async def picture(rig):
    """Return the boxes in pixels of a 1920 wide canvas, and the texts."""
    await asyncio.sleep(3)
    image = await async_get_image(rig.hass, rig.entity_id("image.layout"))
    assert image.content_type == "image/svg+xml"
    root = ElementTree.fromstring(image.content)
    assert {node.tag for node in root} <= {f"{SVG}rect", f"{SVG}text"}
    rects = [
        [float(node.get(name, 0)) for name in ("x", "y", "width", "height")]
        for node in root.iter(f"{SVG}rect")
    ]
    left, top, width, _ = rects[1 if rects[1:] else 0]
    boxes = [
        pytest.approx([n * 1920 / width for n in (x - left, y - top, w, h)], abs=1)
        for x, y, w, h in rects[2:]
    ]
    texts = [
        node.text.replace(" \N{MULTIPLICATION SIGN} ", "x")
        for node in root.iter(f"{SVG}text")
    ]
    return boxes, texts


async def test_follows_pip_and_the_front_panel(wall):
    rig = await wall("lvp605")
    assert await picture(rig) == (
        [[0, 0, 1920, 1080]],
        ["DVI", "1920x1080", "1920x1080"],
    )
    updates = rig.history("image.layout")
    await rig.set("number.brightness", 1)
    assert not updates
    rig.unit.menu, rig.unit.pip_mode = 3, 2
    boxes, texts = await picture(rig)
    assert boxes == [[0, 270, 960, 540], [960, 270, 960, 540]]
    assert texts[:4] == ["DVI", "960x540", "VGA 1", "960x540"]
    assert updates


async def test_lvp605_mosaic_and_text(wall):
    preset = {"mosaic": 1, "crop": [960, 960, 0, 540], "menu": 5}
    _, texts = await picture(await wall("lvp605", preset=preset))
    assert texts[2].endswith("960x540 @ 960, 0")
    assert texts[3].endswith("TEXT: VGA 1")


async def test_lvp919_tiles_and_pip(wall):
    rig = await wall("lvp919", preset={"pip": 1})
    await rig.action("set_mosaic", layout="2x1", widths=[400, 800], heights=[600])
    boxes, texts = await picture(rig)
    assert boxes == [[0, 0, 640, 1080], [640, 0, 1280, 1080]]
    assert texts[:6] == ["HDMI 1", "400x600", "OUT 1", "HDMI 1", "800x600", "OUT 2"]
    assert texts[6].endswith("PIP 1: VGA")
    for window, size in (("pip_main", 1000), ("pip_sub", 300)):
        await rig.action("set_window", window=window, x=0, y=0, width=size, height=size)
    boxes, texts = await picture(rig)
    assert boxes[-1] == [0, 0, 300, 300]
    assert "OUT 2" in texts


async def test_markup_stays_text(wall):
    name = '</text><script>alert("&")</script>'
    rig = await wall("lvp605", options={"names": {"dvi": name}})
    assert (await picture(rig))[1][0] == name
    await rig.action("set_window", window="output", x=0, y=0, width=400, height=1000)
    assert (await picture(rig))[1][0].endswith("\N{HORIZONTAL ELLIPSIS}")


async def test_the_leds_are_the_wall(wall):
    rig = await wall("lvp605", preset={"output": [64, 960, 32, 540], "menu": 3})
    boxes, texts = await picture(rig)
    assert boxes == [[0, 0, 1920, 1080]]  # The PIP window is off the LEDs.
    assert "LED 960x540 @ 64, 32" in texts[-1]
    await rig.action("set_window", window="pip_sub", x=544, y=32, width=960, height=270)
    assert (await picture(rig))[0][-1] == [960, 0, 960, 540]


async def test_level_0_is_dark_without_being_a_black_out(wall):
    rig = await wall("lvp605", preset={"brightness": 0})
    image = await async_get_image(rig.hass, rig.entity_id("image.layout"))
    assert b"<g opacity" in image.content
    assert b"BLACK-OUT" not in image.content


async def test_unlisted_resolution_draws_no_guess(wall):
    rig = await wall("lvp919", preset={"resolution": 4})
    assert await picture(rig) == ([], ["?"])
    assert rig.state("image.layout") != "unavailable"
    rig.simulator.unplug()
    await asyncio.sleep(15)
    assert rig.state("image.layout") == "unavailable"
