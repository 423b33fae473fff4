"""Recalling presets. The presets themselves are kept by `stores/presets.py`."""
