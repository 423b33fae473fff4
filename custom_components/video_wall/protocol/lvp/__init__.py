"""VDWALL LVP LED video processors.

Each model is a table of the pages that it can read and the settings that it can
write: start with `four_input.py`, the shortest, then `lvp605.py` or `lvp919.py`. The
four-input LVP and the LVP605 are "menu-driven", since what they accept depends on
their menu state; they share `menu_codes.py` and `menu_steps.py`. `frames.py` packs the
13-byte frame, and `channel.py` sends it and judges the reply. The LVP615 never
replies, so it has `write_only.py` instead. `cascade.py` makes the processors of a
line one wall, and `identify.py` notices a wrongly chosen model or unit ID.
"""
