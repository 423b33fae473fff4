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

from . import KINDS, MODELS, Faults, Link, Simulator, console, create_bus, firmware
from .link import MODES
from .mcs import McsBus


def _seconds(text: str) -> float:
    if not 0 <= (seconds := float(text)) < float("inf"):
        raise argparse.ArgumentTypeError(f"{text} is not a time")
    return seconds


def _milliseconds(text: str) -> float:
    return _seconds(text) / 1000


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/simulator",
        description="Simulate one line of devices at 9600 baud, and print its address.",
        epilog=f"{firmware.describe()}\n{console.HELP}",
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
    for flag, meaning in (
        ("--round-trip", "delay, half each way"),
        ("--jitter", "let the round trip jump at random, up to this"),
        ("--pause", "ignore a frame that comes this soon after a reply"),
    ):
        add(flag, type=_milliseconds, default=0.0, metavar="MS", help=meaning)
    for flag, meaning in (
        ("--deaf", "lose all bytes for this long after the port opens"),
        ("--late-display", "plug in one more display after this long"),
    ):
        add(flag, type=_seconds, default=0.0, metavar="S", help=meaning)
    add("--in-use", action="store_true", help='say "Port already in use", and close')
    add("--bridge", choices=MODES, default="raw", help="the bridge's work mode")
    add("--two-wire", action="store_true", help="frames that cross destroy each other")
    add(
        "--phantom",
        action="store_true",
        help="flip two bits of the first registration reply, and keep its checksum",
    )
    add("--firmware", nargs="+", default=[], metavar="NAME", help="see below")
    add("--seed", type=int, default=0)
    return parser.parse_args()


def _build(args: argparse.Namespace) -> Simulator:
    bus = create_bus(args.model, units=args.units, displays=args.displays)
    if isinstance(bus, McsBus):
        bus.head = args.head
        if args.late_display:
            bus.later(args.late_display, bus.add_display)
    elif args.late_display or args.phantom:
        flag = "--phantom" if args.phantom else "--late-display"
        raise ValueError(f"{flag} needs the model mcs")
    firmware.install(bus, args.firmware)
    faults = Faults(args.spoil, args.kinds, args.echo, args.seed)
    if args.phantom:
        faults.script[0x01] = ["phantom"]
    if args.pty and args.bridge != "raw":
        raise ValueError("--bridge needs a TCP port, not --pty")
    link = Link(
        args.round_trip,
        args.jitter,
        args.pause,
        args.deaf,
        args.in_use,
        args.seed,
        args.two_wire,
        args.bridge,
    )
    return Simulator(bus, faults, link=link, port=args.port, pty=args.pty)


def _read_commands(simulator: Simulator, loop: asyncio.AbstractEventLoop) -> None:
    with suppress(OSError):
        # Unbuffered, so that this thread holds no lock when the process ends.
        for line in io.FileIO(sys.stdin.fileno(), closefd=False):
            answer = console.answer(simulator, line.decode(errors="replace"))
            print(asyncio.run_coroutine_threadsafe(answer, loop).result(), flush=True)


async def _serve(args: argparse.Namespace) -> None:
    try:
        simulator = _build(args)
    except ValueError as err:
        sys.exit(f"{err}; see --help")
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
