"""Saving and recalling presets, and telling which are on air.

`saving.py` works out what a save stores, and `stores/presets.py` keeps it. The select
in `entity.py` and the scenes both recall through `recall.py`. `on_air.py` follows the
units for the select, and has `matching.py` compare them with the presets.
"""
