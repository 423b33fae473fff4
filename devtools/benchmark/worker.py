"""Runs some measurements side by side, in a Home Assistant of their own."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
import json
import sys

from ..simulated import ROOT, child
from .baseline import StopAndWait
from .bench import Figures, booted
from .rows import ROWS, Part, parts_of
from .subject import Subject, VideoWall

KINDS = {kind.__name__: kind for kind in (VideoWall, StopAndWait)}


class Worker:
    """A process that boots at once, and then waits to be told to measure."""

    def __init__(
        self,
        process: asyncio.subprocess.Process,
        kind: type[Subject],
        parts: Sequence[Part],
    ) -> None:
        """Wrap a started process."""
        assert process.stdin
        assert process.stdout
        self._input, self._output = process.stdin, process.stdout
        self._kind = kind
        self._pending = {part.name: part for part in parts}
        self.ready = asyncio.create_task(self._output.readline())

    async def measure(self, note: Callable[[type[Subject], Figures], None]) -> None:
        """Note each result as it comes. What the process never reports has failed."""
        await self.ready
        self._input.write(b"go\n")
        async for line in self._output:
            name, figures = json.loads(line)
            del self._pending[name]
            note(self._kind, figures)
        for part in self._pending.values():
            note(self._kind, part.failed())


@asynccontextmanager
async def worker(
    kind: type[Subject], parts: Sequence[Part], soak: float
) -> AsyncIterator[Worker]:
    """Start a process for some measurements."""
    pipe, names = asyncio.subprocess.PIPE, [part.name for part in parts]
    command = (sys.executable, "-m", __name__, kind.__name__, str(soak), *names)
    async with child(*command, cwd=ROOT, stdin=pipe, stdout=pipe) as process:
        yield Worker(process, kind, parts)


async def _work(kind: str, soak: str, *names: str) -> None:
    async with booted(float(soak)) as ours:
        bench, orders = replace(ours, kind=KINDS[kind]), asyncio.StreamReader()
        await asyncio.get_running_loop().connect_read_pipe(
            lambda: asyncio.StreamReaderProtocol(orders), sys.stdin
        )
        print("ready", flush=True)
        if not await orders.readline():
            return

        async def run(part: Part) -> None:
            print(json.dumps([part.name, await part.run(bench)]), flush=True)

        async with asyncio.TaskGroup() as group:
            for part in parts_of(list(ROWS)):
                if part.name in names:
                    group.create_task(run(part))


if __name__ == "__main__":
    with suppress(asyncio.CancelledError):
        asyncio.run(_work(*sys.argv[1:]))
