"""Commands that take no value."""

from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry
from .entity import VideoWallEntity, async_add_rows
from .helpers.errors import translate_errors
from .protocol import Action, keys
from .protocol.requests.dispatcher import on_behalf_of

PARALLEL_UPDATES = 0

BUTTONS = (
    ButtonEntityDescription(key="take"),
    ButtonEntityDescription(key="pip_swap"),
    ButtonEntityDescription(key="auto_adjust", entity_category=EntityCategory.CONFIG),
    ButtonEntityDescription(key="rescan", entity_category=EntityCategory.CONFIG),
    ButtonEntityDescription(
        key="identify",
        device_class=ButtonDeviceClass.IDENTIFY,
        entity_category=EntityCategory.DIAGNOSTIC,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the buttons."""
    async_add_rows(
        entry,
        async_add_entities,
        BUTTONS,
        VideoWallButton,
        lambda device, row: row.key in device.actions,
    )


class VideoWallButton(VideoWallEntity, ButtonEntity):
    """Performs the action that its key names."""

    @property
    @override
    def available(self) -> bool:
        needs_pip = self.entity_description.key == Action.PIP_SWAP
        return super().available and not (
            needs_pip and keys.PIP in self.coordinator.data.lacking
        )

    @translate_errors
    @override
    async def async_press(self) -> None:
        with on_behalf_of(self._context):
            await self.device.perform(Action(self.entity_description.key))
