"""The presets of one line, and their store."""

from collections.abc import Awaitable, Callable, Collection, Mapping
from typing import Any, TypedDict

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store
from homeassistant.util.ulid import ulid_now

from ..const import DOMAIN
from ..protocol import InvalidRequestError, typed_input

STORAGE_VERSION = 1
MOST_PRESETS = 100
LONGEST_NAME = 60


class Preset(TypedDict):
    """A named look."""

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
    """Presets of another model or of a removed device are kept, but not in use."""

    def __init__(self, hass: HomeAssistant, entry_id: str, model: str) -> None:
        """Prepare the store."""
        self.devices: Callable[[], Collection[str]] = tuple
        """Returns the names of the line's devices."""
        self.on_change: Callable[[str], Awaitable[None]] | None = None
        """Given the ID of a preset that was saved or deleted."""
        self._model = model
        self._store = Store[dict[str, Preset]](
            hass, STORAGE_VERSION, f"{DOMAIN}.{entry_id}.presets", atomic_writes=True
        )
        self._all: dict[str, Preset] = {}

    async def async_load(self) -> None:
        """Read the store."""
        self._all = await self._store.async_load() or {}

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
        old = self._all[preset_id]["units"] if preset_id in self._all else {}
        looks = {u: look for u, new in units.items() if (look := new or old.get(u))}
        preset = Preset(name=name, model=self._model, device=device, units=looks)
        self._all = {**self._all, preset_id: preset}
        await self._async_publish(preset_id)

    async def async_delete(self, name: str) -> None:
        """Remove a preset."""
        if (preset_id := self._find(name)) is None:
            raise InvalidRequestError("unknown_preset", name=name)
        self._all = {i: preset for i, preset in self._all.items() if i != preset_id}
        await self._async_publish(preset_id)

    async def _async_publish(self, preset_id: str) -> None:
        await self._store.async_save(self._all)
        if self.on_change is not None:
            await self.on_change(preset_id)

    async def async_remove(self) -> None:
        """Delete the store."""
        await self._store.async_remove()
