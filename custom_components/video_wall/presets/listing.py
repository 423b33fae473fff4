"""Describes presets, for `get_presets` and for the card."""

from collections.abc import Iterator
from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import Platform
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..coordinator import Hub
from .saving import lacking_units, parts_of


def scene_unique_id(hub: Hub, preset_id: str) -> str:
    """Return the unique ID of a preset's scene."""
    return f"{hub.entry.entry_id}_preset_{preset_id}"


def describe_presets(hub: Hub, user: User | None) -> Iterator[dict[str, Any]]:
    """Yield the presets in order, without what a user may not read."""

    def may_read(entity_id: str | None) -> bool:
        return user is None or user.permissions.check_entity(
            entity_id or "", POLICY_READ
        )

    registry, names, units = er.async_get(hub.hass), hub.names, hub.units
    shown = [k for k in names if may_read(units[k].player_id if k in units else None)]
    for preset_id, preset in hub.presets.in_use.items():
        unique_id = scene_unique_id(hub, preset_id)
        entity_id = registry.async_get_entity_id(Platform.SCENE, DOMAIN, unique_id)
        if not may_read(entity_id):
            continue
        lacking, looks = lacking_units(hub, preset), preset["units"]
        yield {
            "name": preset["name"],
            "entity_id": entity_id,
            "parts": list(parts_of(preset)),
            "whole": preset.get("whole", False),
            "incomplete": bool(lacking),
            "lacks": {key: names[key] for key in shown if key in lacking},
            "units": {
                key: {"name": names[key], "settings": dict(looks[key])}
                for key in shown
                if key in looks
            },
        }
