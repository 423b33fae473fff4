"""Recalling presets, and telling which one is on air.

Start at `entity.py`, the select that shows the preset on air. It asks `matching.py`,
which compares the units with the presets. The select and the scenes both recall through
`recall.py`. The presets themselves are kept by `stores/presets.py`.
"""
