"""What the card draws of a unit, and no entity's state tells."""

from dataclasses import asdict
from typing import Any

from ..coordinator import VideoWallCoordinator
from ..groups.members import is_group
from ..layout import boxes
from ..protocol import Window, keys

WATCHED = boxes.VALUES
"""Polled while a card is open, even if the layout picture is disabled."""


def _plain(window: Window | None) -> dict[str, int] | None:
    return None if window is None else asdict(window)


def picture(coordinator: VideoWallCoordinator) -> dict[str, Any] | None:
    """Return a processor's canvas and windows, or None while its size is unknown."""
    state = coordinator.data
    labels = coordinator.labels
    if (drawn := boxes.describe(state, labels)) is None:
        return None
    sub = keys.PIP_SUB.get(state[keys.PIP_MODE] or 0)
    pip = None
    if sub and state[keys.PIP]:
        pip = {
            "window": _plain(state[sub]),
            "source": labels.get(state[keys.PIP_SOURCE]),
            "assumed": not coordinator.device.reads(sub),
        }
    return {
        "canvas": asdict(drawn.canvas),
        "area": asdict(drawn.area),
        "leds": asdict(boxes.led_size(state, drawn.area)),
        "boxes": [asdict(box) for box in drawn.boxes if box.role != "pip"],
        "output": _plain(state[keys.OUTPUT_WINDOW]),
        "crop": _plain(state[keys.CROP_WINDOW]) if state[keys.MOSAIC] else None,
        "pip": pip,
    }


def input_names(coordinator: VideoWallCoordinator) -> dict[str, str]:
    """Return what a device calls each of its inputs. A group's keys are the names."""
    if is_group(coordinator.config_entry):
        return {name: name for name in coordinator.device.options(keys.SOURCE)}
    sources = coordinator.hub.line.model.sources
    return {source: coordinator.labels[source] for source in sources}


def condition(coordinator: VideoWallCoordinator) -> dict[str, Any]:
    """Return a unit's ID, input names, trim and held keys, and how it is doing."""
    state = coordinator.data
    return {
        "number": state[keys.DISPLAY_ID],
        "booting": bool(state[keys.POWER] and not state[keys.AWAKE]),
        "dark": state[keys.BRIGHTNESS] == 0,
        "black": bool(state[keys.BLACK_OUT]),
        "labels": input_names(coordinator),
        "trim": state[keys.BRIGHTNESS_TRIM],
        "held": sorted(key.name for key in state.held),
    }
