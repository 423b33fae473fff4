"""Overlapping calls from a seed, with callers that leave, reloads and cuts.

A run is a series of short stories. When all is quiet after one, the simulator has to
hold what the model of the rules allows, and the entities have to show it. No value may
have arrived after its request ended. The benchmark runs this for much longer.

`random_calls.py` draws the calls, `stage.py` makes them and the faults, and `judge.py`
holds the outcome against `model.py`.
"""

import asyncio
import random

import pytest

from homeassistant.core import Context
from simulator import Link

from .calls import DIMMER, LINE, MODELS, READABLE, top
from .judge import Judge
from .random_calls import SOURCES, RandomCalls
from .stage import LONG_CUT, Stage
from .story import CHOSEN

LINES = {model: (model, []) for model in MODELS} | {
    "mcs-levels-per-input": ("mcs", ["levels-per-input"])
}
ROUND_TRIPS = (0, 0.35, 0.02, 0.12)
"""By seed. The slowest comes second, so that the default seeds have it."""
GAPS = (0.005, 0.021, 0.05, 0.15, 0.4, 1.5)
"""Seconds between two calls, and from a call until its caller leaves. None equals one
of the client's own waits, which would leave the order of the two open."""


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("seeds")))


class Run:
    """Plays stories on one line."""

    def __init__(self, rig, dice):
        self.rig = rig
        self.dice = dice
        self.draws = RandomCalls(rig, dice)
        self.stage = Stage(rig, dice)
        self.places = self.stage.places

    async def prepare(self):
        """Save two presets, which also makes known the values that cannot be read."""
        for preset in ("A", "B"):
            looks = self.draws.presets[preset] = {}
            for place in self.places:
                names = [name for name in self.draws.settings if name != "freeze"]
                looks[place] = {name: self.draws.value_of(name) for name in names}
                if preset == "B":
                    looks[place]["brightness"] = 10 + place
                for name, value in looks[place].items():
                    await self.draws.set(name, value, place)[1]()
            await asyncio.sleep(3)
            await self.rig.action("save_preset", LINE, name=preset)
        self.judge = Judge(self.stage, self.draws)
        self.stage.watch_the_units()

    async def overlap(self, draws):
        """Play a story of some calls. Half of all stories have a reload or a cut."""
        dice, stage = self.dice, self.stage
        cut_at, reload_at = (
            dice.randrange(len(draws)) if dice.random() < share else None
            for share in (0.33, 0.25)
        )
        stage.deal_levels_to_the_other_inputs()
        for number, draw in enumerate(draws):
            if number == cut_at:
                seconds = dice.choice((stage.cut_the_link, stage.cut_the_power))()
                # After half of a long cut, the units are unavailable.
                is_late = seconds == LONG_CUT and dice.random() < 0.4
                await asyncio.sleep(seconds / 2 if is_late else dice.choice(GAPS))
            call, function = draw()
            leaves = dice.random() < (0.6 if call.fade > 10 else 0.3)
            leaves_after = dice.choice(GAPS) * 1.1 if leaves else None
            stage.make(call, function, leaves_after=leaves_after)
            await asyncio.sleep(dice.choice(GAPS))
            if number == reload_at:
                await stage.reload()
        await self.judge.conclude()

    async def _in_turn(self, *calls):
        for call in calls:
            self.stage.make(*call)
            await self.stage.finish()
            await asyncio.sleep(0.5)

    async def ask_for_the_chosen_levels(self):
        await self._in_turn(
            self.draws.dim("turn_off", [LINE], dict.fromkeys(self.places, 0)),
            self.draws.dim("turn_on", [LINE], dict.fromkeys(self.places, CHOSEN)),
        )
        await self.judge.conclude()
        for unit in self.judge.units:
            unit.light.learn_chosen(self.stage.holds(unit.place)["brightness"])

    async def run_parallel_branches(self):
        """Set a unit's level and then the whole line's, as branches of one script."""
        context = Context()
        for place in (self.dice.choice(self.places), LINE):
            level = self.draws.value_of("brightness")
            self.stage.make(*self.draws.set_level(level, place, context))
            await asyncio.sleep(0.15)
        await self.judge.conclude()

    async def restore_a_snapshot(self):
        """Take a snapshot of all the dimmers, change one, and put them back."""
        levels = {p: self.stage.holds(p)["brightness"] for p in self.places}
        if any(levels[unit.place] > unit.light.limit for unit in self.judge.units):
            return
        restore = await self.draws.snapshot(levels)
        place, level = self.dice.choice(self.places), self.draws.value_of("brightness")
        await self._in_turn(self.draws.set_level(level, place), restore)
        await self.judge.conclude()
        # Home Assistant leaves out each dimmer that already shows its level. That
        # leaves open what the units have chosen, so they are given a new choice.
        await self._in_turn(self.draws.set_level(self.dice.randint(1, 64), LINE))
        await self.judge.conclude()

    async def set_a_level_at_the_panel(self):
        unit = self.dice.choice(self.judge.units)
        level = self.dice.randint(1, top(self.rig))
        if level not in unit.light.level.final:
            self.judge.note(f"front panel of unit {unit.place}: {level}")
            self.rig.units[unit.place - 1].brightness = level
            unit.light.chosen = {level}
            unit.settle(self.stage.holds(unit.place), black_out=False)
            await asyncio.sleep(20)

    async def switch_at_a_display(self):
        source = self.dice.choice(list(SOURCES["mcs"]))
        self.stage.switch_at_the_display(self.dice.choice(self.places), source)
        await self.judge.conclude()

    def interludes(self):
        """Return what may happen on a wall at rest, each with its chance."""
        has_dimmers = self.rig.entity_id(DIMMER) is not None
        has_own_levels = getattr(self.rig.unit, "levels_per_input", False)
        return {
            self.ask_for_the_chosen_levels: 0.4,
            self.run_parallel_branches: 0.08,
            self.restore_a_snapshot: 0.08 * has_dimmers,
            self.set_a_level_at_the_panel: 0.1 * (self.rig.bus.model in READABLE),
            self.switch_at_a_display: 0.15 * has_own_levels,
        }


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("line", LINES)
async def test_the_wall_ends_as_the_rules_say(wall, request, line, seed):
    dice = random.Random(f"{line} {seed}")
    model, firmware = LINES[line]
    rig = await wall(
        model,
        units=[1, 2],
        displays=2,
        firmware=firmware,
        link=Link(round_trip=ROUND_TRIPS[seed % len(ROUND_TRIPS)]),
        preset={"take_mode": seed % 3 == 1} if model == "lvp919" else None,
        settle=30,
    )
    run = Run(rig, dice)
    await run.prepare()
    calls_left = request.config.getoption("steps")
    while calls_left > 0:
        calls_left -= len(draws := run.draws.plot())
        await run.overlap(draws)
        for interlude, chance in run.interludes().items():
            if dice.random() < chance:
                await interlude()
