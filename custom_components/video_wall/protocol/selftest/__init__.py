"""Finds out how real units read the manuals, and whether the inferred commands hold.

It sends bare commands and judges bare replies, so that nothing which the client does
to cope with a unit can hide what the unit did.
"""

from .run import self_test

__all__ = ["self_test"]
