"""Acts out a random story on a simulated line, and writes down what happens."""

import asyncio
from contextlib import asynccontextmanager
import sys

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from simulator.mcs_display import BAD_PARAMETER

from .calls import SCREEN, network_out, top
from .random_calls import SETTINGS, SOURCES, dimmer_level, held
from .story import DEADLINE, Arrival, Disturbance, End, Jump, Story

RECOVERY = 30
"""Seconds after a cut in which the line has to be back, and read."""
LONG_CUT = DEADLINE + 10
PER_INPUT = ("brightness", "contrast")
SWAP = bytes([0x06, 0x4D, 0x43, 0x52])
"""The start of the frame that swaps a display's pictures, which these all refuse."""


class Stage:
    """Makes calls and faults in the background, and keeps them in its `story`."""

    def __init__(self, rig, dice):
        self.rig = rig
        self.dice = dice
        self.model = rig.bus.model
        self.places = range(1, len(rig.units) + 1)
        self.names = [*SETTINGS[self.model]]
        if getattr(rig.unit, "take_mode", False):
            self.names.append("preview")
        self.now = rig.hass.loop.time
        self.story = Story()
        self._tasks = []

    def holds(self, place):
        return {name: held(self.rig.units[place - 1], name) for name in self.names}

    def watch_the_units(self):
        """From now on, note what each frame changes."""
        receive = self.rig.bus.receive

        def trace(frame):
            before = {place: self.holds(place) for place in self.places}
            for unit in self.rig.units:
                unit.refuse = [BAD_PARAMETER] if frame.startswith(SWAP) else []
            receive(frame)
            for place in self.places:
                changes = dict(self.holds(place).items() - before[place].items())
                jumped = self._note_switch(place, before[place])
                for name in changes.keys() - jumped:
                    arrival = Arrival(self.now(), place, name, changes[name])
                    self.story.arrivals.append(arrival)

        self.rig.bus.receive = trace

    def _note_switch(self, place, before, also=()):
        """Note the levels that a new input has brought, and return their names."""
        holds, unit = self.holds(place), self.rig.units[place - 1]
        has_own = getattr(unit, "levels_per_input", False)
        if not has_own or holds["source"] == before["source"]:
            return ()
        after = {name: holds[name] for name in (*PER_INPUT, *also)}
        self.story.jumps.append(Jump(self.now(), place, before, after))
        return PER_INPUT

    def deal_levels_to_the_other_inputs(self):
        """Give most inputs that are off air a level above the ceilings."""
        for unit in self.rig.units:
            if getattr(unit, "levels_per_input", False):
                for source in sorted(SOURCES["mcs"].keys() - {unit.source}):
                    level = self.dice.choice((77, 77, self.dice.randint(0, 100)))
                    unit.other_levels[source] = level, self.dice.randint(1, 100)

    def switch_at_the_display(self, place, source):
        before = self.holds(place)
        self.rig.units[place - 1].source = source
        self._note_switch(place, before, also=["source"])

    def make(self, call, function, *, leaves_after=None):
        """Make a call in the background."""

        async def wait_for_it():
            call.at = self.now()
            call.away = {
                p for p in self.places if self.rig.state(SCREEN, p) == "unavailable"
            }
            call.dimmers = {p: dimmer_level(self.rig, p) for p in self.places}
            self.story.calls.append(call)
            try:
                async with asyncio.timeout(leaves_after):
                    await function()
                call.end = End.RETURNED
            except TimeoutError:
                call.end = End.LEFT
            except HomeAssistantError as err:
                invalid = call.refusable and isinstance(err, ServiceValidationError)
                call.end = End.REFUSED if invalid or call.doomed else End.FAILED
                call.error = str(err)
            call.ended_at = self.now()

        self._tasks.append(asyncio.create_task(wait_for_it()))

    async def finish(self):
        """Wait until each caller has gone on, and each cut is mended."""
        async with asyncio.timeout(300):
            await asyncio.gather(*self._tasks)
        self._tasks.clear()

    async def reload(self):
        reload = Disturbance("reload", self.now(), is_reload=True)
        self.story.disturbances.append(reload)
        await self.rig.reload()
        reload.until = self.now()

    def _disturb(self, cut, outage, seconds):
        async def wait_it_out():
            async with outage:
                await asyncio.sleep(seconds)
            cut.until = self.now() + RECOVERY

        self.story.disturbances.append(cut)
        self._tasks.append(asyncio.create_task(wait_it_out()))
        return seconds

    def cut_the_link(self):
        """Cut the link in a way that the model can notice. Return for how long."""
        ways = {"port": (self._port_out, 2)}
        if self.model != "lvp615":
            ways["serial cable"] = (self._serial_out, 3)
        if sys.platform == "linux":
            ways["network cable"] = (lambda: network_out(self.rig), 1)
        [name] = self.dice.choices(list(ways), [weight for _, weight in ways.values()])
        seconds = self.dice.choice((0.3, 2, 8, LONG_CUT))
        cut = Disturbance(f"the {name} is out for {seconds} s", self.now())
        return self._disturb(cut, ways[name][0](), seconds)

    def cut_the_power(self):
        """Cut the mains of a unit or of all, long enough to count as an outage."""
        place = self.dice.choice((None, *self.places))
        start = self.dice.choice(("as it was", "factory-fresh", "at full brightness"))
        whose = f"unit {place}" if place else "each unit"
        text = f"{whose} has no power for {LONG_CUT} s, and starts {start}"
        cut = Disturbance(text, self.now(), place=place)
        cut.unseen, cut.stalls = self.model == "lvp615", self.model == "mcs"
        outage = self._power_out([place] if place else self.places, start)
        return self._disturb(cut, outage, LONG_CUT)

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

    @asynccontextmanager
    async def _power_out(self, places, start):
        for place in places:
            self.rig.bus.cut_power(place)
        yield
        for place in places:
            unit, before = self.rig.units[place - 1], self.holds(place)
            self.rig.bus.power_up(place, factory=start == "factory-fresh")
            if "preview" in self.names:
                unit.take_mode = True
            if start == "factory-fresh":
                after = self.holds(place)
            elif start == "at full brightness":
                unit.brightness = top(self.rig)
                after = {"brightness": unit.brightness}
            else:
                continue
            jump = Jump(self.now(), place, before, after, is_start=True)
            self.story.jumps.append(jump)
