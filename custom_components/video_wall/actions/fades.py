"""The actions that fade and black out."""

from homeassistant.core import ServiceCall

from ..protocol import typed_input
from ..protocol.light import fade as fades
from . import call_fields
from .targets import Targets

LONGEST_FADE = 86_400
"""Seconds."""


def _duration(call: ServiceCall) -> float:
    return call_fields.up_to(call, "duration", LONGEST_FADE, call_fields.seconds)


async def fade(targets: Targets, call: ServiceCall) -> None:
    """Fade, and return when that is over."""
    share = call_fields.up_to(call, "brightness_pct", 100) / 100
    duration = _duration(call)
    await targets.async_run(call, lambda calls: fades.go_to(calls, share, duration))


async def black_out(targets: Targets, call: ServiceCall) -> None:
    """Start or end a black-out, at once or in a fade, and return when that is over."""
    black = call_fields.optional(call, "black", typed_input.flag) is not False
    duration = _duration(call) if call_fields.is_given(call, "duration") else 0.0
    await targets.async_run(call, lambda calls: fades.black_out(calls, black, duration))
