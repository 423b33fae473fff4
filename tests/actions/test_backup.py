"""Taking and restoring the backup of one unit."""

from copy import deepcopy
from dataclasses import asdict
import json

import pytest

from homeassistant.exceptions import ServiceValidationError
from tests.readings import PRESETS

FULL = {"x": 0, "y": 0, "width": 1920, "height": 1080}
TILE = {"wall_width": 3840, "wall_height": 1080, **FULL}
FIXED = {"module", "language", "percent_scale", "warm_up"}
FIXED |= {"busy_until", "awake_at", "takes", "swaps"}


def held(unit):
    values = {name: value for name, value in asdict(unit).items() if name not in FIXED}
    del values.get("pip_windows", [])[getattr(unit, "MODES", 4) :]
    return values


@pytest.mark.parametrize(
    ("model", "original", "spare"),
    [
        ("lvp605", PRESETS["lvp605"], {"menu": 5, "resolution": 9}),
        ("lvp605", {"menu": 5, "sub_source": 1, "bypass": 1}, {"menu": 3}),
        ("lvp605", {"sub_source": 9}, {}),
        ("lvp_4_input", PRESETS["lvp_4_input"], {"contrast": 34}),
        ("lvp919", PRESETS["lvp919"], {"resolution": 3}),
        ("lvp919", {"pip_source": 1, "preview": 7, "pip_mode": 3}, {"pip": 1}),
        ("mcs", PRESETS["mcs"] | {"name": list(b"Bar   ")}, {"power": 0, "warm_up": 4}),
        ("mcs", {"source": 0x10, "pip_source": 0x14, "pip_position": 0x12}, {}),
    ],
)
async def test_spare_becomes_identical(wall, model, original, spare):
    old = await wall(model, preset=deepcopy(original), displays=1)
    new = await wall(model, preset=deepcopy(spare), displays=1)
    if model == "lvp919":
        await old.action("set_mosaic", layout="1x4", widths=800, heights=[200] * 4)
        await old.action("set_mosaic_tile", **TILE, port=2)
        await old.action("set_window", window="pip_sub", **FULL | {"width": 640})
        await old.set("number.brightness", 12)
    backup = json.loads(json.dumps(await old.action("get_settings")))
    assert (backup["version"], backup["model"]) == (1, model)

    await new.action("apply_settings", settings={"media_player.old": backup})

    assert held(new.unit) == held(old.unit)
    assert (await new.action("get_settings"))["settings"].items() >= backup[
        "settings"
    ].items()


async def test_matching_backup_sends_nothing(wall):
    rig = await wall("lvp605", preset={"menu": 3})
    await rig.action("apply_settings", settings=await rig.action("get_settings"))
    assert not rig.commands()


@pytest.mark.parametrize(
    ("model", "changes", "message"),
    [
        ("lvp605", {"version": 2}, "version 1"),
        ("lvp605", {"settings": []}, "version 1"),
        ("lvp605", {"model": "lvp919"}, "for the model lvp919"),
        ("lvp605", {"settings": {"color": 1, "volume": 1}}, "not support volume"),
        ("lvp605", {"settings": {"color": 1, "brightness": 65}}, "brightness.*0 to 64"),
        ("lvp605", {"settings": {"color": 1, "freeze": "50"}}, "freeze cannot be read"),
        ("lvp605", {"settings": {"color": True}}, "color cannot be read"),
        ("lvp605", {"settings": {"crop_window": {"x": 0}}}, "crop_window cannot be"),
        ("lvp605", {"settings": {"pip_source": " YPbPr"}}, "cannot be YPbPr"),
        ("lvp605", {"settings": {"pip": True, "text": True}}, "Turn off"),
        (
            "lvp605",
            {"settings": {"resolution": "1024x768_60", "output_window": FULL}},
            "output_window.*within 1024x768",
        ),
        ("mcs", {"settings": {"pip": True, "pip_source": "dvi"}}, "HDMI with DVI"),
    ],
)
async def test_bad_backup_sends_nothing(wall, model, changes, message):
    rig = await wall(model, settle=0)
    backup = {"version": 1, "model": model, "settings": {}} | changes
    with pytest.raises(ServiceValidationError, match=message):
        await rig.action("apply_settings", settings=backup)
    assert not rig.commands()
