"""The simulator's front panel: one command a line, one line of JSON in answer."""

from dataclasses import asdict, replace
import json
from typing import Any

from .server import Simulator

HELP = """commands on standard input:
  state                     every unit's values, in the manuals' codes
  set PLACE NAME=VALUE ...  change the unit at a place (from 1, or "all")
  faults NAME=VALUE ...     change the faults, as in: faults rate=0.33 echo=true
  requests                  the frames received since the last time, with their times
  violations                the frames that broke the manual
  cut | mend                pull out the devices' cable, or put it back
  unplug | hang | plug      remove the port, reboot the bridge silently, bring it back
"""


def _assignments(words: list[str]) -> dict[str, Any]:
    return {name: json.loads(text) for name, text in (w.split("=", 1) for w in words)}


async def obey(simulator: Simulator, line: str) -> object:
    """Carry out one command, and return its answer."""
    bus, wire = simulator.bus, simulator.wire
    match line.split():
        case ["state"]:
            return [asdict(unit) for unit in bus.units]
        case ["set", place, *words]:
            for unit in bus.units if place == "all" else [bus.units[int(place) - 1]]:
                vars(unit).update(vars(replace(unit, **_assignments(words))))
        case ["faults", *words]:
            wire.faults = replace(wire.faults, **_assignments(words))
        case ["requests"]:
            requests = [(time, frame.hex()) for time, frame in wire.requests]
            wire.requests.clear()
            return requests
        case ["violations"]:
            return list(bus.violations)
        case ["cut" | "mend" as word]:
            wire.cut = word == "cut"
        case ["unplug"]:
            simulator.unplug()
        case ["hang"]:
            simulator.hang()
        case ["plug"]:
            simulator.hang()
            await simulator.plug_in()
        case _:
            raise ValueError("no such command; see --help")
    return "ok"


async def answer(simulator: Simulator, line: str) -> str:
    """Return the line to print for a command."""
    try:
        return json.dumps(await obey(simulator, line))
    except (ValueError, TypeError, IndexError, OSError) as err:
        return json.dumps({"error": str(err)})
