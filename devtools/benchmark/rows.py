"""The measurements. Each returns figures by name, for one subject."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
import gc
from itertools import pairwise
import random
import statistics
import sys
from time import monotonic, process_time
import tracemalloc

from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event

from ..simulated import SimulatedLine, simulated
from .subject import DISPLAYS, Subject, until

type Figures = dict[str, float]
type Row = Callable[[Bench], Awaitable[Figures]]


@dataclass
class Bench:
    """Makes subjects of one kind."""

    hass: HomeAssistant
    kind: Callable[[HomeAssistant, SimulatedLine, str], Subject]
    soak: float

    @asynccontextmanager
    async def fresh(self, model: str = "mcs", *options: str) -> AsyncIterator[Subject]:
        """Start a simulator, with a subject that has yet to be started."""
        async with simulated(model, "--displays", "64", *options) as line:
            subject = self.kind(self.hass, line, model)
            try:
                yield subject
            finally:
                await subject.stop()
            assert not await line.ask("violations")

    @asynccontextmanager
    async def running(
        self, model: str = "mcs", *options: str
    ) -> AsyncIterator[Subject]:
        """Start a simulator and a subject, and wait until it has read the line."""
        async with self.fresh(model, *options) as subject:
            await subject.start()
            await subject.known("contrast")
            yield subject


async def _arrivals(subject: Subject) -> list[tuple[float, int]]:
    """Return the time and value of each contrast command since the last call."""
    code, at, value_at = (0x26, 3, 5) if subject.model == "mcs" else (0x91, 2, 3)
    requests = [
        (t, bytes.fromhex(text)) for t, text in await subject.line.ask("requests")
    ]
    return [(time, frame[value_at]) for time, frame in requests if frame[at] == code]


async def _time_power(subject: Subject, on: int, *, switches: bool) -> float:
    start = monotonic()
    await subject.set("power", DISPLAYS if switches else (), on)
    took = monotonic() - start
    assert [unit["power"] for unit in await subject.line.ask("state")] == [on] * 64
    return took


async def power(bench: Bench) -> Figures:
    """Switch 64 displays that each answer after 3 s."""
    async with bench.running() as subject:
        await subject.line.ask("set all power_time=3")
        by_switches = await _time_power(subject, 0, switches=True)
        await asyncio.sleep(5)
        by_chain = await _time_power(subject, 1, switches=False)
    return {"power_switches": by_switches, "power_chain": by_chain}


async def serial_head(bench: Bench) -> Figures:
    """Do the same, twice, through a head that takes one request at a time."""
    async with bench.running("mcs", "--head", "serial") as subject:
        await subject.line.ask("set all power_time=3")
        first = await _time_power(subject, 0, switches=False)
        return {
            "head_first": first,
            "head_again": await _time_power(subject, 1, switches=False),
        }


async def latency(bench: Bench) -> Figures:
    """Time calls to random displays for 90 s, from the moment that eight die."""
    dice, delays = random.Random(0), []
    async with bench.running() as subject:
        for place in DISPLAYS[7::8]:
            await subject.line.ask(f"set {place} dead=true")
        end = monotonic() + 90
        while monotonic() < end:
            await asyncio.sleep(dice.uniform(0.1, 0.3))
            start = monotonic()
            place = dice.choice([place for place in DISPLAYS if place % 8])
            await subject.set("contrast", [place], dice.randrange(101))
            delays.append((await _arrivals(subject))[0][0] - start)
    return {
        "latency": 1000 * statistics.quantiles(delays, n=20, method="inclusive")[-1]
    }


async def _drag(subject: Subject) -> tuple[float, int]:
    """Return how late the last of 100 values arrived, and the steps backwards."""
    await subject.set("contrast", [1], 0)
    shown, calls = [0], []

    @callback
    def note(event: Event[EventStateChangedData]) -> None:
        if state := event.data["new_state"]:
            shown.append(int(state.state))

    stop = async_track_state_change_event(
        subject.hass, subject.entity_id("contrast", 1), note
    )
    start = last = monotonic()
    for value in range(1, 101):
        await asyncio.sleep(start + value / 100 - monotonic())
        last = monotonic()
        calls.append(
            subject.hass.async_create_task(subject.set("contrast", [1], value))
        )
    await asyncio.gather(*calls)
    await asyncio.sleep(3)
    stop()
    time, value = (await _arrivals(subject))[-1]
    assert value == 100
    return time - last, sum(after < before for before, after in pairwise(shown))


async def slider(bench: Bench) -> Figures:
    """Drag a slider five times, on a display of 64 and on an LVP605."""
    drags = []
    for model in ("mcs", "lvp605"):
        async with bench.running(model) as subject:
            drags += [await _drag(subject) for _ in range(5)]
    lags, backwards = zip(*drags, strict=True)
    return {"slider": 1000 * max(lags), "slider_backwards": sum(backwards)}


async def _notice(
    subject: Subject, key: str, place: int, code: int, delay: float
) -> float:
    await asyncio.sleep(delay)
    before, start = subject.shown(key, place), monotonic()
    await subject.line.ask(f"set {place} {key}={code}")
    await until(lambda: subject.shown(key, place) != before)
    return monotonic() - start


async def front_panel(bench: Bench) -> Figures:
    """Change values at random moments, and take the longest wait for each kind."""
    dice = random.Random(0)
    async with bench.running("lvp605") as subject:
        processor = [
            await _notice(subject, key, 1, code, dice.uniform(0, 2))
            for code in (0, 1, 2, 4, 5)
            for key in ("source", "contrast")
        ]
    changes = (("power", 0), ("source", 0x15), ("mute", 1), ("brightness", 1))
    async with bench.running() as subject:
        waits = await asyncio.gather(
            *(
                _notice(subject, key, place, code, dice.uniform(0, 50))
                for place, (key, code) in zip(DISPLAYS, changes * 16, strict=True)
            )
        )
    return {
        "panel_processor": max(processor),
        "panel_status": max(wait for n, wait in enumerate(waits) if n % 4 < 3),
        "panel_rest": max(waits[3::4]),
    }


async def set_up(bench: Bench) -> Figures:
    """Add a line of 64 displays that Home Assistant has never seen."""
    async with bench.fresh() as subject:
        start = monotonic()
        starting = bench.hass.async_create_task(subject.start())
        await subject.known("power")
        took = monotonic() - start
        await starting
    return {"set_up": took}


async def _steady(hass: HomeAssistant, seconds: float = 60) -> tuple[float, int]:
    """Return the process's share of a core in percent, and the states written."""
    await asyncio.sleep(35)  # The registries are still being saved.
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
    gc.collect()
    return sys.getallocatedblocks()


async def steady(bench: Bench) -> Figures:
    """Leave one line alone."""
    async with bench.running():
        cpu, writes = await _steady(bench.hass)
    return {"cpu": cpu, "writes": writes}


async def scale(bench: Bench) -> Figures:
    """Compare ten lines with one, then keep ten in use."""
    async with bench.running():
        cpu_of_one, _ = await _steady(bench.hass)
    async with AsyncExitStack() as stack:
        tracemalloc.start()
        empty = _traced()
        subjects = [await stack.enter_async_context(bench.running())]
        one = _traced() - empty
        subjects += [await stack.enter_async_context(bench.running()) for _ in range(9)]
        ten = _traced() - empty
        tracemalloc.stop()
        cpu_of_ten, _ = await _steady(bench.hass)
        warm = await _blocks_after_use(subjects, bench.soak / 2)
        later = await _blocks_after_use(subjects, bench.soak)
    return {
        "scale_cpu": cpu_of_ten / 10 / cpu_of_one,
        "scale_memory": ten / 10 / one,
        "growth": 100 * (later - warm) / warm,
    }


ROWS = (set_up, power, latency, slider, front_panel, steady, scale, serial_head)
