"""Overlapping calls from a seed, with callers that leave, reloads and cut links.

A run is a series of short stories. When all is quiet after one, the simulator has to
hold what the model of the rules allows, and the entities have to show it. No value may
have arrived after its request failed. The benchmark runs this for much longer.
"""

import asyncio
from contextlib import asynccontextmanager
import random
import sys

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from simulator import Link

from .calls import CEILING, LINE, MODELS, READABLE, SCREEN, network_out, top
from .model import CHOSEN, DEADLINE, Disturbance, End, Unit
from .random_calls import ENTITIES, RandomCalls, as_state, dimmer_level, held

ROUND_TRIPS = (0, 0.12, 0.02, 0.35)
GAPS = (0.005, 0.021, 0.05, 0.15, 0.4, 1.5)
"""Seconds between two calls, and from a call until its caller leaves. None equals one
of the client's own waits, which would leave the order of the two open."""
RECOVERY = 30
"""Seconds after a cut in which the line has to be back, and read."""
TRACED = ("brightness", "source", "color", "contrast", "freeze")
"""The settings that no request changes on its way to something else."""


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("seeds")))


class Run:
    """Plays stories on one line, and holds each against the model."""

    def __init__(self, rig, dice):
        self.rig = rig
        self.dice = dice
        self.model = rig.bus.model
        self.random = RandomCalls(rig, dice)
        self.places = self.random.places
        self.names = [*self.random.settings]
        if getattr(rig.unit, "take_mode", False):
            self.names.append("preview")
        self.now = rig.hass.loop.time
        self.units = []
        self.calls, self.disturbances, self.arrivals, self.tasks = [], [], [], []
        self.log = []
        self._began = self.now()

    def holds(self, place):
        return {name: held(self.rig.units[place - 1], name) for name in self.names}

    async def prepare(self):
        """Save two presets, which also makes known the values that cannot be read."""
        for preset in ("A", "B"):
            looks = self.random.presets[preset] = {}
            for place in self.places:
                names = [name for name in self.random.settings if name != "freeze"]
                looks[place] = {name: self.random.value_of(name) for name in names}
                if preset == "B":
                    looks[place]["brightness"] = 10 + place
                for name, value in looks[place].items():
                    await self.random.set(name, value, place)[1]()
            await asyncio.sleep(3)
            await self.rig.action("save_preset", LINE, name=preset)
        self.units = [Unit(p, self.holds(p), top(self.rig)) for p in self.places]
        receive = self.rig.bus.receive

        def trace(frame):
            before = {place: self.holds(place) for place in self.places}
            receive(frame)
            for place in self.places:
                for name, value in self.holds(place).items() - before[place].items():
                    self.arrivals.append((self.now(), place, name, value))

        self.rig.bus.receive = trace

    def make(self, call, function, *, leaves_after=None):
        """Make a call in the background."""

        async def wait_for_it():
            call.at = self.now()
            call.away = {
                p for p in self.places if self.rig.state(SCREEN, p) == "unavailable"
            }
            call.dimmers = {p: dimmer_level(self.rig, p) for p in self.places}
            self.calls.append(call)
            try:
                async with asyncio.timeout(leaves_after):
                    await function()
                call.end = End.RETURNED
            except TimeoutError:
                call.end = End.LEFT
            except HomeAssistantError as err:
                refused = call.refusable and isinstance(err, ServiceValidationError)
                call.end, call.error = End.REFUSED if refused else End.FAILED, str(err)
            call.ended_at = self.now()

        self.tasks.append(asyncio.create_task(wait_for_it()))

    async def reload(self):
        self.disturbances.append(
            reload := Disturbance("reload", self.now(), is_reload=True)
        )
        await self.rig.reload()
        reload.until = self.now()

    @asynccontextmanager
    async def _serial_out(self):
        self.rig.wire.cut = True
        yield
        self.rig.wire.cut = False

    @asynccontextmanager
    async def _port_out(self):
        self.rig.simulator.unplug()
        yield
        await self.rig.simulator.plug_in()

    def cut(self):
        """Cut the link in the background, in a way that the model can notice."""
        ways = {"port": (self._port_out, 2)}
        if self.model != "lvp615":
            ways["serial cable"] = (self._serial_out, 3)
        if sys.platform == "linux":
            ways["network cable"] = (lambda: network_out(self.rig), 1)
        [name] = self.dice.choices(list(ways), [weight for _, weight in ways.values()])
        seconds = self.dice.choice((0.3, 2, 8, DEADLINE + 10))
        cut = Disturbance(f"the {name} is out for {seconds} s", self.now())
        self.disturbances.append(cut)

        async def wait_it_out():
            async with ways[name][0]():
                await asyncio.sleep(seconds)
            cut.until = self.now() + RECOVERY

        self.tasks.append(asyncio.create_task(wait_it_out()))

    async def overlap(self, count):
        """Play a story of some calls. Half of all stories have a reload or a cut."""
        dice = self.dice
        cut_at, reload_at = (
            dice.randrange(count) if dice.random() < 0.25 else None for _ in range(2)
        )
        for number in range(count):
            if number == cut_at:
                self.cut()
                await asyncio.sleep(dice.choice(GAPS))
            leaves_after = dice.choice(GAPS) * 1.1 if dice.random() < 0.3 else None
            self.make(*self.random.draw(), leaves_after=leaves_after)
            await asyncio.sleep(dice.choice(GAPS))
            if number == reload_at:
                await self.reload()
        await self.conclude()

    async def ask_for_the_chosen_levels(self):
        for service, level in (("turn_off", 0), ("turn_on", CHOSEN)):
            self.make(
                *self.random.dim(service, [LINE], dict.fromkeys(self.places, level))
            )
            await asyncio.gather(*self.tasks)
            await asyncio.sleep(0.5)
        await self.conclude()
        for unit in self.units:
            unit.learn_chosen(self.holds(unit.place)["brightness"])

    async def use_the_front_panel(self):
        unit = self.dice.choice(self.units)
        level = self.dice.randint(1, unit.limit)
        if level not in unit.level.final:
            self.log.append(
                f"{self._time(self.now())} front panel of unit {unit.place}: {level}"
            )
            self.rig.units[unit.place - 1].brightness, unit.chosen = level, {level}
            unit.settle(self.holds(unit.place), black_out=False)
            await asyncio.sleep(20)

    async def conclude(self):
        """Wait until all is quiet, and check the story."""
        async with asyncio.timeout(300):
            await asyncio.gather(*self.tasks)
        ends = [call.over_at for call in self.calls] + [
            d.until for d in self.disturbances
        ]
        await asyncio.sleep(max(ends) - self.now() + (15 if self.disturbances else 3))
        self._write_up()
        for unit in self.units:
            for call, levels in unit.follow(self.calls, self.disturbances):
                shown = f"dimmer {unit.place} showed {call.dimmers[unit.place]}"
                self.fail(f"{shown}, not {levels}, before: {call.text}")
        self._check_errors()
        if "power" in self.names:
            await self._wake_the_displays()
        for unit in self.units:
            self._check_arrivals(unit)
            await self._check_values(unit)
            black_out = (
                self.model != "mcs" and self.rig.state(SCREEN, unit.place) == "off"
            )
            unit.settle(self.holds(unit.place), black_out=black_out)
        self.calls, self.disturbances, self.arrivals, self.tasks = [], [], [], []

    def _check_errors(self):
        asleep = any(
            w.get("power") is False for c in self.calls for w in c.wants.values()
        )
        for call in self.calls:
            disturbed = call.away or any(each.hits(call) for each in self.disturbances)
            if call.end is End.FAILED and not (
                disturbed or (asleep and call.refusable) or self._met_later_pip(call)
            ):
                self.fail(f"nothing was in the way of: {call.text}")

    def _met_later_pip(self, restore):
        """Return whether a later call has kept a restore from taking PIP down."""
        return "Turn off PIP" in restore.error and any(
            restore.at < call.at < restore.ended_at
            and any(call.wants.get(p, {}).get("pip") for p in restore.wants)
            for call in self.calls
        )

    async def _wake_the_displays(self):
        """Let the values arrive that were held in standby."""
        for unit in self.units:
            self._check_value(unit, "power")
            self._check_shown(unit, "power")
        if not all(display.power for display in self.rig.units):
            await self.rig.set(SCREEN, True, LINE)
        await asyncio.sleep(20)
        for unit in self.units:
            unit.settings["power"].final = {True}

    def _check_arrivals(self, unit):
        delay = self.rig.link.round_trip / 2 + 0.1
        for at, place, name, value in self.arrivals:
            is_traced = place == unit.place and name in TRACED
            if is_traced and not unit.settings[name].permits(value, at, delay):
                arrival = f"unit {place} got {name} {value} at {self._time(at)}"
                self.fail(f"no request was under way for which {arrival}")

    def _check_player(self, unit):
        is_off = self.rig.state(SCREEN, unit.place) == "off"
        is_lit = self.holds(unit.place)["brightness"] > 0
        if is_off not in unit.black_out.final or (is_off and is_lit):
            self.fail(f"the player of unit {unit.place} is {'off' if is_off else 'on'}")

    def _check_value(self, unit, name):
        value, allowed = self.holds(unit.place)[name], unit.settings[name].final
        if value not in allowed:
            self.fail(f"unit {unit.place} holds {name} {value}, not {sorted(allowed)}")

    def _check_shown(self, unit, name):
        value = as_state(self.rig, name, self.holds(unit.place)[name])
        if (shown := self.rig.state(ENTITIES[name], unit.place)) != value:
            self.fail(f"unit {unit.place} holds {name} {value}, but shows {shown}")

    async def _check_values(self, unit):
        for name in self.names:
            self._check_value(unit, name)
        if self.model != "mcs" and not self._cannot_know("brightness"):
            self._check_player(unit)
        for name in self.names:
            if self._cannot_know(name):
                await self._set_afresh(unit, name)
            self._check_shown(unit, name)
        level = self.holds(unit.place)["brightness"]
        if (shown := dimmer_level(self.rig, unit.place)) not in (None, level):
            self.fail(f"unit {unit.place} is at {level}, but its dimmer shows {shown}")
        if (
            percent := int(self.rig.state(CEILING, unit.place))
        ) * unit.top // 100 != unit.limit:
            self.fail(f"the ceiling of unit {unit.place} shows {percent}")

    def _cannot_know(self, name):
        """Return whether a value that cannot be read may have lost its reply."""
        if self.model == "lvp615":
            # A cut can fall between a frame and TCP's acknowledgement of it.
            cuts = (each for each in self.disturbances if not each.is_reload)
            return any(self.calls[0].at <= cut.at for cut in cuts)
        unread = self.model == "lvp919" and name in ("brightness", "color")
        return unread and any(not each.is_reload for each in self.disturbances)

    async def _set_afresh(self, unit, name):
        value = self.holds(unit.place)[name]
        if self.rig.state(ENTITIES[name], unit.place) != as_state(
            self.rig, name, value
        ):
            await self.random.set(name, value, unit.place)[1]()
            if name == "brightness" and value:
                unit.chosen = {value}

    def _time(self, moment):
        return f"{moment - self._began:9.3f}"

    def _write_up(self):
        events = [(each.at, each.text) for each in self.disturbances]
        for call in self.calls:
            after = (
                f"{call.end.value} after {call.ended_at - call.at:.3f} s {call.error}"
            )
            events.append((call.at, f"{call.text} ... {after}"))
        events += [
            (at, f"    unit {p} gets {name} {v}") for at, p, name, v in self.arrivals
        ]
        self.log.append("")
        for unit in self.units:
            values = {name: min(each.final) for name, each in unit.settings.items()}
            self.log.append(
                f"unit {unit.place}: {values}, chosen {unit.chosen}, limit {unit.limit}"
            )
        self.log += [f"{self._time(at)} {text}" for at, text in sorted(events)]

    def fail(self, fault):
        """Fail with the last stories. The earliest of them may hold the cause."""
        starts = [number for number, line in enumerate(self.log) if not line]
        story = "\n".join(self.log[starts[-3:][0] :])
        link = f"{self.model} behind {self.rig.link.round_trip} s"
        pytest.fail(f"{link}: {fault}\n{story}", pytrace=False)


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("model", MODELS)
async def test_the_wall_ends_as_the_rules_say(wall, request, model, seed):
    dice = random.Random(f"{model} {seed}")
    rig = await wall(
        model,
        units=[1, 2],
        displays=2,
        link=Link(round_trip=ROUND_TRIPS[seed % len(ROUND_TRIPS)]),
        preset={"take_mode": seed % 3 == 1} if model == "lvp919" else None,
        settle=30,
    )
    run = Run(rig, dice)
    await run.prepare()
    calls_left = request.config.getoption("steps")
    while calls_left > 0:
        calls_left -= (count := dice.randint(2, 6))
        await run.overlap(count)
        if dice.random() < 0.4:
            await run.ask_for_the_chosen_levels()
        if model in READABLE and dice.random() < 0.1:
            await run.use_the_front_panel()
