"""Every command and every read, byte for byte."""

import asyncio
from copy import deepcopy

import pytest

from tests.commands import COMMANDS
from tests.readings import PRESETS, READINGS

pytestmark = pytest.mark.usefixtures("all_entities")


@pytest.mark.parametrize("case", COMMANDS, ids=lambda c: f"{c.model}-{c.step[0]}")
async def test_command(wall, case):
    rig = await wall(case.model, preset=deepcopy(case.preset), displays=2, settle=0)
    what, value, data = case.step
    shown = rig.history(what) if value else []

    if "." not in what:
        await rig.action(what, **data)
    elif data:
        await rig.call("media_player.screen", what.split(".")[1], **data)
    else:
        await rig.set(what, *value)
    await asyncio.sleep(5)

    assert rig.commands() == case.frames
    if value:
        expected = {"True": "on", "False": "off"}.get(str(value[0]), str(value[0]))
        assert shown == [expected]


@pytest.mark.parametrize("model", READINGS)
async def test_readings(wall, simulate, model):
    simulator = await simulate(model, preset=deepcopy(PRESETS[model]), displays=2)
    replies, reply = set(), simulator.bus.reply
    simulator.bus.reply = lambda frame: (replies.add(frame), reply(frame))
    rig = await wall(model, simulator=simulator)
    if model == "mcs":
        await rig.set("button.identify")

    backup = await rig.action("get_settings")

    values = backup["settings"] | backup["readings"]
    for request, answer, meaning in READINGS[model]:
        assert request in rig.frames()
        assert bytes.fromhex(answer) in replies
        assert {name: values[name] for name in meaning} == meaning


@pytest.mark.parametrize(
    ("model", "command", "parameters", "reply"),
    [
        ("lvp605", "0x10", "20", "05 01 90 20 00 00 00 00 00 00 00 00 B4"),
        ("lvp605", 0x97, [6], "05 01 97 00 10 20 30 00 00 00 00 00 93"),
        ("lvp919", " fe ", "0x01, 0x00", "91 01 FE 01 00 00 00 00 00 00 00 00 6F"),
        ("lvp919", "FE", "05:00", "91 01 FE 05 00 00 00 00 00 00 00 00 6B"),
        ("lvp615", 16, 5, ""),
        ("mcs", "4", "", "4D 43 06 04 01 01 00 00 00 00 00 FA 0D 0A"),
    ],
)
async def test_send_command(wall, model, command, parameters, reply):
    rig = await wall(model)
    response = await rig.action("send_command", command=command, parameters=parameters)
    assert response == {"reply": reply}


async def test_lvp615_sends_its_fade_with_the_source(wall):
    rig = await wall("lvp615")
    await rig.set("select.transition", "fade_1000_ms")
    await rig.set("select.source", "HDMI")
    assert rig.frames() == ["05 01 00 02 04 00 00 00 00 00 00 00 05"]
