"""Actions, backups and names take input as people, YAML and templates deliver it."""

import json

import pytest
import yaml

from homeassistant.exceptions import ServiceValidationError
from tests.actions.test_refusals import FULL

SCREEN = "media_player.screen"
NAMES = {
    "vga_1": "Pastor's laptop",
    "vga_2": "1.10",
    "video_1": "None",
    "video_2": "11",
    "ext": "Camera two",
}
EDITED = {
    "version": "1",
    "model": "LVP605",
    "settings": {
        "Brightness": 12.0,
        "pip": "off",
        "source": "pastor\u2019s laptop",
        "audio_1": "VGA 2",
        "transition": "Fade 500 ms",
        "output_window": {
            "X": "0",
            "y": 0.0,
            "width": "\uff19\uff16\uff10",
            "height": 540,
        },
    },
}


def backup(**settings):
    return {"version": 1, "model": "lvp605", "settings": settings}


async def test_values_of_actions(wall):
    rig = await wall("lvp919")
    await rig.action(
        "set_mosaic", layout="\uff12\uff58\uff11", widths=(640, 1280), heights="'1080'"
    )
    assert rig.unit.crops[0][:2] == [[0, 640, 0, 1080], [640, 1280, 0, 1080]]
    await rig.action("set_window", window="crop", port="", pip_mode=None, **FULL)
    assert rig.unit.crops[0][0] == [0, 1920, 0, 1080]
    await rig.action("send_command", command="08H", parameters=(39,))
    assert rig.unit.brightness == 39
    await rig.action("send_command", command="0x08", parameters=None)
    assert rig.unit.brightness == 0


@pytest.mark.parametrize(
    "write",
    [
        lambda data: data,
        json.dumps,
        lambda data: "\ufeff" + json.dumps(data, indent="\t").replace("\n", "\r\n"),
        yaml.safe_dump,
        lambda data: f"```yaml\n{yaml.safe_dump(data)}```",
        lambda data: "\ufeff" + yaml.safe_dump({"a.b": data}).replace("\n", "\r\n"),
    ],
)
async def test_edited_backup(wall, write):
    rig = await wall("lvp605", options={"names": NAMES}, preset={"menu": 3})
    await rig.action("apply_settings", settings=write(EDITED))
    unit = rig.unit
    assert (unit.brightness, unit.menu, unit.source, unit.fade) == (12, 0, 5, 1)
    assert (unit.audio[0], unit.output) == (6, [0, 960, 0, 540])


async def test_yaml_text_is_not_guessed_at(wall):
    rig = await wall("lvp605", options={"names": NAMES})
    text = "version: 1\nmodel: lvp605\nsettings: {brightness: 010, source: 1.10}"
    await rig.action("apply_settings", settings=text)
    assert (rig.unit.brightness, rig.unit.source) == (10, 6)


async def test_a_backup_means_the_same_after_inputs_swap_names(wall):
    rig = await wall("lvp605", options={"names": {"hdmi": "dvi", "dvi": "hdmi"}})
    await rig.action("apply_settings", settings=backup(source="hdmi"))
    assert rig.unit.source == 8


async def test_names(wall):
    rig = await wall("lvp605", options={"names": NAMES})
    for name, code in (
        ("\u201cPastor\u2019s laptop\u201d", 5),
        ("S\u2011Video\u200b", 4),
        (1.10, 6),
        (11, 1),
        ("camera 2, please", 9),
        ("VGA二。", 6),
        ("the HDMI input", 8),
    ):
        await rig.call(SCREEN, "select_source", source=name)
        assert rig.unit.source == code, name


async def test_a_name_that_fits_two_inputs_switches_nothing(wall):
    names = {"hdmi": "Camera 2", "dvi": "Camera two"}
    rig = await wall("lvp605", options={"names": names})
    with pytest.raises(ServiceValidationError, match="no input called"):
        await rig.call(SCREEN, "select_source", source="the camera 2")
    assert not rig.commands()


async def test_refusals_are_short_and_send_nothing(wall):
    rig = await wall("lvp605")
    huge, long = "x" * 3_000_000, "line\n" * 300
    laughs = "a0: &a0 [x, x]\n" + "".join(
        f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)
    )
    window = {"window": "output", **FULL}
    for action, data, message in (
        ("set_window", window | {"width": "1.000"}, "1.000 could be thousands"),
        ("set_window", window | {"width": "1_2"}, "width cannot be read"),
        ("set_window", window | {"width": "1e300"}, "width cannot be read"),
        ("set_window", window | {"x": huge}, "at most 2000"),
        ("set_window", window | {"window": long}, "cannot be line line"),
        ("send_command", {"command": 1, "parameters": [0] * 9999}, "at most 2000"),
        ("send_command", {"command": "01" * 900}, "command cannot be read"),
        ("send_command", {"command": "0x"}, "command cannot be read"),
        ("send_command", {"command": [[1]]}, "command cannot be read"),
        ("apply_settings", {"settings": backup(pip=None)}, "pip cannot be read"),
        ("apply_settings", {"settings": backup(output_window=1)}, "cannot be read"),
        ("apply_settings", {"settings": ""}, "not settings of version 1"),
        ("factory_reset", {"confirm": "maybe"}, "confirm cannot be read"),
        ("apply_settings", {"settings": huge}, "at most 200000"),
        ("apply_settings", {"settings": laughs}, "at most 200000"),
        ("apply_settings", {"settings": "[" * 5000}, "neither JSON nor YAML"),
        ("apply_settings", {"settings": "a: 1\nb: c: d"}, "Check line 2"),
        ("apply_settings", {"settings": "hello"}, "not settings of version 1"),
        ("apply_settings", {"settings": backup(**{long: 1})}, "not support line"),
        ("apply_settings", {"settings": backup(color="1,000")}, "thousands"),
        ("apply_settings", {"settings": backup(resolution=long)}, "cannot be line"),
        ("apply_settings", {"settings": backup() | {"model": long}}, "model line"),
        (None, {"source": huge}, "at most 2000"),
        (None, {"source": long}, "no input called line line"),
    ):
        with pytest.raises(ServiceValidationError, match=message) as caught:
            await (
                rig.action(action, **data)
                if action
                else rig.call(SCREEN, "select_source", **data)
            )
        for error in (caught.value, caught.value.__cause__):
            assert len(str(error)) < 700
            assert "\n" not in str(error)
    assert not rig.commands()


async def test_thousands_are_not_misread_after_a_template_or_in_a_list(wall):
    rig = await wall("lvp919")
    for action, data in (
        (
            "set_window",
            {"window": "output", "x": 0.0, "y": 0, "width": 1.0, "height": 8},
        ),
        ("set_mosaic", {"layout": "2x1", "widths": "1,920", "heights": 540}),
        ("set_mosaic", {"layout": "2x1", "widths": [960, 1.0], "heights": 540}),
    ):
        with pytest.raises(ServiceValidationError, match="thousands or a fraction"):
            await rig.action(action, **data)
    assert not rig.commands()
    await rig.action("set_mosaic", layout="2x1", widths="64,128", heights=540.0)
    assert rig.commands()
