"""The part of the test that only reads: the link, and every page."""

import asyncio
from collections.abc import Sequence
import statistics
from typing import Any

from .. import keys
from ..errors import VideoWallError
from .probe import Exchange, Probe, Read

PINGS = 20
GIVE_UP = 5
"""Reads without any answer after which a unit is no use for timing the link."""
ATTEMPTS = 3


async def time_link(probes: Sequence[Probe]) -> dict[str, Any]:
    """Time a row of reads, from the first unit that answers them."""
    loop, times, asked = asyncio.get_running_loop(), [], 0
    for probe in probes:
        for asked in range(1, PINGS + 1):
            start = loop.time()
            if (await probe.ask(*probe.pages[0])).outcome != "silent":
                times.append(1000 * (loop.time() - start))
            elif not times and asked == GIVE_UP:
                break
        if times:
            break
    return {"reads": asked, "lost": asked - len(times), "round_trip_ms": _spread(times)}


def _spread(times: list[float]) -> dict[str, int] | None:
    if not times:
        return None
    return {
        "fastest": round(min(times)),
        "median": round(statistics.median(times)),
        "slowest": round(max(times)),
    }


async def read_pages(probe: Probe) -> dict[str, Any]:
    """Return what became of the request for each page."""
    pages = probe.pages
    if probe.unit.state[keys.POWER] is False:
        # One more page shows whether standby answers anything but power.
        pages = pages[:2]
    report = {}
    for page in pages:
        exchange = await _read_page(probe, page)
        frames = exchange.frames(private=page.private)
        report[page.code] = {"outcome": exchange.outcome, **frames}
    return report


async def _read_page(probe: Probe, page: Read) -> Exchange:
    for _ in range(ATTEMPTS):
        if (exchange := await probe.ask(*page)).error is None:
            break
        if exchange.outcome == "silent":
            # One page that goes unanswered must not look like an outage.
            await probe.ask(*probe.pages[0])
    if exchange.error or page.private or probe.layout.names_pages:
        return exchange
    try:
        return Exchange(exchange.sent, await probe.read(page))
    except VideoWallError as err:
        return Exchange(exchange.sent, None, err)
