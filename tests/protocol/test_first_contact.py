"""A random link and a random firmware, from a seed, for every model.

The line is added as a user adds it, and then operated. Throughout:

- no entity shows a value that was neither asked for nor lately held by its unit;
- a call fails only for a cause, and one that succeeded takes effect;
- a unit changes only as it was asked to, so a call that failed never runs later;
- nothing is unavailable unless the line was really broken.
"""

import asyncio
from dataclasses import dataclass, field
import random

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import MODELS, Faults, Link, options_for
from tests.owner import add_line, lacks_page_05, places
from tests.protocol.test_property import CONTROLS, MEMORY

DELAYS = [(0, 0), (0.05, 0), (0.35, 0), (0.7, 0), (0.01, 0.6)]
"""The round trip, and how high it jumps."""
TICK = 0.1
PATIENCE = 20
"""Seconds in which a held value must arrive, once its unit can take it."""
RECOVERY = 120
"""Seconds in which a line must be back. A chain may have to ask each ID in turn."""
# A display takes any of these sources with any of these PIP sources.
MCS_SOURCES = {
    "select.source": ("source", {0x14: "HDMI", 0x15: "SDI"}),
    "select.pip_source": ("pip_source", {0x10: "VGA", 0x11: "S-Video"}),
}
# The calls that these options make impossible, at least in some state.
DEFECTS = {
    "ignores-off": {"switch.pip", "select.source"},
    "inferred-ignored": {"select.source"},
    "power-on-fails": {"switch.power"},
}
NOT_UNDER_PIP = {"switch.freeze", "switch.bypass"}


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("seeds")))


@dataclass
class Control:
    """One entity, and what its unit may and must hold."""

    name: str
    place: int
    unit: object
    entity_id: str
    attribute: str
    looks: dict
    may: set = field(default_factory=set)
    owed: str | None = None
    """The value of the last call that succeeded, until it has surely been applied."""
    owed_since: float = 0.0
    switched_at: float = 0.0
    """When a change of source last replaced this level by the input's own."""
    calling: bool = False
    maybe_held: bool = False
    true_at: dict = field(default_factory=dict)

    def __repr__(self):
        return f"{self.name} of unit {self.place}"

    @property
    def truth(self):
        # Only "PIP prepared" is unlisted, and that is not on.
        code = getattr(self.unit, self.attribute)
        return self.looks.get(code, "off" if self.name == "switch.pip" else str(code))

    def accept(self):
        """Expect the unit to stay as it is."""
        self.may, self.owed = {self.truth}, None


class Run:
    def __init__(self, rig, firmware, dice):
        self.rig, self.firmware, self.dice = rig, firmware, dice
        self.model = rig.bus.model
        self.now = rig.hass.loop.time
        self.excused_until = 0.0
        self.sources = {}
        # Behind one slow display of a chain, another can wait for 7 s a command.
        slow = rig.link.round_trip + rig.link.jitter > 0.3 or "late-ack" in firmware
        self.patience = PATIENCE * (3 if self.model == "mcs" and slow else 1)
        self.memory = max(MEMORY, self.patience)
        rows = CONTROLS[self.model] | (MCS_SOURCES if self.model == "mcs" else {})
        self.controls = {
            (name, place): Control(name, place, unit, rig.entity_id(name, place), *row)
            for place, unit in enumerate(rig.units, 1)
            for name, row in rows.items()
        }
        for control in self.controls.values():
            control.accept()

    def shown(self, control):
        return self.rig.hass.states.get(control.entity_id).state

    def beside(self, control, name):
        return self.controls.get((name, control.place))

    def is_read(self, control):
        on_page_05 = control.name.startswith("number.")
        return self.model != "lvp615" and not (on_page_05 and lacks_page_05(self.rig))

    def asleep(self, control):
        standby = self.model == "mcs" and not control.unit.awake
        return standby and control.name != "switch.power"

    def must_wait(self, control):
        """Return whether the unit cannot take or show this value at present."""
        return self.asleep(control) or (
            control.name == "select.pip_source"
            and self.beside(control, "switch.pip").truth == "off"
        )

    def left_for_a_switch(self, control):
        """Return whether a change of source may have this value away for a moment."""
        if self.model == "lvp919":
            leaves = control.name == "select.switch_mode" or (
                control.name == "switch.pip"
                and any(name.endswith("under-pip") for name in self.firmware)
            )
        else:
            leaves = control.attribute == "menu"
        return leaves and self.beside(control, "select.source").calling

    def follow_the_input(self, control):
        """Expect the level that an input has kept, after a change of source."""
        source = control.unit.source
        if self.sources.setdefault(control.place, source) != source:
            self.sources[control.place] = source
            control.may.add(control.truth)
            control.maybe_held |= control.owed is not None
            control.owed, control.switched_at = None, self.now()

    def check(self, control):
        if control.name == "number.contrast" and "levels-per-input" in self.firmware:
            self.follow_the_input(control)
        now, shown, truth = self.now(), self.shown(control), control.truth
        if (
            control.calling
            or self.must_wait(control)
            or self.left_for_a_switch(control)
        ):
            control.owed_since = now
        elif control.owed and now > control.owed_since + self.patience:
            assert truth == control.owed, f"lost command: {control}"
            control.accept()
        if not self.left_for_a_switch(control):
            assert truth in control.may, f"late or stray command: {control}"

        control.true_at |= dict.fromkeys({truth, *control.may}, now)
        if shown == "unavailable":
            assert now < self.excused_until, f"false outage: {control}"
        elif shown != "unknown":
            # A display in standby does not say what else it holds.
            if self.asleep(control) and shown in control.true_at:
                control.true_at[shown] = now
            since = control.true_at.get(shown, -self.memory)
            assert since > now - self.memory, f"false state: {control} shows {shown}"

    async def wait(self, seconds):
        for _ in range(round(seconds / TICK)):
            for control in self.controls.values():
                self.check(control)
            await asyncio.sleep(TICK)

    async def wait_for(self, condition, seconds, complaint):
        deadline = self.now() + seconds
        while not condition():
            assert self.now() < deadline, complaint
            await self.wait(TICK)

    def may_fail(self, control):
        return (
            self.now() < self.excused_until
            # Neither a reply nor a read could confirm it.
            or ("reads-only" in self.firmware and not self.is_read(control))
            or any(control.name in DEFECTS.get(name, ()) for name in self.firmware)
            or (
                control.name in NOT_UNDER_PIP
                and "on" in self.beside(control, "switch.pip").may
            )
        )

    async def call(self, control, value):
        if self.shown(control) == "unavailable":
            return  # Home Assistant would skip the entity, and report no error.
        name, before, excused = control.name, set(control.may), self.may_fail(control)
        began = self.now()
        control.may.add(value)
        control.calling, control.maybe_held = True, False
        try:
            await self.rig.set(
                name, value == "on" if name[:6] == "switch" else value, control.place
            )
        except HomeAssistantError as error:
            if not (excused or self.may_fail(control)):
                raise AssertionError(f"failed call: {control} to {value}") from error
            await asyncio.sleep(0.5)  # What has left the bridge cannot be recalled.
            control.may, control.owed = before | {control.truth}, None
            for other in self.controls.values():
                if other.place == control.place and self.left_for_a_switch(other):
                    other.may, other.owed = other.may | {other.truth}, None
        else:
            futile = name == "switch.power" and "power-on-fails" in self.firmware
            futile |= control.switched_at >= began
            control.owed, control.owed_since = None if futile else value, self.now()
        finally:
            control.calling = False

    async def operate(self, count):
        """Make calls to different entities at once."""
        controls = self.dice.sample(list(self.controls.values()), count)
        async with asyncio.TaskGroup() as group:
            calls = [
                group.create_task(self.call(c, self.dice.choice([*c.looks.values()])))
                for c in controls
            ]
            await self.wait_for(
                lambda: all(call.done() for call in calls), 90, f"hangs: {controls}"
            )

    async def use_the_panel(self, control, code):
        self.check(control)
        setattr(control.unit, control.attribute, code)
        control.accept()
        await self.wait_for(
            lambda: self.shown(control) == control.truth or self.must_wait(control),
            self.memory,
            f"a change at the panel does not show: {control}",
        )

    async def break_the_line(self):
        await self.wait(self.patience + 1)
        self.excused_until = float("inf")
        if self.model == "lvp615" or self.dice.random() < 0.5:
            self.rig.simulator.unplug()
            await self.wait(1)
            await self.operate(1)
            await self.wait(self.dice.choice((0, 20)))
            await self.rig.simulator.plug_in()
        else:
            self.rig.wire.cut = True
            await self.operate(1)
            await self.wait(self.dice.choice((0, 20)))
            self.rig.wire.cut = False
        controls = self.controls.values()
        for control in filter(self.must_wait, controls):
            # An outage drops held values, but a short break is no outage.
            control.owed, control.maybe_held = None, True
        await self.wait(20)
        await self.wait_for(
            lambda: "unavailable" not in map(self.shown, controls),
            RECOVERY,
            "the line does not come back",
        )
        await self.wait(self.rig.link.deaf)  # An LVP615 cannot tell when it is heard.
        self.excused_until = 0.0

    async def step(self):
        dice, roll = self.dice, self.dice.random()
        if roll < 0.75:
            await self.operate(dice.choice((1, 1, 3)))
        elif roll < 0.97:
            control = dice.choice(list(self.controls.values()))
            code = dice.choice(list(control.looks))
            pending = control.owed or control.maybe_held
            settled = control.may == {control.truth} and not pending
            if settled and self.is_read(control) and not self.must_wait(control):
                await self.use_the_panel(control, code)
        else:
            await self.break_the_line()
        await self.wait(dice.choice((0, 0, 0.1, 0.5, 3)))

    async def finish(self):
        """Let the held values apply, and compare every entity with its unit."""
        for name in ("switch.power", "switch.pip"):
            await self.wait(self.patience + 1)
            for place in places(self.rig):
                if control := self.controls.get((name, place)):
                    await self.use_the_panel(control, max(control.looks))
        await self.wait(self.patience + 1)
        for control in self.controls.values():
            unsent = not self.is_read(control) and self.shown(control) == "unknown"
            assert unsent or self.shown(control) == control.truth, control


@pytest.mark.usefixtures("all_entities", "wall")
@pytest.mark.parametrize("model", MODELS)
async def test_first_contact(hass, simulate, request, model, seed):
    dice = random.Random(f"{model} {seed}")
    link = Link(
        *dice.choice(DELAYS),
        pause=dice.choice((0, 0, 0.03, 0.05)),
        deaf=dice.choice((0, 0, 3)),
        seed=seed,
    )
    options = options_for(model)
    firmware = dice.sample(options, dice.randint(1, min(5, len(options))))
    if "standby-silent" in firmware:
        # Displays that name themselves in no way cannot be found, as the docs say.
        firmware = [
            f for f in firmware if f not in ("registers-once", "head-registers")
        ]
    faults = Faults(echo=dice.random() < 0.25)
    if model == "mcs":
        link.two_wire = dice.random() < 0.2
        if dice.random() < 0.3:
            faults.script[0x01] = ["intact"] * dice.randrange(12) + ["phantom"]
    print(link, firmware, faults)  # noqa: T201 - shown on failure
    simulator = await simulate(
        model, link=link, firmware=firmware, faults=faults, units=[1, 2], displays=3
    )
    if model == "mcs":
        simulator.bus.power_cut(dice.sample(range(1, 65), 3), forget=False)
    run = Run(await add_line(hass, simulator, RECOVERY), firmware, dice)
    if model == "lvp615":
        await run.wait(link.deaf)

    for _ in range(request.config.getoption("steps")):
        await run.step()
    await run.finish()
    assert len(run.rig.entry.runtime_data.wall.units) == len(simulator.bus.units)
