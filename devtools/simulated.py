"""The simulator in a process of its own."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
import json
from pathlib import Path
import sys
from typing import Any

ROOT = Path(__file__).parents[1]


class SimulatedLine:
    """Talks to a running simulator's console."""

    def __init__(self, process: asyncio.subprocess.Process, url: str) -> None:
        """Wrap a started process."""
        self.url = url
        self._process = process
        self._lock = asyncio.Lock()

    async def ask(self, command: str) -> Any:
        """Return the answer to a console command."""
        assert self._process.stdin
        assert self._process.stdout
        async with self._lock:
            self._process.stdin.write(f"{command}\n".encode())
            answer = json.loads(await self._process.stdout.readline())
        if isinstance(answer, dict):
            raise ValueError(answer["error"])
        return answer


@asynccontextmanager
async def child(
    *command: str, **options: Any
) -> AsyncIterator[asyncio.subprocess.Process]:
    """Run a process that Ctrl-C does not reach, and end it on the way out."""
    process = await asyncio.create_subprocess_exec(*command, process_group=0, **options)
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            process.terminate()
        try:
            await asyncio.wait_for(process.wait(), 30)
        except TimeoutError:
            process.kill()
            await process.wait()


@asynccontextmanager
async def simulated(*arguments: str) -> AsyncIterator[SimulatedLine]:
    """Run the simulator with these command line arguments."""
    pipe = asyncio.subprocess.PIPE
    command = (sys.executable, "-m", "simulator", *arguments)
    async with child(
        *command, cwd=ROOT, stdin=pipe, stdout=pipe, limit=2**24
    ) as process:
        assert process.stdout
        if not (url := (await process.stdout.readline()).decode().strip()):
            raise RuntimeError("The simulator did not start")
        yield SimulatedLine(process, url)
