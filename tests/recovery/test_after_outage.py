"""Bringing a wall back as it was, after a power cut."""

import asyncio
from itertools import pairwise

import pytest

from simulator import Link
from tests.rig import CHAIN as LINE, until

from .repairs import repairs
from .test_lost_setup import INSTALLED, SLOW_ROUND, held

POLICY, PLAYER, BRIGHTNESS = (
    "select.after_outage",
    "media_player.screen",
    "number.brightness",
)

pytestmark = pytest.mark.usefixtures("all_entities")


async def restoring(wall, model, **shape):
    rig = await wall(model, settle=SLOW_ROUND, **shape)
    place = LINE if model == "mcs" else 1
    assert rig.state(POLICY, place) == "leave"
    await rig.set(POLICY, "restore", place)
    return rig


def starting_with(rig, **values):
    def start(place):
        rig.bus.power_up(place, factory=True)
        vars(rig.units[place - 1]).update(values)

    return start


async def test_by_default_a_look_is_left(wall):
    rig = await wall("lvp605")
    await rig.set(PLAYER, False)
    await rig.outage(start=starting_with(rig, brightness=64, source=0))
    await asyncio.sleep(30)
    assert (rig.unit.brightness, rig.unit.source, rig.state(PLAYER)) == (64, 0, "on")


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize("ceiling", [100, 50])
@pytest.mark.parametrize("restarts", [False, True])
async def test_a_dark_wall_goes_dark_and_keeps_its_level(
    hass, wall, round_trip, ceiling, restarts
):
    installed = INSTALLED["lvp605"] | {"source": 8, "menu": 3, "contrast": 9}
    link = Link(round_trip=round_trip)
    rig = await restoring(wall, "lvp605", preset=installed, link=link)
    await rig.set("number.max_brightness", ceiling)
    await rig.set(BRIGHTNESS, 20)
    await rig.set(PLAYER, False)
    rig.commands()
    if restarts:
        await hass.config_entries.async_unload(rig.entry.entry_id)
    await rig.outage(start=starting_with(rig, brightness=64))
    if restarts:
        await hass.config_entries.async_setup(rig.entry.entry_id)
    await asyncio.sleep(90)
    assert rig.codes()[0] == "90"
    assert (rig.unit.brightness, rig.state(PLAYER), repairs(hass)) == (0, "off", [])
    assert held(rig.unit, installed) == installed
    await rig.set(PLAYER, True)
    assert rig.unit.brightness == 20


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_a_cut_during_a_fade_to_black_ends_in_a_black_out(wall, model):
    rig = await restoring(wall, model, displays=1)
    await rig.set(BRIGHTNESS, 20)
    fade = asyncio.create_task(rig.action("black_out", duration=5))
    await asyncio.sleep(2)
    await rig.outage()
    await asyncio.gather(fade, asyncio.sleep(60), return_exceptions=True)
    assert rig.unit.brightness == 0
    await rig.action("black_out", black=False)
    assert rig.unit.brightness == 20


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_standby_during_a_restore_only_puts_it_off(wall, round_trip):
    rig = await restoring(wall, "mcs", displays=2, link=Link(round_trip=round_trip))
    await rig.set("select.source", "VGA", LINE)
    await rig.set(BRIGHTNESS, 20, LINE)
    await asyncio.sleep(10)
    await rig.outage(seconds=60)
    await until(lambda: rig.state(PLAYER) == rig.state(PLAYER, 2) == "on", 90, 0.01)
    await rig.set(PLAYER, False, LINE)
    await asyncio.sleep(40)
    assert [display.power for display in rig.units] == [0, 0]
    await rig.set(PLAYER, True, LINE)
    await asyncio.sleep(90)
    assert [display.brightness for display in rig.units] == [20, 20]


async def test_a_level_of_0_does_not_come_back_as_a_black_out(wall):
    rig = await restoring(wall, "lvp605")
    for name, value in ((PLAYER, False), (BRIGHTNESS, 9), (BRIGHTNESS, 0)):
        await rig.set(name, value)
    await rig.outage()
    await asyncio.sleep(60)
    assert (rig.unit.brightness, rig.state(PLAYER)) == (0, "on")


async def test_a_restore_is_within_the_ceiling_and_chooses_no_level(wall):
    rig = await restoring(wall, "lvp605")
    await rig.set(BRIGHTNESS, 60)
    await rig.outage(seconds=0, start=lambda _place: None)
    await asyncio.sleep(30)
    await rig.set("number.max_brightness", 25)
    starting_with(rig, brightness=5)(1)
    await asyncio.sleep(30)
    assert rig.unit.brightness == 16
    await rig.set("number.max_brightness", 100)
    await rig.set("light.dimmer", True)
    assert rig.unit.brightness == 60


@pytest.mark.parametrize("firmware", [[], ["levels-per-input"]])
@pytest.mark.parametrize("power", [1, 0])
async def test_a_building_loses_power(hass, wall, firmware, power):
    rig = await restoring(wall, "mcs", displays=3, firmware=firmware)
    await rig.set("number.power_on_gap", 2, LINE)
    await rig.set("select.source", "HDMI", LINE)
    await rig.set(BRIGHTNESS, 40, LINE)
    await rig.set("switch.ir_remote", False, LINE)
    await rig.set("switch.power", False, 3)
    await asyncio.sleep(20)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    await rig.outage(start=starting_with(rig, source=0x10, brightness=100, power=power))
    rig.bus.power_cut([7, 1, 2])
    rig.bus.obeyed.clear()
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await asyncio.sleep(60)
    assert [display.power for display in rig.units] == [1, 1, 0]
    started = [at for at, _, frame in rig.bus.obeyed if frame[3:6:2] == b"\x45\x01"]
    assert len(started) == 2 * (not power)
    assert all(later - earlier >= 2 for earlier, later in pairwise(started))
    await rig.set("switch.power", True, 3)
    await asyncio.sleep(30)
    for display in rig.units:
        assert (display.source, display.brightness, display.ir_remote) == (0x14, 40, 0)


@pytest.mark.parametrize("delay", [0, 0.2, 1, 4])
async def test_the_operator_wins(wall, delay):
    rig = await restoring(wall, "lvp605", preset=INSTALLED["lvp605"] | {"source": 8})
    await rig.set(PLAYER, False)
    await rig.outage(start=starting_with(rig, brightness=64))
    await until(lambda: rig.state(PLAYER) != "unavailable", 30, every=0.01)
    await asyncio.sleep(delay)
    await asyncio.gather(rig.set("select.source", "VGA 1"), rig.set(BRIGHTNESS, 9))
    await asyncio.sleep(40)
    assert (rig.unit.source, rig.unit.brightness) == (5, 9)
    assert held(rig.unit, INSTALLED["lvp605"]) == INSTALLED["lvp605"]


async def test_a_second_cut_or_a_reload_does_not_lose_what_is_due(hass, wall):
    installed = INSTALLED["lvp605"] | {"source": 8, "brightness": 11}
    rig = await restoring(wall, "lvp605", preset=installed)
    for _ in range(2):
        await rig.outage()
        await until(lambda: rig.unit.brightness == 11, 30)
    await rig.reload()
    await asyncio.sleep(40)
    assert (held(rig.unit, installed), repairs(hass)) == (installed, [])


async def test_a_front_panel_choice_and_a_stopped_fade_are_remembered(wall):
    rig = await restoring(wall, "lvp605")
    rig.unit.source = 0
    fade = asyncio.create_task(rig.action("fade", brightness_pct=0, duration=20))
    await asyncio.sleep(10)
    fade.cancel()
    await asyncio.sleep(5)
    level = rig.unit.brightness
    await rig.outage()
    await asyncio.sleep(30)
    assert (rig.unit.source, rig.unit.brightness, level > 0) == (0, level, True)


async def test_a_set_up_that_is_refused_becomes_a_repair(hass, wall):
    rig = await restoring(wall, "lvp605", preset=INSTALLED["lvp605"])
    await rig.outage()
    rig.unit.refuse = [0] * 1000
    await until(lambda: repairs(hass) == ["setup_lost"], 300)


@pytest.mark.parametrize("delay", [0.25, 1, 2])
async def test_a_press_at_the_front_panel_wins(wall, delay):
    rig = await restoring(wall, "lvp605", preset=INSTALLED["lvp605"] | {"source": 8})
    await rig.outage()
    await until(lambda: rig.state(PLAYER) != "unavailable", 30, every=0.01)
    await asyncio.sleep(delay)
    rig.unit.source = 5
    await asyncio.sleep(40)
    assert rig.unit.source == 5


async def test_a_unit_that_refuses_for_a_while_is_tried_again(wall):
    rig = await restoring(wall, "lvp605")
    await rig.set(PLAYER, False)
    await rig.outage(start=starting_with(rig, brightness=64, refuse=[0] * 1000))
    await asyncio.sleep(30)
    rig.unit.refuse.clear()
    await until(lambda: rig.unit.brightness == 0, 60)


async def test_a_set_up_that_fails_does_not_cost_the_look(wall):
    preset = {"source": 5, "layout": 1}
    rig = await restoring(wall, "lvp919", preset=preset, firmware=["inferred-ignored"])
    await rig.outage()
    await until(lambda: rig.unit.source == 5, 60)


async def test_a_stored_value_that_no_unit_takes_is_left_out(hass_storage, wall):
    settings = {"pip": True, "pip_mode": 77, "brightness": 9}
    units = {"1": {"settings": settings}}
    data = {"model": "lvp605", "after_outage": "restore", "units": units}
    hass_storage["video_wall.entry.remembered"] = {"version": 1, "data": data}
    assert (await wall("lvp605", settle=20)).unit.brightness == 9
