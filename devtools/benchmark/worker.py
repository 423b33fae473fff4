"""Runs some measurements side by side, in a Home Assistant of their own."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
import json
import signal
import sys

from ..simulated import ROOT, child
from .baseline import StopAndWait
from .bench import Figures, booted
from .rows import ROWS, Part, parts_of
from .subject import Subject, VideoWall

KINDS = {kind.__name__: kind for kind in (VideoWall, StopAndWait)}


async def delegate(
    kind: type[Subject],
    parts: Sequence[Part],
    soak: float,
    note: Callable[[type[Subject], Figures], None],
) -> None:
    """Have another process measure, and note each result as it comes."""
    if not (pending := {part.name: part for part in parts}):
        return
    command = (sys.executable, "-m", __name__, kind.__name__, str(soak), *pending)
    async with child(*command, cwd=ROOT, stdout=asyncio.subprocess.PIPE) as process:
        assert process.stdout
        async for line in process.stdout:
            name, figures = json.loads(line)
            del pending[name]
            note(kind, figures)
    for part in pending.values():
        note(kind, part.failed())


async def _work(kind: str, soak: str, *names: str) -> None:
    task = asyncio.current_task()
    assert task
    # Being ended must still stop the simulators.
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
    async with booted(float(soak)) as ours:
        bench = replace(ours, kind=KINDS[kind])

        async def run(part: Part) -> None:
            print(json.dumps([part.name, await part.run(bench)]), flush=True)

        async with asyncio.TaskGroup() as group:
            for part in parts_of(list(ROWS)):
                if part.name in names:
                    group.create_task(run(part))


if __name__ == "__main__":
    with suppress(asyncio.CancelledError):
        asyncio.run(_work(*sys.argv[1:]))
