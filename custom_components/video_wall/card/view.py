"""One user's view of the wall behind a `screen`.

The card takes states from Home Assistant, which filters them by itself. This tells
it which entities to look at, and leaves out all that the user may not read.
"""

import re
from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import DOMAIN
from ..coordinator import VideoWallConfigEntry, VideoWallCoordinator
from ..stores.places import Arrangement, Places
from . import details, picture_setup

ENTITIES = {
    "screen": Platform.MEDIA_PLAYER,
    "source": Platform.SELECT,
    "brightness": Platform.NUMBER,
    "freeze": Platform.SWITCH,
    "pip": Platform.SWITCH,
    "text": Platform.SWITCH,
    "text_source": Platform.SELECT,
    "pip_source": Platform.SELECT,
    "pip_position": Platform.SELECT,
    "switch_mode": Platform.SELECT,
    "preview_source": Platform.SELECT,
    "display_mode": Platform.SELECT,
    "preset": Platform.SELECT,
    "take": Platform.BUTTON,
    "ir_remote": Platform.SWITCH,
    "osd_buttons": Platform.SWITCH,
    "identify": Platform.BUTTON,
    "problem": Platform.BINARY_SENSOR,
    "layout": Platform.IMAGE,
}


class WallView:
    """Looks everything up afresh, so it outlasts a reload or a change of rights."""

    def __init__(
        self,
        hass: HomeAssistant,
        user: User,
        entry: VideoWallConfigEntry,
        screen: er.RegistryEntry,
    ) -> None:
        """Look at a screen of an entry."""
        self.entry = entry
        self._user = user
        self._identifier = screen.unique_id.removesuffix("_screen")
        self._device_id = screen.device_id
        self._entities = er.async_get(hass)
        self._devices = dr.async_get(hass)

    def _may(self, policy: str, entity_id: str | None) -> bool:
        return bool(
            entity_id and self._user.permissions.check_entity(entity_id, policy)
        )

    def _entity_id(self, device: VideoWallCoordinator, key: str) -> str | None:
        return self._entities.async_get_entity_id(
            ENTITIES[key], DOMAIN, f"{device.identifier}_{key}"
        )

    def may_read(self, device: VideoWallCoordinator) -> bool:
        """Return whether the user may read a device's screen."""
        return self._may(POLICY_READ, self._entity_id(device, "screen"))

    @property
    def _all(self) -> list[VideoWallCoordinator]:
        """The line's devices while it is loaded, without the disabled units."""
        if self.entry.state is not ConfigEntryState.LOADED:
            return []
        hub = self.entry.runtime_data.line
        return [
            each
            for each in hub.coordinators.values()
            if each.device.is_group or each.unit_name in hub.wall.units
        ]

    @property
    def target(self) -> VideoWallCoordinator | None:
        """The screen's own device, while its line is loaded."""
        own = (each for each in self._all if each.identifier == self._identifier)
        return next(filter(self.may_read, own), None)

    @property
    def _line(self) -> VideoWallCoordinator:
        """The device that stands for the line: the whole line, or a lone processor."""
        return max(self._all, key=lambda each: each.device.is_group)

    @property
    def units(self) -> list[VideoWallCoordinator]:
        """The units behind the screen that the user may read."""
        if (target := self.target) is None:
            return []
        if not target.device.is_group:
            return [target]
        units = (each for each in self._all if not each.device.is_group)
        return sorted(filter(self.may_read, units), key=self._order)

    def _order(self, unit: VideoWallCoordinator) -> list[int]:
        """Go by unit ID. A display goes by its first one, which its name keeps."""
        device = self._devices.async_get_device_by_identifier(
            (DOMAIN, unit.identifier), self.entry.entry_id
        )
        name = device and device.name if self._is_chain else unit.unit_name
        return [int(number) for number in re.findall(r"\d+", name or "")]

    @property
    def _is_chain(self) -> bool:
        return self.entry.runtime_data.line.model.unit is None

    @property
    def is_whole_chain(self) -> bool:
        """Whether the screen is that of all the displays of a chain."""
        target = self.target
        return target is not None and target.device.is_group and self._is_chain

    @property
    def may_arrange(self) -> bool:
        """Whether the user controls a chain, and each display that could move."""
        screens = filter(None, (self._entity_id(each, "screen") for each in self._all))
        return self.is_whole_chain and all(
            self._may(POLICY_CONTROL, screen) for screen in screens
        )

    def details(self, unit: VideoWallCoordinator) -> dict[str, Any]:
        """Return the part of a unit's description that changes as it works."""
        told = details.condition(unit)
        told["held"] = [key for key in told["held"] if self._may_know(unit, key)]
        if not self._may_know(unit, "brightness"):
            told |= {"trim": None, "dark": False}
        known = self._may_know(unit, "layout")
        told["picture"] = details.picture(unit) if known else None
        screen = self.entry.runtime_data.line.screens.get(unit.unit_name)
        told["setup"] = None
        if self._user.is_admin and screen:
            told["setup"] = picture_setup.describe(screen)
        return told

    def _may_know(self, unit: VideoWallCoordinator, key: str) -> bool:
        """Go by the entity that shows something, or without one, by the screen."""
        entity_id = self._entity_id(unit, key) if key in ENTITIES else None
        return self._may(POLICY_READ, entity_id) if entity_id else self.may_read(unit)

    def describe(self, places: Places) -> dict[str, Any] | None:
        """Return all but the details, or None while there is nothing to show."""
        if (target := self.target) is None:
            return None
        hub = self.entry.runtime_data.line
        return {
            "kind": "displays" if self._is_chain else "processors",
            "model": hub.model.key,
            "labels": details.input_names(target),
            "target": self._describe_device(target),
            "line": self._describe_device(self._line),
            "units": [self._describe_device(unit) for unit in self.units],
            "presets": self._presets(target),
            "arrangement": self._arrangement(places),
            "may_arrange": self.may_arrange,
        }

    def _describe_device(self, device: VideoWallCoordinator) -> dict[str, Any]:
        return {
            "id": device.unit_name,
            "entities": {
                key: self._describe_entity(entity_id)
                for key in ENTITIES
                if (entity_id := self._entity_id(device, key))
                and self._may(POLICY_READ, entity_id)
            },
        }

    def _describe_entity(self, entity_id: str) -> dict[str, Any]:
        return {"id": entity_id, "allowed": self._may(POLICY_CONTROL, entity_id)}

    def _presets(self, target: VideoWallCoordinator) -> list[dict[str, Any]]:
        """Return all of the line's, because saving can replace any of them."""
        scenes = er.async_entries_for_config_entry(self._entities, self.entry.entry_id)
        return [
            self._describe_entity(scene.entity_id)
            | {
                "name": scene.name or scene.original_name,
                "saved_as": scene.original_name,
                "shown": not (scene.disabled or scene.hidden)
                and (target.device.is_group or scene.device_id == self._device_id),
            }
            for scene in scenes
            if scene.domain == Platform.SCENE
            and self._may(POLICY_READ, scene.entity_id)
        ]

    def _arrangement(self, places: Places) -> Arrangement | None:
        stored = places.get(self.entry.entry_id)
        if stored is None or not self.is_whole_chain:
            return None
        shown = {unit.unit_name for unit in self.units}
        return Arrangement(
            columns=stored["columns"],
            places={name: at for name, at in stored["places"].items() if name in shown},
        )
