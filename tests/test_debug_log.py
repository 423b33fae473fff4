"""What "Enable debug logging" shows: the story of a problem, and no polls."""

import asyncio
import logging
import re
from unittest.mock import patch

import pytest

from custom_components.video_wall.protocol.unit.controls import Command
from custom_components.video_wall.protocol.unit.pages import Page
from homeassistant.components.logger.helpers import get_integration_loggers
from homeassistant.exceptions import HomeAssistantError
from simulator import MODELS, Faults

from .rig import DOMAIN, ROOT, until

POLLS = "video_wall.polls"


@pytest.fixture
def log(hass, wall, caplog):
    """Return a function that gives the lines since its last call."""

    class Log:
        async def enable(self):
            for name in await get_integration_loggers(hass, DOMAIN):
                caplog.set_level(logging.DEBUG, name)
            caplog.clear()

        def __call__(self):
            lines = [r.getMessage() for r in caplog.records if DOMAIN in r.name]
            caplog.clear()
            return lines

    return Log()


def has_in_order(lines, *parts):
    rest = iter(lines)
    return all(any(part in line for line in rest) for part in parts)


async def test_example_in_the_manual_is_what_is_logged(wall, log):
    rig = await wall("lvp605", settle=3.5)
    await log.enable()
    await asyncio.sleep(1)
    log()
    rig.faults.script[0x80] = ["lost"]
    await rig.set("select.source", "HDMI")
    await asyncio.sleep(3)
    rig.unit.brightness = 9
    await asyncio.sleep(2)

    page = (ROOT / "docs/troubleshooting.md").read_text()
    example = page.split("```text\n")[1].split("```")[0]
    figures = re.compile(r"\d+ ms|request \d+")
    lines = [figures.sub("", line) for line in log()]
    assert has_in_order(lines, *figures.sub("", example).splitlines())


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("echo", [False, True])
async def test_idle_line_logs_only_to_the_polls_logger(wall, log, caplog, model, echo):
    rig = await wall(model, faults=Faults(echo=echo), settle=20)
    await log.enable()
    await asyncio.sleep(100)
    (line,) = log()
    assert "has learnt" in line

    caplog.set_level(logging.DEBUG, POLLS)
    rig.commands()
    await asyncio.sleep(3)
    lines = log()
    assert all(any(f"sent {frame} (" in x for x in lines) for frame in rig.frames()[1:])
    assert bool(lines) == (model != "lvp615")


async def test_presence_and_what_is_learnt(wall, log):
    rig = await wall("lvp_4_input", units=[1, 2], firmware=["reads-only"], settle=15)
    await log.enable()
    await rig.set("number.brightness", 9)
    await asyncio.sleep(1)
    rig.unit.dead = True
    await until(lambda: rig.state("select.source") == "unavailable", 60)
    assert has_in_order(
        log(), "'answers_only_reads': True", "unit 1 is suspect", "1 does not answer"
    )
    await asyncio.sleep(60)
    assert not log()


async def test_refusal_is_the_reason_for_a_retry(wall, log):
    rig = await wall("lvp919", preset={"take_mode": 1, "refuse": [0x07]})
    await log.enable()
    await rig.set("button.take")
    take = "sent 91 01 02 00 00 00 00 00 00 00 00 00 92 (ID 1: take)"
    assert has_in_order(log(), take, "reply 91 01 02 07 FF", "refused busy", take)


async def test_a_failed_request_has_its_name_and_its_cause(wall, log):
    rig = await wall("lvp919", preset={"take_mode": 1, "refuse": [0x05]})
    await log.enable()
    with pytest.raises(HomeAssistantError):
        await rig.set("button.take")
    assert has_in_order(log(), "take is under way", "take has failed: refused")


async def test_displays_say_which_id_they_have(wall, log):
    rig = await wall("mcs", displays=2)
    await log.enable()
    rig.bus.power_cut([7, 9])
    await asyncio.sleep(60)
    assert has_in_order(log(), "display 4d430001 has ID 7")


@pytest.mark.usefixtures("all_entities")
async def test_no_key_and_no_network_address(hass, wall, log, caplog):
    rig = await wall("lvp919")
    await log.enable()
    caplog.set_level(logging.DEBUG, POLLS)
    data = rig.entry.data | {"device": f"{rig.simulator.url}?key=hunter2"}
    hass.config_entries.async_update_entry(rig.entry, data=data)
    await rig.reload()
    await until(lambda: rig.state("sensor.ip_address") == "192.0.2.10", 60)
    await rig.action("self_test")
    rig.simulator.unplug()
    await asyncio.sleep(10)

    text = "\n".join(log())
    assert "cannot open" in text
    for secret in ("hunter2", "192.0.2", "C0 00 02"):
        assert secret not in text


async def test_nothing_is_put_into_words_while_it_is_off(wall):
    rig = await wall("lvp605")
    with (
        patch.object(Command, "__str__") as command,
        patch.object(Page, "__str__") as page,
    ):
        await rig.set("select.source", "HDMI")
        await asyncio.sleep(3)
    assert not command.called
    assert not page.called


async def test_a_refusal_that_sends_nothing_is_logged(wall, log):
    rig = await wall("lvp919")
    await log.enable()
    with pytest.raises(HomeAssistantError):
        await rig.set("button.take")
    assert has_in_order(log(), "A call to LVP919 has failed")
