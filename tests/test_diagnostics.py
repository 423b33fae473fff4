"""Diagnostics, and the repair for a noisy line."""

import asyncio
import json

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from homeassistant.helpers import issue_registry as ir
from simulator import Faults


@pytest.mark.usefixtures("all_entities")
async def test_diagnostics(hass, hass_client, wall):
    rig = await wall("lvp919")
    url = f"{rig.simulator.url}?key=hunter2"
    hass.config_entries.async_update_entry(
        rig.entry, data={**rig.entry.data, "device": url}
    )
    await rig.reload()
    await rig.set("number.brightness", 39)

    report = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)

    unit = report["units"]["1"]
    assert (unit["state"]["source"], unit["assumed"]) == ("hdmi_1", ["brightness"])
    assert report["line"]["frames"]["sent"] == report["line"]["frames"]["reply"] > 10
    brightness = [f for f in report["frames"] if f["bytes"].startswith("91 01 08 27")]
    assert [frame["direction"] for frame in brightness] == ["sent", "reply"]
    assert all(frame["time"].startswith("20") for frame in brightness)
    assert unit["state"]["ip_address"] == "**REDACTED**"
    for secret in ("hunter2", "127.0.0.1", "192.0.2", "C0 00 02"):
        assert secret not in json.dumps(report)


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
