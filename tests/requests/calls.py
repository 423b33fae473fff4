"""The ways in which an operator calls a wall, and what its units make of them."""

import asyncio
from contextlib import asynccontextmanager
import logging
import time

import pytest

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component
from simulator import Link
from tests.rig import CHAIN, is_read

LINE = CHAIN
SCREEN, DIMMER = "media_player.screen", "light.dimmer"
BRIGHTNESS, CEILING = "number.brightness", "number.max_brightness"
SOURCE = "select.source"

PROCESSORS = ("lvp605", "lvp_4_input", "lvp919", "lvp615")
MODELS = (*PROCESSORS, "mcs")
ANSWERING = tuple(model for model in MODELS if model != "lvp615")
READABLE = ("lvp605", "lvp_4_input", "mcs")
"""The models that report their brightness."""
BRIGHTNESS_COMMAND = {
    "lvp605": 0x10,
    "lvp_4_input": 0x11,
    "lvp919": 0x08,
    "lvp615": 0x10,
    "mcs": 0x27,
}
HDMI = {"lvp605": 8, "lvp_4_input": 5, "lvp615": 4}
TCP_RETRY = 0.3
"""Seconds after which the kernel first sends a lost packet again."""

any_link = pytest.mark.parametrize("round_trip", [0, 0.35])


async def start(wall, model, *, units=1, level=48, round_trip=0, **more):
    """Set up a line whose units have all been given a level from here."""
    rig = await wall(
        model,
        units=range(1, units + 1),
        displays=units,
        link=Link(round_trip=round_trip),
        settle=40 if round_trip else 10,
        **more,
    )
    for place in range(1, units + 1):
        await rig.set(BRIGHTNESS, level, place)
    await asyncio.sleep(3)
    rig.bus.obeyed.clear()
    rig.commands()
    return rig


def top(rig):
    return 64 if rig.bus.model == "lvp605" else 100


def dimmer_place(rig):
    """Return where the first unit's dimmer is. Displays only have the chain's."""
    return LINE if rig.bus.model == "mcs" else 1


def levels(rig):
    return [unit.brightness for unit in rig.units]


def command_of(frame):
    """Return a frame's command, without the bit that asks for a reply, and value."""
    if len(frame) == 14:
        return frame[3], frame[5]
    return frame[2] & 0x7F if frame[0] == 0x05 else frame[2], frame[3]


def levels_sent(rig, place=1):
    """Return each brightness that a unit has obeyed."""
    commands = (command_of(f) for _, at, f in rig.bus.obeyed if at == place)
    return [v for code, v in commands if code == BRIGHTNESS_COMMAND[rig.bus.model]]


def commands_since(rig, moment):
    """Return the frames other than reads that have arrived since a loop time."""
    return [f.hex(" ") for at, f in rig.wire.requests if at > moment and not is_read(f)]


def warnings(caplog):
    """Return what the integration has logged as a warning or worse."""
    return [
        record.getMessage()
        for record in caplog.records
        if record.levelno >= logging.WARNING
        and record.name.startswith("custom_components.video_wall")
    ]


async def begin(call, seconds=0.05):
    """Make a call, and return its task after a while."""
    task = asyncio.create_task(call)
    await asyncio.sleep(seconds)
    return task


def scene_id(rig, name):
    entries = er.async_entries_for_config_entry(
        er.async_get(rig.hass), rig.entry.entry_id
    )
    return next(
        e.entity_id for e in entries if (e.domain, e.original_name) == ("scene", name)
    )


async def recall(rig, name="Sermon", **data):
    data["entity_id"] = scene_id(rig, name)
    await rig.hass.services.async_call("scene", "turn_on", data, True)


async def apply_scene(rig, states, **data):
    """Apply an ordinary scene. Its states are given by entity name and place."""
    for component in ("homeassistant", "scene"):
        assert await async_setup_component(rig.hass, component, {})
    data["entities"] = {rig.entity_id(*entity): state for entity, state in states}
    await rig.hass.services.async_call("scene", "apply", data, True)


async def call_area(rig, service, **data):
    """Call a service on an area that holds the whole line and all its units."""
    hass = rig.hass
    assert await async_setup_component(hass, "homeassistant", {})
    data["area_id"] = area = ar.async_get(hass).async_get_or_create("Hall").id
    for place in range(len(rig.units) + 1):
        dr.async_get(hass).async_update_device(rig.device(place).id, area_id=area)
    await hass.services.async_call(*service.split("."), data, True)


def partial_backup(rig, **settings):
    return {"version": 1, "model": rig.bus.model, "settings": settings}


def step(rig, action, name=SCREEN, place=1, /, **data):
    """Return a step of a script."""
    target = {"entity_id": rig.entity_id(name, place)}
    return {"action": action, "target": target, "data": data}


class Script:
    """A real script, which a press starts or restarts."""

    def __init__(self, hass):
        self._hass = hass

    @classmethod
    async def create(cls, hass, *steps):
        config = {"script": {"cue": {"mode": "restart", "sequence": list(steps)}}}
        assert await async_setup_component(hass, "script", config)
        return cls(hass)

    async def _call(self, service, **data):
        await self._hass.services.async_call("script", service, data, True)

    async def press(self):
        await self._call("turn_on", entity_id="script.cue")

    async def stop(self):
        await self._call("turn_off", entity_id="script.cue")

    async def run(self):
        """Run it to its end."""
        await self._call("cue")


@asynccontextmanager
async def network_out(rig):
    """Pull the network cable, and afterwards let TCP send what it still holds."""
    pulled_at = time.monotonic()
    rig.simulator.pull_cable()
    yield
    rig.simulator.replug_cable()
    # The kernel's timers do not jump, and each of its waits is twice the last.
    seconds = time.monotonic() - pulled_at + TCP_RETRY
    await rig.hass.async_add_executor_job(time.sleep, seconds)
