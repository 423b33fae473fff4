"""The rows that `--rows` names, and how to run one so that it always ends."""

import asyncio
from collections.abc import Awaitable, Callable
from enum import Enum, auto
from math import inf
import sys
from typing import NamedTuple

from . import commands, cost, group, readings, recall
from .bench import Bench, Figures


class Company(Enum):
    """What else may run while the integration is measured."""

    NONE = auto()
    OWN_PROCESS = auto()
    """Others of this kind, each in a process whose event loop nothing else stalls."""
    BUSY_CORES = auto()
    ANY = auto()
    """It mostly waits."""
    BOOTING = auto()
    """Other processes may start up, until it asks for quiet."""
    OTHER_PROCESSES = auto()
    """Other processes may measure, until it asks for quiet."""


class Part(NamedTuple):
    """One measurement."""

    measure: Callable[[Bench], Awaitable[Figures]]
    limit: float
    """Seconds after which it is given up. Most have tighter limits on their steps."""
    company: Company = Company.NONE
    figures: tuple[str, ...] = ()
    """What it yields, if that is not one figure of its own name."""

    @property
    def name(self) -> str:
        """Names it to another process."""
        return self.measure.__name__

    async def run(self, bench: Bench) -> Figures:
        """Return the figures. If it fails or does not finish, they are infinite."""
        extra = 1.5 * bench.soak if self.measure is cost.scale else 0
        try:
            async with asyncio.timeout(self.limit + extra):
                return await self.measure(bench)
        except Exception as err:  # noqa: BLE001 - the other rows must still run
            print(f"{bench.kind.__name__}, {self.name}: {err!r}", file=sys.stderr)
            return self.failed()

    def failed(self) -> Figures:
        """Return figures that miss every target."""
        return dict.fromkeys(self.figures or [self.name], inf)


ROWS = {
    "set_up": [Part(readings.set_up, 90, figures=("set_up", "first_reading"))],
    "power": [Part(commands.power_switches, 280), Part(commands.power_chain, 280)],
    "slow_link": [Part(readings.slow_set_up, 60), Part(commands.slow_power, 90)],
    "latency": [Part(commands.latency, 180, Company.OWN_PROCESS)],
    "websocket": [
        Part(commands.websocket, 180, Company.OWN_PROCESS),
        Part(commands.websocket_busy, 180, Company.BUSY_CORES),
    ],
    "lone_calls": [Part(commands.websocket_lone, 270, Company.OWN_PROCESS)],
    "slider": [Part(commands.slider, 220, figures=("slider", "slider_backwards"))],
    "cascade": [Part(commands.cascade, 90, figures=("cascade_targets",))],
    "recall": [
        Part(recall.recall_chain, 220, figures=("recall_chain", "recall_first")),
        Part(recall.recall_slow, 120),
        Part(recall.recall_cascade, 90),
    ],
    "group": [Part(group.group, 180, figures=("group_start", "group_fade"))],
    "steady": [Part(cost.steady, 300, Company.BOOTING, ("cpu", "writes"))],
    "front_panel": [
        Part(readings.panel_processor, 220, Company.ANY),
        Part(
            readings.panel_chain,
            220,
            Company.OWN_PROCESS,
            ("panel_status", "panel_rest"),
        ),
    ],
    "all_sources": [Part(readings.all_sources, 160, Company.OWN_PROCESS)],
    "slow_remote": [Part(readings.slow_remote, 220, Company.ANY)],
    "serial_head": [
        Part(commands.head_first, 320, Company.ANY),
        Part(commands.head_again, 320, Company.ANY),
    ],
    "scale": [
        Part(
            cost.scale,
            3600,  # It waits for the random tests to end.
            Company.OTHER_PROCESSES,
            ("cpu_of_ten", "scale_memory", "growth"),
        )
    ],
}
NEEDS = {"slow_link": {"set_up", "power"}, "scale": {"steady"}}
"""The rows against which a row is judged."""
QUICK = ["set_up", "power", "latency", "slider", "cascade"]


def parts_of(rows: list[str]) -> list[Part]:
    """Return what has to be measured for some rows, in order."""
    chosen = set(rows).union(*(NEEDS.get(row, ()) for row in rows))
    return [part for row, parts in ROWS.items() if row in chosen for part in parts]
