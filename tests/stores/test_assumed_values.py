"""The values that a unit cannot report are stored."""

import asyncio

import pytest


@pytest.mark.parametrize("model", ["lvp919", "lvp615"])
async def test_assumed_values_outlive_a_restart_and_are_not_resent(wall, model):
    rig = await wall(model)
    assert rig.state("number.brightness") == "unknown"
    await rig.set("number.brightness", 12)
    rig.commands()
    await rig.reload()
    await asyncio.sleep(3)
    assert (rig.state("number.brightness"), rig.commands()) == ("12", [])
    assert rig.attributes("number.brightness")["assumed_state"]


async def test_factory_reset_forgets_assumed_values(wall):
    rig = await wall("lvp919")
    await rig.set("number.brightness", 12)
    await rig.action("factory_reset", confirm=True)
    assert rig.state("number.brightness") == "unknown"
    await rig.reload()
    assert rig.state("number.brightness") == "unknown"
