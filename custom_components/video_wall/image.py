"""A picture of a processor's layout."""

from typing import override

from homeassistant.components.image import ImageEntity, ImageEntityDescription
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import VideoWallEntity, async_add_rows
from .layout import boxes
from .layout.svg import draw
from .protocol import keys

PARALLEL_UPDATES = 0

IMAGES = (ImageEntityDescription(key="layout"),)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the layout pictures."""
    async_add_rows(
        entry,
        async_add_entities,
        IMAGES,
        VideoWallLayout,
        lambda device, _row: device.reads(keys.RESOLUTION),
    )


class VideoWallLayout(VideoWallEntity, ImageEntity):
    """Redrawn when what it shows changes."""

    _attr_content_type = "image/svg+xml"

    def __init__(
        self, coordinator: VideoWallCoordinator, description: ImageEntityDescription
    ) -> None:
        """Depend on everything that the picture can show."""
        super().__init__(coordinator, description, boxes.VALUES)
        ImageEntity.__init__(self, coordinator.hass)

    @property
    def _layout(self) -> boxes.Layout | None:
        return boxes.describe(self.coordinator.data, self.labels)

    @override
    def _depends_on(self) -> object:
        return self.available, self._layout

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._attr_image_last_updated = dt_util.utcnow()

    @callback
    @override
    def _async_show(self) -> None:
        self._attr_image_last_updated = dt_util.utcnow()
        super()._async_show()

    @override
    async def async_image(self) -> bytes:
        return draw(self._layout).encode()
