"""VDWALL LVP LED video processors."""
