"""The event for a change that was made at a device, and its line in the logbook."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from .const import DOMAIN
from .coordinator import VideoWallCoordinator
from .helpers.wording import local_text, setting_name, value_text
from .protocol import Key, Source, Unit, backup
from .protocol.unit.comparison import Difference, Origin

EVENT_CHANGED_AT_DEVICE = f"{DOMAIN}_changed_at_device"
ATTR_CHANGES = "changes"


@callback
def async_announce_changes(coordinator: VideoWallCoordinator) -> None:
    """Fire one event for each reading in which a unit's settings were changed at it."""
    if not isinstance(unit := coordinator.device, Unit):
        return
    changes: dict[Key[Any], Any] = {}

    def note(difference: Difference) -> None:
        key, value = difference.key, difference.value
        if difference.origin is Origin.AT_DEVICE and key in unit.settings:
            changes[key] = (
                coordinator.labels[value] if isinstance(value, Source) else value
            )

    def announce() -> None:
        if changes and (device := coordinator.device_entry):
            data = {ATTR_DEVICE_ID: device.id, ATTR_CHANGES: backup.dump(changes)}
            changes.clear()
            coordinator.hass.bus.async_fire(EVENT_CHANGED_AT_DEVICE, data)

    unit.on_difference.append(note)
    unit.followers.append(announce)


@callback
def async_describe_events(
    hass: HomeAssistant,
    async_describe_event: Callable[[str, str, Callable[[Event], dict[str, str]]], None],
) -> None:
    """Tell the logbook how to word the event."""

    @callback
    def describe(event: Event) -> dict[str, str]:
        device = dr.async_get(hass).async_get(event.data.get(ATTR_DEVICE_ID, ""))
        changes = (
            local_text(
                hass,
                "common.setting_is",
                {
                    "setting": setting_name(hass, key),
                    "value": value_text(hass, key, value),
                },
            )
            for key, value in event.data.get(ATTR_CHANGES, {}).items()
        )
        details = {"changes": "; ".join(changes)}
        return {
            "name": (device and (device.name_by_user or device.name)) or "Video Wall",
            "message": local_text(hass, "common.changed_at_device", details),
        }

    async_describe_event(DOMAIN, EVENT_CHANGED_AT_DEVICE, describe)
