"""The VDWALL LVP615, which is written to and never read."""

from dataclasses import replace

from .. import keys
from ..light.screen import Screen
from ..link.line import Line
from ..requests.request import Call
from ..unit.client_setting import ClientSetting
from ..unit.controls import Command, Controls
from ..unit.pages import code_of, codes, options_of
from ..unit.profile import Profile, Setting
from ..values import Source, Transition
from . import menu_codes
from .settings import SWITCH_TIME, TRANSITIONS, scaled_brightness
from .write_only import WriteOnlyChannel

DIALECT = replace(menu_codes.DIALECT, replies=False)
SCALES = (64, 100)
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
    await unit.send(
        Command(
            0x00,
            fade + code_of(SOURCES, source),
            SWITCH_TIME,
            name=f"set source={source}",
        )
    )


PROFILE = Profile(
    settings=[
        Setting(keys.TRANSITION, _keep, options_of(TRANSITIONS)),
        Setting(keys.SOURCE, _set_source, options_of(SOURCES)),
        scaled_brightness(0x10, 100),
    ],
    defaults={keys.TRANSITION: Transition.CUT},
)


class Lvp615(Screen):
    """Cannot say which brightness scale its menu is set to, so the user does."""

    def __init__(self, line: Line, unit_id: int) -> None:
        """Address one unit."""
        super().__init__(
            WriteOnlyChannel(line, PROFILE, unit_id, menu_codes.MODEL),
            [ClientSetting(keys.BRIGHTNESS_TOP, self._set_scale, SCALES)],
        )
        self.kept[keys.BRIGHTNESS_TOP] = SCALES[-1]

    async def _set_scale(self, call: Call, top: int) -> None:
        if (self.state[keys.BRIGHTNESS] or 0) > top:
            # Nobody knows what the unit made of a level that it does not have.
            self.forget(keys.BRIGHTNESS)
        self.keep({keys.BRIGHTNESS_TOP: top}, call)
        if (self.state[keys.BRIGHTNESS] or 0) > self.limit:
            ceiling = self.kept[keys.MAX_BRIGHTNESS]
            await self.light.limits.enforce(call, ceiling, owed=True)
