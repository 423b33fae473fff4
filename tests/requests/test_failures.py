"""A request that fails does so promptly and alone, and leaves nothing behind."""

import asyncio
from itertools import cycle
import logging
import sys
from unittest.mock import patch

import pytest
import serialx

from homeassistant.exceptions import HomeAssistantError
from simulator.lvp import RefusalError
from tests.rig import is_read, until

from .calls import (
    ANSWERING,
    BRIGHTNESS,
    BRIGHTNESS_COMMAND,
    LINE,
    MODELS,
    READABLE,
    SOURCE,
    any_link,
    begin,
    command_of,
    commands_since,
    levels,
    partial_backup,
    recall,
    start,
)

pytestmark = pytest.mark.usefixtures("all_entities")

SWITCHING, PIP = 0, 3


def refuse_command(unit, code):
    """Have an LVP605 refuse one command, and obey the others."""
    handle = unit.handle

    def choosy(command, parameters):
        if command & 0x7F == code:
            raise RefusalError
        return handle(command, parameters)

    unit.handle = choosy


async def seconds_to_fail(call):
    loop = asyncio.get_running_loop()
    began = loop.time()
    with pytest.raises(HomeAssistantError):
        await call
    return loop.time() - began


@any_link
@pytest.mark.parametrize("before", [SWITCHING, PIP])
async def test_a_refused_text_source_leaves_no_overlay(wall, before, round_trip):
    rig = await start(wall, "lvp605", round_trip=round_trip, preset={"menu": before})
    refuse_command(rig.unit, 0x04)
    backup = partial_backup(rig, text_source="hdmi")
    with pytest.raises(HomeAssistantError, match="refused"):
        await rig.action("apply_settings", settings=backup)
    assert rig.unit.menu == before


@any_link
async def test_a_refused_step_of_a_restore_puts_pip_back(wall, round_trip):
    rig = await start(wall, "lvp605", round_trip=round_trip, preset={"menu": PIP})
    refuse_command(rig.unit, 0x07)
    with pytest.raises(HomeAssistantError, match="refused"):
        await rig.action("apply_settings", settings=partial_backup(rig, freeze=True))
    assert (rig.unit.menu, rig.state("switch.pip")) == (PIP, "on")


@pytest.mark.parametrize(
    ("before", "settings", "left"),
    [(SWITCHING, {"text_source": "hdmi"}, "text"), (PIP, {"freeze": True}, "pip")],
)
async def test_the_error_says_what_could_not_be_put_back(wall, before, settings, left):
    rig = await start(wall, "lvp605", round_trip=0.12, preset={"menu": before})
    backup = partial_backup(rig, **settings)
    restore = await begin(rig.action("apply_settings", settings=backup))
    await until(lambda: rig.unit.menu != before, 20)
    rig.wire.cut = True
    with pytest.raises(HomeAssistantError, match=f"(?i)as it was before: .*{left}"):
        await restore


@any_link
@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input"])
async def test_a_refusal_is_as_prompt_during_a_fade(wall, model, round_trip):
    rig = await start(wall, model, round_trip=round_trip, preset={"menu": PIP})
    at_rest = await seconds_to_fail(rig.set("switch.freeze", True))
    fade = await begin(rig.action("fade", brightness_pct=0, duration=10), 1)
    assert await seconds_to_fail(rig.set("switch.freeze", True)) <= at_rest + 0.05
    assert at_rest <= 0.3 + round_trip
    await fade
    assert rig.unit.brightness == 0


async def test_a_refusal_is_as_prompt_while_the_unit_is_at_work(wall):
    rig = await start(wall, "lvp919", preset={"fade": 3})
    at_rest = await seconds_to_fail(rig.set("button.take"))
    switch = await begin(rig.set(SOURCE, "VGA"), 0.1)
    assert await seconds_to_fail(rig.set("button.take")) <= at_rest + 0.05
    await switch


async def test_a_refusal_is_as_prompt_while_another_unit_is_dead(wall):
    rig = await start(wall, "lvp605", units=2, preset={"menu": PIP})
    at_rest = await seconds_to_fail(rig.set("switch.freeze", True))
    rig.units[1].dead = True
    dead = await begin(seconds_to_fail(rig.set(BRIGHTNESS, 1, 2)))
    assert await seconds_to_fail(rig.set("switch.freeze", True)) <= at_rest + 0.05
    await dead


@any_link
@pytest.mark.parametrize("model", ANSWERING)
async def test_requests_to_a_dead_unit_do_not_add_up(hass, wall, model, round_trip):
    """Each has a deadline of its own, which those before it do not move."""
    rig = await start(wall, model, units=2, round_trip=round_trip)
    await rig.action("save_preset", name="Sermon")
    backup = await rig.action("get_settings")
    rig.unit.dead = True
    calls = (
        recall(rig),
        rig.action("apply_settings", settings=backup),
        rig.action("get_settings"),
        rig.set("select.pip_source", "HDMI 1" if model == "lvp919" else "HDMI"),
        rig.set(BRIGHTNESS, 1),
    )
    async with asyncio.timeout(10 + 20 * round_trip):
        outcomes = await asyncio.gather(*calls, return_exceptions=True)
    assert "does not answer" in str(outcomes[-1])
    await asyncio.sleep(round_trip)
    rig.unit.dead, failed_at = False, hass.loop.time()
    await asyncio.sleep(60)
    assert not commands_since(rig, failed_at)
    assert rig.state(BRIGHTNESS) == "48"


@pytest.mark.parametrize(("round_trip", "one_in"), [(0, 10), (0.7, 3), (0.7, 5)])
@pytest.mark.parametrize("model", ANSWERING)
async def test_resends_and_their_reads_share_a_deadline(
    wall, model, round_trip, one_in
):
    """No command arrives, and just enough replies do for the unit to stay present."""
    rig = await start(wall, model, round_trip=round_trip)
    code, fates = BRIGHTNESS_COMMAND[model], cycle(range(one_in, 0, -1))
    rig.faults.script = {command: ["lost"] * 99 for command in (code, code | 0x80)}
    rig.faults.fate = lambda _command: "intact" if next(fates) == 1 else "dropped"
    assert await seconds_to_fail(rig.set(BRIGHTNESS, 10)) <= 20 + 10 * round_trip
    assert rig.unit.brightness == 48


@pytest.mark.parametrize("dead", [1, 4])
@pytest.mark.parametrize("way", ["preset", "restore", "number", "fade"])
@pytest.mark.parametrize("model", ANSWERING)
async def test_the_others_do_not_wait_for_a_dead_unit(wall, model, way, dead):
    rig = await start(wall, model, units=4, level=0)
    await rig.action("save_preset", LINE, name="Sermon")
    backup = await rig.action("get_settings", LINE)
    for unit in backup["units"].values():
        unit["settings"] = {"brightness": 0}
    await rig.set(BRIGHTNESS, 48, LINE)
    await asyncio.sleep(3)
    calls = {
        "preset": lambda: recall(rig),
        "restore": lambda: rig.action("apply_settings", LINE, settings=backup),
        "number": lambda: rig.set(BRIGHTNESS, 0, LINE),
        "fade": lambda: rig.action("fade", LINE, brightness_pct=0, duration=0.5),
    }
    if way == "restore":
        # A restore reads every page first, which takes its time on a sound line too.
        limit = 1.5 + await seconds_to_finish(rig.action("get_settings", LINE))
    else:
        limit = 2 if way == "fade" else 1.5
    rig.units[dead - 1].dead = True
    call = await begin(calls[way](), limit)
    assert levels(rig) == [48 if place == dead else 0 for place in (1, 2, 3, 4)]
    with pytest.raises(HomeAssistantError) as error:
        await call
    assert f"{rig.device(dead).name} does not answer" in str(error.value)


async def seconds_to_finish(call):
    loop = asyncio.get_running_loop()
    began = loop.time()
    await call
    return loop.time() - began


async def test_the_others_do_not_wait_for_a_unit_at_work(wall):
    rig = await start(wall, "lvp605", units=3)
    rig.unit.work(4)
    call = await begin(rig.set(SOURCE, "HDMI", LINE), 1)
    assert [unit.source for unit in rig.units] == [7, 8, 8]
    await call
    assert rig.unit.source == 8


async def test_a_refusal_by_one_unit_names_it(wall):
    rig = await start(wall, "lvp605", units=2)
    await rig.set("switch.pip", True, 2)
    with pytest.raises(HomeAssistantError) as error:
        await rig.set("switch.freeze", True, LINE)
    assert rig.device(2).name in str(error.value)
    assert [unit.freeze for unit in rig.units] == [1, 0]


class Bugs:
    """Has the serial library raise what no caller of it expects."""

    def __init__(self):
        self.in_write = lambda _frame: False
        """Picks the next frame whose writing raises."""
        self.in_close = False

    def plant(self, transport):
        write, wait_closed = transport.write, transport.wait_closed

        def faulty_write(frame):
            if self.in_write(frame):
                self.in_write = lambda _frame: False
                raise ZeroDivisionError("planted")
            write(frame)

        async def faulty_wait_closed():
            await wait_closed()
            if self.in_close:
                self.in_close = False
                raise ZeroDivisionError("planted")

        transport.write, transport.wait_closed = faulty_write, faulty_wait_closed


@pytest.fixture
def bugs():
    bugs, connect = Bugs(), serialx.create_serial_connection

    async def faulty_connect(*args, **kwargs):
        transport, protocol = await connect(*args, **kwargs)
        bugs.plant(transport)
        return transport, protocol

    with patch("serialx.create_serial_connection", faulty_connect):
        yield bugs


def take_logged_bug(caplog):
    """Check that the only error is the planted one, with its traceback, and drop it."""
    errors = [record for record in caplog.records if record.levelno >= logging.ERROR]
    caplog.clear()
    assert [record.exc_info and record.exc_info[0] for record in errors] == [
        ZeroDivisionError
    ]
    assert errors[0].name.startswith("custom_components.video_wall")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("way", ["number", "fade", "restore"])
async def test_a_bug_fails_one_request(wall, bugs, model, way, caplog):
    rig = await start(wall, model, units=2)
    bugs.in_write = lambda frame: command_of(frame) == (BRIGHTNESS_COMMAND[model], 0)
    backup = partial_backup(rig, brightness=0)
    calls = {
        "number": lambda: rig.set(BRIGHTNESS, 0),
        "fade": lambda: rig.action("fade", brightness_pct=0, duration=1),
        "restore": lambda: rig.action("apply_settings", settings=backup),
    }
    async with asyncio.timeout(30):
        failed, other = await asyncio.gather(
            calls[way](), rig.set(BRIGHTNESS, 30, 2), return_exceptions=True
        )
    take_logged_bug(caplog)
    assert isinstance(failed, HomeAssistantError)
    assert other is None
    await asyncio.sleep(5)
    assert rig.state(BRIGHTNESS) == str(rig.unit.brightness) != "0"
    await rig.set(BRIGHTNESS, 20)
    await asyncio.sleep(1)
    assert levels(rig) == [20, 30]


async def test_a_bug_in_a_detour_puts_pip_back(wall, bugs, caplog):
    rig = await start(wall, "lvp605", preset={"menu": PIP})
    bugs.in_write = lambda frame: command_of(frame) == (0x00, 8)
    with pytest.raises(HomeAssistantError):
        await asyncio.wait_for(rig.set(SOURCE, "HDMI"), 30)
    take_logged_bug(caplog)
    assert (rig.unit.source, rig.unit.menu) == (7, PIP)


@pytest.mark.parametrize("model", READABLE)
async def test_polling_outlives_a_bug(wall, bugs, model, caplog):
    rig = await start(wall, model)
    bugs.in_write = is_read
    await asyncio.sleep(5)
    rig.unit.brightness = 7
    await asyncio.sleep(30)
    take_logged_bug(caplog)
    assert rig.state(BRIGHTNESS) == "7"


@pytest.mark.parametrize("model", MODELS)
async def test_reconnecting_outlives_a_bug(wall, bugs, model, caplog):
    rig = await start(wall, model)
    bugs.in_close = True
    rig.simulator.hang_up()
    await asyncio.sleep(30)
    take_logged_bug(caplog)
    await rig.set(BRIGHTNESS, 20)
    await asyncio.sleep(1)
    assert rig.unit.brightness == 20


async def test_the_lines_error_names_what_any_unit_was_left_without(wall):
    rig = await start(wall, "lvp605", units=2)
    await rig.set("switch.pip", True, 2)
    rig.unit.dead = True
    switch = await begin(rig.set(SOURCE, "HDMI", LINE), 0)
    await until(lambda: rig.units[1].menu == 0, 10, every=0.001)
    rig.units[1].dead = True
    with pytest.raises(HomeAssistantError, match="as it was before: PIP"):
        await switch


@any_link
@pytest.mark.parametrize("model", ANSWERING)
async def test_a_dead_unit_does_not_close_the_port_on_the_others(
    wall, model, round_trip
):
    """The kernel always says that the bridge has yet to acknowledge the last frame."""
    rig = await start(wall, model, units=2, round_trip=round_trip)
    rig.unit.dead = True
    dead = await begin(seconds_to_fail(rig.set(BRIGHTNESS, 1)))
    with patch("fcntl.ioctl", return_value=(13).to_bytes(4, sys.byteorder)):
        for level in cycle((20, 30)):
            await rig.set(BRIGHTNESS, level, 2)
            if dead.done():
                break
    assert levels(rig) == [48, level]
    assert rig.entry.runtime_data.wall.line.stats.opens == 1
