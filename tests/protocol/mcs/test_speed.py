"""A chain of 64 is read at the wire's speed. The times are the jumping clock's."""

import asyncio
from itertools import pairwise

import pytest

from simulator import Link
from tests.owner import timed
from tests.rig import until

PLACES = range(1, 65)
PAGES = range(0x03, 0x08)


def reads(rig):
    """Return the times at which each page of each display was asked for."""
    times = {(code, place): [] for code in PAGES for place in PLACES}
    for time, frame in rig.wire.requests:
        times.get((frame[3], frame[4]), []).append(time)
    return times


@pytest.mark.parametrize(("round_trip", "limit"), [(0, 9), (0.35, 11)])
async def test_first_reading(wall, clock, round_trip, limit):
    start = clock.now
    rig = await wall("mcs", displays=64, link=Link(round_trip), settle=9)
    assert max(times[0] for times in reads(rig).values()) < start + limit
    assert {rig.state("number.contrast", place) for place in PLACES} == {"50"}


async def test_changes_at_the_displays(wall):
    rig = await wall("mcs", displays=64, settle=10)
    rig.commands()
    await asyncio.sleep(120)
    for (code, _), times in reads(rig).items():
        longest = max(later - earlier for earlier, later in pairwise(times))
        assert longest < (8.8 if code in (0x04, 0x05) else 58)

    def all_show_sdi():
        return all(rig.state("select.source", place) == "SDI" for place in PLACES)

    for unit in rig.units:
        unit.source = 0x15
    assert await timed(until(all_show_sdi, 9)) < 4.5
