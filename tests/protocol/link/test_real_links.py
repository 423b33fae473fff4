"""Real links: slow, jumpy, hard of hearing, taken, or with their cable out."""

import asyncio
from contextlib import asynccontextmanager
from dataclasses import replace
import time

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import MODELS, Link
from tests.owner import (
    add_line,
    go_through_the_flow,
    is_read_in,
    outages,
    places,
    timed,
)
from tests.rig import CHAIN, linux_only, until

pytestmark = pytest.mark.usefixtures("wall")

ANSWERING = [model for model in MODELS if model != "lvp615"]
SLOW = {
    "350ms": Link(round_trip=0.35),
    "700ms": Link(round_trip=0.7),
    "wifi": Link(round_trip=0.01, jitter=0.6),
}
FIRST_RETRY = 0.45
"""Real seconds in which Linux has probed for a lost segment, and sent it again."""


@pytest.mark.parametrize("link", SLOW)
async def test_chain_behind_a_slow_link(hass, simulate, link, caplog):
    simulator = await simulate("mcs", displays=16, link=replace(SLOW[link]))
    rig = await add_line(hass, simulator)
    history = rig.history()
    await rig.set("number.contrast", 9, 12)
    await rig.call("media_player.screen", "select_source", CHAIN, source="SDI")
    assert [unit.contrast for unit in rig.units] == [50] * 11 + [9] + [50] * 4
    assert {unit.source for unit in rig.units} == {0x15}
    assert sorted(rig.codes()) == ["22"] * 16 + ["26"]
    await asyncio.sleep(10)

    rig.units[6].source = 0x17
    await until(lambda: rig.state("select.source", 7) == "TV", 10)
    assert not outages(history)
    assert "unavailable" not in caplog.text


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919"])
@pytest.mark.parametrize(("link", "limit"), [("700ms", 2.3), ("wifi", 2.0)])
async def test_call_behind_a_slow_link(hass, simulate, model, link, limit):
    rig = await add_line(hass, await simulate(model, link=replace(SLOW[link])))
    history, levels = rig.history(), rig.history("number.brightness")
    for level in range(10):
        await asyncio.sleep(level * 0.37)  # Meet the polls at every stage.
        assert await timed(rig.set("number.brightness", level)) <= limit
        assert (rig.unit.brightness, len(rig.commands())) == (level, 1)
    assert levels == [str(level) for level in range(10)]
    assert not outages(history)


@pytest.mark.parametrize(("link", "limit"), [("700ms", 2.3), ("wifi", 2.0)])
async def test_switch_behind_a_slow_link(hass, simulate, link, limit):
    rig = await add_line(hass, await simulate("lvp605", link=replace(SLOW[link])))
    for turn, (source, code) in enumerate([("HDMI", 8), ("DVI", 7)] * 3):
        await asyncio.sleep(turn * 0.37)
        assert await timed(rig.set("select.source", source)) <= limit
        assert (rig.unit.source, rig.codes()) == (code, ["80"])


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_link_that_turns_slow(wall, model):
    rig = await wall(model)
    history = rig.history()
    rig.link.round_trip = 0.7
    await asyncio.sleep(30)
    await rig.set("number.contrast", 9)
    assert (rig.unit.contrast, len(rig.commands())) == (9, 1)
    assert [state for _, state in history] == ["9"]


@pytest.mark.parametrize("model", ANSWERING)
@pytest.mark.parametrize("pause", [0.03, 0.05])
async def test_device_that_needs_a_pause(hass, simulate, model, pause):
    rig = await add_line(hass, await simulate(model, link=Link(pause=pause)))
    history = rig.history()
    await asyncio.sleep(10)
    for level in range(10):
        await asyncio.sleep(level % 5 * 0.21)
        assert await timed(rig.set("number.brightness", level)) <= 0.5
        assert rig.unit.brightness == level
    assert not outages(history)


@pytest.mark.parametrize("model", ANSWERING)
async def test_deaf_after_the_port_opens(hass, simulate, model):
    rig = await add_line(hass, await simulate(model, link=Link(deaf=3)))
    await rig.set("number.brightness", 9)
    assert rig.unit.brightness == 9

    rig.simulator.hang_up()
    await asyncio.sleep(15)
    await rig.set("number.brightness", 10)
    assert rig.unit.brightness == 10


@pytest.mark.parametrize("model", ANSWERING)
async def test_deaf_port_is_no_outage_at_start(wall, model, caplog):
    rig = await wall(model, link=Link(deaf=3), settle=0)
    await until(lambda: all(is_read_in(rig, place) for place in places(rig)), 15)
    assert "unavailable" not in caplog.text


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_port_already_in_use(hass, simulate, model, round_trip):
    simulator = await simulate(model, link=Link(round_trip, in_use=True))
    result = await go_through_the_flow(hass, simulator)
    assert not hass.config_entries.async_entries()
    assert result["errors"]["base"] in ("port_closed", "port_in_use")


@asynccontextmanager
async def cable_out(rig):
    """Pull the network cable, and afterwards let TCP send what it still holds."""
    pulled_at = time.monotonic()
    rig.simulator.pull_cable()
    yield
    rig.simulator.replug_cable()
    # The kernel's timers do not jump, and each of its waits is twice the last.
    seconds = time.monotonic() - pulled_at + FIRST_RETRY
    await rig.hass.async_add_executor_job(time.sleep, seconds)


@linux_only
@pytest.mark.parametrize("model", MODELS)
async def test_failed_command_does_not_run_when_the_cable_is_back(wall, model):
    rig = await wall(model, settle=3.5)
    await rig.set("number.brightness", 40)
    await asyncio.sleep(0.1)

    async with cable_out(rig):
        with pytest.raises(HomeAssistantError):
            await asyncio.wait_for(rig.set("number.brightness", 0), 30)
        await asyncio.sleep(3)

    await asyncio.sleep(20)
    assert (rig.unit.brightness, rig.state("number.brightness")) == (40, "40")
    await rig.set("number.brightness", 9)
    await until(lambda: rig.unit.brightness == 9, 1)


@linux_only
async def test_failed_command_to_a_whole_chain_does_not_run_later(wall):
    rig = await wall("mcs", displays=3, settle=3.5)

    async with cable_out(rig):
        with pytest.raises(HomeAssistantError):
            await rig.set("media_player.screen", False, CHAIN)

    await asyncio.sleep(20)
    assert [unit.power for unit in rig.units] == [1, 1, 1]
    assert rig.state("media_player.screen", CHAIN) == "on"


async def test_pip_behind_a_slow_link(hass, simulate):
    rig = await add_line(hass, await simulate("lvp605", link=replace(SLOW["700ms"])))
    for turn, on in enumerate([True, False] * 3):
        await asyncio.sleep(5 + turn * 0.37)
        assert await timed(rig.set("switch.pip", on)) <= 2.3
        assert (rig.unit.menu, rig.codes()) == (
            (3, ["81", "82"]) if on else (0, ["81"])
        )
