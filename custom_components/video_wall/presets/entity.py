"""The select that shows which presets are on air."""

from functools import partial
from typing import Any, override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import Context, callback
from homeassistant.helpers.restore_state import (
    ExtraStoredData,
    RestoredExtraData,
    RestoreEntity,
)

from ..coordinator import VideoWallCoordinator
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..protocol.requests.rules import Rank
from .on_air import OnAir
from .recall import async_recall

ATTR_LAST_RECALLED = "last_recalled"
ATTR_ON_AIR = "on_air"
PRESET = SelectEntityDescription(key="preset")


class PresetSelect(VideoWallEntity, SelectEntity, RestoreEntity):
    """Shows the preset that the units match now, however they came to match it."""

    def __init__(
        self, coordinator: VideoWallCoordinator, description: SelectEntityDescription
    ) -> None:
        """Belong to a whole line, a lone processor or a group."""
        super().__init__(coordinator, description)
        self._rank = Rank.PRESET
        self._on_air = OnAir(self.hub, self._async_on_air_changed)

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if stored := await self.async_get_last_extra_data():
            self._on_air.recalled = stored.as_dict().get("recalled", [])
        self.async_on_remove(self._on_air.async_start())

    @callback
    def _async_on_air_changed(self, cause: Context | None) -> None:
        self._async_note_cause(cause)
        self._async_show()

    def _option(self, preset_id: str | None) -> str | None:
        """Return a preset's name, spelt so that it is none of the reserved states."""
        if (preset := self._on_air.presets.get(preset_id or "")) is None:
            return None
        name = preset["name"]
        return name.title() if name in (STATE_UNKNOWN, STATE_UNAVAILABLE) else name

    @property
    @override
    def options(self) -> list[str]:
        return list(
            dict.fromkeys(filter(None, map(self._option, self._on_air.presets)))
        )

    @property
    @override
    def current_option(self) -> str | None:
        return self._option(self._on_air.best)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {
            ATTR_LAST_RECALLED: self._option(next(iter(self._on_air.recalled), None)),
            ATTR_ON_AIR: [self._option(key) for key in self._on_air.all],
        }

    @property
    @override
    def extra_restore_state_data(self) -> ExtraStoredData:
        return RestoredExtraData({"recalled": self._on_air.recalled})

    @override
    async def async_select_option(self, option: str) -> None:
        presets = self._on_air.presets
        await self._async_recall(next(k for k in presets if self._option(k) == option))

    @translate_errors
    async def _async_recall(self, preset_id: str) -> None:
        context = self._context
        await async_recall(self.hub, preset_id, partial(self.calls, context), context)
