"""When trying again comes to an end."""

import pytest

from custom_components.video_wall.protocol.errors import BusyError
from custom_components.video_wall.protocol.retry import Deadline


@pytest.mark.parametrize(
    ("seconds", "tries", "made"), [(0, 1, 1), (0, 4, 4), (2.5, 1, 4), (2.5, 9, 9)]
)
async def test_it_ends_when_both_time_and_tries_are_used_up(
    clock, seconds, tries, made
):
    deadline = Deadline("unit", seconds, tries)
    for _ in range(made - 1):
        await deadline.retry(BusyError(), pause=1)
    with pytest.raises(BusyError):
        await deadline.retry(BusyError(), pause=1)
    assert deadline.failures == made


async def test_the_parts_of_some_work_end_with_its_deadline(clock):
    whole = Deadline("unit", tries=3)
    first, second = (Deadline("unit", tries=9, within=whole) for _ in range(2))
    await first.retry(BusyError())
    await second.retry(BusyError())
    with pytest.raises(BusyError):
        await second.retry(BusyError())


async def test_a_part_keeps_its_own_limit(clock):
    part = Deadline("unit", tries=1, within=Deadline("unit", 60))
    with pytest.raises(BusyError):
        await part.retry(BusyError())
