"""What a display can be told: power, source, sound, picture and PIP."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
import re
from typing import Any

from .. import keys
from ..errors import InvalidRequestError, NoReplyError
from ..state import Key, State, Values
from ..unit.controls import Command, Controls, Stages
from ..unit.pages import ON_OFF, Needs, code_of, codes, met, options_of
from ..unit.profile import ActionRow, Profile, Setting, WritePriority
from ..unit.readings import LATE_REPLY_TIME
from ..values import Action, PipSize, Source
from . import display_codes as wire
from .display_codes import AWAKE, PIP_SIZES, SOURCES, clash
from .frames import SET_POWER, VALUES, reply_time

SWITCHING = reply_time(SET_POWER) + 0.5
"""Seconds for which a display may go on reporting its old power state."""
SLOWEST_START = 30.0
"""Seconds that a restore waits for a display to come on."""
BACKLIGHT_STEP = 3
"""A backlight may have as few as 32 steps, and report the one that it is at."""
IDENTIFY_SECONDS = 10
NAME = re.compile(r"[A-Za-z0-9 ]{0,6}")
AUDIO = (keys.VOLUME, keys.MUTE, keys.SOUND_SOURCE)
PAIR = (keys.SOURCE, keys.PIP, keys.PIP_SOURCE)
PIP_ON: Needs = {**AWAKE, keys.PIP: [True]}
PIP_INSET: Needs = {**PIP_ON, keys.PIP_SIZE: [PipSize.SMALL, PipSize.LARGE, None]}
NAMES = {0x15: "set the ID", 0x17: "show the ID", 0x28: "adjust VGA", 0x52: "swap PIP"}
"""What the log calls the commands that cannot be read back."""


def display_command(
    code: int, parameters: bytes = b"", expects: Values | None = None
) -> Command:
    """Return a command, with the time that the manual gives it."""
    return Command(
        code, parameters, reply_time(code), expects or {}, name=NAMES.get(code, "")
    )


def _choice[T](
    key: Key[T], code: int, table: Mapping[int, T], needs: Needs = AWAKE
) -> Setting[T]:
    async def write(unit: Controls, value: T) -> None:
        await unit.send(display_command(code, code_of(table, value), {key: value}))

    depends_on = PAIR if keys.PIP in needs else ()
    return Setting(key, write, options_of(table), needs=needs, depends_on=depends_on)


def _level(key: Key[int], code: int) -> Setting[int]:
    return replace(_choice(key, code, codes(range(101))), options=range(101))


def _sources(state: State) -> Sequence[Source]:
    return tuple(source for source in SOURCES.values() if source not in state.lacking)


def _check_name(name: str, _state: State) -> None:
    if not NAME.fullmatch(name):
        raise InvalidRequestError("bad_name")


def _check_pair(key: Key[Any] | None, target: State, _confirmed: Values) -> None:
    main, pip = target[keys.SOURCE], target[keys.PIP_SOURCE]
    if key in (None, *PAIR) and target[keys.PIP] and clash(main, pip):
        raise InvalidRequestError("pip_pair", main=main, pip=pip)


def _check_awake(state: State) -> None:
    if not met(AWAKE, state.values):
        raise InvalidRequestError("in_standby")


def _check_pip_on(state: State) -> None:
    _check_awake(state)
    if not state[keys.PIP]:
        raise InvalidRequestError("turn_on_pip_first")


def _check_vga(state: State) -> None:
    _check_awake(state)
    if state.values.get(keys.SOURCE, Source.VGA) is not Source.VGA:
        raise InvalidRequestError("needs_vga")


async def _set_power(unit: Controls, on: bool) -> None:
    changes = met(AWAKE, unit.confirmed) != on
    await unit.send(display_command(SET_POWER, bytes([on]), {keys.POWER: on}))
    # It only counts as awake once it says so itself.
    values: Values = (
        {keys.POWER: True} if on else {keys.POWER: False, keys.AWAKE: False}
    )
    unit.confirm(values, SWITCHING if changes else LATE_REPLY_TIME)


async def _set_name(unit: Controls, name: str) -> None:
    await unit.send(
        display_command(0x16, name.ljust(VALUES).encode(), {keys.NAME: name})
    )


async def _set_pip(unit: Controls, on: bool) -> None:
    if not on:
        await unit.send(display_command(0x50, bytes([wire.PIP_OFF]), {keys.PIP: False}))
        return
    size = unit.state[keys.PIP_SIZE] or PipSize.SMALL
    values: Values = {keys.PIP: True, keys.PIP_SIZE: size}
    await unit.send(display_command(0x50, code_of(PIP_SIZES, size), values))
    unit.confirm(values)


async def _set_pip_source(unit: Controls, source: Source) -> None:
    # A held source may no longer suit the main one.
    _check_pair(None, State({**unit.confirmed, keys.PIP_SOURCE: source}), {})
    await unit.send(
        display_command(0x51, code_of(SOURCES, source), {keys.PIP_SOURCE: source})
    )


async def _set_source(unit: Controls, source: Source) -> None:
    main, pip = map(unit.confirmed.get, (keys.SOURCE, keys.PIP_SOURCE))
    if unit.state[keys.PIP] and clash(source, pip) and not clash(main, pip):
        # The PIP source has to make way, and it only can while PIP is on.
        if not met(PIP_ON, unit.confirmed):
            await _set_pip(unit, True)
        wanted = unit.state[keys.PIP_SOURCE]
        if wanted is None or clash(main, wanted):
            await _swap(unit, main, pip)
        else:
            await _set_pip_source(unit, wanted)
            unit.confirm({keys.PIP_SOURCE: wanted})
    await unit.send(
        display_command(0x22, code_of(SOURCES, source), {keys.SOURCE: source})
    )


async def _swap(unit: Controls, main: Source | None, pip: Source | None) -> None:
    """Swap once. A second swap would undo it, so only the status can tell."""
    await unit.send_once(display_command(0x52))
    await unit.wait_for({keys.SOURCE: pip})
    unit.confirm({keys.SOURCE: pip, keys.PIP_SOURCE: main})


async def _pip_swap(unit: Controls) -> None:
    main = (await unit.read(wire.STATUS))[keys.SOURCE]
    await _swap(unit, main, (await unit.read(wire.PIP))[keys.PIP_SOURCE])


async def _auto_adjust(unit: Controls) -> None:
    if not await unit.send_once(display_command(0x28)):
        raise NoReplyError


async def _identify(unit: Controls) -> None:
    await unit.send(display_command(0x17, bytes([IDENTIFY_SECONDS])))


async def _restore(unit: Stages, values: Values) -> None:
    values = {keys.POWER: unit.state[keys.POWER] or False, **values}
    if not unit.state[keys.AWAKE]:  # Standby takes only power.
        others = values.keys() - {keys.POWER}
        if not (others and (values[keys.POWER] or unit.differs(values, *others))):
            await unit.put(values, [keys.POWER])
            return
        await unit.put({keys.POWER: True})
        if not unit.state[keys.POWER]:  # A later call has turned it off.
            await unit.put(values)
            return
        await unit.read_when({keys.AWAKE: True}, SLOWEST_START)
    inset = (keys.PIP_SOURCE, keys.PIP_POSITION, keys.PIP_SIZE)
    pair = {k: values.get(k, unit.state[k]) for k in (keys.SOURCE, keys.PIP_SOURCE)}
    operable = None not in pair.values() and not clash(*pair.values())
    if operable and unit.differs(values, *inset):
        # These are only taken while PIP is on, and the corner while it is inset.
        size = unit.state[keys.PIP_SIZE] or PipSize.SMALL
        values = {keys.PIP: unit.state[keys.PIP], keys.PIP_SIZE: size, **values}
        await unit.put({**pair, keys.PIP: True, keys.PIP_SIZE: PipSize.SMALL})
        await unit.put(values, [keys.PIP_POSITION])
        await unit.put(values, [keys.PIP_SIZE])
    await unit.put(values)


PROFILE = Profile(
    pages=(wire.POWER, wire.STATUS, wire.SCREEN, wire.PIP, wire.NAME),
    first_pages=[wire.POWER],
    settings=[
        Setting(keys.POWER, _set_power, priority_when_off=WritePriority.LAST),
        Setting(
            keys.SOURCE,
            _set_source,
            _sources,
            needs=AWAKE,
            depends_on=PAIR,
            lacks=lambda source: [source],
        ),
        Setting(
            keys.PIP,
            _set_pip,
            needs=AWAKE,
            depends_on=PAIR,
            priority_when_off=WritePriority.FIRST,
        ),
        _choice(keys.PIP_SIZE, 0x50, PIP_SIZES, PIP_ON),
        # An input may exist, and still be no source for PIP.
        Setting(
            keys.PIP_SOURCE,
            _set_pip_source,
            _sources,
            needs=PIP_ON,
            depends_on=PAIR,
            lacks=lambda _source: [],
        ),
        _choice(keys.PIP_POSITION, 0x53, wire.PIP_POSITIONS, PIP_INSET),
        _choice(keys.MUTE, 0x21, ON_OFF),
        _level(keys.VOLUME, 0x20),
        _choice(keys.SOUND_SOURCE, 0x25, wire.SOUND_SOURCES),
        _level(keys.BRIGHTNESS, 0x27),
        _level(keys.CONTRAST, 0x26),
        _choice(keys.OSD_BUTTONS, 0x23, ON_OFF),
        _choice(keys.IR_REMOTE, 0x24, ON_OFF),
        Setting(keys.NAME, _set_name, check=_check_name, needs=AWAKE),
    ],
    actions={
        Action.IDENTIFY: ActionRow(_identify, _check_awake),
        Action.AUTO_ADJUST: ActionRow(_auto_adjust, _check_vga),
        Action.PIP_SWAP: ActionRow(
            _pip_swap, _check_pip_on, (keys.SOURCE, keys.PIP_SOURCE)
        ),
    },
    level_tolerance=BACKLIGHT_STEP,
    level_per_input=True,
    features={
        keys.VOLUME: AUDIO,
        keys.MUTE: AUDIO,
        keys.PIP: (*wire.PIP.fields, keys.SOUND_SOURCE),
    },
    check_together=_check_pair,
    restore=_restore,
)
