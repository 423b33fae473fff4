"""Works out which presets some units match. It does no I/O.

A preset holds plain data for each of its units, by setting name. A unit's state is
turned into the same form when it changes, and only that unit is compared again. So a
change costs one short comparison for each preset, however long the line is.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ..protocol import State, backup, keys

type Look = Mapping[str, Any]
"""What a preset holds for one unit."""


class PresetMatcher:
    """Keeps, for each preset, the units that differ from it."""

    def __init__(self, presets: Mapping[str, Mapping[str, Look]]) -> None:
        """Take the looks by preset ID and unit. A unit differs until it is updated."""
        self._presets = {key: looks for key, looks in presets.items() if looks}
        self._differing = {key: set(looks) for key, looks in self._presets.items()}

    def update(self, unit: str, state: State, limit: int, tolerance: int = 0) -> None:
        """Take a unit's state, and the highest brightness that its ceiling allows.

        The unit may round a brightness by up to `tolerance`.
        """
        # A held value is shown in the state, but has not reached the unit yet.
        on_air = backup.dump({k: state[k] for k in state.values.keys() - state.held})
        if (
            state[keys.FADING]
            and state[keys.BRIGHTNESS] != state[keys.TARGET_BRIGHTNESS]
        ):
            on_air.pop(keys.BRIGHTNESS.name, None)  # It is only passing through.
        lacking = set(map(str, state.lacking))
        # With another set-up, it shows the wrong part of the picture.
        is_sound = state.available and not state[keys.SETUP_DIFFERS]
        for preset_id, looks in self._presets.items():
            if unit not in looks:
                continue
            if is_sound and _matches(looks[unit], on_air, lacking, limit, tolerance):
                self._differing[preset_id].discard(unit)
            else:
                self._differing[preset_id].add(unit)

    @property
    def matching(self) -> list[str]:
        """The IDs of the presets that all their units match, in order."""
        return [key for key, units in self._differing.items() if not units]

    def best(self, among: Sequence[str], recalled: Sequence[str]) -> str | None:
        """Return the first of some presets in `recalled`, or else the widest."""
        widest = max(among, key=lambda key: len(self._presets[key]), default=None)
        return next((key for key in recalled if key in among), widest)


def _matches(
    look: Look, on_air: Look, lacking: set[str], limit: int, tolerance: int
) -> bool:
    """Return whether a unit shows as much of a look as a recall could give it."""
    for name, wanted in look.items():
        shown = on_air.get(name)
        if shown == wanted or name in lacking:
            continue
        if name != keys.BRIGHTNESS.name or not shown or not isinstance(wanted, int):
            return False
        # A level that is near another only counts as its rounding if that was sent.
        was_sent = wanted > limit or wanted == on_air.get(keys.LIT_LEVEL.name)
        if not (was_sent and abs(shown - min(wanted, limit)) <= tolerance):
            return False
    return True
