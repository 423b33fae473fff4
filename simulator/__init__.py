"""Simulated processors and displays, written from the manuals alone."""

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
