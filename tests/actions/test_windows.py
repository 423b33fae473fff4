"""Fitting the picture to the LEDs. The simulator lists x, width, y, height."""

import asyncio
from copy import deepcopy

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from simulator import Link
from tests.rig import CHAIN, until

LEDS = {"x": 64, "y": 32, "width": 1152, "height": 576}


def move(rig, **numbers):
    return rig.action("set_window", window="output", move_pip=True, **numbers)


def lies_within(window, area):
    return all(
        area[at] <= window[at] and sum(window[at : at + 2]) <= sum(area[at : at + 2])
        for at in (0, 2)
    )


async def test_numbers_that_are_left_out_keep_what_the_unit_has(wall):
    rig = await wall("lvp605")
    rig.unit.output = [64, 1152, 32, 576]  # At the front panel, and not polled yet.
    await rig.action("set_window", window="output", x=65, y="", width=None)
    assert rig.commands() == ["05 01 8A 00 00 41 04 80 00 20 02 40 29"]
    await rig.action("set_window", window="pip_sub", pip_mode=2, width=600)
    assert rig.unit.pip_windows[1][1] == [64, 600, 692, 324]


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_quick_nudges_add_up(wall, round_trip):
    rig = await wall("lvp605", link=Link(round_trip=round_trip), settle=30)
    await asyncio.gather(
        move(rig, **LEDS), move(rig, x=65), move(rig, y=42), move(rig, width=1153)
    )
    assert rig.unit.output == [65, 1153, 42, 576]
    assert rig.unit.pip_windows[0] == [[65, 1153, 42, 576], [834, 346, 76, 173]]


@pytest.mark.parametrize(("model", "modes"), [("lvp605", 4), ("lvp_4_input", 3)])
async def test_every_pip_mode_follows_in_proportion(wall, model, modes):
    rig = await wall(model)
    await move(rig, **LEDS)
    await move(rig, x=65)
    leds = [65, 1152, 32, 576]
    assert rig.unit.output == leds
    expected = [
        [leds, [833, 346, 66, 173]],
        [leds, [103, 346, 401, 173]],
        [[65, 576, 176, 288], [641, 576, 176, 288]],
        [[65, 864, 104, 432], [929, 288, 248, 144]],
    ]
    assert rig.unit.pip_windows[:modes] == expected[:modes]


async def test_rounding_does_not_add_up(wall):
    rig = await wall("lvp605")
    before = deepcopy(rig.unit.pip_windows)
    for width in (7, 1001, 1002, 1003, 1920):
        await move(rig, width=width)
    assert rig.unit.pip_windows == before


async def test_a_window_that_was_moved_meanwhile_follows_from_there(wall):
    rig = await wall("lvp605")
    await move(rig, **LEDS)
    rig.unit.pip_windows[1][1] = [100, 200, 100, 100]
    await move(rig, x=74)
    assert rig.unit.pip_windows[1][1] == [110, 200, 100, 100]


@pytest.mark.parametrize("reloads", [False, True])
@pytest.mark.parametrize("top", [42, 132])
async def test_pip_that_was_left_behind_keeps_its_size(wall, reloads, top):
    rig = await wall("lvp605")
    await move(rig, **LEDS)
    old = deepcopy(rig.unit.pip_windows[0])
    await move(rig, y=top)
    rig.unit.pip_windows[0] = old  # As a preset would have it.
    if reloads:
        await rig.reload()
    await move(rig, x=65)
    assert rig.unit.pip_windows[0] == [[65, 1152, top, 576], [833, 346, top + 34, 173]]


async def test_pip_that_was_left_off_the_leds_is_brought_onto_them(wall):
    rig = await wall("lvp605", preset={"output": [64, 1152, 32, 576]})
    await move(rig)
    assert rig.unit.pip_windows[0] == [[64, 1152, 32, 576], [832, 346, 66, 173]]


async def test_a_nudge_does_not_wait_for_the_pip_windows_of_the_last(wall):
    rig = await wall("lvp605", link=Link(round_trip=0.35), settle=30)
    first = asyncio.ensure_future(move(rig, **LEDS))
    await until(lambda: rig.unit.pip_windows[0][0][0] == 64, 30)
    rig.commands()
    await asyncio.gather(first, move(rig, x=65))
    assert "8A" in rig.codes()[:2]
    windows = [window for mode in rig.unit.pip_windows for window in mode]
    assert all(lies_within(window, [65, 1152, 32, 576]) for window in windows)


async def test_windows_that_were_refused_catch_up_with_the_next_nudge(wall):
    rig = await wall("lvp605")
    first = asyncio.ensure_future(move(rig, **LEDS))
    await until(lambda: rig.unit.pip_windows[0][0][0] == 64, 30, 0.005)
    rig.unit.refuse = [0] * 50
    with pytest.raises(HomeAssistantError, match="refused"):
        await first
    rig.unit.refuse = []
    await move(rig, x=65)
    assert rig.unit.pip_windows[2] == [[65, 576, 176, 288], [641, 576, 176, 288]]


async def test_a_corner_stays_on_leds_that_start_at_an_odd_pixel(wall):
    rig = await wall("lvp605", preset={"output": [65, 1152, 33, 576]})
    await rig.set("select.pip_size", "side_by_side")
    assert all(lies_within(w, rig.unit.output) for w in rig.unit.pip_windows[0])


async def test_an_lvp919_moves_only_its_output(wall):
    rig = await wall("lvp919")
    await move(rig, x=65)
    assert rig.codes() == ["13"]
    assert rig.unit.outputs[0][0] == [65, 960, 0, 540]


@pytest.mark.parametrize(
    ("model", "fields", "message"),
    [
        ("lvp605", {"window": "output", "x": 1, "move_pip": True}, "lie within"),
        ("lvp605", {"window": "crop", "move_pip": True}, "move_pip does not apply"),
        ("lvp605", {"window": "output", "move_pip": "maybe"}, "cannot be read"),
        ("lvp919", {"window": "pip_sub", "x": 2}, "y, width, height cannot be read"),
    ],
)
async def test_a_bad_change_sends_nothing(wall, model, fields, message):
    rig = await wall(model)
    with pytest.raises(ServiceValidationError, match=message):
        await rig.action("set_window", **fields)
    assert not rig.commands()


@pytest.mark.parametrize(
    ("model", "units", "place"), [("lvp605", [1, 2], CHAIN), ("lvp919", [1], 1)]
)
async def test_a_mosaic_starts_where_the_leds_do(wall, model, units, place):
    rig = await wall(model, units=units)
    grid = {"layout": "2x1", "widths": [640, 512], "heights": [576]}
    with pytest.raises(ServiceValidationError, match="lie within"):
        await rig.action("set_mosaic", place, **grid, x=1300)
    assert not rig.commands()
    await rig.action("set_mosaic", place, **grid, x=64, y=32)
    is_cascade = model == "lvp605"
    outputs = [u.output for u in rig.units] if is_cascade else rig.unit.outputs[0][:2]
    assert outputs == [[64, 640, 32, 576], [64, 512, 32, 576]]
