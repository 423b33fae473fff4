"""The simulator's front panel: one command a line, one line of JSON in answer."""

from dataclasses import asdict, replace
import json
from typing import Any

from .bus import Bus
from .firmware import install
from .mcs import McsBus
from .server import Simulator

HELP = """commands on standard input:
  state                     every unit's values, in the manuals' codes
  set PLACE NAME=VALUE ...  change the unit at a place (from 1, or "all")
  faults NAME=VALUE ...     change the faults, as in: faults rate=0.33 echo=true
  link NAME=VALUE ...       change the link, in seconds, as in: link round_trip=0.35
  firmware NAME ...         give every unit these firmware options
  add [ID]                  plug one more display into the chain
  cut-power PLACE           take the mains from the unit at a place, or from "all"
  power-up PLACE [factory]  start it again, as it was or with the factory's settings
  swap PLACE [ID]           put a factory-fresh spare in its place
  requests                  the frames received since the last time, with their times
  obeyed                    the same for accepted commands, with the unit's place
  violations                the frames that broke the manual
  cut | mend                pull out the devices' cable, or put it back
  pull | replug             pull out the network cable, or put it back (Linux only)
  unplug | hang | plug      remove the port, reboot the bridge silently, bring it back
"""
UNKNOWN = "no such command; see --help"


def _assignments(words: list[str]) -> dict[str, Any]:
    return {name: json.loads(text) for name, text in (w.split("=", 1) for w in words)}


def _places(bus: Bus, word: str) -> list[int]:
    return list(range(1, len(bus.units) + 1)) if word == "all" else [int(word)]


def _handle_unit(bus: Bus, place: int, words: list[str]) -> None:
    match words:
        case ["set", *assignments]:
            unit, values = bus.unit_at(place), _assignments(assignments)
            replace(unit, **values)  # Refuses an unknown name.
            for attribute, value in values.items():
                setattr(unit, attribute, value)
        case ["cut-power"]:
            bus.cut_power(place)
        case ["power-up"] | ["power-up", "factory"]:
            bus.power_up(place, factory="factory" in words)
        case ["swap"]:
            bus.swap(place)
        case ["swap", unit_id]:
            bus.swap(place, int(unit_id))
        case _:
            raise ValueError(UNKNOWN)


def _report(simulator: Simulator, name: str) -> object:
    bus, wire = simulator.bus, simulator.wire
    if name == "state":
        return [asdict(unit) for unit in bus.units]
    if name == "violations":
        return list(bus.violations)
    log = wire.requests if name == "requests" else bus.obeyed
    entries = [(*entry[:-1], entry[-1].hex()) for entry in log]
    log.clear()
    return entries


async def _handle_cables(simulator: Simulator, word: str) -> None:
    match word:
        case "cut" | "mend":
            simulator.wire.cut = word == "cut"
        case "pull":
            simulator.pull_cable()
        case "replug":
            simulator.replug_cable()
        case "unplug":
            simulator.unplug()
        case "hang":
            simulator.hang()
        case "plug":
            simulator.hang()
            await simulator.plug_in()
        case _:
            raise ValueError(UNKNOWN)


async def obey(simulator: Simulator, line: str) -> object:
    """Carry out one command, and return its answer."""
    bus, wire = simulator.bus, simulator.wire
    match line.split():
        case ["state" | "requests" | "obeyed" | "violations" as name]:
            return _report(simulator, name)
        case ["set" | "cut-power" | "power-up" | "swap" as verb, where, *words]:
            for place in _places(bus, where):
                _handle_unit(bus, place, [verb, *words])
        case ["faults", *words]:
            wire.faults = replace(wire.faults, **_assignments(words))
        case ["link", *words]:
            wire.link = replace(wire.link, **_assignments(words))
        case ["firmware", *names]:
            install(bus, names)
        case ["add", *ids] if isinstance(bus, McsBus):
            bus.add_display(*map(int, ids))
        case [word]:
            await _handle_cables(simulator, word)
        case _:
            raise ValueError(UNKNOWN)
    return "ok"


async def answer(simulator: Simulator, line: str) -> str:
    """Return the line to print for a command."""
    try:
        return json.dumps(await obey(simulator, line))
    except (ValueError, TypeError, IndexError, OSError) as err:
        return json.dumps({"error": str(err)})
