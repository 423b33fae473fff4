"""Recalls a preset, for its scene or for the select."""

from collections.abc import Callable, Iterable
from enum import Enum, auto

from homeassistant.core import Context
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN
from ..coordinator import Hub
from ..protocol import Screen, backup, looks
from ..protocol.light.fade import Calls


class Recall(Enum):
    """How far a recall has come."""

    BEGUN = auto()
    DONE = auto()
    FAILED = auto()


SIGNAL_RECALL = SignalTypeFormat[str, Recall, Context | None](f"{DOMAIN}_recall_{{}}")
"""Sent for an entry's ID, with the preset's ID."""
SIGNAL_CHANGED = SignalTypeFormat[()](f"{DOMAIN}_presets_changed_{{}}")
"""Sent for an entry's ID when its presets have changed."""


async def async_recall(
    hub: Hub,
    preset_id: str,
    begin_calls: Callable[[Iterable[Screen]], Calls],
    context: Context | None,
    transition: float = 0.0,
) -> None:
    """Put a preset on air, as far as it goes."""
    stored = hub.presets.in_use[preset_id]["units"]
    wanted = {s: stored[key] for key, s in hub.screens.items() if stored.get(key)}

    async def recall(calls: Calls) -> None:
        values = {screen: backup.load(screen, wanted[screen]) for screen in calls}
        await looks.recall(values, next(iter(calls.values())), transition)

    signal, end = SIGNAL_RECALL.format(hub.entry.entry_id), Recall.FAILED
    async_dispatcher_send(hub.hass, signal, preset_id, Recall.BEGUN, context)
    try:
        await hub.async_run(begin_calls(wanted), recall, context)
        end = Recall.DONE
    finally:
        async_dispatcher_send(hub.hass, signal, preset_id, end, context)
