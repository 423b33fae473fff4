"""Recalls a preset, for its scene or for the select."""

import asyncio
from collections.abc import Callable, Iterable
from enum import Enum, auto
from functools import partial

from homeassistant.core import Context
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalTypeFormat

from ..const import DOMAIN, LOGGER
from ..coordinator import Hub
from ..protocol import Screen, backup, looks
from ..protocol.light.fade import Calls


class Recall(Enum):
    """How far a recall has come."""

    BEGUN = auto()
    DONE = auto()
    FAILED = auto()
    FADE_FAILED = auto()
    """It was done, but its transition has failed since."""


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
    """Put a preset on air, as far as it goes. That goes on if the caller leaves."""
    stored = hub.presets.in_use[preset_id]["units"]
    wanted = {s: stored[key] for key, s in hub.screens.items() if stored.get(key)}
    signal = SIGNAL_RECALL.format(hub.entry.entry_id)
    fades: list[asyncio.Future[None]] = []

    def announce(step: Recall) -> None:
        async_dispatcher_send(hub.hass, signal, preset_id, step, context)

    async def on_line(calls: Calls) -> None:
        values = {screen: backup.load(screen, wanted[screen]) for screen in calls}
        if fade := await looks.recall(values, next(iter(calls.values())), transition):
            fades.append(fade)

    def fade_ended(fade: asyncio.Future[None]) -> None:
        if not fade.cancelled() and fade.exception():
            announce(Recall.FADE_FAILED)

    async def recall() -> None:
        announce(Recall.BEGUN)
        end = Recall.FAILED
        try:
            await hub.async_run(begin_calls(wanted), on_line, context)
            end = Recall.DONE
        finally:
            announce(end)
        for fade in fades:
            fade.add_done_callback(fade_ended)

    task = hub.hass.async_create_task(recall())
    try:
        await asyncio.wait([task])
    except asyncio.CancelledError:
        task.add_done_callback(partial(_log_failure, hub))
        raise
    task.result()


def _log_failure(hub: Hub, task: asyncio.Task[None]) -> None:
    if not task.cancelled() and (error := task.exception()):
        LOGGER.warning(
            "%s: A recall whose caller has left failed: %s", hub.entry.title, error
        )
