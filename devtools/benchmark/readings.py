"""How soon Home Assistant shows what the units hold."""

import asyncio
import random
from time import monotonic

from .bench import Bench, Figures
from .subject import DISPLAYS, Subject, until

SDI, YPBPR = 0x15, 0x16


async def _notice(
    subject: Subject, key: str, place: int, code: int, delay: float, limit: float = 120
) -> float:
    await asyncio.sleep(delay)
    before, start = subject.shown(key, place), monotonic()
    await subject.line.ask(f"set {place} {key}={code}")
    await until(lambda: subject.shown(key, place) not in (before, None), limit)
    return monotonic() - start


async def panel_processor(bench: Bench) -> Figures:
    """Change a processor's values at random moments, and take the longest wait."""
    dice = random.Random(0)
    async with bench.running("lvp605") as subject:
        waits = [
            await _notice(subject, key, 1, code, dice.uniform(0, 2))
            for code in (0, 1, 2, 4, 5)
            for key in ("source", "contrast")
        ]
    return {"panel_processor": max(waits)}


async def panel_chain(bench: Bench) -> Figures:
    """Change one value of each display, and take the longest wait for each kind."""
    dice = random.Random(0)
    changes = (("power", 0), ("source", SDI), ("mute", 1), ("brightness", 1))
    async with bench.running() as subject, asyncio.TaskGroup() as group:
        tasks = [
            group.create_task(_notice(subject, key, place, code, dice.uniform(0, 50)))
            for place, (key, code) in zip(DISPLAYS, changes * 16, strict=True)
        ]
    waits = [task.result() for task in tasks]
    return {
        "panel_status": max(wait for n, wait in enumerate(waits) if n % 4 < 3),
        "panel_rest": max(waits[3::4]),
    }


async def _notice_all(subject: Subject, code: int) -> float:
    before, start = subject.shown("source", 1), monotonic()
    await subject.line.ask(f"set all source={code}")
    await until(
        lambda: all(subject.shown("source", n) not in (before, None) for n in DISPLAYS),
        40,
    )
    return monotonic() - start


async def all_sources(bench: Bench) -> Figures:
    """Change the source of all 64 displays at once, as one remote would, twice."""
    dice, waits = random.Random(0), []
    async with bench.running() as subject:
        await subject.known("source", 30)
        for code in (SDI, YPBPR):
            await asyncio.sleep(dice.uniform(0, 8))
            waits.append(await _notice_all(subject, code))
    return {"all_sources": max(waits)}


async def slow_remote(bench: Bench) -> Figures:
    """Change the source of one of 16 displays behind 700 ms, five times."""
    dice = random.Random(0)
    async with bench.fresh("mcs", "--round-trip", "700", units=16) as subject:
        await subject.start()
        await subject.known("source", 45)
        await bench.gate.wait()
        waits = [
            await _notice(subject, "source", place, SDI, dice.uniform(0, 8), 30)
            for place in dice.sample(subject.places, 5)
        ]
    return {"slow_remote": max(waits)}


async def _time_set_up(subject: Subject, start: float) -> float:
    starting = subject.hass.async_create_task(subject.start())
    try:
        await subject.known("power", 20)
        return monotonic() - start
    finally:
        await starting


async def set_up(bench: Bench) -> Figures:
    """Add a line of 64 displays that Home Assistant has never seen."""
    async with bench.fresh() as subject:
        start = monotonic()
        powers_known = await _time_set_up(subject, start)
        await subject.fully_known(40)
        return {"set_up": powers_known, "first_reading": monotonic() - start}


async def slow_set_up(bench: Bench) -> Figures:
    """Do the same behind a round trip of 350 ms."""
    async with bench.fresh("mcs", "--round-trip", "350") as subject:
        return {"slow_set_up": await _time_set_up(subject, monotonic())}
