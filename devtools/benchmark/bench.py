"""A real Home Assistant in this process, and simulated lines to measure in it."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from dataclasses import dataclass, field
from itertools import count
import os
from pathlib import Path
import signal
import sys
import tempfile
from typing import Any

import aiohttp

from homeassistant import bootstrap, runner
from homeassistant.core import HomeAssistant

from .. import config, loopback
from ..simulated import child, simulated
from .subject import Call, Subject, VideoWall, until

type Figures = dict[str, float]

SET_UP_LIMIT = 180.0
STOP_LIMIT = 120.0
SPIN = "import os, sys\nwhile os.getppid() == int(sys.argv[1]): sum(range(10**5))"
"""Keeps a core busy, but never outlives the benchmark."""


class Gate:
    """Setting a line up stalls the loop, so rows that share it wait for each other."""

    def __init__(self) -> None:
        """Start open."""
        self._holders = 0

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep the other rows from starting to measure."""
        self._holders += 1
        try:
            yield
        finally:
            self._holders -= 1

    async def wait(self) -> None:
        """Wait until no line is being set up."""
        await until(lambda: not self._holders, SET_UP_LIMIT)


@dataclass
class Bench:
    """Makes subjects of one kind."""

    hass: HomeAssistant
    port: int
    token: str
    soak: float
    kind: type[Subject] = VideoWall
    gate: Gate = field(default_factory=Gate)
    quiet: Callable[[], Awaitable[object]] = lambda: asyncio.sleep(0)
    """Waits until the benchmark's other processes are idle or have ended."""

    @asynccontextmanager
    async def fresh(
        self, model: str = "mcs", *options: str, units: int = 0
    ) -> AsyncIterator[Subject]:
        """Start a simulator, with a subject that has yet to be started.

        Without `units`, it has 64 displays or one processor.
        """
        if model == "mcs":
            units = units or 64
            shape = ["--displays", str(units)]
        else:
            units = units or 1
            shape = ["--units", *map(str, range(1, units + 1))]
        async with simulated(model, *shape, *options) as line:
            subject = self.kind(self.hass, line, model, units)
            try:
                yield subject
            finally:
                await asyncio.wait_for(subject.stop(), STOP_LIMIT)
            violations = await line.ask("violations")
            assert not violations, violations[0]

    @asynccontextmanager
    async def running(
        self, model: str = "mcs", *options: str, units: int = 0
    ) -> AsyncIterator[Subject]:
        """Start a simulator and a subject, and wait until it has read the line."""
        async with AsyncExitStack() as stack:
            with self.gate.held():
                fresh = self.fresh(model, *options, units=units)
                subject = await stack.enter_async_context(fresh)
                await subject.start()
                await subject.known("contrast", SET_UP_LIMIT)
            await self.gate.wait()
            yield subject

    @asynccontextmanager
    async def websocket(self) -> AsyncIterator[Call]:
        """Log in to the WebSocket API, and return a way to make one call at a time."""
        numbers = count(1)
        async with (
            aiohttp.ClientSession() as session,
            session.ws_connect(f"ws://{config.HOST}:{self.port}/api/websocket") as ws,
        ):

            async def call(domain: str, service: str, data: dict[str, Any]) -> None:
                action = {"domain": domain, "service": service, "service_data": data}
                await ws.send_json(
                    {"id": next(numbers), "type": "call_service"} | action
                )
                answer = await ws.receive_json()
                assert answer["success"], answer["error"]

            await ws.receive_json()
            await ws.send_json({"type": "auth", "access_token": self.token})
            assert (await ws.receive_json())["type"] == "auth_ok"
            yield call


@asynccontextmanager
async def booted(soak: float) -> AsyncIterator[Bench]:
    """Run Home Assistant, and return a bench for the integration."""
    task = asyncio.current_task()
    assert task
    # Being ended must still stop the simulators.
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
    temporary = tempfile.TemporaryDirectory()
    folder, port = Path(temporary.name), config.free_port()
    config.write(folder, port)
    config.link_integration(folder)
    loopback.confine()
    token = await config.add_owner(folder)
    hass = await bootstrap.async_setup_hass(runner.RuntimeConfig(str(folder)))
    assert hass
    await hass.async_start()
    try:
        bench = Bench(hass, port, token, soak)
        # Load the integration's code before anything is timed.
        async with bench.running("lvp605"):
            pass
        yield bench
    finally:
        await hass.async_stop()
        await asyncio.to_thread(temporary.cleanup)


@asynccontextmanager
async def busy_cores() -> AsyncIterator[None]:
    """Keep every core busy with a process of its own."""
    async with AsyncExitStack() as stack:
        for _ in range(os.process_cpu_count() or 1):
            spinner = child(sys.executable, "-c", SPIN, str(os.getpid()))
            await stack.enter_async_context(spinner)
        yield
