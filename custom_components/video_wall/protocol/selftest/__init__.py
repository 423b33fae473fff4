"""Finds out how real units read the manuals, and whether the inferred commands hold.

Start with `run.py`, which goes through the stages and writes the report. `plans.py`
lists what is tested for each model: `survey.py` reads every page, and the checks in
`menu_driven.py` and `lvp919.py` try each inferred command with the tools of
`checks.py`. They use the client's ordinary reading and sending, but none of a model's
workarounds. Every frame is recorded on the way, and `traits.py` judges the firmware
from those frames, so that the client's retries cannot hide what a unit did.
"""

from .run import self_test

__all__ = ["self_test"]
