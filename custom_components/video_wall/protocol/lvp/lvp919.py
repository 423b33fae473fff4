"""The VDWALL LVP919: four outputs, take mode, and four display modes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .. import keys
from ..errors import InvalidRequestError, NoReplyError
from ..state import Key, State, Values
from ..unit.controls import Command, Controls, Stages
from ..unit.pages import ON_OFF, Needs, code_of, options_of
from ..unit.profile import ActionRow, Setting, WritePriority
from ..values import Action, Module, Source, SwitchMode
from . import lvp919_geometry as geometry, mosaic
from .inferred import InferredCommand
from .lvp919_codes import (
    FRAMING,
    NEEDS_MODEL_BYTE,
    ONE_TO_FOUR,
    PAGES,
    SOURCES,
    STATUS,
    SWITCH_MODES,
)
from .lvp919_switching import (
    SELECT,
    SELECT_UNDER_PIP,
    TAKE,
    check_take,
    in_take_mode,
    set_preview,
    set_source,
    take,
    verify,
)
from .processor import ProcessorProfile
from .settings import SLOW, SWITCH_TIME, TRANSITIONS, brightness, choice, number

LAYOUT, HOT_PLUG = InferredCommand(0x14), InferredCommand(0x1E)
INFERRED = (SELECT, SELECT_UNDER_PIP, TAKE, LAYOUT, HOT_PLUG)
ANALOGUE = (Source.VIDEO_1, Source.VIDEO_2, Source.VGA)
PIP_ON: Needs = {keys.PIP: [True]}
TAKE_MODE: Needs = {keys.SWITCH_MODE: [SwitchMode.TAKE]}


def _check_source(source: Source, state: State) -> None:
    if source is Source.EXT and state[keys.MODULE] is Module.NONE:
        raise InvalidRequestError("needs_module")


def _switch[T](key: Key[T], code: int, table: Mapping[int, T]) -> Setting[T]:
    """Return a setting that keeps the unit busy, and is checked against the status."""

    async def write(unit: Controls, value: T) -> None:
        expects: Values = {key: value}
        await unit.send(Command(code, code_of(table, value), SWITCH_TIME, expects))
        await verify(unit, await unit.idle_status(expects), expects)

    return Setting(key, write, options_of(table))


def _inferred[T](
    key: Key[T], command: InferredCommand, table: Mapping[int, T]
) -> Setting[T]:
    """Return a `_switch` that is given up once its command has proved wrong."""
    setting = _switch(key, command.code, table)

    async def write(unit: Controls, value: T) -> None:
        command.require(unit)
        with command.counting(unit):
            await setting.write(unit, value)

    return replace(setting, write=write)


async def _auto_adjust(unit: Controls) -> None:
    if not await unit.send_once(Command(0x19, b"", SLOW, name="adjust VGA")):
        raise NoReplyError
    await unit.idle_status()


async def _factory_reset(unit: Controls) -> None:
    answered = await unit.send_once(Command(0x1A, b"", SLOW, name="factory reset"))
    unit.expect_changes()
    unit.forget_assumed()
    if not answered:
        raise NoReplyError


def _check_calibration(state: State) -> None:
    if (
        state[keys.SOURCE] not in ANALOGUE
        or state[keys.PIP]
        or in_take_mode(state.values)
    ):
        raise InvalidRequestError("cannot_calibrate")


async def _calibrate_adc(unit: Controls) -> None:
    answered = await unit.send_once(Command(0xFC, b"", SLOW, name="calibrate"))
    unit.expect_changes()
    if not answered:
        raise NoReplyError


async def _restore(unit: Stages, values: Values) -> None:
    selectors = (keys.DISPLAY_MODE, keys.OUTPUT_PORT, keys.MOSAIC_LAYOUT)
    gates = (keys.SWITCH_MODE, keys.PIP, keys.PIP_MODE)
    rest: dict[Key[Any], Any] = {
        k: v for k in (*selectors, *gates) if (v := unit.state[k]) is not None
    }
    rest |= values
    for key, command in (
        (keys.PREVIEW_SOURCE, SELECT),
        (keys.MOSAIC_LAYOUT, LAYOUT),
        (keys.DVI_HOT_PLUG, HOT_PLUG),
    ):
        if command.is_refuted(unit.state.values):
            rest.pop(key, None)
    # A PIP window cannot be read, but to send it again would put PIP on screen.
    for window in (*keys.PIP_MAIN.values(), *keys.PIP_SUB.values()):
        if window in rest and rest[window] == unit.state[window]:
            del rest[window]

    async def put_under(selection: Values, *among: Key[Any]) -> None:
        if unit.differs(rest, *among):
            await unit.put(selection)
            await unit.put({key: rest.pop(key) for key in among if key in rest})

    for mode in keys.FOUR:
        shown: Values = {keys.DISPLAY_MODE: mode}
        await put_under(shown, keys.MOSAIC_GRID[mode], keys.WALL_SIZE[mode])
        for port in keys.FOUR:
            tables = (keys.PORT_TILE, keys.PORT_CROP, keys.PORT_OUTPUT)
            windows = (table[mode, port] for table in tables)
            await put_under({**shown, keys.OUTPUT_PORT: port}, *windows)
        pip: Values = {keys.PIP: True, keys.PIP_MODE: mode}
        await put_under(pip, keys.PIP_MAIN[mode], keys.PIP_SUB[mode])
    await put_under({keys.PIP: True}, keys.PIP_SOURCE, keys.PIP_MODE)
    await put_under({keys.SWITCH_MODE: SwitchMode.TAKE}, keys.PREVIEW_SOURCE)
    await unit.put(rest)


PROFILE = ProcessorProfile(
    framing=FRAMING,
    pages=PAGES,
    first_pages=[STATUS],
    busy=keys.BUSY,
    traits=[
        NEEDS_MODEL_BYTE,
        *(key for c in INFERRED for key in (c.doubted, c.refuted)),
    ],
    settings=[
        choice(keys.TRANSITION, 0x03, TRANSITIONS),
        choice(keys.SWITCH_MODE, 0x00, SWITCH_MODES),
        Setting(keys.SOURCE, set_source, options_of(SOURCES), _check_source),
        Setting(
            keys.PREVIEW_SOURCE,
            set_preview,
            options_of(SOURCES),
            _check_source,
            TAKE_MODE,
        ),
        replace(_switch(keys.PIP, 0x04, ON_OFF), priority_when_off=WritePriority.FIRST),
        replace(
            _switch(keys.PIP_SOURCE, 0x05, SOURCES), check=_check_source, needs=PIP_ON
        ),
        replace(
            _switch(keys.PIP_MODE, 0x06, ONE_TO_FOUR), options=keys.FOUR, needs=PIP_ON
        ),
        # Before the levels, which a unit may keep for each display mode.
        number(keys.DISPLAY_MODE, 0x10, keys.FOUR),
        brightness(0x08),
        number(keys.CONTRAST, 0x09),
        number(keys.COLOR, 0x0A),
        number(keys.OUTPUT_BRIGHTNESS, 0x0B, range(33)),
        number(keys.OUTPUT_PORT, 0x11, keys.FOUR),
        _inferred(keys.DVI_HOT_PLUG, HOT_PLUG, ON_OFF),
        _inferred(keys.MOSAIC_LAYOUT, LAYOUT, mosaic.LAYOUTS),
        *(setting for mode in keys.FOUR for setting in geometry.settings(mode)),
    ],
    actions={
        Action.TAKE: ActionRow(take, check_take, (keys.SOURCE, keys.PREVIEW_SOURCE)),
        Action.AUTO_ADJUST: ActionRow(_auto_adjust),
        Action.FACTORY_RESET: ActionRow(_factory_reset),
        Action.CALIBRATE_ADC: ActionRow(_calibrate_adc, _check_calibration),
    },
    restore=_restore,
    window_key=geometry.window_key,
    mosaic=geometry.whole_mosaic,
    mosaic_tile=geometry.mosaic_tile,
)
