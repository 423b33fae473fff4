"""The presets of one line.

Format: `{preset ID: Preset}`.
"""

from collections.abc import Awaitable, Callable, Collection, Mapping
from typing import Any, TypedDict

from homeassistant.util.ulid import ulid_now

from ..protocol import InvalidRequestError, Wall, typed_input
from . import schema
from .checked_store import CheckedStore

MOST_PRESETS = 100
LONGEST_NAME = 60


class Preset(TypedDict):
    """What some units showed at one moment, under a name."""

    name: str
    model: str
    device: str
    """The unit that it was saved from, by its ID or address. Empty for the line."""
    units: dict[str, dict[str, Any]]
    """Each unit's values, as in a backup: inputs go by key, not by their names."""


def parse_name(value: object) -> str:
    """Return a preset's name as it was typed, on one line."""
    if isinstance(value, bool):  # What YAML makes of these words.
        return "On" if value else "Off"
    text = str(value) if isinstance(value, str | int | float) else ""
    name = typed_input.display_name(text)
    if not typed_input.plain(name) or len(name) > LONGEST_NAME:
        raise InvalidRequestError("bad_preset_name", limit=LONGEST_NAME)
    return name


class Presets:
    """Saves, finds and deletes presets.

    Those of another model or of a removed device stay in the file, but are not in use.
    """

    def __init__(self, store: CheckedStore, model: str) -> None:
        """Take the file, and the line's model."""
        self.devices: Callable[[], Collection[str]] = tuple
        """Returns the names of the line's devices."""
        self.on_change: Callable[[str], Awaitable[None]] | None = None
        """Given the ID of a preset that was saved or deleted."""
        self._model = model
        self._store = store

    async def async_load(self, wall: Wall) -> None:
        """Read the file."""
        check = _check_for(self._model, wall)
        await self._store.async_load(schema.each(check, named_by="name"))

    @property
    def _all(self) -> dict[str, Preset]:
        return self._store.data

    @property
    def in_use(self) -> dict[str, Preset]:
        """The presets by their IDs."""
        devices = self.devices()
        return {
            preset_id: preset
            for preset_id, preset in self._all.items()
            if preset["model"] == self._model and preset["device"] in devices
        }

    def _find(self, name: str) -> str | None:
        alike = (
            i
            for i, p in self.in_use.items()
            if typed_input.caseless(p["name"]) == typed_input.caseless(name)
        )
        return next(alike, None)

    def check_room(self, name: str) -> None:
        """Refuse a new name if the line has all the presets that it may."""
        if self._find(name) is None and len(self.in_use) >= MOST_PRESETS:
            raise InvalidRequestError("too_many_presets", limit=MOST_PRESETS)

    async def async_save(
        self, name: str, device: str, units: Mapping[str, dict[str, Any] | None]
    ) -> None:
        """Add or replace a preset. A unit without values keeps those that it had."""
        self.check_room(name)
        preset_id = self._find(name) or ulid_now().lower()
        old = self._store.data.get(preset_id, {"units": {}})
        looks = {
            unit: look
            for unit, new in units.items()
            if (look := new or old["units"].get(unit))
        }
        preset = Preset(name=name, model=self._model, device=device, units=looks)
        await self._async_publish(preset_id, self._all | {preset_id: old | preset})

    async def async_delete(self, name: str) -> None:
        """Remove a preset."""
        if (preset_id := self._find(name)) is None:
            raise InvalidRequestError("unknown_preset", name=name)
        rest = {i: preset for i, preset in self._all.items() if i != preset_id}
        await self._async_publish(preset_id, rest)

    async def _async_publish(self, preset_id: str, presets: dict[str, Preset]) -> None:
        await self._store.async_save(presets)
        if self.on_change is not None:
            await self.on_change(preset_id)


def _check_for(model: str, wall: Wall) -> schema.Check:
    """Return the check of one preset, which is kept as long as it has its `units`.

    Only the kind of each value is checked. Its limits may depend on a unit's state,
    so they are checked when the preset is recalled.
    """
    fields = {
        "name": _check_name,
        "model": schema.text,
        "device": schema.text,
        "units": schema.each(schema.record()),
    }
    main_device = "" if wall.whole else next(iter(wall.units), "")
    looks = {
        name: schema.record(optional={k.name: schema.value(k) for k in unit.settings})
        for name, unit in wall.units.items()
    }
    check_values = schema.record({"units": schema.record(optional=looks)})

    def check(raw: object, at: schema.Position) -> Any:
        fallback = {"name": at.path[-1], "model": model, "device": main_device}
        preset = schema.record(fields, fallback=fallback)(raw, at)
        return check_values(preset, at) if preset["model"] == model else preset

    return check


def _check_name(raw: object, at: schema.Position) -> str:
    if not (name := schema.text(raw, at)).strip():
        raise ValueError(name)
    return name
