"""Selects: sources, and settings with a few choices."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import LineHub, VideoWallConfigEntry
from .entity import (
    ValueDescription,
    ValueEntity,
    VideoWallEntity,
    async_add_rows,
    async_add_to_main,
    is_settable,
)
from .presets.entity import PRESET, PresetSelect
from .protocol import Source, keys
from .stores.remembered import AFTER_OUTAGE

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SelectRow(ValueDescription, SelectEntityDescription):
    """Describes a select."""


WHOLE_LINE = (keys.SOURCE, keys.PIP_SOURCE, keys.TEXT_SOURCE, keys.TRANSITION)
SELECTS = (
    *(
        SelectRow(key=value.name, value=value, whole_line=value in WHOLE_LINE)
        for value in (
            keys.SOURCE,
            keys.PREVIEW_SOURCE,
            keys.PIP_SOURCE,
            keys.PIP_MODE,
            keys.PIP_SIZE,
            keys.PIP_POSITION,
        )
    ),
    *(
        SelectRow(
            key=value.name,
            value=value,
            whole_line=value in WHOLE_LINE,
            entity_category=EntityCategory.CONFIG,
        )
        for value in (
            keys.TRANSITION,
            keys.TEXT_SOURCE,
            keys.SWITCH_MODE,
            keys.DISPLAY_MODE,
            keys.DEFINITION,
            keys.SOUND_SOURCE,
        )
    ),
    *(
        SelectRow(
            key=value.name,
            value=value,
            entity_category=EntityCategory.CONFIG,
            entity_registry_enabled_default=False,
        )
        for value in (keys.RESOLUTION, keys.OUTPUT_PORT, *keys.AUDIO.values())
    ),
    SelectRow(
        key="brightness_scale",
        value=keys.BRIGHTNESS_TOP,
        entity_category=EntityCategory.CONFIG,
    ),
)
POLICY = SelectEntityDescription(
    key="after_outage", entity_category=EntityCategory.CONFIG
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the selects."""
    async_add_rows(entry, async_add_entities, SELECTS, VideoWallSelect, is_settable)
    async_add_to_main(entry, async_add_entities, PRESET, PresetSelect)
    if isinstance(entry.runtime_data, LineHub):
        async_add_to_main(entry, async_add_entities, POLICY, AfterOutageSelect)


class AfterOutageSelect(VideoWallEntity, SelectEntity):
    """Whether a line's units are put back as they were, after an outage."""

    _attr_options = list(AFTER_OUTAGE)  # noqa: RUF012

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def current_option(self) -> str:
        return self.hub.line.stores.remembered.after_outage

    @override
    async def async_select_option(self, option: str) -> None:
        self.hub.line.stores.remembered.after_outage = option
        self.async_write_ha_state()


class VideoWallSelect(ValueEntity, SelectEntity):
    """One of a few values. Sources go by their labels."""

    def _option(self, value: object) -> str:
        return self.labels[value] if isinstance(value, Source) else str(value)

    @property
    @override
    def options(self) -> list[str]:
        values = self.device.options(self._key)
        if self._key.kind is Source:
            return self.labels.offered(values, self._value)
        return [str(value) for value in values]

    @property
    @override
    def current_option(self) -> str | None:
        return None if self._value is None else self._option(self._value)

    @override
    async def async_select_option(self, option: str) -> None:
        values = {
            self._option(value): value for value in self.device.options(self._key)
        }
        await self._async_set(self._key, values[option])
