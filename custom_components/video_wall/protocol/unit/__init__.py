"""One device, built from parts. Knows no byte and no particular setting."""

from .unit import Unit

__all__ = ["Unit"]
