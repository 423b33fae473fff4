"""An LVP615 whose network cable is out. TCP's own timers notice, so time is real."""

import asyncio
from contextlib import asynccontextmanager
import sys

import pytest

from custom_components.video_wall.protocol import MODELS, VideoWallError, keys
from devtools.simulated import simulated

pytestmark = [
    pytest.mark.asyncio(loop_scope="session"),
    pytest.mark.skipif(sys.platform != "linux", reason="needs a socket filter"),
]


@asynccontextmanager
async def lvp615():
    """Yield the simulator, and the client's unit with its brightness at 40."""
    async with simulated("lvp615") as line:
        wall = MODELS["lvp615"].create_wall(line.url, ["1"])
        wall.start()
        try:
            await wall.first_contact()
            await wall.units["1"].set(keys.BRIGHTNESS, 40)
            await asyncio.sleep(0.2)
            yield line, wall.units["1"]
        finally:
            await wall.stop()


async def becomes(unit, *, available, within):
    async with asyncio.timeout(within):
        while unit.state.available != available:  # noqa: ASYNC110
            await asyncio.sleep(0.1)


async def brightness(line):
    return (await line.ask("state"))[0]["brightness"]


async def test_idle_unit_is_missed_and_comes_back():
    async with lvp615() as (line, unit):
        await line.ask("pull")
        await becomes(unit, available=False, within=20)
        with pytest.raises(VideoWallError):
            await unit.set(keys.BRIGHTNESS, 0)

        await line.ask("replug")
        await becomes(unit, available=True, within=20)
        await unit.set(keys.BRIGHTNESS, 9)
        await asyncio.sleep(0.2)
        assert await brightness(line) == 9


async def test_undelivered_frame_is_an_error_and_never_arrives():
    async with lvp615() as (line, unit):
        await line.ask("pull")
        loop = asyncio.get_running_loop()
        sent_at = loop.time()
        with pytest.raises(VideoWallError):
            await asyncio.wait_for(unit.set(keys.BRIGHTNESS, 0), 20)

        await line.ask("replug")
        # TCP doubles its wait each time, so it would try again within as long again.
        await asyncio.sleep(loop.time() - sent_at + 1)
        await becomes(unit, available=True, within=20)
        assert await brightness(line) == unit.state[keys.BRIGHTNESS] == 40
