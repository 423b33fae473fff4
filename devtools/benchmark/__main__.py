"""Runs the benchmark inside a real Home Assistant."""

import argparse
import asyncio
import os
from pathlib import Path
import platform
import subprocess
import sys
import tempfile

from homeassistant import bootstrap, runner
from homeassistant.const import __version__
from homeassistant.core import HomeAssistant

from .. import config, loopback
from ..simulated import ROOT
from . import report, rows
from .baseline import StopAndWait
from .subject import Subject, VideoWall

PROPERTY = "property"
NAMES = [row.__name__ for row in rows.ROWS] + [PROPERTY]


async def _boot(folder: Path) -> HomeAssistant:
    config.write(folder, config.free_port())
    config.link_integration(folder)
    loopback.confine()
    hass = await bootstrap.async_setup_hass(runner.RuntimeConfig(str(folder)))
    assert hass
    await hass.async_start()
    return hass


async def _measure(args: argparse.Namespace) -> tuple[rows.Figures, rows.Figures]:
    folder = tempfile.TemporaryDirectory()
    hass = await _boot(Path(folder.name))
    ours: rows.Figures = {}
    baseline: rows.Figures = {}
    chosen = [row for row in rows.ROWS if row.__name__ in args.rows]
    waiting = []

    async def run(row: rows.Row, kind: type[Subject], figures: rows.Figures) -> None:
        result = await row(rows.Bench(hass, kind, 60 * args.soak))
        print(kind.__name__, result, file=sys.stderr)
        figures |= result

    try:
        # Load the integration's code before anything is timed.
        async with rows.Bench(hass, VideoWall, 0).running("lvp605"):
            pass
        for row in chosen:
            for kind, figures in ((VideoWall, ours), (StopAndWait, baseline)):
                if kind is StopAndWait and args.no_baseline:
                    continue
                # These spend minutes waiting for one display at a time.
                if row is rows.serial_head or (row, kind) == (rows.power, StopAndWait):
                    waiting.append(run(row, kind, figures))
                else:
                    await run(row, kind, figures)
        await asyncio.gather(*waiting)
    finally:
        await hass.async_stop()
        await asyncio.to_thread(folder.cleanup)
    return ours, baseline


def main() -> None:
    """Run the command line. Exit with 1 if a target is missed."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("--rows", nargs="+", choices=NAMES, default=NAMES)
    parser.add_argument("--soak", type=float, default=2, metavar="MINUTES")
    parser.add_argument("--no-baseline", action="store_true")
    args = parser.parse_args()
    ours, baseline = asyncio.run(_measure(args))
    print(f"Home Assistant {__version__}, Python {platform.python_version()},", end=" ")
    print(f"{os.cpu_count()} cores, {platform.machine()}\n")
    print(report.table(ours, baseline), flush=True)
    failures = report.missed(ours)
    if PROPERTY in args.rows:
        soak = ["tests/test_property.py", "--seeds", "50", "--steps", "500"]
        if subprocess.call([ROOT / "scripts/test", *soak]):
            failures.append("The property test")
    if failures:
        sys.exit("Missed: " + "; ".join(failures))


if __name__ == "__main__":
    main()
