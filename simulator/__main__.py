"""The simulator's command line."""

import argparse
import asyncio
from contextlib import suppress
import io
from pathlib import Path
import selectors
import signal
import sys
import threading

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


def _read_commands(simulator: Simulator, loop: asyncio.AbstractEventLoop) -> None:
    with suppress(OSError):
        # Unbuffered, so that this thread holds no lock when the process ends.
        for line in io.FileIO(sys.stdin.fileno(), closefd=False):
            answer = console.answer(simulator, line.decode(errors="replace"))
            print(asyncio.run_coroutine_threadsafe(answer, loop).result(), flush=True)


async def _serve(args: argparse.Namespace) -> None:
    bus = create_bus(args.model, units=args.units, displays=args.displays)
    if isinstance(bus, McsBus):
        bus.head = args.head
    faults = Faults(args.spoil, args.kinds, args.echo, args.seed)
    simulator = Simulator(bus, faults, port=args.port, pty=args.pty)
    loop, stopped = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, stopped.set)
    try:
        await simulator.plug_in()
    except OSError as err:
        sys.exit(f"Cannot serve there: {err}")
    print(simulator.url, flush=True)
    signal.signal(signal.SIGTTIN, signal.SIG_IGN)  # Keep running in the background.
    threading.Thread(target=_read_commands, args=(simulator, loop), daemon=True).start()
    await stopped.wait()
    simulator.stop()


if __name__ == "__main__":
    # select() sleeps to the microsecond; epoll rounds up to about a byte's time.
    asyncio.run(
        _serve(_arguments()),
        loop_factory=lambda: asyncio.SelectorEventLoop(selectors.SelectSelector()),
    )
