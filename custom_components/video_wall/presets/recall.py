"""Recalls a preset, for its scene or for the select."""

from homeassistant.core import Context
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN
from ..coordinator import VideoWallCoordinator
from ..protocol import backup, looks
from ..stores.presets import Preset

SIGNAL_RECALLED = SignalTypeFormat[str, Context | None](f"{DOMAIN}_recalled_{{}}")
"""Sent for an entry's ID as a recall starts, with the preset's ID."""
SIGNAL_CHANGED = SignalTypeFormat[()](f"{DOMAIN}_presets_changed_{{}}")
"""Sent for an entry's ID when a preset has been saved or deleted."""


async def async_recall(
    coordinator: VideoWallCoordinator,
    preset_id: str,
    preset: Preset,
    context: Context | None = None,
    transition: float = 0.0,
) -> None:
    """Put a preset of a device's line on air."""
    entry = coordinator.config_entry
    hub = entry.runtime_data
    signal = SIGNAL_RECALLED.format(entry.entry_id)
    async_dispatcher_send(coordinator.hass, signal, preset_id, context)
    stored = preset["units"]
    await looks.recall(
        {
            screen: backup.load(screen, stored[name])
            for name, screen in hub.screens.items()
            if name in stored
        },
        hub.call(context),
        transition,
    )
