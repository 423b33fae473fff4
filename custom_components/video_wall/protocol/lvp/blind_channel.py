"""Speaks to one processor that never answers."""

from typing import override

from ..link.exchange import Request
from ..link.line import Line
from ..unit.channel import Channel
from ..unit.controls import Command
from ..unit.profile import Profile
from .frames import PARAMETERS, encode


class BlindChannel(Channel):
    """Its frames end in the model byte, as in the one client that is known to work."""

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
        body = encode(self._model, self.unit_id, code, parameters)[:-1]
        request = Request(self.unit_id, body + bytes([self._model]), 0.0, acts=True)
        return await self.line.exchange(request)
