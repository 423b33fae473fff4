"""One user's view of the wall behind a `screen`.

The card takes states from Home Assistant, which filters them by itself. This tells
it which entities to look at, and leaves out all that the user may not read.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, cast

from homeassistant.auth.models import User
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..coordinator import Hub, VideoWallConfigEntry, VideoWallCoordinator
from ..groups.members import is_group
from ..protocol import Screen
from ..stores.places import Arrangement, Places
from . import details, picture_setup, presets
from .rights import Rights
from .units import Unit, kind_of, line_name, units_of


class WallView:
    """Looks everything up afresh, so it outlasts a reload or a change of rights."""

    def __init__(
        self,
        hass: HomeAssistant,
        user: User,
        entry: VideoWallConfigEntry,
        screen: er.RegistryEntry,
    ) -> None:
        """Look at a screen of a line or group."""
        self.entry = entry
        self.rights = Rights(hass, user)
        self.is_group = is_group(entry)
        self._hass = hass
        self._identifier = screen.unique_id.removesuffix("_screen")

    @property
    def target(self) -> VideoWallCoordinator | None:
        """The screen's own device, while it is loaded and not disabled."""
        is_loaded = self.entry.state is ConfigEntryState.LOADED
        if not (is_loaded and self.rights.may_read(self._identifier)):
            return None
        hub = self.entry.runtime_data
        whole = [hub.main] if hub.main.device.is_group else []
        devices = (*whole, *hub.units.values())
        return next((d for d in devices if d.identifier == self._identifier), None)

    @property
    def _all_units(self) -> list[Unit]:
        if (target := self.target) is None:
            return []
        units = units_of(target.hub)
        return [unit for unit in units if target.unit_name in ("", unit.key)]

    @property
    def units(self) -> list[Unit]:
        """The units behind the screen that the user may read."""
        return [u for u in self._all_units if self.rights.may_read(u.identifier)]

    @property
    def _kind(self) -> str:
        return "group" if self.is_group else kind_of(self.entry.runtime_data.line.entry)

    @property
    def is_whole_chain(self) -> bool:
        """Whether the screen is that of all the displays of a chain."""
        target = self.target
        return target is not None and not target.unit_name and self._kind == "displays"

    @property
    def _controls_all(self) -> bool:
        identifiers = (self._identifier, *(u.identifier for u in self._all_units))
        return all(map(self.rights.may_control, identifiers))

    @property
    def may_arrange(self) -> bool:
        """Whether the user controls a chain, and each display that could move."""
        return self.is_whole_chain and self._controls_all

    def details(self, unit: VideoWallCoordinator) -> dict[str, Any]:
        """Return the part of a unit's description that changes as it works."""

        def may_know(key: str) -> bool:
            return self.rights.may_know(unit.identifier, key)

        told = details.condition(unit)
        told["held"] = list(filter(may_know, told["held"]))
        if not may_know("brightness"):
            told |= {"trim": None, "dark": False}
        told["picture"] = details.picture(unit) if may_know("layout") else None
        told["setup"] = None
        if self.rights.user.is_admin and not self.is_group:
            told["setup"] = picture_setup.describe(cast(Screen, unit.device))
        return told

    def describe(self, places: Places) -> dict[str, Any] | None:
        """Return all but the details, or None while there is nothing to show."""
        if (target := self.target) is None:
            return None
        hub, units, is_chain = target.hub, self.units, self.is_whole_chain
        # A group obeys only those who may control every one of its units.
        barred = self.is_group and not self._controls_all
        return {
            "kind": self._kind,
            "model": self.entry.data.get(CONF_MODEL),
            "labels": details.input_names(target),
            "target": self._device(target, barred=barred),
            "line": self._device(hub.main, barred=barred),
            "units": [
                {
                    "id": unit.key,
                    "device_name": unit.name,
                    "entities": self.rights.entities(unit.identifier),
                }
                for unit in units
            ],
            "presets": list(presets.describe(target, self.rights, barred=barred)),
            "may_edit": not barred and presets.may_edit(target, self.rights),
            "arrangement": _arrangement(places, units) if is_chain else None,
            "may_arrange": self.may_arrange,
            "zones": list(self._zones(units)) if is_chain else [],
            "sections": list(self._sections(hub, places, units)),
        }

    def _device(self, device: VideoWallCoordinator, *, barred: bool) -> dict[str, Any]:
        return {
            "id": device.unit_name,
            "device_name": device.device_name,
            "entities": self.rights.entities(device.identifier, barred=barred),
        }

    def _zones(self, units: list[Unit]) -> Iterator[dict[str, Any]]:
        """Yield the groups that have no units but some of these."""
        keys = {unit.coordinator: unit.key for unit in units}
        for entry in self._hass.config_entries.async_loaded_entries(DOMAIN):
            if not (is_group(entry) and self.rights.may_read(entry.entry_id)):
                continue
            group: Hub = entry.runtime_data
            inside = [keys[unit] for unit in group.units.values() if unit in keys]
            if inside and len(inside) == len(group.keys):
                name = group.main.device_name
                yield {"id": entry.entry_id, "name": name, "units": inside}

    def _sections(
        self, hub: Hub, places: Places, units: list[Unit]
    ) -> Iterator[dict[str, Any]]:
        """Yield a group's part of each line."""
        for line, found in groupby(units if self.is_group else (), lambda u: u.line):
            own = list(found)
            is_named = len(own) > 1 and self.rights.may_read(line.entry_id)
            yield {
                "id": line.entry_id,
                "name": line_name(hub, line) if is_named else "",
                "kind": kind_of(line),
                "units": [unit.key for unit in own],
                "arrangement": _arrangement(places, own),
            }


def _arrangement(places: Places, units: list[Unit]) -> Arrangement | None:
    """Return where some displays of one chain hang, by their keys."""
    if not units or (stored := places.get(units[0].line.entry_id)) is None:
        return None
    at = stored["places"]
    return Arrangement(
        columns=stored["columns"],
        places={unit.key: at[unit.address] for unit in units if unit.address in at},
    )
