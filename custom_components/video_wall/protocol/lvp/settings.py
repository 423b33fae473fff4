"""The kinds of setting that every processor has, and how long its commands take."""

from collections.abc import Mapping
from dataclasses import replace

from .. import keys
from ..state import Key, State
from ..unit.controls import Command, Controls
from ..unit.pages import code_of, codes, options_of
from ..unit.profile import Setting, WritePriority
from ..values import Size, Transition, Window
from .frames import LARGEST

QUICK = 0.5
"""Seconds for a command that only stores a value. No manual gives a figure."""
SWITCH_TIME = 2.0
"""A reply can wait for the end of a 1.5 s fade."""
SLOW = 5.0
"""For adjustments and calibration; the time that the MCS manual gives its own."""
TRANSITIONS = codes(Transition)


def choice[T](key: Key[T], code: int, table: Mapping[int, T]) -> Setting[T]:
    """Return a setting that is one command with a code as its parameter."""

    async def write(unit: Controls, value: T) -> None:
        await unit.send(Command(code, code_of(table, value), QUICK, {key: value}))

    return Setting(key, write, options_of(table))


def number(key: Key[int], code: int, span: range = range(101)) -> Setting[int]:
    """Return a setting that is one command with a number, sent as counted from 0."""
    return replace(choice(key, code, codes(span)), options=span)


def canvas_of(state: State) -> Size:
    """Return the output's size; for an unlisted resolution, what a frame can hold."""
    resolution = state[keys.RESOLUTION]
    return Size.of(resolution) if resolution else LARGEST


def check_on_canvas(window: Window, state: State) -> None:
    """Refuse a window that leaves the output."""
    window.check_within(canvas_of(state))


def brightness(code: int) -> Setting[int]:
    """Return a brightness. A black-out goes first, so that it hides what follows."""
    return replace(
        number(keys.BRIGHTNESS, code), priority_when_off=WritePriority.VERY_FIRST
    )


def scaled_brightness(code: int, usual_top: int) -> Setting[int]:
    """Return a brightness whose top is the unit's own, once that is known."""

    def options(state: State) -> range:
        return range((state[keys.BRIGHTNESS_TOP] or usual_top) + 1)

    return replace(brightness(code), options=options)
