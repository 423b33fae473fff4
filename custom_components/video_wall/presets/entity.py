"""The select that shows which preset is on air."""

from functools import partial
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import CALLBACK_TYPE, Context, Event, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.restore_state import (
    ExtraStoredData,
    RestoredExtraData,
    RestoreEntity,
)

from ..const import LOGGER
from ..coordinator import VideoWallCoordinator
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..protocol import Screen
from ..stores.presets import Preset
from .matching import PresetMatcher
from .recall import SIGNAL_CHANGED, SIGNAL_RECALLED, async_recall

ATTR_LAST_RECALLED = "last_recalled"
PRESET = SelectEntityDescription(key="preset")
SETTLE_TIME = 0.5
"""Seconds. Displays are found in a burst, which should cost one comparison."""


def _option_for(preset: Preset) -> str:
    """Return a preset's name, spelt so that it is none of the reserved states."""
    name = preset["name"]
    return name.title() if name in (STATE_UNKNOWN, STATE_UNAVAILABLE) else name


class PresetSelect(VideoWallEntity, SelectEntity, RestoreEntity):
    """Shows the preset that the units match now, however they came to match it."""

    def __init__(
        self, coordinator: VideoWallCoordinator, description: SelectEntityDescription
    ) -> None:
        """Belong to a whole line, or to a lone processor."""
        super().__init__(coordinator, description)
        self._attr_options = []
        self._presets: dict[str, Preset] = {}
        self._recalled: list[str] = []
        """The IDs of the presets that have been recalled, the latest first."""
        self._matcher = PresetMatcher({})
        self._on_air: str | None = None
        self._unit_listeners: list[CALLBACK_TYPE] = []

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if stored := await self.async_get_last_extra_data():
            self._recalled = stored.as_dict().get("recalled", [])
        restart_soon = Debouncer(
            self.hass,
            LOGGER,
            cooldown=SETTLE_TIME,
            immediate=False,
            function=self._async_restart_matching,
        )

        @callback
        def device_changed(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
            if event.data["action"] != "update":
                restart_soon.async_schedule_call()

        entry_id = self.coordinator.config_entry.entry_id
        signal = SIGNAL_RECALLED.format(entry_id)
        for undo in (
            self.hass.bus.async_listen(
                dr.EVENT_DEVICE_REGISTRY_UPDATED, device_changed
            ),
            async_dispatcher_connect(
                self.hass, SIGNAL_CHANGED.format(entry_id), self._async_restart_matching
            ),
            async_dispatcher_connect(self.hass, signal, self._async_note_recall),
            restart_soon.async_shutdown,
            self._async_leave_units,
        ):
            self.async_on_remove(undo)
        self._async_restart_matching()

    @callback
    def _async_restart_matching(self) -> None:
        """Compare the present presets with the present units, and follow the units.

        A preset's values for a unit that is no longer on the line are left out, as
        they are in a recall. A preset with no other unit is not offered.
        """
        screens = self.hub.screens
        self._presets = {
            key: preset
            for key, preset in self.hub.presets.in_use.items()
            if not screens.keys().isdisjoint(preset["units"])
        }
        names = set(map(_option_for, self._presets.values()))
        self._attr_options = sorted(names, key=str.casefold)
        self._matcher = PresetMatcher(
            {
                key: {
                    unit: look for unit, look in p["units"].items() if unit in screens
                }
                for key, p in self._presets.items()
            }
        )
        self._async_leave_units()
        for unit, screen in screens.items():
            if settings := self._matcher.settings_of(unit):
                self._compare(unit, screen)
                # This has the values polled, even those whose entities are disabled.
                polled = [key for key in screen.settings if key.name in settings]
                self._unit_listeners.append(
                    self.hub.coordinators[screen].async_add_listener(
                        partial(self._async_unit_changed, unit, screen), polled
                    )
                )
        self._async_show_match()

    def _compare(self, unit: str, screen: Screen) -> None:
        self._matcher.update(unit, screen.state, screen.limit, screen.light.tolerance)

    @callback
    def _async_leave_units(self) -> None:
        while self._unit_listeners:
            self._unit_listeners.pop()()

    @callback
    def _async_unit_changed(self, unit: str, screen: Screen) -> None:
        self._compare(unit, screen)
        if self._matcher.best(self._recalled) != self._on_air:
            self._async_show_match(self.hub.coordinators[screen].cause)

    @callback
    def _async_note_recall(self, preset_id: str, cause: Context | None) -> None:
        others = self._presets.keys() - {preset_id}
        self._recalled = [preset_id, *(key for key in self._recalled if key in others)]
        self._async_show_match(cause)

    @callback
    def _async_show_match(self, cause: Context | None = None) -> None:
        self._on_air = self._matcher.best(self._recalled)
        self._async_note_cause(cause)
        self._async_show()

    def _name_of(self, preset_id: str | None) -> str | None:
        preset = self._presets.get(preset_id or "")
        return _option_for(preset) if preset else None

    @property
    @override
    def current_option(self) -> str | None:
        return self._name_of(self._on_air)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {ATTR_LAST_RECALLED: self._name_of(next(iter(self._recalled), None))}

    @property
    @override
    def extra_restore_state_data(self) -> ExtraStoredData:
        return RestoredExtraData({"recalled": self._recalled})

    @override
    async def async_select_option(self, option: str) -> None:
        preset_id = next(key for key in self._presets if self._name_of(key) == option)
        await self._async_recall(preset_id)

    @translate_errors
    async def _async_recall(self, preset_id: str) -> None:
        preset = self._presets[preset_id]
        await async_recall(self.coordinator, preset_id, preset, self._context)
