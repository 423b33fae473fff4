"""Builds a line of each model."""

from collections.abc import Sequence

from .bus import Bus
from .firmware import install
from .lvp import Lvp, LvpBus
from .lvp605 import FourInput, Lvp605
from .lvp615 import Lvp615
from .lvp919 import Lvp919
from .mcs import McsBus

PROCESSORS: dict[str, tuple[int, type[Lvp]]] = {
    "lvp605": (0x05, Lvp605),
    "lvp_4_input": (0x05, FourInput),
    "lvp919": (0x91, Lvp919),
    "lvp615": (0x05, Lvp615),
}
MODELS = (*PROCESSORS, "mcs")


def create_bus(
    model: str,
    *,
    units: Sequence[int] = (1,),
    displays: int = 4,
    firmware: Sequence[str] = (),
) -> Bus:
    """Return processors with the given IDs, or a chain of displays."""
    bus: Bus
    if model == "mcs":
        bus = McsBus(displays)
    else:
        byte, unit = PROCESSORS[model]
        bus = LvpBus(model, byte, map(unit, units), xor=unit is not Lvp615)
    install(bus, firmware)
    return bus
