"""Many units as one wall."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from tests.rig import CHAIN as LINE, until

SCREEN, BRIGHTNESS = "media_player.screen", "number.brightness"
EVERY = {"screen", "source", "brightness", "dimmer", "preset", "problem"}
PROCESSORS = EVERY | {"pip", "pip_source", "transition"}
CHAINS = EVERY | {"identify", "power_on_gap", "rescan", "displays_answering"}


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("lvp605", PROCESSORS | {"freeze", "text", "text_source"}),
        ("lvp_4_input", PROCESSORS | {"freeze"}),
        ("lvp919", PROCESSORS),
        ("lvp615", EVERY | {"transition"}),
        ("mcs", CHAINS | {"osd_buttons", "ir_remote"}),
    ],
)
async def test_entities_reach_every_unit(hass, wall, model, expected):
    rig = await wall(model, units=[1, 2], displays=2)
    entries = er.async_entries_for_device(er.async_get(hass), rig.device(LINE).id, True)
    assert {entry.translation_key for entry in entries} == {*expected, "after_outage"}
    source = rig.attributes("select.source", LINE)["options"][1]
    await rig.set("select.source", source, LINE)
    await rig.set(BRIGHTNESS, 12, LINE)
    assert [unit.brightness for unit in rig.units] == [12, 12]
    assert {rig.state("select.source", place) for place in (LINE, 1, 2)} == {source}
    assert rig.state(BRIGHTNESS, LINE) == "12"
    await rig.set(BRIGHTNESS, 13, 2)
    assert rig.state(BRIGHTNESS, LINE) == "unknown"


async def test_one_processor_is_no_line(wall):
    assert (await wall("lvp605")).device(LINE) is None


async def test_units_of_different_scales_get_the_same_share(wall):
    rig = await wall("lvp615", units=[1, 2])
    await rig.set("select.brightness_scale", "64", 1)
    await rig.set(BRIGHTNESS, 51, LINE)
    assert [unit.brightness for unit in rig.units] == [33, 51]
    assert rig.state(BRIGHTNESS, LINE) == "51"


@pytest.mark.parametrize("noticed", [False, True])
async def test_error_names_the_unit_that_is_away(wall, noticed):
    rig = await wall("lvp605", units=[1, 2, 3])
    rig.units[1].dead = True
    if noticed:
        await until(lambda: rig.state(SCREEN, 2) == "unavailable", 30)
    message = "obey: LVP605 unit 2. The others did. LVP605 unit 2 does not answer"
    with pytest.raises(HomeAssistantError, match=message):
        await rig.set(BRIGHTNESS, 9, LINE)
    assert [unit.brightness for unit in rig.units] == [9, 40, 9]


async def test_line_is_unavailable_without_units(wall):
    rig = await wall("lvp605", units=[1, 2])
    rig.wire.cut = True
    await until(lambda: rig.state(SCREEN, LINE) == "unavailable", 60)
    rig.wire.cut = False
    await until(lambda: rig.state(SCREEN, LINE) == "on", 60)


@pytest.mark.parametrize("order", [1, -1])
async def test_in_a_scene_the_units_own_value_wins(hass, wall, order):
    rig = await wall("lvp605", units=[1, 2])
    assert await async_setup_component(hass, "homeassistant", {})
    levels = [(rig.entity_id(BRIGHTNESS, LINE), "9"), (rig.entity_id(BRIGHTNESS), "5")]
    entities = dict(levels[::order])
    await hass.services.async_call("scene", "apply", {"entities": entities}, True)
    assert [unit.brightness for unit in rig.units] == [5, 9]


async def test_identify_all_that_are_on(wall):
    rig = await wall("mcs", displays=3)
    await rig.set("switch.power", False, 2)
    await rig.set("button.identify", place=LINE)
    assert [unit.shown_for for unit in rig.units] == [10, 0, 10]


GRID = {"layout": "2x2", "widths": [768, 512], "heights": [600, 200]}


@pytest.mark.parametrize(
    ("size", "k"), [({}, 1), ({"input_width": 3840, "input_height": "2160"}, 2)]
)
async def test_mosaic_goes_by_unit_id_row_by_row(wall, size, k):
    rig = await wall("lvp605", units=[10, 2, 3, 1])
    await rig.action("set_mosaic", LINE, **GRID, **size)
    # The manual's order: x, width, y, height.
    assert {u.unit_id: (u.crop, u.output, u.mosaic) for u in rig.units} == {
        1: ([0, 1152 * k, 0, 810 * k], [0, 768, 0, 600], 1),
        2: ([1152 * k, 768 * k, 0, 810 * k], [0, 512, 0, 600], 1),
        3: ([0, 1152 * k, 810 * k, 270 * k], [0, 768, 0, 200], 1),
        10: ([1152 * k, 768 * k, 810 * k, 270 * k], [0, 512, 0, 200], 1),
    }


async def test_refused_on_a_line_before_anything_is_sent(wall):
    rig = await wall("lvp605", units=[1, 2, 3, 4])
    window = {"window": "crop", "x": 0, "y": 0, "width": 8, "height": 8}
    rig.units[3].menu = 3
    await asyncio.sleep(3)
    for action, data, message in (
        ("set_window", window, "set_window needs one unit"),
        ("set_mosaic", GRID | {"layout": "2x1", "heights": [9]}, "has 4 units"),
        ("set_mosaic", GRID | {"widths": [8, 2000]}, "within 1920x1080"),
        ("set_mosaic", GRID | {"widths": [0, 0]}, "must be from 1x1"),
        ("set_mosaic", GRID | {"input_width": 0}, "must be from 1x1"),
        ("set_mosaic", GRID, "Turn off PIP"),
    ):
        with pytest.raises(ServiceValidationError, match=message):
            await rig.action(action, LINE, **data)
    assert not rig.commands()


@pytest.mark.parametrize(
    ("model", "place", "message"),
    [
        ("lvp919", LINE, "needs one unit"),
        ("lvp919", 1, "not support input_width"),
        ("lvp_4_input", LINE, "not support set_mosaic"),
    ],
)
async def test_only_lvp605s_share_a_mosaic(wall, model, place, message):
    rig = await wall(model, units=[1, 2])
    with pytest.raises(ServiceValidationError, match=message):
        await rig.action("set_mosaic", place, **GRID, input_width=1920)


async def test_an_unlisted_resolution_is_not_guessed(wall):
    rig = await wall("lvp605", units=[1, 2, 3, 4], preset={"resolution": 0x7F})
    with pytest.raises(ServiceValidationError, match="Give input_width"):
        await rig.action("set_mosaic", LINE, **GRID)
    assert not rig.commands()
