"""The VDWALL LVP615, which is written to and never read."""

from dataclasses import replace
from typing import override

from .. import keys
from ..errors import InvalidRequestError
from ..link.exchange import Request
from ..link.line import Line
from ..unit import Unit
from ..unit.tables import Setting, code_of, codes, options_of
from ..values import Source, Transition
from . import menu_driven
from .frames import PARAMETERS, encode
from .menu_driven import MODEL
from .processor import TRANSITIONS

DIALECT = replace(menu_driven.DIALECT, replies=False)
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


class Lvp615(Unit):
    """Source and brightness, as assumed state."""

    def __init__(self, line: Line, unit_id: int) -> None:
        """Address one unit."""
        super().__init__(line)
        self.unit_id = unit_id
        self._declare(
            [
                Setting(
                    keys.TRANSITION, self._keep_transition, options_of(TRANSITIONS)
                ),
                Setting(keys.SOURCE, self._set_source, options_of(SOURCES)),
                Setting(keys.BRIGHTNESS, self._set_brightness, range(101)),
            ]
        )
        self.assume({keys.TRANSITION: Transition.CUT})

    @property
    @override
    def label(self) -> str:
        return f"unit {self.unit_id}"

    async def _send(self, command: int, parameters: bytes) -> bytes:
        frame = encode(MODEL, self.unit_id, command, parameters)[:-1] + bytes((MODEL,))
        return await self.line.exchange(Request(self.unit_id, frame, 0.0))

    async def _keep_transition(self, _transition: Transition) -> None:
        """Send nothing: the fade travels with the next change of source."""

    async def _set_source(self, source: Source) -> None:
        fade = code_of(TRANSITIONS, self._confirmed[keys.TRANSITION])
        await self._send(0x00, bytes((fade, code_of(SOURCES, source))))

    async def _set_brightness(self, level: int) -> None:
        await self._send(0x10, bytes((level,)))

    @override
    async def send_command(self, command: int, parameters: bytes) -> bytes:
        if len(parameters) > PARAMETERS:
            raise InvalidRequestError("too_many_parameters", limit=PARAMETERS)
        async with self._turn():
            return await self._send(command, parameters)
