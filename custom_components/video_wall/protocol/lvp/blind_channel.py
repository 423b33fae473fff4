"""Speaks to one processor that never answers."""

import asyncio
from typing import override

from ..errors import NotDeliveredError
from ..link.line import Line
from ..link.message import Message
from ..link.watchdog import WAKE_TIME
from ..unit.channel import Channel
from ..unit.controls import Command
from ..unit.profile import Profile
from .frames import PARAMETERS, encode

DELIVERY_TIME = 3.0
"""Seconds for which TCP may try: several retransmissions, on a slow link too."""
LOOK_PERIOD = 0.025


class BlindChannel(Channel):
    """Takes TCP's word that a frame has arrived, since there is no other.

    Its frames end in the model byte, as in the one client that is known to work.
    """

    unit_id = 0
    most_parameters = PARAMETERS

    def __init__(self, line: Line, profile: Profile, unit_id: int, model: int) -> None:
        """Address one unit."""
        super().__init__(line, profile)
        self.unit_id = unit_id
        self.label = f"unit {unit_id}"
        self._model = model

    @override
    async def send(self, command: Command, *, alone: bool = False) -> bytes:
        return await self.send_raw(command.code, command.parameters)

    @override
    async def send_raw(self, code: int, parameters: bytes) -> bytes:
        frame = encode(self._model, self.unit_id, code, parameters, xor=False)
        request = Message(self.unit_id, frame, 0.0, acts=True)
        # A frame that a waking bridge ignores would be lost without a trace.
        if (wait := self.line.watchdog.opened_at + WAKE_TIME - self.now()) > 0:
            await asyncio.sleep(wait)
        await self.line.exchange(request)
        deadline = self.now() + DELIVERY_TIME
        while True:
            await asyncio.sleep(LOOK_PERIOD)
            if not self.line.is_open:
                raise NotDeliveredError
            if self.line.delivered is not False:
                return b""
            if self.now() > deadline:
                raise NotDeliveredError
