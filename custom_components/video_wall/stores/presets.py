"""The presets of one line or group, and what saving or deleting has taken from them.

Format, of both files: `{preset ID: Preset}`.
"""

from collections.abc import Awaitable, Callable, Collection, Mapping
from math import inf
from typing import Any, NotRequired, TypedDict

from homeassistant.util.ulid import ulid_now

from ..protocol import InvalidRequestError, Key, Wall, typed_input
from ..protocol.errors import StoppedError
from . import schema
from .checked_store import CheckedStore

MOST_PRESETS = 100
LONGEST_NAME = 60
SUFFIXES = (".presets", ".former_presets")
"""Of the two files' names."""


class Preset(TypedDict):
    """What some units showed at one moment, under a name."""

    name: str
    model: str
    device: str
    """The unit that it was saved from, by its ID or address. Empty for the line."""
    units: dict[str, dict[str, Any]]
    """Each unit's values, as in a backup: inputs go by key, not by their names."""
    whole: NotRequired[bool]
    """Whether it is for all units of its line or group, and not for picked ones."""
    parts: NotRequired[list[str]]
    """The parts of a look that it holds. Without this field, all."""
    position: NotRequired[int]
    """Its place in the owner's order. Those without one follow, by name."""


def parse_name(value: object) -> str:
    """Return a preset's name as it was typed, on one line."""
    if isinstance(value, bool):  # What YAML makes of these words.
        return "On" if value else "Off"
    text = str(value) if isinstance(value, str | int | float) else ""
    name = typed_input.display_name(text)
    if not typed_input.plain(name) or len(name) > LONGEST_NAME:
        raise InvalidRequestError("bad_preset_name", limit=LONGEST_NAME)
    return name


def _order(item: tuple[str, Preset]) -> tuple[float, str]:
    return item[1].get("position", inf), item[1]["name"].casefold()


def _find(presets: Mapping[str, Preset], name: str) -> str | None:
    wanted = typed_input.caseless(name)
    alike = (i for i, p in presets.items() if typed_input.caseless(p["name"]) == wanted)
    return next(alike, None)


class Presets:
    """Finds, saves, edits, deletes and restores presets.

    Those of another model or of a removed device stay in the file, but are not in use.
    A preset's ID gives its scene's unique ID, so it lasts through all of these.
    """

    def __init__(self, store: CheckedStore, former: CheckedStore, model: str) -> None:
        """Take the two files, and the line's model."""
        self.devices: Callable[[], Collection[str]] = tuple
        """Returns the names of the line's devices."""
        self.on_change: Callable[[], Awaitable[None]] | None = None
        self.is_closed = False
        """Set when the entry unloads, after which the next one has the files."""
        self.model = model
        self._store = store
        self._former = former

    async def async_load(self, wall: Wall | None = None) -> None:
        """Read the files. With a wall, check the values against its units."""
        check = schema.each(_check_for(self.model, wall), named_by="name")
        await self._store.async_load(check)
        await self._former.async_load(check)

    def _usable(self, store: CheckedStore) -> dict[str, Preset]:
        devices = self.devices()
        return {
            preset_id: preset
            for preset_id, preset in store.data.items()
            if preset["model"] == self.model and preset["device"] in devices
        }

    @property
    def in_use(self) -> dict[str, Preset]:
        """The presets by their IDs, in order."""
        return dict(sorted(self._usable(self._store).items(), key=_order))

    def get(self, preset_id: str) -> Preset | None:
        """Return a preset by its ID."""
        return self._store.data.get(preset_id)

    def named(self, name: str) -> Preset | None:
        """Return the preset that a name stands for, however it is typed."""
        return self.get(_find(self.in_use, name) or "")

    def _id_of(self, name: str) -> str:
        if (preset_id := _find(self.in_use, name)) is None:
            raise InvalidRequestError("unknown_preset", name=name)
        return preset_id

    def check_room(self, name: str) -> None:
        """Refuse a new name if the line has all the presets that it may."""
        if self.named(name) is None and len(self.in_use) >= MOST_PRESETS:
            raise InvalidRequestError("too_many_presets", limit=MOST_PRESETS)

    async def async_save(self, preset: Preset) -> None:
        """Add a preset, or replace the one of its name."""
        if self.is_closed:
            raise StoppedError
        self.check_room(name := preset["name"])
        if preset_id := _find(self.in_use, name):
            old = self._store.data[preset_id]
            preset = old | preset
            if preset != old:  # A second press must not cost the way back.
                self._set_aside(preset_id)
        else:
            preset_id = self._deleted(name) or ulid_now().lower()
        await self._async_publish(self._store.data | {preset_id: preset})

    def _deleted(self, name: str) -> str | None:
        former = self._usable(self._former).items()
        return _find({i: p for i, p in former if i not in self._store.data}, name)

    def _set_aside(self, preset_id: str) -> None:
        """Keep a preset for `async_restore`. Of the deleted, the oldest are dropped."""
        former = {i: p for i, p in self._former.data.items() if i != preset_id}
        deleted = [i for i in former if i not in self._store.data]
        for dropped in deleted[:-MOST_PRESETS]:
            del former[dropped]
        self._former.async_save_soon(former | {preset_id: self._store.data[preset_id]})

    async def async_edit(
        self, name: str, new_name: str | None, position: int | None
    ) -> None:
        """Rename or move a preset. From then on, the order is the owner's."""
        preset_id, order = self._id_of(name), list(self.in_use)
        if new_name and (taken := _find(self.in_use, new_name)) not in (
            None,
            preset_id,
        ):
            taken_name = self._store.data[taken or ""]["name"]
            raise InvalidRequestError("preset_name_taken", name=taken_name)
        if position is not None:
            if not 1 <= position <= len(order):
                raise InvalidRequestError(
                    "out_of_range", setting="position", low=1, high=len(order)
                )
            order.remove(preset_id)
            order.insert(position - 1, preset_id)
        data = self._store.data
        edited = {i: data[i] | {"position": at} for at, i in enumerate(order, 1)}
        if new_name:
            edited[preset_id]["name"] = new_name
            if former := self._former.data.get(preset_id):
                renamed = {preset_id: former | {"name": new_name}}
                self._former.async_save_soon(self._former.data | renamed)
        await self._async_publish(data | edited)

    async def async_delete(self, name: str) -> None:
        """Remove a preset."""
        self._set_aside(preset_id := self._id_of(name))
        rest = {i: p for i, p in self._store.data.items() if i != preset_id}
        await self._async_publish(rest)

    async def async_restore(self, name: str) -> None:
        """Bring back what the last save or delete of a name took away."""
        in_use = _find(self.in_use, name)
        latest_first = dict(reversed(self._usable(self._former).items()))
        if (preset_id := _find(latest_first, name)) is None:
            raise InvalidRequestError("nothing_to_restore", name=name)
        if in_use not in (None, preset_id):
            raise InvalidRequestError("preset_name_taken", name=name)
        former = latest_first[preset_id]
        self.check_room(name)
        if in_use and (position := self._store.data[in_use].get("position")):
            former = former | {"position": position}
        await self._async_publish(self._store.data | {preset_id: former})

    async def _async_publish(self, presets: dict[str, Preset]) -> None:
        self._store.async_save_soon(presets)
        if self.on_change is not None:
            await self.on_change()
        await self._former.async_flush()
        await self._store.async_flush()


def _check_for(model: str, wall: Wall | None) -> schema.Check:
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
    optional = {
        "whole": schema.value(Key("whole", bool)),
        "parts": schema.texts,
        "position": schema.value(Key("position", int)),
    }
    units = wall.units if wall else {}
    main_device = "" if wall and wall.whole else next(iter(units), "")
    looks = {
        name: schema.record(optional={k.name: schema.value(k) for k in unit.settings})
        for name, unit in units.items()
    }
    check_values = schema.record({"units": schema.record(optional=looks)})

    def check(raw: object, at: schema.Position) -> Any:
        fallback = {"name": at.path[-1], "model": model, "device": main_device}
        preset = schema.record(fields, optional, fallback)(raw, at)
        return check_values(preset, at) if preset["model"] == model else preset

    return check


def _check_name(raw: object, at: schema.Position) -> str:
    if not (name := schema.text(raw, at)).strip():
        raise ValueError(name)
    return name
