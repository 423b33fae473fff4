"""The base of every entity, and how a platform's table becomes entities."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast, override

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.components.media_player.const import ATTR_INPUT_SOURCE
from homeassistant.core import Context, State as EntityState, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import (
    AddConfigEntryEntitiesCallback,
    async_get_current_platform,
)
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import (
    LineWork,
    VideoWallConfigEntry,
    VideoWallCoordinator,
    request_on,
)
from .helpers.errors import translate_errors
from .helpers.scene_calls import SceneMember, async_scene_calling, begin_calls
from .protocol import Call, Device, Group, Key, Screen, State, keys
from .protocol.light.fade import Calls
from .protocol.requests.dispatcher import Dispatcher
from .protocol.requests.request import Request
from .sources.labels import SourceLabels


@dataclass(frozen=True, kw_only=True)
class ValueDescription(EntityDescription):
    """Describes an entity that shows one value of a device."""

    value: Key[Any]
    whole_line: bool = False
    """Whether the device for all the units of a line has it too."""


@callback
def async_add_rows[D: EntityDescription](
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    rows: Sequence[D],
    create: Callable[[VideoWallCoordinator, D], VideoWallEntity],
    applies: Callable[[Device, D], bool],
) -> None:
    """Add an entity for each row that applies to a device, also to later devices."""
    platform = async_get_current_platform()
    registry = er.async_get(platform.hass)

    @callback
    def add(coordinator: VideoWallCoordinator) -> None:
        applicable = {row.key: row for row in rows if applies(coordinator.device, row)}
        async_add_entities([create(coordinator, row) for row in applicable.values()])
        # The others can exist if the line was reconfigured to another model.
        for key in {row.key for row in rows} - applicable.keys():
            unique_id = f"{coordinator.identifier}_{key}"
            if stale := registry.async_get_entity_id(
                platform.domain, DOMAIN, unique_id
            ):
                registry.async_remove(stale)

    entry.runtime_data.async_for_each_device(add)


@callback
def async_add_to_main[D: EntityDescription](
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    row: D,
    create: Callable[[VideoWallCoordinator, D], VideoWallEntity],
) -> None:
    """Add an entity that only the whole line, a lone processor or a group has."""
    main = entry.runtime_data.main.device
    async_add_rows(entry, async_add_entities, [row], create, lambda d, _row: d is main)


def is_settable(device: Device, row: ValueDescription) -> bool:
    """Return whether a row's value can be set on a device."""
    return (row.whole_line or not device.is_group) and device.writes(row.value)


def is_read_only(device: Device, row: ValueDescription) -> bool:
    """Return whether a row's value can be read but not set."""
    return device.reads(row.value) and not device.writes(row.value)


class VideoWallEntity(CoordinatorEntity[VideoWallCoordinator], SceneMember):
    """Has its values polled, and writes its state only when they change."""

    _attr_has_entity_name = True

    def __init__(
        self,
        coordinator: VideoWallCoordinator,
        description: EntityDescription,
        values: Iterable[Key[Any]] = (),
    ) -> None:
        """Depend on some values of a device."""
        super().__init__(coordinator, tuple(values))
        self.entity_description = description
        self.device = coordinator.device
        self.hub = coordinator.hub
        self._rank = self.device.rank
        self._shown: object = None
        self._attr_translation_key = description.key
        self._attr_unique_id = f"{coordinator.identifier}_{description.key}"
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, coordinator.identifier)}
        )

    @property
    def device_name(self) -> str:
        """What the user calls the device."""
        return self.coordinator.device_name

    @property
    def labels(self) -> SourceLabels:
        """What the device's inputs are called."""
        return self.coordinator.labels

    @property
    def screens(self) -> list[Screen]:
        """The units that a command to this entity is for."""
        if isinstance(self.device, Group):
            return self.device.targets
        return [cast(Screen, self.device)]

    @property
    @override
    def available(self) -> bool:
        return super().available and self.coordinator.data.available

    def _depends_on(self) -> object:
        state = self.coordinator.data
        return (
            state.available,
            state.lacking,
            self.labels,
            [state[k] for k in self.coordinator_context],
        )

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._shown = self._depends_on()

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if (shown := self._depends_on()) != self._shown:
            self._shown = shown
            self._async_note_cause(self.coordinator.cause)
            self._async_show()

    @callback
    def _async_note_cause(self, cause: Context | None) -> None:
        """Give the next state a context. By default it would get the last call's."""
        self.async_set_context(cause or Context())

    @callback
    def _async_show(self) -> None:
        self.async_write_ha_state()

    def calls(
        self, context: Context | None, screens: Iterable[Screen] | None = None
    ) -> Calls:
        """Begin a call to some units, by default to `screens`."""
        scene = async_scene_calling(self.hass, self, context) if context else None
        return begin_calls(
            self.screens if screens is None else screens,
            self._rank,
            context,
            scene,
        )

    @override
    def calls_for(self, wanted: EntityState) -> int:
        shown = self.hass.states.get(self.entity_id) or wanted
        level, wanted_level = (
            s.attributes.get(ATTR_BRIGHTNESS) for s in (shown, wanted)
        )
        return int((shown.state, level) != (wanted.state, wanted_level))

    @override
    def name_values(
        self, wanted: EntityState, line: Dispatcher, request: Request
    ) -> None:
        source = wanted.attributes.get(ATTR_INPUT_SOURCE, wanted.state)
        for key in self._keys_in(wanted):
            for screen in self.screens:
                is_meant = key is not keys.SOURCE or self.labels.is_for(screen, source)
                if screen.requests is line and is_meant:
                    screen.note_named(Call(request, self._rank), key)

    def _keys_in(self, wanted: EntityState) -> list[Key[Any]]:
        """Return the settings that a scene names with a state of this entity."""
        return []

    @property
    def _before(self) -> State:
        """The state to toggle or step from: that before the scene or area was called.

        An area may hold a whole line and its units, which must not undo each other.
        """
        requests = [
            request_on(each.wall.requests, self._context) for each in self.hub.lines
        ]
        first = min(requests, key=lambda request: request.number, default=None)
        return Call(first).state_before(self.device) if first else self.device.state

    async def _async_run(self, work: LineWork) -> None:
        """Carry out a command on each line that `screens` are on."""
        await self.hub.async_run(self.calls(self._context), work, self._context)

    @translate_errors
    async def _async_set[T](self, key: Key[T], value: T) -> None:
        if isinstance(group := self.device, Group) and key not in group.kept:
            await self._async_run(lambda calls: group.set_on(calls, key, value))
            return
        calls = self.calls(self._context).values()
        await self.device.set(key, value, call=next(iter(calls), None))


class ValueEntity(VideoWallEntity):
    """An entity for one value."""

    def __init__(
        self,
        coordinator: VideoWallCoordinator,
        description: ValueDescription,
        *also: Key[Any],
    ) -> None:
        """Show the description's value, which may depend on others."""
        super().__init__(coordinator, description, (description.value, *also))
        self._key = description.value

    @property
    @override
    def assumed_state(self) -> bool:
        return not (self.device.reads(self._key) or self._key in self.device.kept)

    @override
    def _keys_in(self, wanted: EntityState) -> list[Key[Any]]:
        return [self._key]

    @property
    def _value(self) -> Any:
        return self.coordinator.data[self._key]

    @property
    @override
    def available(self) -> bool:
        if self._key in self.device.kept:
            return True  # It is ours, and is applied when the unit is back.
        return super().available and self._key not in self.coordinator.data.lacking
