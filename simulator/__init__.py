"""Simulated processors and displays, written from the manuals alone.

Start with `models`, which builds a bus of units of one model. `server` puts that on a
TCP port or a pty. `firmware` has the other readings of the manuals, `link` a slow link,
and `faults` a bad cable. `scripts/simulator --help` lists them all.
"""

from .faults import KINDS, Faults
from .firmware import FIRMWARE, options_for
from .link import Link
from .models import MODELS, create_bus
from .server import Simulator

__all__ = [
    "FIRMWARE",
    "KINDS",
    "MODELS",
    "Faults",
    "Link",
    "Simulator",
    "create_bus",
    "options_for",
]
