"""Finds a device's entities, and what one user may do with them."""

from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN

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


class Rights:
    """Devices go by their identifiers, so their lines need not be loaded."""

    def __init__(self, hass: HomeAssistant, user: User) -> None:
        """Speak for a user."""
        self.user = user
        self._registry = er.async_get(hass)

    def _may(self, policy: str, entity_id: str | None) -> bool:
        return bool(entity_id and self.user.permissions.check_entity(entity_id, policy))

    def _entity_id(self, identifier: str, key: str) -> str | None:
        return self._registry.async_get_entity_id(
            ENTITIES[key], DOMAIN, f"{identifier}_{key}"
        )

    def may_read(self, identifier: str) -> bool:
        """Return whether the user may read a device's screen."""
        return self._may(POLICY_READ, self._entity_id(identifier, "screen"))

    def may_control(self, identifier: str) -> bool:
        """Return whether the user may control a device's screen, if it has one yet."""
        screen = self._entity_id(identifier, "screen")
        return screen is None or self._may(POLICY_CONTROL, screen)

    def may_know(self, identifier: str, key: str) -> bool:
        """Go by the entity that shows something, or without one, by the screen."""
        if key in ENTITIES and (entity_id := self._entity_id(identifier, key)):
            return self._may(POLICY_READ, entity_id)
        return self.may_read(identifier)

    def entity(self, entity_id: str, *, barred: bool = False) -> dict[str, Any]:
        """Describe an entity. One that is `barred` is not for this user to control."""
        allowed = not barred and self._may(POLICY_CONTROL, entity_id)
        return {"id": entity_id, "allowed": allowed}

    def entities(self, identifier: str, *, barred: bool = False) -> dict[str, Any]:
        """Describe those of a device's entities that the user may read, by key."""
        return {
            key: self.entity(entity_id, barred=barred)
            for key in ENTITIES
            if (entity_id := self._entity_id(identifier, key))
            and self._may(POLICY_READ, entity_id)
        }
