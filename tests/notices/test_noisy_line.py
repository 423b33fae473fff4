"""The repair for a line that loses replies."""

import asyncio

from homeassistant.helpers import issue_registry as ir
from simulator import Faults


async def test_noisy_line_raises_a_repair_that_clears_itself(hass, wall):
    rig = await wall("mcs", displays=2, faults=Faults(kinds=["corrupted"]))
    issues = ir.async_get(hass).issues
    rig.faults.rate = 0.3
    await asyncio.sleep(200)
    assert not issues
    await asyncio.sleep(120)
    assert [issue.translation_key for issue in issues.values()] == ["noisy_line"]
    rig.faults.rate = 0
    await asyncio.sleep(200)
    assert not issues


async def test_absent_devices_are_not_noise(hass, wall):
    rig = await wall("lvp605", units=[1, 2])
    rig.units[1].dead = True
    await asyncio.sleep(400)
    rig.wire.cut = True
    await asyncio.sleep(400)
    assert not ir.async_get(hass).issues
