"""Follows the units of a line or group, and says which presets are on air."""

import asyncio
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import cast

from homeassistant.core import CALLBACK_TYPE, Context, callback
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import LOGGER
from ..coordinator import SIGNAL_UNITS, Hub, VideoWallCoordinator
from ..protocol import Screen
from ..protocol.requests.dispatcher import CALLER
from ..protocol.requests.request import Request
from ..stores.presets import Preset
from .matching import PresetMatcher
from .recall import SIGNAL_CHANGED, SIGNAL_RECALL, Recall
from .saving import lacking_units

SETTLE_TIME = 0.5
"""Seconds. Displays are found in a burst, which should not cost a comparison each."""


class OnAir:
    """Shows nothing that the units only pass through on their way.

    A request changes its units one after another, so the verdict waits for all its
    calls. And while a recall is under way, no other preset can come on air before it.
    """

    def __init__(self, hub: Hub, on_change: Callable[[Context | None], None]) -> None:
        """Take a listener, which is given the context of what has made the change."""
        self.presets: dict[str, Preset] = {}
        """Those that can be recalled, in order."""
        self.all: list[str] = []
        """The IDs of those that are on air."""
        self.best: str | None = None
        """Of these, the one that was recalled last, or else the widest."""
        self.recalled: list[str] = []
        """The IDs of those that were recalled with success, the latest first."""
        self._hub = hub
        self._on_change = on_change
        self._recalling: list[str] = []
        self._matcher = PresetMatcher({})
        self._unit_listeners = ExitStack()
        self._verdict: asyncio.Task[None] | None = None

    @callback
    def async_start(self) -> CALLBACK_TYPE:
        """Begin to follow, and return how to stop."""
        hass, entry_id = self._hub.hass, self._hub.entry.entry_id
        restart = Debouncer(
            hass, LOGGER, cooldown=SETTLE_TIME, immediate=True, function=self._restart
        )

        @callback
        def units_changed(hub: Hub) -> None:
            if hub is self._hub:
                restart.async_schedule_call()

        connect, stop = partial(async_dispatcher_connect, hass), ExitStack()
        for undo in (
            connect(SIGNAL_UNITS, units_changed),
            connect(SIGNAL_CHANGED.format(entry_id), self._presets_changed),
            connect(SIGNAL_RECALL.format(entry_id), self._note_recall),
            restart.async_shutdown,
            self._unit_listeners.close,
            lambda: self._verdict and self._verdict.cancel(),
        ):
            stop.callback(undo)
        self._restart()
        return stop.close

    @callback
    def _presets_changed(self) -> None:
        caller = CALLER.get()
        self._restart(caller if isinstance(caller, Context) else None)

    @callback
    def _restart(self, cause: Context | None = None) -> None:
        """Compare the present presets with the present units, and follow the units.

        A preset's values for a unit that is no longer there are left out, as they are
        in a recall. A preset with no other unit is not offered.
        """
        hub, units = self._hub, set(self._hub.keys)
        in_use = hub.presets.in_use
        looks = {
            key: {u: look for u, look in preset["units"].items() if look and u in units}
            for key, preset in in_use.items()
        }
        self.presets = {key: preset for key, preset in in_use.items() if looks[key]}
        self._matcher = PresetMatcher(
            {k: looks[k] for k, p in self.presets.items() if not lacking_units(hub, p)}
        )
        self._unit_listeners.close()
        for key, unit in hub.units.items():
            self._compare(key, unit)
            # This has the values polled, even those whose entities are disabled.
            held = {name for look in looks.values() for name in look.get(key, ())}
            polled = [k for k in cast(Screen, unit.device).settings if k.name in held]
            if polled:
                listener = partial(self._unit_changed, key, unit)
                self._unit_listeners.callback(unit.async_add_listener(listener, polled))
        self._decide()
        self._on_change(cause)

    def _compare(self, key: str, unit: VideoWallCoordinator) -> None:
        screen = cast(Screen, unit.device)
        self._matcher.update(key, screen.state, screen.limit, screen.light.tolerance)

    @callback
    def _unit_changed(self, key: str, unit: VideoWallCoordinator) -> None:
        self._compare(key, unit)
        is_waiting = self._verdict is not None and not self._verdict.done()
        if not is_waiting and self._matcher.matching != self.all:
            self._verdict = self._hub.hass.async_create_task(
                self._decide_soon(unit.device.cause, unit.cause), eager_start=False
            )

    async def _decide_soon(
        self, request: Request | None, cause: Context | None
    ) -> None:
        if request is not None:
            await request.gathered.wait()
        if self._decide():
            self._on_change(cause)

    @callback
    def _note_recall(self, preset_id: str, step: Recall, cause: Context | None) -> None:
        before = self.recalled
        others = [k for k in before if k != preset_id and k in self.presets]
        if step is Recall.BEGUN:
            self._recalling.insert(0, preset_id)
        elif step is Recall.FADE_FAILED:
            self.recalled = others
        elif preset_id in self._recalling:
            self._recalling.remove(preset_id)
        if step is Recall.DONE:
            self.recalled = [preset_id, *others]
        if self._decide() or self.recalled != before:
            self._on_change(cause)

    def _decide(self) -> bool:
        """Take the matcher's verdict, and return whether that is news."""
        before, matching = (self.all, self.best), self._matcher.matching
        if self._recalling and self._recalling[0] not in matching:
            matching = [key for key in matching if key in self.all]
        self.all = matching
        self.best = self._matcher.best(matching, [*self._recalling, *self.recalled])
        return (self.all, self.best) != before
