"""How soon a command reaches its units."""

import asyncio
from collections.abc import Sequence
from itertools import pairwise
import random
import statistics
from time import monotonic

from homeassistant.core import Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_track_state_change_event

from .bench import Bench, Figures
from .subject import DISPLAYS, INPUTS, Subject

SERIAL_HEAD = ("mcs", "--head", "serial")


async def _requests(subject: Subject) -> list[tuple[float, bytes]]:
    """Return each frame since the last call, with the time of its arrival."""
    return [(t, bytes.fromhex(text)) for t, text in await subject.line.ask("requests")]


async def _arrivals(subject: Subject) -> list[tuple[float, int]]:
    """Return the time and value of each contrast command since the last call."""
    code, at, value_at = (0x26, 3, 5) if subject.model == "mcs" else (0x11, 2, 3)
    requests = await _requests(subject)
    return [(t, frame[value_at]) for t, frame in requests if frame[at] & 0x7F == code]


async def _all_hold(subject: Subject, name: str, code: int) -> None:
    held = {unit[name] for unit in await subject.line.ask("state")}
    assert held == {code}, f"not every unit took the {name} command"


async def _time_power(
    subject: Subject, on: int, places: Sequence[int] = (), answer_time: float = 3
) -> float:
    await subject.line.ask(f"set all power_time={answer_time}")
    start = monotonic()
    await subject.set("power", places, on)
    took = monotonic() - start
    await _all_hold(subject, "power", on)
    return took


async def _time_power_on(subject: Subject) -> float:
    """Switch the chain off, with prompter answers, and time switching it on."""
    await _time_power(subject, 0, answer_time=0.3)
    await asyncio.sleep(5)
    return await _time_power(subject, 1)


async def power_switches(bench: Bench) -> Figures:
    """Switch off 64 displays that each answer after 3 s, by their own switches."""
    async with bench.running() as subject:
        return {"power_switches": await _time_power(subject, 0, DISPLAYS)}


async def power_chain(bench: Bench) -> Figures:
    """Switch them on by the chain."""
    async with bench.running() as subject:
        return {"power_chain": await _time_power_on(subject)}


async def slow_power(bench: Bench) -> Figures:
    """Switch on 64 displays by the chain, behind a round trip of 350 ms."""
    async with bench.fresh("mcs", "--round-trip", "350") as subject:
        await subject.start()
        await subject.known("contrast", 90)
        return {"slow_power": await asyncio.wait_for(_time_power_on(subject), 30)}


async def head_first(bench: Bench) -> Figures:
    """Switch them through a head that takes one request at a time."""
    async with bench.running(*SERIAL_HEAD) as subject:
        return {"head_first": await _time_power(subject, 0)}


async def head_again(bench: Bench) -> Figures:
    """Do the same after an earlier command has shown what the head is like."""
    async with bench.running(*SERIAL_HEAD) as subject:
        return {"head_again": await _time_power_on(subject)}


async def _call_to_frame(
    subject: Subject, seconds: float = 90, pauses: tuple[float, float] = (0.1, 0.3)
) -> float:
    """Call random displays from the moment that eight die. Return the p95."""
    dice, delays = random.Random(0), []
    for place in DISPLAYS[7::8]:
        await subject.line.ask(f"set {place} dead=true")
    end = monotonic() + seconds
    while monotonic() < end:
        await asyncio.sleep(dice.uniform(*pauses))
        start = monotonic()
        place = dice.choice([place for place in DISPLAYS if place % 8])
        await subject.set("contrast", [place], dice.randrange(101))
        times = [time for time, _ in await _arrivals(subject) if time > start]
        assert times, "a call returned, but its frame was never sent"
        delays.append(times[0] - start)
    return 1000 * statistics.quantiles(delays, n=20, method="inclusive")[-1]


async def latency(bench: Bench) -> Figures:
    """Time calls that are made inside Home Assistant."""
    async with bench.running() as subject:
        return {"latency": await _call_to_frame(subject)}


async def websocket(bench: Bench) -> Figures:
    """Time calls that come over the WebSocket API."""
    async with bench.running() as subject, bench.websocket() as subject.call:
        return {"websocket": await _call_to_frame(subject)}


async def websocket_lone(bench: Bench) -> Figures:
    """Time such calls when they are seconds apart, and so meet the polls."""
    async with bench.running() as subject, bench.websocket() as subject.call:
        return {"websocket_lone": await _call_to_frame(subject, 180, (2, 4))}


async def websocket_busy(bench: Bench) -> Figures:
    """Time calls over the WebSocket API, on a machine that the caller keeps busy."""
    return {"websocket_busy": (await websocket(bench))["websocket"]}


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


async def _spread(subject: Subject, places: Sequence[int]) -> float:
    """Switch to and fro. Return the longest time from the first unit to the last."""
    spreads = []
    for code in reversed(INPUTS[subject.model]):
        await subject.set("source", places, code)
        await asyncio.sleep(1.5)
        await _all_hold(subject, "source", code)
        first: dict[int, float] = {}
        for time, frame in await _requests(subject):
            if (frame[2] & 0x7F, frame[3]) == (0x00, code):
                first.setdefault(frame[1], time)
        spreads.append(max(first.values()) - min(first.values()))
    return 1000 * max(spreads)


async def cascade(bench: Bench) -> Figures:
    """Switch the source of four LVP605s that fade for 1.5 s."""
    async with bench.fresh("lvp605", units=4) as subject:
        await subject.line.ask("set all fade=3")
        await subject.start()
        await subject.known("source", 30)
        figures = {"cascade_targets": await _spread(subject, subject.places)}
        if subject.shown("source", 0):
            figures["cascade_line"] = await _spread(subject, ())
    return figures
