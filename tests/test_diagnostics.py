"""The diagnostics of a line."""

import json

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)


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
