"""What users have stored must open in every later release. Never edit these samples."""

import asyncio
from itertools import count
from pathlib import Path
from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    mock_restore_cache_with_extra_data,
)

from custom_components.video_wall.blueprints.install import (
    SHIPPED,
    async_install_blueprints,
)
from homeassistant.core import State
from homeassistant.helpers import issue_registry as ir
from simulator import Link
from tests.rig import CHAIN, DOMAIN, Rig

DATA_1 = {"model": "lvp919", "unit_ids": [3]}
OPTIONS_1 = {"names": {"hdmi_1": "Camera"}, "hidden": ["ext"]}
UNIT_NAMES_1 = {"names": {"dvi": "Camera"}, "unit_names": {"2": {"dvi": "Side"}}}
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
FURTHER_LINE_1 = {"model": "lvp_4_input", "unit_ids": [1], "line": 4, "insisted": True}
BLUEPRINTS_1 = {
    "version": 1,
    "data": {
        # The SHA-256 of "old".
        "follow_light.yaml": (
            "cba06b5736faf67e54b07b561eae94395e774c517a7d910a54369e1263ccfbd4"
        )
    },
}
DIMMER_1 = {"last_lit": 64}
KEPT_1 = {
    "version": 1,
    "data": {
        "1": {"max_brightness": 50, "lit_level": 21, "black_out": True},
        "2": {"max_brightness": 100, "lit_level": None, "black_out": False},
    },
}
KEPT_LEVELS_1 = {
    "version": 1,
    "data": {
        "1": {
            "max_brightness": 100,
            "ceiling_owed": False,
            "brightness_trim": 50,
            "lit_level": 16,
            "line_share": 0.5,
            "lowest_sent": 0,
            "highest_sent": 0,
            "black_out": True,
        },
        "2": {
            "max_brightness": 25,
            "ceiling_owed": True,
            "brightness_trim": 100,
            "lit_level": 60,
            "line_share": None,
            "lowest_sent": 30,
            "highest_sent": 60,
            "black_out": False,
        },
    },
}
KEPT_DARK_1 = {
    "version": 1,
    "data": {
        "1": {"lit_level": 30, "lowest_sent": 0, "highest_sent": 0, "dark_owed": True},
        "2": {"dark_owed": False},
    },
}
KEPT_SPARE_1 = {
    "version": 1,
    "data": {"1": {"replaced_id": 3}, "2": {"replaced_id": None}},
}
KEPT_TRIM_1 = {"version": 1, "data": {"1": {"trim_owed": True}, "2": {}}}
KEPT_LVP615_1 = {"version": 1, "data": {"1": {"brightness_top": 64}}}
KEPT_CHAIN_1 = {"version": 1, "data": {"": {"power_on_gap": 1.5}}}
PRESETS_1 = {
    "version": 1,
    "data": {
        "01k": {
            "name": "Sermon",
            "model": "lvp605",
            "device": "",
            "units": {
                "1": {
                    "source": "hdmi",
                    "pip": True,
                    "pip_source": "vga_2",
                    "pip_mode": 2,
                    "pip_sub_2": {"x": 2, "y": 4, "width": 640, "height": 360},
                    "brightness": 12,
                },
                "2": {"source": "vga_1", "text": False, "definition": "sharp"},
            },
        }
    },
}
EDITED_PRESETS_1 = {
    "version": 1,
    "data": {
        "01m": {
            "name": "Sermon",
            "model": "lvp605",
            "device": "",
            "units": {"1": {"source": "hdmi"}},
            "whole": True,
            "parts": ["source"],
            "position": 1,
        },
        "01n": {"name": "Band", "model": "lvp605", "device": "2", "units": {"2": {}}},
    },
}
FORMER_PRESETS_1 = {
    "version": 1,
    "data": {
        "01p": {
            "name": "Deleted",
            "model": "lvp605",
            "device": "1",
            "units": {"1": {"brightness": 9}},
            "whole": False,
            "parts": ["brightness"],
        }
    },
}
GROUP_1 = {"members": ["0123456789abcdef0123456789abcdef"]}
GROUP_OPTIONS_1 = {"admin_edits": True}
GROUP_PRESETS_1 = {
    "version": 1,
    "data": {
        "01q": {
            "name": "Sermon",
            "model": "group",
            "device": "",
            "units": {"0123456789abcdef0123456789abcdef": {"source": "hdmi"}},
            "whole": True,
            "parts": ["source"],
        }
    },
}
REMEMBERED_1 = {
    "version": 1,
    "data": {
        "version": 1,
        "model": "lvp605",
        "after_outage": "leave",
        "units": {
            "1": {
                "version": 1,
                "model": "lvp605",
                "settings": {
                    "crop_window": {"x": 2, "y": 4, "width": 64, "height": 36}
                },
                "readings": {},
                "lost": {
                    "crop_window": {"x": 0, "y": 0, "width": 1920, "height": 1080}
                },
                "owed": False,
            },
            "2": {"settings": {"contrast": 7}, "owed": True, "not_met": ["1"]},
        },
    },
}
REMEMBERED_BLACK_OUT_1 = {
    "version": 1,
    "data": {
        "version": 1,
        "model": "lvp605",
        "after_outage": "restore",
        "units": {"1": {"settings": {"brightness": 0}, "black_out": True}},
    },
}
SPARES_1 = {"spares": {"devices": {"0" * 32: "2"}, "restore": True}}
LEARNT_1 = {
    "version": 1,
    "data": {
        "link": {"round_trip_ms": 350, "pause_ms": 60, "one_at_a_time": False},
        "units": {
            "1": {"needs_model_byte": True, "doubted_02": True, "refuted_01": True}
        },
    },
}
LINE_BACKUP_1 = {
    "version": 1,
    "model": "lvp605",
    "units": {
        "2": {
            "version": 1,
            "model": "lvp605",
            "settings": {"contrast": 7},
            "readings": {},
            "missing": ["text_key"],
        }
    },
    "missing": ["1"],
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


async def test_line_number_and_insisted_model(hass, simulate, wall):
    simulator = await simulate("lvp605")
    data = FURTHER_LINE_1 | {"device": simulator.url}
    entry = MockConfigEntry(domain=DOMAIN, data=data)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(5)
    assert Rig(hass, simulator, entry).device().name == "Line 4 Four-input LVP"
    assert not ir.async_get(hass).issues


async def test_digests_of_installed_blueprints(hass, hass_storage):
    name = "blueprints/automation/video_wall/follow_light.yaml"
    hass_storage["video_wall.blueprints"] = BLUEPRINTS_1
    installed = Path(hass.config.path(name))
    await hass.async_add_executor_job(installed.write_text, "old")
    await async_install_blueprints(hass)
    updated = await hass.async_add_executor_job(installed.read_bytes)
    assert updated == (SHIPPED / installed.name).read_bytes()


@pytest.mark.usefixtures("all_entities")
async def test_last_level_of_a_dimmer(hass, wall):
    stored = State("light.lvp605_dimmer", "off"), DIMMER_1
    mock_restore_cache_with_extra_data(hass, [stored])
    rig = await wall("lvp605", preset={"brightness": 0})
    await rig.reload()
    await rig.set("light.dimmer", True)
    assert rig.unit.brightness == 16


@pytest.mark.usefixtures("all_entities")
async def test_kept_values_presets_and_backup_of_a_line(hass, hass_storage, wall):
    hass_storage["video_wall.entry.kept"] = KEPT_1
    hass_storage["video_wall.entry.presets"] = PRESETS_1
    rig = await wall("lvp605", units=[1, 2], preset={"brightness": 0})
    one, two = rig.units
    assert rig.state("number.max_brightness") == "50"
    await rig.set("media_player.screen", True, CHAIN)
    assert (one.brightness, two.brightness) == (21, 0)

    await rig.call("scene.preset_01k", "turn_on", CHAIN)
    assert (one.source, one.menu, one.sub_source, one.brightness) == (8, 3, 6, 12)
    assert (one.pip_mode, one.pip_windows[1][1]) == (1, [2, 640, 4, 360])
    assert (two.source, two.definition) == (5, 1)

    await rig.action("apply_settings", CHAIN, settings=LINE_BACKUP_1)
    assert (one.contrast, two.contrast) == (50, 7)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not [key for key in hass_storage if key.startswith("video_wall.entry")]


@pytest.mark.parametrize(
    ("model", "sample", "name", "place", "state"),
    [
        ("lvp615", KEPT_LVP615_1, "select.brightness_scale", 1, "64"),
        ("mcs", KEPT_CHAIN_1, "number.power_on_gap", CHAIN, "1.5"),
    ],
)
async def test_kept_scale_and_gap(
    hass_storage, wall, model, sample, name, place, state
):
    hass_storage["video_wall.entry.kept"] = sample
    assert (await wall(model)).state(name, place) == state


@pytest.mark.parametrize(
    "sample", [KEPT_1, KEPT_LEVELS_1, KEPT_DARK_1, KEPT_SPARE_1, KEPT_TRIM_1]
)
async def test_kept_values_open_whole(hass, hass_storage, simulate, wall, sample):
    hass_storage["video_wall.entry.kept"] = sample
    simulator = await simulate("lvp605", units=[1, 2])
    simulator.wire.cut = True  # A reading would rightly change some of them.
    rig = await wall("lvp605", simulator=simulator)
    for name, unit in rig.entry.runtime_data.wall.units.items():
        kept = {key.name: value for key, value in unit.kept.items()}
        assert kept.items() >= sample["data"][name].items()
    assert not ir.async_get(hass).issues


@pytest.mark.usefixtures("all_entities")
async def test_kept_trim_and_owed_ceiling(hass_storage, simulate, wall):
    """The second unit was left in mid-fade, above a ceiling that it never got."""
    hass_storage["video_wall.entry.kept"] = KEPT_LEVELS_1
    simulator = await simulate("lvp605", units=[1, 2])
    one, two = simulator.bus.units
    one.brightness, two.brightness = 0, 40
    rig = await wall("lvp605", simulator=simulator, settle=6)
    assert (one.brightness, two.brightness) == (0, 16)
    await rig.set("media_player.screen", True)
    await rig.set("number.max_brightness", 100, 2)
    await rig.set("media_player.screen", False, 2)
    await rig.set("media_player.screen", True, 2)
    assert (one.brightness, two.brightness) == (16, 60)


async def test_what_was_learnt(hass_storage, wall):
    hass_storage["video_wall.entry.learnt"] = LEARNT_1
    rig = await wall("lvp919", link=Link(round_trip=0.345))
    assert rig.entry.runtime_data.wall.learnt == LEARNT_1["data"]
    assert rig.frames()[0] == "91 01 FE 00 00 00 00 00 00 00 00 00 91"


async def test_names_of_one_unit(wall):
    rig = await wall("lvp605", units=[1, 2], options=UNIT_NAMES_1)
    assert [rig.state("select.source", place) for place in (1, 2)] == ["Camera", "Side"]


async def test_edited_and_former_presets(hass_storage, wall):
    hass_storage["video_wall.entry.presets"] = EDITED_PRESETS_1
    hass_storage["video_wall.entry.former_presets"] = FORMER_PRESETS_1
    rig = await wall("lvp605", units=[1, 2])
    await rig.action("restore_preset", name="Deleted")
    listed = (await rig.action("get_presets"))["presets"]
    assert [(p["name"], len(p["parts"]), p["incomplete"]) for p in listed] == [
        ("Sermon", 1, True),
        ("Band", 6, False),
        ("Deleted", 1, False),
    ]


async def test_a_group(hass, hass_storage, wall):
    hass_storage["video_wall.group.presets"] = GROUP_PRESETS_1
    entry = MockConfigEntry(
        domain=DOMAIN, entry_id="group", data=GROUP_1, options=GROUP_OPTIONS_1
    )
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    with patch("homeassistant.util.uuid.getrandbits") as random_bits:
        random_bits.side_effect = count(int(GROUP_1["members"][0], 16))
        rig = await wall("lvp605")
    await Rig(hass, None, entry).set("select.preset", "Sermon")
    assert rig.unit.source == 8


async def test_remembered_settings_and_a_past_replacement(hass, hass_storage, wall):
    hass_storage["video_wall.entry.remembered"] = REMEMBERED_1
    rig = await wall("lvp605", units=[1, 2])
    hass.config_entries.async_update_entry(rig.entry, data=rig.entry.data | SPARES_1)
    await rig.reload()
    await asyncio.sleep(10)
    assert rig.attributes("binary_sensor.problem", CHAIN)["setup_lost"] == ["LVP605"]
    await rig.action("restore_setup")
    assert (rig.unit.crop, rig.units[1].contrast) == ([2, 64, 4, 36], 7)


async def test_remembered_black_out(hass_storage, wall):
    hass_storage["video_wall.entry.remembered"] = REMEMBERED_BLACK_OUT_1
    rig = await wall("lvp605")
    assert (rig.unit.brightness, rig.state("media_player.screen")) == (0, "off")
