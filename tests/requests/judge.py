"""Holds the end of each random story against the reference model."""

import asyncio
from itertools import pairwise

import pytest

from .calls import CEILING, LINE, READABLE, SCREEN, top
from .model import Unit
from .random_calls import ENTITIES, GAP, TRIM, as_state, dimmer_level
from .story import End, Story

TRACED = ("brightness", "source", "color", "contrast", "freeze")
"""The settings that no request changes on its way to something else."""


class Judge:
    """Keeps a model of each unit, and fails the test if the wall departs from it."""

    def __init__(self, stage, draws):
        self.stage = stage
        self.rig = rig = stage.rig
        self.model = stage.model
        self.units = [
            Unit(place, stage.holds(place), top(rig), readable=self.model in READABLE)
            for place in stage.places
        ]
        self._draws = draws
        self._gap = 0
        self._log = []
        self._began = stage.now()

    @property
    def story(self):
        return self.stage.story

    async def conclude(self):
        """Wait until all is quiet, check the story, and start the next."""
        await self.stage.finish()
        story, now = self.story, self.stage.now()
        ends = [c.over_at for c in story.calls] + [d.until for d in story.disturbances]
        await asyncio.sleep(max([now, *ends]) - now + (15 if story.disturbances else 3))
        powers = await self._wake_the_displays() if self.model == "mcs" else {}
        self._write_up()
        for unit in self.units:
            for call, levels in unit.follow(story):
                shown = f"dimmer {unit.place} showed {call.dimmers[unit.place]}"
                self.fail(f"{shown}, not {levels}, before: {call.text}")
        self._check_errors()
        if powers:
            self._check_powers(powers)
            self._check_gap()
        for unit in self.units:
            self._check_arrivals(unit)
            self._check_corrections(unit)
        for unit in self.units:
            await self._check_values(unit)
            self._check_limits(unit)
            is_off = self.rig.state(SCREEN, unit.place) == "off"
            unit.settle(self.stage.holds(unit.place), black_out=is_off and not powers)
        self.stage.story = Story()

    async def _wake_the_displays(self):
        """Let the values held in standby arrive. Return each power, held and shown."""
        powers = {
            unit: (
                self.stage.holds(unit.place)["power"],
                self.rig.state(ENTITIES["power"], unit.place),
            )
            for unit in self.units
        }
        if not all(display.power for display in self.rig.units):
            await self.rig.set(SCREEN, True, LINE)
        await asyncio.sleep(20)
        return powers

    def _check_powers(self, powers):
        for unit, (power, shown) in powers.items():
            if power not in unit.settings["power"].final:
                self.fail(f"unit {unit.place} had power {power}")
            if shown != as_state(self.rig, "power", power):
                self.fail(f"unit {unit.place} had power {power}, but showed {shown}")
            unit.settings["power"].final = {True}

    def _check_gap(self):
        """See that displays went on a gap apart: the least in force at the time."""
        gaps = [(self._began, self._gap)]
        gaps += [(c.at, c.gap) for c in self.story.calls if c.gap is not None]
        starts = [a.at for a in self.story.arrivals if a.name == "power" and a.value]
        for first, second in pairwise(starts):
            earlier = [gap for at, gap in gaps if at < first - 1]
            gap = min(earlier[-1:] + [g for at, g in gaps if first - 1 <= at <= second])
            if second - first < gap - 0.05:
                when = f"at {self._time(first)} and {self._time(second)}"
                self.fail(f"displays went on {when}, with a gap of {gap} s")
        self._gap = gaps[-1][1]
        if float(shown := self.rig.state(GAP, LINE)) != self._gap:
            self.fail(f"the power-on gap shows {shown}, not {self._gap}")

    def _check_errors(self):
        calls = self.story.calls
        asleep = any(w.get("power") is False for c in calls for w in c.wants.values())
        for call in calls:
            disturbed = call.away or any(d.hits(call) for d in self.story.disturbances)
            if call.end is End.FAILED and not (
                disturbed or (asleep and call.refusable) or self._met_later_pip(call)
            ):
                self.fail(f"nothing was in the way of: {call.text}")

    def _met_later_pip(self, restore):
        """Return whether a later call has kept a restore from taking PIP down."""
        return "Turn off PIP" in restore.error and any(
            restore.at < call.at < restore.ended_at
            and any(call.wants.get(p, {}).get("pip") for p in restore.wants)
            for call in self.story.calls
        )

    def _check_arrivals(self, unit):
        delay = self.rig.link.round_trip / 2 + 0.1
        for at, place, name, value in self.story.arrivals:
            is_traced = place == unit.place and name in TRACED
            if is_traced and not unit.settings[name].permits(value, at, delay):
                arrival = f"unit {place} got {name} {value} at {self._time(at)}"
                self.fail(f"no request was under way for which {arrival}")

    def _check_corrections(self, unit):
        """See that a level which may not stay is not left for a fade to replace."""
        changes = self.story.of_unit(unit.place).changes("brightness")
        for jump, until in unit.light.corrections:
            if not any(jump.at < at <= until for at, _ in changes):
                found = f"{jump.after['brightness']} from {self._time(jump.at)}"
                self.fail(f"unit {unit.place} was left at {found}")

    async def _check_values(self, unit):
        for name, value in self.stage.holds(unit.place).items():
            if value not in (allowed := unit.settings[name].final):
                holds = f"unit {unit.place} holds {name} {value}"
                self.fail(f"{holds}, not {sorted(allowed)}")
        if self.model != "mcs" and not self._cannot_know("brightness"):
            self._check_player(unit)
        for name in self.stage.names:
            if self._cannot_know(name):
                await self._set_afresh(unit, name)
            if not self._shows(unit, name):
                holds = f"{name} {self.stage.holds(unit.place)[name]}"
                shown = self.rig.state(ENTITIES[name], unit.place)
                self.fail(f"unit {unit.place} holds {holds}, but shows {shown}")
        level = self.stage.holds(unit.place)["brightness"]
        if (shown := dimmer_level(self.rig, unit.place)) not in (None, level):
            self.fail(f"unit {unit.place} is at {level}, but its dimmer shows {shown}")

    def _shows(self, unit, name):
        state = as_state(self.rig, name, self.stage.holds(unit.place)[name])
        return self.rig.state(ENTITIES[name], unit.place) == state

    def _check_player(self, unit):
        is_off = self.rig.state(SCREEN, unit.place) == "off"
        is_lit = self.stage.holds(unit.place)["brightness"] > 0
        if is_off not in unit.light.black_out.final or (is_off and is_lit):
            self.fail(f"the player of unit {unit.place} is {'off' if is_off else 'on'}")

    def _check_limits(self, unit):
        light = unit.light
        percent = int(self.rig.state(CEILING, unit.place))
        if percent * light.top // 100 != light.limit:
            self.fail(f"the ceiling of unit {unit.place} shows {percent}")
        if (trim := int(self.rig.state(TRIM, unit.place))) != light.trim:
            self.fail(f"the trim of unit {unit.place} shows {trim}")

    def _cannot_know(self, name):
        """Return whether a cut may have changed a value that cannot be read."""
        unread = self.model == "lvp919" and name in ("brightness", "color")
        return (unread or self.model == "lvp615") and bool(self.story.cuts)

    async def _set_afresh(self, unit, name):
        value = self.stage.holds(unit.place)[name]
        if not self._shows(unit, name):
            await self._draws.set(name, value, unit.place)[1]()
            await asyncio.sleep(1)
            if name == "brightness" and value:
                unit.light.chosen = {value}

    def note(self, text):
        """Put something that happened between two stories into the log."""
        self._log.append(f"{self._time(self.stage.now())} {text}")

    def _time(self, moment):
        return f"{moment - self._began:9.3f}"

    def _write_up(self):
        story = self.story
        events = [(each.at, each.text) for each in story.disturbances]
        for call in story.calls:
            after = f"after {call.ended_at - call.at:.3f} s {call.error}"
            away = f" (away: {call.away})" if call.away else ""
            events.append((call.at, f"{call.text}{away} ... {call.end.value} {after}"))
        events += [(at, f"    unit {p} gets {n} {v}") for at, p, n, v in story.arrivals]
        events += [
            (j.at, f"    unit {j.place} jumps to {j.after}") for j in story.jumps
        ]
        self._log.append("")
        for unit in self.units:
            values = {name: min(each.final) for name, each in unit.settings.items()}
            light = unit.light
            kept = f"chosen {light.chosen}, limit {light.limit}, trim {light.trim}"
            self._log.append(f"unit {unit.place}: {values}, {kept}")
        self._log += [f"{self._time(at)} {text}" for at, text in sorted(events)]

    def fail(self, fault):
        """Fail with the last stories. The earliest of them may hold the cause."""
        starts = [number for number, line in enumerate(self._log) if not line]
        story = "\n".join(self._log[starts[-3:][0] :])
        link = f"{self.model} behind {self.rig.link.round_trip} s"
        pytest.fail(f"{link}: {fault}\n{story}", pytrace=False)
