"""The VDWALL LVP615, which is written to and never read."""

from dataclasses import replace

from .. import keys
from ..link.line import Line
from ..unit import Unit
from ..unit.controls import Command, Controls
from ..unit.pages import code_of, codes, options_of
from ..unit.profile import Profile, Setting
from ..values import Source, Transition
from . import menu_codes
from .blind_channel import BlindChannel
from .rows import SWITCH_TIME, TRANSITIONS, scaled_brightness

DIALECT = replace(menu_codes.DIALECT, replies=False)
SOURCES = codes(
    (
        Source.VIDEO_1,
        Source.VIDEO_2,
        Source.VGA_1,
        Source.VGA_2,
        Source.HDMI,
        Source.DVI,
        Source.DISPLAYPORT,
        Source.EXT,
        Source.YPBPR,
    )
)


async def _keep(_unit: Controls, _value: object) -> None:
    """Send nothing: another command takes the value along."""


async def _set_source(unit: Controls, source: Source) -> None:
    fade = code_of(TRANSITIONS, unit.confirmed[keys.TRANSITION])
    await unit.send(Command(0x00, fade + code_of(SOURCES, source), SWITCH_TIME))


PROFILE = Profile(
    settings=[
        Setting(keys.TRANSITION, _keep, options_of(TRANSITIONS)),
        Setting(keys.SOURCE, _set_source, options_of(SOURCES)),
        scaled_brightness(0x10, 100),
    ],
    defaults={keys.TRANSITION: Transition.CUT},
)


def create(line: Line, unit_id: int) -> Unit:
    """Return one LVP615."""
    return Unit(BlindChannel(line, PROFILE, unit_id, menu_codes.MODEL))
