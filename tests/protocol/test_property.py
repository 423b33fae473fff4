"""Random commands, front-panel changes and faults, from a seed.

Throughout, no entity shows a value that was neither asked for nor held by its device.
At the end every entity equals its device. The benchmark runs this for much longer.
"""

import asyncio
from collections import defaultdict
from contextlib import suppress
import random

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import Faults

FLAG = {0: "off", 1: "on"}
LEVEL = {level: str(level) for level in (0, 5, 10, 13, 40, 50, 64)}
MODE = {0: "1", 1: "2", 2: "3"}
LVP605 = {0: "Video 1", 4: "S-Video", 5: "VGA 1", 7: "DVI", 8: "HDMI"}
LVP919 = {1: "DVI 2", 2: "DVI 1", 4: "HDMI 1", 5: "VGA", 7: "Video 1"}
FOUR_INPUT = {0: "Composite", 3: "VGA", 4: "DVI", 5: "HDMI"}
LVP615 = {0: "Video 1", 2: "VGA 1", 4: "HDMI", 5: "DVI"}
MCS = {0x10: "VGA", 0x11: "S-Video", 0x14: "HDMI", 0x15: "SDI"}

# For each entity: the simulator's attribute, and what each of its codes looks like.
CONTROLS = {
    "lvp605": {
        "select.source": ("source", LVP605),
        "select.pip_source": ("sub_source", LVP605),
        "select.pip_mode": ("pip_mode", MODE),
        "switch.pip": ("menu", {0: "off", 3: "on"}),
        "switch.freeze": ("freeze", FLAG),
        "switch.sync_mosaic": ("sync_mosaic", FLAG),
        "number.brightness": ("brightness", LEVEL),
        "number.contrast": ("contrast", LEVEL),
    },
    "lvp_4_input": {
        "select.source": ("source", FOUR_INPUT),
        "select.pip_source": ("sub_source", FOUR_INPUT),
        "select.pip_mode": ("pip_mode", MODE),
        "switch.pip": ("menu", {0: "off", 3: "on"}),
        "switch.freeze": ("freeze", FLAG),
        "switch.bypass": ("bypass", FLAG),
        "number.brightness": ("brightness", LEVEL),
        "number.color": ("color", LEVEL),
    },
    "lvp615": {
        "select.source": ("source", LVP615),
        "number.brightness": ("brightness", LEVEL),
    },
    "lvp919": {
        "select.source": ("source", LVP919),
        "select.pip_source": ("pip_source", LVP919),
        "select.display_mode": ("display_mode", MODE),
        "select.switch_mode": ("take_mode", {0: "direct", 1: "take"}),
        "switch.pip": ("pip", FLAG),
    },
    "mcs": {
        "switch.power": ("power", FLAG),
        "switch.mute": ("mute", FLAG),
        "switch.pip": ("pip", {0x10: "off", 0x11: "on"}),
        "select.source": ("source", MCS),
        "select.pip_source": ("pip_source", MCS),
        "number.contrast": ("contrast", LEVEL),
    },
}
MEMORY = 30
"""Seconds after which a value that the device has left counts as false."""


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("seeds")))


class Run:
    def __init__(self, rig, model, seed):
        self.rig = rig
        self.model = model
        self.controls = CONTROLS[model]
        self.dice = random.Random(seed)
        self.places = range(1, len(rig.units) + 1)
        self.entities = {
            (name, place): rig.entity_id(name, place)
            for name in self.controls
            for place in self.places
        }
        self.asked = defaultdict(set)
        self.held = {}
        self.calls = []

    def truth(self, name, place):
        attribute, looks = self.controls[name]
        # Only "PIP prepared" is unlisted, and that is not on.
        return looks.get(getattr(self.rig.units[place - 1], attribute), "off")

    async def wait(self, seconds):
        for _ in range(1 + int(seconds / 0.05)):
            now = self.rig.hass.loop.time()
            for control, entity_id in self.entities.items():
                self.held[control, self.truth(*control)] = now
                shown = self.rig.hass.states.get(entity_id).state
                if shown not in {"unknown", "unavailable", *self.asked[control]}:
                    # A display in standby does not say what else it holds.
                    asleep = (
                        self.model == "mcs" and not self.rig.units[control[1] - 1].power
                    )
                    if asleep and (control, shown) in self.held:
                        self.held[control, shown] = now
                    assert self.held.get((control, shown), 0) > now - MEMORY, (
                        control,
                        shown,
                    )
                elif shown == self.truth(*control) and all(
                    c.done() for c in self.calls[-9:]
                ):
                    self.asked[control] &= {shown}
            await asyncio.sleep(0.05)

    async def command(self, name, value, place):
        self.asked[name, place].add(value)
        with suppress(HomeAssistantError):
            await self.rig.set(
                name, value == "on" if name[:6] == "switch" else value, place
            )

    async def step(self):
        dice, rig = self.dice, self.rig
        place, name = dice.choice(self.places), dice.choice(list(self.controls))
        attribute, looks = self.controls[name]
        code, roll = dice.choice(list(looks)), dice.random()
        if roll < 0.6:
            self.calls.append(
                asyncio.create_task(self.command(name, looks[code], place))
            )
        elif self.model == "lvp615":
            # It reports nothing, so only a fault of the port can be known.
            if roll > 0.9:
                await self.lose_the_port(dice.choice((0, 1, 20)))
        elif roll < 0.85:
            setattr(rig.units[place - 1], attribute, code)
        elif roll < 0.93:
            rig.faults.rate = dice.choice((0, 1 / 3))
        elif roll < 0.96:
            rig.simulator.hang_up()
        else:
            rig.wire.cut = True
            await self.wait(dice.choice((1, 4, 20)))
            if self.model == "mcs":
                ids = dice.sample(self.places, len(self.places))
                rig.bus.power_cut(ids, forget=dice.random() < 0.5)
            rig.wire.cut = False
        await self.wait(dice.choice((0, 0, 0.1, 0.5, 3)))

    async def lose_the_port(self, seconds):
        await self.wait(0.5)  # A frame that is written as the port goes is lost unseen.
        self.rig.simulator.unplug()
        await self.wait(seconds)
        await self.rig.simulator.plug_in()

    async def finish(self):
        self.rig.faults.rate = 0
        await asyncio.gather(*self.calls)
        await self.wait(20)
        # Let the values that are held apply.
        for unit in self.rig.units:
            if self.model == "mcs":
                unit.power = 1
        await self.wait(10)
        if "switch.pip" in self.controls:
            attribute, looks = self.controls["switch.pip"]
            for unit in self.rig.units:
                setattr(unit, attribute, max(looks))
        await self.wait(25)


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("model", CONTROLS)
async def test_state_is_never_false(wall, request, model, seed):
    faults = Faults(1 / 3, echo=seed % 2 == 1, seed=seed)
    rig = await wall(model, faults=faults, units=[1, 2], displays=3, settle=40)
    run = Run(rig, model, seed)
    if model == "lvp615":  # Its values are unknown until they are sent.
        for name, place in run.entities:
            await run.command(name, run.truth(name, place), place)
    await run.wait(0)

    for _ in range(request.config.getoption("steps")):
        await run.step()
    await run.finish()

    shown = {control: rig.state(*control) for control in run.entities}
    assert shown == {control: run.truth(*control) for control in run.entities}
