"""A media player for each processor, each display and each whole line."""

from typing import Any, override

from homeassistant.components.media_player import (
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityDescription,
)
from homeassistant.components.media_player.const import (
    ATTR_INPUT_SOURCE,
    ATTR_MEDIA_VOLUME_LEVEL,
    ATTR_MEDIA_VOLUME_MUTED,
    MediaPlayerEntityFeature,
    MediaPlayerState,
)
from homeassistant.core import HomeAssistant, State as EntityState
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import VideoWallEntity, async_add_rows
from .helpers.errors import translate_errors
from .protocol import Group, Key, State, keys

PARALLEL_UPDATES = 0

MEDIA_PLAYERS = (MediaPlayerEntityDescription(key="screen", name=None),)
VOLUME_STEP = 5
FEATURES: dict[Key[Any], MediaPlayerEntityFeature] = {
    keys.SOURCE: MediaPlayerEntityFeature.SELECT_SOURCE,
    keys.POWER: MediaPlayerEntityFeature.TURN_ON | MediaPlayerEntityFeature.TURN_OFF,
    keys.BLACK_OUT: MediaPlayerEntityFeature.TURN_ON
    | MediaPlayerEntityFeature.TURN_OFF,
    keys.VOLUME: MediaPlayerEntityFeature.VOLUME_SET
    | MediaPlayerEntityFeature.VOLUME_STEP,
    keys.MUTE: MediaPlayerEntityFeature.VOLUME_MUTE,
}

ATTRIBUTES: dict[str, Key[Any]] = {
    ATTR_INPUT_SOURCE: keys.SOURCE,
    ATTR_MEDIA_VOLUME_LEVEL: keys.VOLUME,
    ATTR_MEDIA_VOLUME_MUTED: keys.MUTE,
}


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the media players."""
    async_add_rows(
        entry, async_add_entities, MEDIA_PLAYERS, _create, lambda _device, _row: True
    )


def _create(
    coordinator: VideoWallCoordinator, description: MediaPlayerEntityDescription
) -> VideoWallScreen:
    kind = VideoWallLine if coordinator.device.is_group else VideoWallScreen
    return kind(coordinator, description)


def _stepped(state: State, step: int) -> int | None:
    volume = state[keys.VOLUME]
    return None if volume is None else min(100, max(0, volume + step))


class VideoWallScreen(VideoWallEntity, MediaPlayerEntity):
    """The source. Off is a display's standby, and a processor's black-out."""

    is_called_in_turns = True

    def __init__(
        self,
        coordinator: VideoWallCoordinator,
        description: MediaPlayerEntityDescription,
    ) -> None:
        """Depend on the values behind the features."""
        super().__init__(coordinator, description, FEATURES)
        self._has_power = self.device.writes(keys.POWER)
        self._attr_device_class = (
            MediaPlayerDeviceClass.TV
            if self._has_power
            else MediaPlayerDeviceClass.RECEIVER
        )

    @property
    @override
    def assumed_state(self) -> bool:
        return not self.device.reads(keys.SOURCE)

    @override
    def calls_for(self, wanted: EntityState) -> int:
        return 1 + len(self._details_in(wanted))

    @override
    def _keys_in(self, wanted: EntityState) -> list[Key[Any]]:
        return [keys.POWER, *self._details_in(wanted)]

    def _details_in(self, wanted: EntityState) -> list[Key[Any]]:
        """Return what a scene sets once it has turned the player on."""
        return [
            key
            for attribute, key in ATTRIBUTES.items()
            if wanted.state != MediaPlayerState.OFF
            and attribute in wanted.attributes
            and self.supported_features & FEATURES[key]
        ]

    @property
    @override
    def supported_features(self) -> MediaPlayerEntityFeature:
        features = MediaPlayerEntityFeature(0)
        for key, feature in FEATURES.items():
            if self.device.writes(key) and key not in self.coordinator.data.lacking:
                features |= feature
        return features

    @property
    @override
    def state(self) -> MediaPlayerState | None:
        states = {True: MediaPlayerState.ON, False: MediaPlayerState.OFF, None: None}
        return states[self._is_on(self.coordinator.data)]

    def _is_on(self, state: State) -> bool | None:
        return state[keys.POWER] if self._has_power else not state[keys.BLACK_OUT]

    @property
    @override
    def source(self) -> str | None:
        return self.labels.get(self.coordinator.data[keys.SOURCE])

    @property
    @override
    def source_list(self) -> list[str]:
        # Without a hidden input that is on air: HomeKit reloads when this changes.
        return self.labels.offered(self.device.options(keys.SOURCE))

    @property
    @override
    def volume_level(self) -> float | None:
        volume = self.coordinator.data[keys.VOLUME]
        return None if volume is None else volume / 100

    @property
    @override
    def is_volume_muted(self) -> bool | None:
        return self.coordinator.data[keys.MUTE]

    @translate_errors
    @override
    async def async_select_source(self, source: str) -> None:
        found = self.labels.find(source, self.device.options(keys.SOURCE))
        await self._async_set(keys.SOURCE, found)

    @override
    async def async_turn_on(self) -> None:
        await self._async_turn(on=True)

    @override
    async def async_turn_off(self) -> None:
        await self._async_turn(on=False)

    @override
    async def async_toggle(self) -> None:
        await self._async_turn(on=self._is_on(self._before) is False)

    async def _async_turn(self, *, on: bool) -> None:
        if self._has_power:
            await self._async_set(keys.POWER, on)
        else:
            await self._async_set(keys.BLACK_OUT, not on)

    @override
    async def async_mute_volume(self, mute: bool) -> None:
        await self._async_set(keys.MUTE, mute)

    @override
    async def async_set_volume_level(self, volume: float) -> None:
        await self._async_set(keys.VOLUME, round(volume * 100))

    @override
    async def async_volume_up(self) -> None:
        await self._async_step_volume(VOLUME_STEP)

    @override
    async def async_volume_down(self) -> None:
        await self._async_step_volume(-VOLUME_STEP)

    async def _async_step_volume(self, step: int) -> None:
        if (volume := _stepped(self._before, step)) is not None:
            await self._async_set(keys.VOLUME, volume)


class VideoWallLine(VideoWallScreen):
    """All the units of a line."""

    device: Group

    @translate_errors
    @override
    async def _async_step_volume(self, step: int) -> None:
        call = self.hub.line.call(self._context)
        stepped = {d: _stepped(call.state_before(d), step) for d in self.screens}
        volumes = {d: volume for d, volume in stepped.items() if volume is not None}
        await self.device.set_each(keys.VOLUME, volumes, call)
