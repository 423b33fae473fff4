"""What polling costs in CPU time and memory. Each row needs a process to itself."""

import asyncio
from contextlib import AsyncExitStack
import gc
import random
import sys
from time import monotonic, process_time
import tracemalloc

from homeassistant.core import HomeAssistant
from homeassistant.helpers.restore_state import RestoreStateData

from .bench import Bench, Figures
from .subject import DISPLAYS, Subject

SAVING = 35.0
"""Seconds after a set-up in which the registries are still being saved."""


async def _watch(hass: HomeAssistant, seconds: float = 60) -> tuple[float, int]:
    """Return the process's share of a core in percent, and the states written."""
    before = {state.entity_id: state.last_reported for state in hass.states.async_all()}
    start = process_time()
    await asyncio.sleep(seconds)
    cpu = 100 * (process_time() - start) / seconds
    return cpu, sum(
        s.last_reported != before.get(s.entity_id) for s in hass.states.async_all()
    )


def _traced() -> int:
    gc.collect()
    return tracemalloc.get_traced_memory()[0]


async def _blocks_after_use(subjects: list[Subject], seconds: float) -> int:
    dice, end = random.Random(0), monotonic() + seconds
    while monotonic() < end:
        place = dice.choice(DISPLAYS)
        await dice.choice(subjects).set("contrast", [place], dice.randrange(101))
        await asyncio.sleep(0.05)
    # Home Assistant saves the restorable states every 15 minutes, and each state then
    # keeps a dictionary. That is no growth, so both counts include them.
    await RestoreStateData.async_save_persistent_states(subjects[0].hass)
    gc.collect()
    return sys.getallocatedblocks()


async def steady(bench: Bench) -> Figures:
    """Leave one line alone."""
    async with bench.running():
        await asyncio.sleep(SAVING)
        await bench.quiet()
        cpu, writes = await _watch(bench.hass)
    return {"cpu": cpu, "writes": writes}


async def scale(bench: Bench) -> Figures:
    """Add one line and then nine more, keep them in use, and then leave them alone."""
    async with AsyncExitStack() as stack:
        tracemalloc.start()
        stack.callback(tracemalloc.stop)
        empty = _traced()
        subjects = [await stack.enter_async_context(bench.running())]
        one = _traced() - empty
        async with asyncio.TaskGroup() as group:
            more = [
                group.create_task(stack.enter_async_context(bench.running()))
                for _ in range(9)
            ]
        subjects += [task.result() for task in more]
        ten = _traced() - empty
        tracemalloc.stop()
        saved_at = monotonic() + SAVING
        warm = await _blocks_after_use(subjects, bench.soak / 2)
        later = await _blocks_after_use(subjects, bench.soak)
        await asyncio.sleep(max(5, saved_at - monotonic()))
        await bench.quiet()
        cpu, _ = await _watch(bench.hass)
    return {
        "cpu_of_ten": cpu,
        "scale_memory": ten / 10 / one,
        "growth": 100 * (later - warm) / warm,
    }
