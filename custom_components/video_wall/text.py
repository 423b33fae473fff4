"""A display's own name."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.text import TextEntity, TextEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry
from .entity import ValueDescription, ValueEntity, async_add_rows, is_settable
from .protocol import keys
from .protocol.typed_input import plain

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class TextRow(ValueDescription, TextEntityDescription):
    """Describes a text entity."""


TEXTS = (TextRow(key="name", value=keys.NAME, entity_category=EntityCategory.CONFIG),)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the text entities."""
    async_add_rows(entry, async_add_entities, TEXTS, VideoWallText, is_settable)


class VideoWallText(ValueEntity, TextEntity):
    """Text whose limits the client checks, so that a refusal names them."""

    @property
    @override
    def native_value(self) -> str | None:
        return None if self._value is None else str(self._value)

    @override
    async def async_set_value(self, value: str) -> None:
        await self._async_set(self._key, plain(value))
