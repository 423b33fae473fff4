"""How closely the lines of a group act together."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from statistics import median
from time import monotonic

from homeassistant.helpers import entity_registry as er

from .bench import Bench, Figures
from .subject import DOMAIN, INPUTS, Subject, VideoWall, until

LINES = (("lvp605", 4), ("lvp605", 1), ("mcs", 9))
"""A cascade, a side screen and a chain of displays."""
TURNS = 5
FADE = 3
LEVELS = {25: {"lvp605": 16, "mcs": 25}, 75: {"lvp605": 48, "mcs": 75}}
"""For each percentage that is faded to, each model's level."""


def _member(line: Subject) -> str:
    """Return the device ID of a whole line, or of its lone processor."""
    screen = line.entity_id("screen", 0 if len(line.places) > 1 else 1)
    device_id = er.async_get(line.hass).entities[screen].device_id
    assert device_id
    return device_id


@asynccontextmanager
async def _grouped(bench: Bench, lines: Sequence[Subject]) -> AsyncIterator[str]:
    """Make a group through the config flow, and return its player."""
    hass, entries = bench.hass, bench.hass.config_entries
    step = await entries.flow.async_init(DOMAIN, context={"source": "user"})
    members = [_member(line) for line in lines]
    for answer in ({"next_step_id": "group"}, {"name": "Venue", "members": members}):
        step = await entries.flow.async_configure(step["flow_id"], answer)
    entry_id = step["result"].entry_id
    try:
        registry = er.async_get(hass)
        key = ("media_player", DOMAIN, f"{entry_id}_screen")
        await until(lambda: registry.async_get_entity_id(*key), 10)
        yield str(registry.async_get_entity_id(*key))
    finally:
        await entries.async_remove(entry_id)


async def _start_spread(lines: Sequence[Subject], player: str | None) -> float:
    """Switch to HDMI. Return the time from the first line's start to the last one's."""
    hdmi = {}
    for line in lines:
        other, hdmi[line] = INPUTS[line.model]
        await line.set("source", line.places, other)
    await asyncio.sleep(3)
    start = monotonic()
    if player:
        data = {"entity_id": player, "source": "HDMI"}
        await lines[0].call("media_player", "select_source", data)
    else:
        await asyncio.gather(*(each.set("source", (), hdmi[each]) for each in lines))
    starts = [min(await ln.obeyed("source", hdmi[ln], since=start)) for ln in lines]
    return 1000 * (max(starts) - min(starts))


async def _end_spread(lines: Sequence[Subject], player: str, percent: int) -> float:
    """Fade. Return the time from the first line's end to the last one's."""
    await asyncio.sleep(3)
    start = monotonic()
    data = {"entity_id": player, "brightness_pct": percent, "duration": FADE}
    await lines[0].call(DOMAIN, "fade", data)
    ends = [
        max(await line.obeyed("brightness", LEVELS[percent][line.model], since=start))
        for line in lines
    ]
    return 1000 * (max(ends) - min(ends))


async def group(bench: Bench) -> Figures:
    """Switch and fade three lines as one. Stop and wait calls them all at once."""
    async with AsyncExitStack() as stack:
        lines = [
            await stack.enter_async_context(bench.running(model, units=units))
            for model, units in LINES
        ]
        player = None
        if bench.kind is VideoWall:
            player = await stack.enter_async_context(_grouped(bench, lines))
        starts = [await _start_spread(lines, player) for _ in range(TURNS)]
        figures = {"group_start": median(starts)}
        if player:
            percents = (list(LEVELS) * TURNS)[:TURNS]
            ends = [await _end_spread(lines, player, percent) for percent in percents]
            figures["group_fade"] = median(ends)
    return figures
