"""Runs the benchmark inside a real Home Assistant."""

import argparse
import asyncio
from collections.abc import Sequence
from contextlib import AsyncExitStack
from dataclasses import replace
from functools import partial
import os
import platform
import sys

from homeassistant.const import __version__

from . import cost, random_tests, readings, report, rows
from .baseline import StopAndWait
from .bench import Bench, Figures, booted, busy_cores
from .rows import Company, Part
from .subject import Subject, VideoWall
from .worker import Worker, worker

PROPERTY = "property"
NAMES = [*rows.ROWS, PROPERTY]


class Run:
    """Gives each measurement the company that it can bear, and keeps the figures."""

    def __init__(self, parts: list[Part], seeds: int, *, baseline: bool) -> None:
        """Plan some measurements, and the random tests if there are `seeds`."""
        self.tests_pass = True
        self._seeds = seeds
        self.figures: dict[type[Subject], Figures] = {VideoWall: {}, StopAndWait: {}}
        self._parts = parts
        self._theirs = list(parts) if baseline else []

    def _note(self, kind: type[Subject], figures: Figures) -> None:
        self.figures[kind] |= figures
        for line in report.lines(figures):
            print(f"{kind.__name__}: {line}", file=sys.stderr)

    def _keeping(self, company: Company) -> list[Part]:
        return [part for part in self._parts if part.company is company]

    async def _run(self, part: Part, bench: Bench) -> None:
        self._note(bench.kind, await part.run(bench))

    async def _run_baseline(self, part: Part, bench: Bench) -> None:
        if part in self._theirs:
            self._theirs.remove(part)
            await self._run(part, replace(bench, kind=StopAndWait))

    async def measure(self, soak: float) -> None:
        """Measure first what needs the machine to itself, then all the rest at once."""
        async with booted(soak) as bench:
            for part in self._keeping(Company.NONE):
                await self._run(part, bench)
                if part.measure is readings.set_up:
                    await self._run_baseline(part, bench)
            await self._measure_apart(soak)
            for part in self._keeping(Company.BUSY_CORES):
                async with busy_cores():
                    await asyncio.gather(
                        self._run(part, bench), self._run_baseline(part, bench)
                    )
            await self._share_time(bench)

    async def _measure_apart(self, soak: float) -> None:
        async with AsyncExitStack() as stack:
            workers = [
                await stack.enter_async_context(worker(VideoWall, [part], soak))
                for part in self._keeping(Company.OWN_PROCESS)
            ]
            await asyncio.gather(*(each.ready for each in workers))
            await asyncio.gather(*(each.measure(self._note) for each in workers))

    async def _test(self) -> None:
        self.tests_pass = await random_tests.pass_all(self._seeds)

    async def _share_time(self, bench: Bench) -> None:
        costs = [p for p in self._theirs if p.measure in (cost.steady, cost.scale)]
        jobs: list[tuple[type[Subject], list[Part]]] = [
            (VideoWall, self._keeping(Company.ANY)),
            (StopAndWait, [part for part in self._theirs if part not in costs]),
            *((StopAndWait, [part]) for part in costs),
        ]
        async with AsyncExitStack() as stack, asyncio.TaskGroup() as group:
            early: list[Worker] = []
            late: list[Worker] = []
            for kind, parts in jobs:
                if parts:
                    started = worker(kind, parts, bench.soak)
                    # Both designs' steady CPU time is taken on the same quiet machine.
                    is_steady = parts[0].measure is cost.steady
                    (early if is_steady else late).append(
                        await stack.enter_async_context(started)
                    )
            booting = [other.ready for other in (*early, *late)]
            await asyncio.gather(
                self._run_beside(booting, Company.BOOTING, bench),
                *(other.measure(self._note) for other in early),
            )
            measuring = [group.create_task(w.measure(self._note)) for w in late]
            if self._seeds:
                measuring.append(group.create_task(self._test()))
            await self._run_beside(measuring, Company.OTHER_PROCESSES, bench)

    async def _run_beside(
        self, others: Sequence[asyncio.Task[object]], company: Company, bench: Bench
    ) -> None:
        if others:
            bench = replace(bench, quiet=partial(asyncio.wait, others))
        for part in self._keeping(company):
            await self._run(part, bench)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--rows", nargs="+", choices=NAMES, default=NAMES)
    which.add_argument(
        "--quick",
        action="store_true",
        help=f"five minutes at most: {', '.join(rows.QUICK)}, without stop and wait",
    )
    parser.add_argument("--soak", type=float, default=2, metavar="MINUTES")
    parser.add_argument(
        "--seeds",
        type=int,
        default=random_tests.SEEDS,
        help="of the property row, on each model (default: %(default)s)",
    )
    parser.add_argument(
        "--write", action="store_true", help="put the table into docs/performance.md"
    )
    parser.add_argument("--no-baseline", action="store_true")
    args = parser.parse_args()
    if args.quick:
        args.rows, args.no_baseline = rows.QUICK, True
    if args.write and (args.no_baseline or set(rows.ROWS) - set(args.rows)):
        parser.error("--write needs every measured row, and stop and wait")
    return args


def main() -> None:
    """Run the command line. Exit with 1 if a target is missed."""
    args = _arguments()
    seeds = args.seeds if PROPERTY in args.rows else 0
    run = Run(rows.parts_of(args.rows), seeds, baseline=not args.no_baseline)
    try:
        asyncio.run(run.measure(60 * args.soak))
    except asyncio.CancelledError, KeyboardInterrupt:
        sys.exit("Stopped")
    baseline = report.completed(run.figures[StopAndWait], {})
    ours = report.completed(run.figures[VideoWall], baseline)
    failures = report.missed(ours) + ([] if run.tests_pass else ["The random tests"])
    machine = (
        f"Home Assistant {__version__}, Python {platform.python_version()},"
        f" {os.cpu_count()} cores, {platform.machine()}."
    )
    verdict = f"Missed: {'; '.join(failures)}." if failures else "Every target is met."
    results = f"{machine} {verdict}\n\n{report.table(ours, baseline)}"
    print(results, flush=True)
    if args.write:
        # Home Assistant has run in this thread, and still warns of any file I/O in it.
        asyncio.run(asyncio.to_thread(report.write, results))
    if failures:
        sys.exit(verdict)


if __name__ == "__main__":
    main()
