"""What users have stored must open in every later release. Never edit these samples."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from .rig import DOMAIN, Rig

DATA_1 = {"model": "lvp919", "unit_ids": [3]}
OPTIONS_1 = {"names": {"hdmi_1": "Camera"}, "hidden": ["ext"]}
STORE_1 = {
    "version": 1,
    "minor_version": 1,
    "key": "video_wall.old",
    "data": {
        "model": "lvp919",
        "units": {
            "3": {
                "brightness": 39,
                "pip_sub_1": {"x": 2, "y": 4, "width": 640, "height": 360},
            }
        },
    },
}
BACKUP_1 = {
    "version": 1,
    "model": "lvp919",
    "settings": {
        "source": "vga",
        "transition": "fade_500_ms",
        "dvi_hot_plug": True,
        "mosaic_layout": "2x1",
        "mode_2_mosaic": {"widths": [256, 512], "heights": [768]},
        "mode_2_wall": {"width": 3840, "height": 1080},
        "mode_2_port_4_crop": {"x": 1, "y": 2, "width": 3, "height": 4},
    },
    "readings": {"resolution": "1920x1080_60"},
}


async def test_version_1(hass, hass_storage, simulate, wall):
    simulator = await simulate("lvp919", units=[3])
    hass_storage[STORE_1["key"]] = STORE_1
    entry = MockConfigEntry(
        domain=DOMAIN,
        version=1,
        entry_id="old",
        data=DATA_1 | {"device": simulator.url},
        options=OPTIONS_1,
    )
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    rig = Rig(hass, simulator, entry)
    assert (rig.state("select.source"), rig.state("number.brightness")) == (
        "Camera",
        "39",
    )

    await rig.action("apply_settings", settings=BACKUP_1)

    settings = (await rig.action("get_settings"))["settings"]
    assert settings == settings | BACKUP_1["settings"] | STORE_1["data"]["units"]["3"]
    await hass.config_entries.async_remove(entry.entry_id)
    assert STORE_1["key"] not in hass_storage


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
