"""Says what is on a wall."""

from collections.abc import Iterator

from homeassistant.const import (
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.helpers import device_registry as dr

from .speech import Phrase
from .walls import ExposedWall

PROBLEMS = {"missing": "units_missing", "setup_lost": "setup_lost"}
"""The problem sensor's lists of device names, and what is said of each."""


def describe(wall: ExposedWall) -> Iterator[Phrase]:
    """Say the preset or else the input, and whatever keeps it from being seen."""
    device = {"device": wall.name}
    if presets := _on_air(wall):
        yield Phrase("shows_preset", device | {"preset": ", ".join(presets)})
    elif source := wall.source:
        yield Phrase("shows_source", device | {"source": source})
    elif wall.state.state != STATE_OFF:
        yield Phrase("shows_no_one_source", device)
    level = wall.own(Platform.NUMBER, "brightness")
    if wall.state.state == STATE_OFF or wall.is_at_zero:
        yield Phrase("is_dark", device)
    elif level and level.attributes.get("darkest") == 0:
        yield Phrase("is_partly_dark", device)
    frozen = {switch.state for switch in wall.unit_freeze_switches}
    if STATE_ON in frozen:
        yield Phrase("is_partly_frozen" if STATE_OFF in frozen else "is_frozen", device)
    yield from _problems(wall)


def _on_air(wall: ExposedWall) -> list[str]:
    own = wall.own(Platform.SELECT, "preset")
    if (select := own or wall.of_line(Platform.SELECT, "preset")) is None:
        return []
    shown = [] if select.state in (STATE_UNKNOWN, STATE_UNAVAILABLE) else [select.state]
    presets: list[str] = select.attributes.get("on_air", shown)
    if own:
        return presets
    # Of its line's presets, only those that were saved from a unit surely cover it.
    its = [scene.original_name for scene in wall.scenes]
    return [preset for preset in presets if preset in its]


def _problems(wall: ExposedWall) -> list[Phrase]:
    own = wall.own(Platform.BINARY_SENSOR, "problem")
    sensor = own or wall.of_line(Platform.BINARY_SENSOR, "problem")
    if sensor is None or sensor.state != STATE_ON:
        return []
    device = dr.async_get(wall.hass).async_get(wall.entry.device_id or "")
    its_name = device and (device.name_by_user or device.name)
    phrases = [
        Phrase(key, {"units": ", ".join(units)})
        for attribute, key in PROBLEMS.items()
        if (
            units := [
                name
                for name in sensor.attributes.get(attribute, ())
                if own or name == its_name
            ]
        )
    ]
    if own and not phrases:
        return [Phrase("has_problem", {"device": wall.name})]
    return phrases
