"""What a scene names, what a refused command had replaced, and parallel steps."""

import asyncio
from itertools import permutations

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component

from .calls import (
    BRIGHTNESS,
    DIMMER,
    LINE,
    SCREEN,
    SOURCE,
    Script,
    any_link,
    apply_scene,
    begin,
    levels,
    partial_backup,
    recall,
    start,
    step,
)

pytestmark = pytest.mark.usefixtures("all_entities")


@pytest.mark.parametrize("order", permutations((LINE, 1, 2)))
async def test_a_snapshot_of_all_dimmers_restores_each_unit(hass, wall, order):
    rig = await start(wall, "lvp605", units=2, level=40)
    await rig.set(BRIGHTNESS, 30)
    await asyncio.sleep(1)
    for component in ("homeassistant", "scene"):
        assert await async_setup_component(hass, component, {})
    entities = [rig.entity_id(DIMMER, place) for place in order]
    data = {"scene_id": "before", "snapshot_entities": entities}
    await hass.services.async_call("scene", "create", data, True)
    await rig.set(BRIGHTNESS, 10, 2)
    await asyncio.sleep(1)
    data = {"entity_id": "scene.before"}
    await hass.services.async_call("scene", "turn_on", data, True)
    assert levels(rig) == [30, 40]
    for on in (False, True):
        await rig.set(SCREEN, on, LINE)
    assert levels(rig) == [30, 40]


@any_link
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("own", "code"), [("DVI", 7), ("VGA 1", 5)])
async def test_a_units_source_beats_the_lines_player(
    wall, own, code, order, round_trip
):
    rig = await start(wall, "lvp605", units=2, round_trip=round_trip)
    await rig.set(SCREEN, False, LINE)
    states = [((SOURCE, 1), own), ((SCREEN, LINE), {"state": "on", "source": "HDMI"})]
    await apply_scene(rig, states[::order])
    assert [unit.source for unit in rig.units] == [code, 8]


@pytest.mark.parametrize("line", ["48", "20"])
async def test_the_step_after_a_scene_is_a_request_of_its_own(hass, wall, line):
    rig = await start(wall, "lvp605", units=2)
    await apply_scene(rig, [])
    states = {rig.entity_id(BRIGHTNESS, LINE): line, rig.entity_id(BRIGHTNESS): "48"}
    script = await Script.create(
        hass,
        {"action": "scene.apply", "data": {"entities": states}},
        step(rig, "number.set_value", BRIGHTNESS, LINE, value=5),
    )
    await script.run()
    assert levels(rig) == [5, 5]


@any_link
@pytest.mark.parametrize("moment", [0.01, 0.05, 0.3])
async def test_a_refused_swap_leaves_a_preset_its_input(wall, moment, round_trip):
    rig = await start(wall, "mcs", round_trip=round_trip)
    await rig.set("switch.pip", True)
    await rig.action("save_preset", name="Sermon")
    await rig.set(SOURCE, "SDI")
    rig.unit.unsupported = [0x52]
    preset = await begin(recall(rig), moment)
    with pytest.raises(HomeAssistantError):
        await rig.set("button.pip_swap")
    await preset
    assert rig.unit.source == 0x14


@any_link
async def test_a_value_counts_again_if_the_later_one_is_refused(wall, round_trip):
    rig = await start(wall, "mcs", round_trip=round_trip)
    rig.unit.missing_inputs = [0x17]
    busy = await begin(rig.set(BRIGHTNESS, 10), 0.005)
    earlier = await begin(rig.set(SOURCE, "SDI"), 0.005)
    with pytest.raises(HomeAssistantError):
        await rig.set(SOURCE, "TV")
    await asyncio.gather(busy, earlier)
    assert (rig.unit.source, rig.state(SOURCE)) == (0x15, "SDI")


@any_link
@pytest.mark.parametrize("delay", [0.03, 0.15])
async def test_a_later_parallel_step_wins_on_any_link(hass, wall, delay, round_trip):
    rig = await start(wall, "lvp605", units=2, round_trip=round_trip)
    own = [
        step(rig, "number.set_value", BRIGHTNESS, 1, value=50),
        step(rig, "select.select_option", SOURCE, 1, option="VGA 1"),
    ]
    of_the_line = [
        step(rig, "number.set_value", BRIGHTNESS, LINE, value=0),
        step(rig, "media_player.select_source", SCREEN, LINE, source="HDMI"),
    ]
    later = [{"sequence": [{"delay": delay}, each]} for each in of_the_line]
    await (await Script.create(hass, {"parallel": own + later})).run()
    assert [(unit.brightness, unit.source) for unit in rig.units] == [(0, 8)] * 2


@pytest.mark.parametrize(
    ("name", "own", "of_the_line", "restored"),
    [
        (SOURCE, "HDMI", "SDI", {"source": "VGA"}),
        (BRIGHTNESS, "48", "9", {"brightness": 5}),
    ],
)
async def test_a_value_that_a_scene_leaves_out_beats_an_earlier_restore(
    wall, name, own, of_the_line, restored
):
    rig = await start(wall, "mcs", units=2, round_trip=0.35)
    assert rig.state(name) == own
    backup = partial_backup(rig, **restored)
    restore = await begin(rig.action("apply_settings", settings=backup))
    await apply_scene(rig, [((name, 1), own), ((name, LINE), of_the_line)])
    await restore
    await asyncio.sleep(5)
    assert (rig.state(name, 1), rig.state(name, 2)) == (own, of_the_line)


async def test_a_restores_level_is_chosen_though_a_scene_leaves_the_unit_dark(wall):
    rig = await start(wall, "mcs", units=2, round_trip=0.35)
    await rig.set(BRIGHTNESS, 0)
    backup = partial_backup(rig, brightness=14)
    restore = await begin(rig.action("apply_settings", settings=backup))
    await apply_scene(rig, [((BRIGHTNESS, 1), "0"), ((BRIGHTNESS, LINE), "59")])
    await restore
    assert levels(rig) == [0, 59]
    await rig.set(DIMMER, True, LINE)
    assert levels(rig) == [14, 59]
