"""Works out what a save makes of a preset, and which units a preset lacks."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..coordinator import Hub
from ..protocol import InvalidRequestError, Key, keys
from ..stores.presets import Preset

PARTS = ("power", "source", "overlay", "brightness", "picture", "sound")
_KEYS: Mapping[str, Sequence[Key[Any]]] = {
    "power": [keys.POWER],
    "source": [keys.SOURCE],
    "brightness": [keys.BRIGHTNESS, keys.OUTPUT_BRIGHTNESS],
    "picture": [keys.CONTRAST, keys.COLOR, keys.DEFINITION, keys.DISPLAY_MODE],
    "sound": [keys.VOLUME, keys.MUTE, keys.SOUND_SOURCE],
}
_PART_OF = {key.name: part for part, among in _KEYS.items() for key in among}
"""All the rest of a look is about PIP and text, and so is part of `overlay`."""

type Looks = Mapping[str, Mapping[str, Any]]
"""Values as in a backup, by the key of each unit."""


def parts_of(preset: Preset) -> Sequence[str]:
    """Return the parts of a look that a preset is for."""
    return preset.get("parts", PARTS)


def lacking_units(hub: Hub, preset: Preset) -> list[str]:
    """Return the keys of the units whose absence makes a preset incomplete."""
    return [
        key for key in hub.keys if preset.get("whole") and key not in preset["units"]
    ]


@dataclass(frozen=True, kw_only=True)
class Save:
    """One call to save a preset."""

    name: str
    device: str
    """The unit that was called, or empty for several units or the whole."""
    picked: Collection[str] | None
    """The keys of the units that were called, unless that was the whole."""
    parts: Sequence[str] | None = None

    def only_updates(self, old: Preset | None) -> bool:
        """Return whether it leaves the other units of a wider preset as they are.

        Presets of earlier releases do not say whether they were for the whole.
        """
        if old is None or self.picked is None or old["device"]:
            return False
        return bool(self.device) or old.get("whole", True)

    def result(self, old: Preset | None, found: Looks, model: str) -> Preset:
        """Return the preset. A unit that gave no look keeps the one that it had."""
        updates = self.only_updates(old)
        asked = self.parts or (parts_of(old) if old and updates else PARTS)
        if "power" not in asked:  # Standby is then no look, and shows nothing else.
            found = {k: look for k, look in found.items() if look.get("power", True)}
        if old and updates:
            fresh = _only(asked, found)
            parts = {*parts_of(old), *(self.parts or ())}
            # The units keep their other parts, too.
            rest = _only(parts.difference(self.parts or parts), old["units"])
            updated = {unit: rest.get(unit, {}) | look for unit, look in fresh.items()}
            preset = old.copy()
            preset["units"] = old["units"] | updated
            preset["parts"] = [part for part in PARTS if part in parts]
            return preset
        had = old["units"].items() if old else ()
        kept = {k: look for k, look in had if self.picked is None or k in self.picked}
        units = _only(asked, {**kept, **found})
        if not any(units.values()):
            raise InvalidRequestError("no_such_parts", parts=self.parts)
        return Preset(
            name=self.name,
            model=model,
            device=self.device,
            units=units,
            whole=self.picked is None,
            parts=list(asked),
        )


def _only(parts: Collection[str], looks: Looks) -> dict[str, dict[str, Any]]:
    """Return some parts of each look. That may leave a look empty."""
    return {
        unit: {k: v for k, v in look.items() if _PART_OF.get(k, "overlay") in parts}
        for unit, look in looks.items()
    }
