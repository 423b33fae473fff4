"""The simulator's command line."""

import argparse
import asyncio
from contextlib import suppress
from pathlib import Path
import io
import selectors
import signal
import sys

from . import KINDS, MODELS, Faults, Simulator, console, create_bus
from .mcs import McsBus


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/simulator",
        description="Simulate one line of devices at 9600 baud, and print its address.",
        epilog=console.HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("model", choices=MODELS)
    add("--port", type=int, default=0, help="TCP port on 127.0.0.1 (default: any free)")
    add(
        "--pty",
        type=Path,
        metavar="LINK",
        help="serve on a pty that this path links to",
    )
    add("--units", type=int, nargs="+", default=[1], metavar="ID", help="processor IDs")
    add("--displays", type=int, default=4, choices=range(1, 65), metavar="1-64")
    add(
        "--head",
        choices=("overlapping", "serial", "half_duplex"),
        default="overlapping",
    )
    add("--spoil", type=float, default=0.0, metavar="SHARE", help="of replies, 0 to 1")
    add("--kinds", nargs="+", choices=KINDS, default=KINDS, help="how to spoil them")
    add("--echo", action="store_true", help="echo every request")
    add("--seed", type=int, default=0)
    return parser.parse_args()


async def _read_commands(simulator: Simulator) -> None:
    lines = asyncio.StreamReader()
    # A terminal is opened anew, so that the shell does not inherit a non-blocking one.
    path = "/dev/tty" if sys.stdin.isatty() else sys.stdin.fileno()
    with suppress(ValueError, OSError), io.FileIO(path) as source:
        await asyncio.get_running_loop().connect_read_pipe(
            lambda: asyncio.StreamReaderProtocol(lines), source
        )
        async for line in lines:
            print(await console.answer(simulator, line.decode()), flush=True)


async def _serve(args: argparse.Namespace) -> None:
    bus = create_bus(args.model, units=args.units, displays=args.displays)
    if isinstance(bus, McsBus):
        bus.head = args.head
    faults = Faults(args.spoil, args.kinds, args.echo, args.seed)
    simulator = Simulator(bus, faults, port=args.port, pty=args.pty)
    stopped = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stopped.set)
    try:
        await simulator.plug_in()
    except OSError as err:
        sys.exit(f"Cannot serve there: {err}")
    print(simulator.url, flush=True)
    commands = asyncio.create_task(_read_commands(simulator))
    await stopped.wait()
    commands.cancel()
    simulator.stop()


if __name__ == "__main__":
    # select() sleeps to the microsecond; epoll rounds up to about a byte's time.
    asyncio.run(
        _serve(_arguments()),
        loop_factory=lambda: asyncio.SelectorEventLoop(selectors.SelectSelector()),
    )
