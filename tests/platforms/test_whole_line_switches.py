"""The locks of a whole chain, and text on a whole line of LVP605s."""

import asyncio

import pytest

from tests.rig import CHAIN as LINE, until

TEXT, TEXT_SOURCE = "switch.text", "select.text_source"


@pytest.mark.parametrize("name", ["switch.ir_remote", "switch.osd_buttons"])
async def test_one_call_locks_every_display(wall, name):
    rig = await wall("mcs", displays=3, settle=15)

    def states():
        return [rig.state(name, place) for place in (LINE, 1, 2, 3)]

    assert states() == ["on"] * 4
    await rig.set(name, False, 2)
    await until(lambda: states() == ["unknown", "on", "off", "on"], 5)
    await rig.set(name, False, LINE)
    await rig.reload()
    await asyncio.sleep(15)
    assert states() == ["off"] * 4


async def test_a_display_in_standby_is_locked_when_it_wakes(wall):
    rig = await wall("mcs", displays=2, settle=15)
    await rig.set("switch.power", False, 2)
    await rig.set("switch.ir_remote", False, LINE)
    await rig.set("switch.power", True, 2)
    await asyncio.sleep(15)
    await rig.reload()
    await asyncio.sleep(15)
    assert rig.state("switch.ir_remote", 2) == "off"


async def test_text_goes_up_on_every_unit(wall):
    rig = await wall("lvp605", units=[1, 2])
    await rig.set(TEXT_SOURCE, "VGA 2", LINE)
    assert not rig.commands()
    await rig.set(TEXT, True, LINE)
    await asyncio.sleep(5)
    assert [(unit.menu, unit.sub_source) for unit in rig.units] == [(5, 0x06)] * 2
    assert (rig.state(TEXT, LINE), rig.state(TEXT_SOURCE, LINE)) == ("on", "VGA 2")
    await rig.set(TEXT, False, LINE)
    assert [unit.menu for unit in rig.units] == [0, 0]


@pytest.mark.parametrize("model", ["lvp_4_input", "lvp919", "lvp615", "mcs"])
async def test_no_other_line_has_text(wall, model):
    rig = await wall(model, units=[1, 2], displays=2)
    assert rig.entity_id(TEXT, LINE) is rig.entity_id(TEXT_SOURCE, LINE) is None
