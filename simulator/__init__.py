"""Simulated processors and displays, written from the manuals alone."""

from .faults import KINDS, Faults
from .models import MODELS, create_bus
from .server import Simulator

__all__ = ["KINDS", "MODELS", "Faults", "Simulator", "create_bus"]
