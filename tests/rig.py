"""A config entry and the simulator at its other end."""

import asyncio
from functools import partial
from pathlib import Path
import sys

import pytest

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component

ROOT = Path(__file__).parents[1]
DOMAIN = "video_wall"
ENTRY_ID = "entry"
CHAIN = 0

linux_only = pytest.mark.skipif(
    sys.platform != "linux", reason="pulling the network cable needs a socket filter"
)


def is_read(frame):
    if len(frame) == 14:
        return frame[3] <= 0x07
    return frame[2] in ((0xFE,) if frame[0] == 0x91 else (0x17, 0x97))


async def until(condition, seconds, every=0.05):
    """Wait for a condition, on the jumping clock."""
    async with asyncio.timeout(seconds):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(every)


async def use_blueprint(hass, name, **inputs):
    blueprint = {"path": f"video_wall/{name}.yaml", "input": inputs}
    config = {"automation": {"use_blueprint": blueprint}}
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "automation", config)
    await hass.async_block_till_done()


async def add_group(hass, name, *devices):
    """Make a group as a user does."""
    flows = hass.config_entries.flow
    step = await flows.async_init(DOMAIN, context={"source": "user"})
    members = [device.id for device in devices]
    for answer in ({"next_step_id": "group"}, {"name": name, "members": members}):
        step = await flows.async_configure(step["flow_id"], answer)
    await hass.async_block_till_done()
    return Rig(hass, None, step["result"])


class Rig:
    """Entities are named `platform.key`, and units by their place on the line."""

    def __init__(self, hass, simulator, entry):
        self.hass = hass
        self.simulator = simulator
        self.entry = entry
        if simulator is None:
            return
        self.bus = simulator.bus
        self.units = simulator.bus.units
        self.unit = self.units[0]
        self.wire = simulator.wire
        self.faults = simulator.wire.faults
        self.link = simulator.wire.link

    def identifier(self, place=1):
        if place == CHAIN or self.simulator is None:
            return self.entry.entry_id
        unit = self.units[place - 1]
        name = f"{unit.address:08x}" if hasattr(unit, "address") else unit.unit_id
        return f"{self.entry.entry_id}_{name}"

    def device(self, place=1):
        return dr.async_get(self.hass).async_get_device_by_identifier(
            (DOMAIN, self.identifier(place)), self.entry.entry_id
        )

    def entity_id(self, name, place=1):
        platform, key = name.split(".")
        return er.async_get(self.hass).async_get_entity_id(
            platform, DOMAIN, f"{self.identifier(place)}_{key}"
        )

    def entity_ids(self):
        entries = er.async_entries_for_config_entry(
            er.async_get(self.hass), self.entry.entry_id
        )
        return sorted(entry.entity_id for entry in entries if not entry.disabled)

    def state(self, name, place=1):
        return self.hass.states.get(self.entity_id(name, place)).state

    def attributes(self, name, place=1):
        return self.hass.states.get(self.entity_id(name, place)).attributes

    def states(self):
        return {id_: self.hass.states.get(id_).state for id_ in self.entity_ids()}

    def history(self, name=None, place=1):
        """Return a list that fills with an entity's states, or with everyone's."""
        seen, only = [], name and self.entity_id(name, place)

        @callback
        def note(event):
            old, new = event.data["old_state"], event.data["new_state"]
            if new and (not old or old.state != new.state):
                if only is None:
                    seen.append((new.entity_id, new.state))
                elif only == new.entity_id:
                    seen.append(new.state)

        self.hass.bus.async_listen(EVENT_STATE_CHANGED, note)
        return seen

    async def call(self, name, service, place=1, /, **data):
        data["entity_id"] = self.entity_id(name, place)
        await self.hass.services.async_call(name.split(".")[0], service, data, True)

    async def set(self, name, value=None, place=1):
        """Do what a user does with an entity."""
        match name.split(".")[0]:
            case "select":
                await self.call(name, "select_option", place, option=value)
            case "number" | "text":
                await self.call(name, "set_value", place, value=value)
            case "button":
                await self.call(name, "press", place)
            case _:
                await self.call(name, "turn_on" if value else "turn_off", place)

    async def action(self, name, place=1, /, context=None, **data):
        data["entity_id"] = entity_id = self.entity_id("media_player.screen", place)
        responds = name in ("get_settings", "get_presets", "send_command", "self_test")
        response = await self.hass.services.async_call(
            DOMAIN, name, data, True, context, return_response=responds
        )
        return response and response[entity_id]

    async def scene(self, states):
        """Apply an ordinary scene, in which entities of one kind keep their order."""
        for component in ("homeassistant", "scene"):
            assert await async_setup_component(self.hass, component, {})
        data = {"entities": {self.entity_id(name): state for name, state in states}}
        await self.hass.services.async_call("scene", "apply", data, True)

    def frames(self):
        return [frame.hex(" ").upper() for _, frame in self.wire.requests]

    def commands(self):
        """Return the frames other than reads since the last call."""
        frames = [frame for _, frame in self.wire.requests if not is_read(frame)]
        self.wire.requests.clear()
        return [frame.hex(" ").upper() for frame in frames]

    def codes(self):
        """Return just the command bytes of `commands`."""
        return [f.split()[3 if len(f) == 41 else 2] for f in self.commands()]

    async def outage(self, *places, start=None, seconds=30):
        """Cut the mains of some units, or of all. `start` powers one of them up."""
        places = places or range(1, len(self.units) + 1)
        for place in places:
            self.bus.cut_power(place)
        await asyncio.sleep(seconds)
        for place in places:
            (start or partial(self.bus.power_up, factory=True))(place)
        self.unit = self.units[0]

    async def reload(self):
        assert await self.hass.config_entries.async_reload(self.entry.entry_id)
