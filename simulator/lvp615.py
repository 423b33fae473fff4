"""The LVP615, as far as it is known: two commands and no replies."""

from dataclasses import dataclass
from typing import override

from .lvp import Lvp, RefusalError, single


@dataclass
class Lvp615(Lvp):
    """Never answers."""

    TRAITS = (*Lvp.TRAITS, "percent_scale")

    source: int = 0
    fade: int = 0
    brightness: int = 40
    percent_scale: int = 1
    """On the scale of 64 it ignores higher levels, which no client can know."""

    @override
    def refusal(self, command: int, code: int) -> None:
        return None

    @override
    def handle(self, command: int, parameters: bytes) -> tuple[float, None]:
        if command == 0x00:
            self.fade = single(parameters[:1], range(4))
            self.source = single(parameters[1:], range(9))
        elif command == 0x10:
            level = single(parameters, range(101))
            if level > 64 and not self.percent_scale:
                raise RefusalError
            self.brightness = level
        else:
            raise RefusalError(violation="no such command")
        return 0.0, None
