"""A call that reads before it writes does not undo a later one."""

import asyncio

import pytest

from simulator import Link
from tests.actions.test_presets import recall
from tests.rig import CHAIN as LINE

SCREEN = "media_player.screen"


async def begin(call, seconds=0.05):
    task = asyncio.create_task(call)
    await asyncio.sleep(seconds)
    assert not task.done()
    return task


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize("way", ["preset", "backup"])
async def test_a_later_black_out_stays(wall, way, round_trip):
    rig = await wall(
        "lvp605", units=[1, 2], link=Link(round_trip=round_trip), settle=30
    )
    backup = await rig.action("get_settings", LINE)
    await rig.action("save_preset", LINE, name="Sermon")
    source = rig.unit.source
    await rig.set("select.source", "HDMI", LINE)
    slow = await begin(
        recall(rig)
        if way == "preset"
        else rig.action("apply_settings", LINE, settings=backup)
    )
    await rig.set(SCREEN, False, LINE)
    await slow
    await asyncio.sleep(10)
    assert [(u.brightness, u.source) for u in rig.units] == [(0, source)] * 2
    assert rig.state(SCREEN, LINE) == "off"


async def test_the_later_preset_wins(wall):
    rig = await wall(
        "lvp605", link=Link(round_trip=0.35), preset={"menu": 3}, settle=20
    )
    await rig.action("save_preset", name="With PIP")
    rig.unit.menu, rig.unit.source = 0, 8
    await rig.action("save_preset", name="Plain")
    slow = await begin(recall(rig, "With PIP"))
    await recall(rig, "Plain")
    await slow
    assert (rig.unit.menu, rig.unit.source) == (0, 8)


@pytest.mark.parametrize(("fade_first", "level"), [(True, 40), (False, 0)])
async def test_of_a_fade_and_a_preset_the_later_wins(wall, fade_first, level):
    rig = await wall("lvp605")
    await rig.action("save_preset", name="Sermon")
    calls = [recall(rig), rig.action("fade", brightness_pct=0, duration=200)]
    earlier = await begin(calls.pop(fade_first))
    await calls[0]
    await earlier
    assert rig.unit.brightness == level


async def test_a_preset_calls_a_waiting_power_on_off(wall):
    rig = await wall("mcs", displays=4, preset={"power": 0}, settle=10)
    await rig.action("save_preset", LINE, name="Closed")
    await rig.set("number.power_on_gap", 5, LINE)
    turning_on = await begin(rig.set(SCREEN, True, LINE), 2)
    await recall(rig, "Closed")
    await turning_on
    await asyncio.sleep(30)
    assert [unit.power for unit in rig.units] == [0] * 4


async def begin_restore(rig, seconds=0.02):
    backup = await rig.action("get_settings")
    rig.commands()
    return await begin(rig.action("apply_settings", settings=backup), seconds)


async def test_a_later_take_stays_on_air(wall):
    rig = await wall("lvp919", preset={"take_mode": 1}, settle=20)
    slow = await begin_restore(rig)
    await rig.set("button.take")
    await slow
    assert (rig.unit.source, rig.unit.takes) == (2, 1)


@pytest.mark.parametrize("delay", [0.05, 0.15, 0.5, 1])
async def test_a_preset_undoes_an_earlier_take_that_is_still_waiting(wall, delay):
    link = Link(round_trip=0.35)
    rig = await wall("lvp919", preset={"take_mode": 1}, link=link, settle=40)
    await rig.action("save_preset", name="Sermon")
    saved = rig.unit.source
    ahead = await begin(rig.set("number.brightness", 20))
    take = await begin(rig.set("button.take"), delay)
    await recall(rig)
    await asyncio.gather(ahead, take)
    assert rig.unit.takes
    assert rig.unit.source == saved


async def test_a_later_swap_stays(wall):
    link = Link(round_trip=0.35)
    rig = await wall("mcs", displays=2, preset={"pip": 0x11}, link=link, settle=30)
    await rig.action("save_preset", name="Sermon")
    slow = await begin(recall(rig))
    await rig.set("button.pip_swap")
    await slow
    assert (rig.unit.source, rig.unit.swaps) == (0x10, 1)


async def test_pip_does_not_blink_for_a_value_that_was_overtaken(wall):
    rig = await wall("lvp605", preset={"menu": 3}, settle=20)
    slow = await begin_restore(rig)
    await rig.set("select.pip_source", "HDMI")
    await slow
    assert rig.codes() == ["82"]


async def test_a_backup_does_not_wait_for_a_display_that_was_turned_off(wall):
    rig = await wall("mcs", displays=2, settle=20)
    slow = await begin_restore(rig)
    await rig.set(SCREEN, False)
    await asyncio.wait_for(slow, 10)
    assert rig.unit.power == 0
