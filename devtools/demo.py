"""Simulated walls and a Home Assistant that controls them, all on loopback."""

import argparse
import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import partial
import io
import json
from pathlib import Path
import signal
import sys
import tempfile
import threading
from typing import Any, NamedTuple

from simulator.console import HELP

from . import config
from .furnish import DASHBOARD, LINES, furnish
from .server import DOMAIN, Server, eventually, home_assistant
from .simulated import SimulatedLine, simulated

DEFAULT_PORT = 8123


class Check(NamedTuple):
    """An entity to set, and the simulator's value that must follow."""

    model: str
    entity_id: str
    state: str
    attribute: str
    code: int


CHECKS = (
    Check("lvp605", "select.lvp605_source", "HDMI", "source", 0x08),
    Check("lvp605", "switch.lvp605_pip", "on", "menu", 3),
    Check("lvp605", "number.lvp605_brightness", "20", "brightness", 20),
    Check("lvp_4_input", "select.four_input_lvp_source", "HDMI", "source", 0x05),
    Check("lvp_4_input", "number.four_input_lvp_brightness", "90", "brightness", 90),
    Check("lvp919", "select.lvp919_source", "Video 1", "source", 0x07),
    Check("lvp919", "switch.lvp919_pip", "off", "pip", 0),
    Check("lvp615", "select.lvp615_source", "DisplayPort", "source", 6),
    Check("mcs", "switch.display_1_mute", "on", "mute", 1),
    Check("mcs", "switch.display_1_power", "off", "power", 0),
)

type Lines = dict[str, SimulatedLine]

say = partial(print, flush=True)


@asynccontextmanager
async def demo(port: int) -> AsyncIterator[tuple[Server, Lines]]:
    """Run the whole demo in a temporary folder."""
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix=DOMAIN)))
        config.link_integration(folder)
        say("Starting the simulators")
        lines = {
            key: await stack.enter_async_context(simulated(line.model, *line.flags))
            for key, line in LINES.items()
        }
        say("Starting Home Assistant")
        server = await stack.enter_async_context(home_assistant(folder, port))
        say("Adding the devices")
        await furnish(server, {key: line.url for key, line in lines.items()})
        yield server, lines


async def value_in(line: SimulatedLine, attribute: str) -> Any:
    """Return a value of a line's first unit."""
    return (await line.ask("state"))[0][attribute]


async def _values_in(line: SimulatedLine, attribute: str) -> list[int]:
    return [unit[attribute] for unit in await line.ask("state")]


async def _unplug_a_display(lines: Lines) -> None:
    await lines["mcs"].ask("set 9 dead=true")
    say("Display 9 in the lobby is unplugged, to show how a problem is reported.")


async def _check_cascade(server: Server, line: SimulatedLine) -> None:
    states = [state["entity_id"] for state in await server.rest("states")]
    (scene,) = (name for name in states if name.endswith("_welcome"))
    row = await server.command("config/entity_registry/get", entity_id=scene)
    entities = await server.entities(row["config_entry_id"])
    await server.call("scene.turn_on", scene)
    await eventually(partial(_values_in, line, "source"), [0x08] * 4)
    await eventually(partial(server.state, entities["preset"]), "Welcome")
    say("The preset Welcome has put all four units of the cascade on HDMI")
    levels = partial(_values_in, line, "brightness")
    await server.call("number.set_value", entities["brightness"], value=60)
    for black, expected in ((True, [0] * 4), (False, [60, 60, 60, 48])):
        await server.call(
            "video_wall.black_out", entities["screen"], black=black, duration=1
        )
        await eventually(levels, expected)
    say("The cascade has faded to black and back, with its fourth unit trimmed to 80%")


async def _check_group(server: Server, lines: Lines) -> None:
    async def lit() -> list[bool]:
        states = [await lines[key].ask("state") for key in ("cascade", "lvp605", "mcs")]
        return [
            any(unit["brightness"] and unit.get("power", 1) for unit in units)
            for units in states
        ]

    for black in (True, False):
        await server.call("video_wall.black_out", "media_player.venue", black=black)
        await eventually(lit, [not black] * 3)
    say("The group Venue has blacked out three lines, and brought them back")


async def _check(server: Server, lines: Lines) -> None:
    for model, entity_id, state, attribute, code in CHECKS:
        before = await value_in(lines[model], attribute)
        match entity_id.partition(".")[0]:
            case "select":
                await server.call("select.select_option", entity_id, option=state)
            case "number":
                await server.call("number.set_value", entity_id, value=state)
            case _:
                await server.call(f"switch.turn_{state}", entity_id)
        await eventually(partial(value_in, lines[model], attribute), code)
        await eventually(partial(server.state, entity_id), state)
        say(f"{entity_id} is {state}; simulator {attribute}: {before} -> {code}")
    await _check_cascade(server, lines["cascade"])
    await _check_group(server, lines)
    await lines["lvp919"].ask("set 1 source=5")
    await eventually(partial(server.state, "select.lvp919_source"), "VGA")
    say("select.lvp919_source is VGA after a change at the front panel")
    await _unplug_a_display(lines)
    problem = "binary_sensor.display_wall_problem"
    await eventually(partial(server.state, problem), "on", 90)
    say(f"{problem} is on")
    violations = [
        text for line in lines.values() for text in await line.ask("violations")
    ]
    if problems := violations + await server.complaints():
        raise AssertionError("\n".join(problems))
    say("No frame broke a manual, and no warning about video_wall was logged.")


def _console_help() -> str:
    names = "".join(f"  {key:26}{line.name}\n" for key, line in LINES.items())
    return (
        "Type a line and a command, as in: lvp605 cut-power 1\n\n"
        f"lines:\n{names}\n{HELP}"
    )


async def _pass_on(lines: Lines, typed: str) -> str:
    """Give a typed command to the line that it names, and return what to print."""
    match typed.split():
        case [key, *command] if key in lines and command:
            try:
                answer = await lines[key].ask(" ".join(command))
            except ValueError as err:
                return f"Error: {err}"
            return answer if isinstance(answer, str) else json.dumps(answer)
    return _console_help()


def _read_commands(lines: Lines, loop: asyncio.AbstractEventLoop) -> None:
    with suppress(OSError):
        # Unbuffered, so that this thread holds no lock when the process ends.
        for typed in io.FileIO(sys.stdin.fileno(), closefd=False):
            if text := typed.decode(errors="replace").strip():
                answer = _pass_on(lines, text)
                say(asyncio.run_coroutine_threadsafe(answer, loop).result())


def _open_console(lines: Lines) -> None:
    signal.signal(signal.SIGTTIN, signal.SIG_IGN)  # Keep running in the background.
    loop = asyncio.get_running_loop()
    threading.Thread(target=_read_commands, args=(lines, loop), daemon=True).start()
    say('To cut a unit\'s power, swap it or press its buttons, type "help".')


async def _run(port: int, *, check: bool) -> None:
    task = asyncio.current_task()
    assert task
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, task.cancel)
    async with demo(port) as (server, lines):
        if check:
            await _check(server, lines)
            return
        async with simulated("lvp605") as spare:
            await _unplug_a_display(lines)
            say(f"\nOpen {server.url}/{DASHBOARD}")
            say(f"To try the set-up, add the spare LVP605 at {spare.url}")
            _open_console(lines)
            say(
                f"The log is {server.folder}/home-assistant.log. Ctrl-C stops the demo."
            )
            await asyncio.Event().wait()


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(
        prog="scripts/demo",
        description=__doc__,
        epilog=_console_help(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--check", action="store_true", help="operate it, report and exit"
    )
    parser.add_argument(
        "--port", type=int, help=f"default: {DEFAULT_PORT} if it is free"
    )
    args = parser.parse_args()
    try:
        port = config.free_port(args.port or DEFAULT_PORT)
    except (OSError, OverflowError) as err:
        if args.port:
            parser.error(f"cannot listen on port {args.port}: {err}")
        port = config.free_port()
    try:
        asyncio.run(_run(port, check=args.check))
    except asyncio.CancelledError:
        say("\nStopped.")
        sys.exit(130 if args.check else 0)


if __name__ == "__main__":
    main()
