"""Flags that can only be read, and the sensor that says what is wrong with a line."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import STATE_OFF, STATE_ON, EntityCategory
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.restore_state import RestoreEntity

from .coordinator import VideoWallConfigEntry, VideoWallCoordinator
from .entity import (
    ValueDescription,
    ValueEntity,
    VideoWallEntity,
    async_add_rows,
    is_read_only,
)
from .protocol import Unit, keys

PARALLEL_UPDATES = 0

ATTR_MISSING = "missing"
START_UP_TIME = 10.0
"""Seconds after a start in which a fault is no problem yet: a bridge may still be
holding the last connection, and the network may still be coming up."""
REVIEW_INTERVAL = timedelta(seconds=1)
"""A unit that has never answered changes no state when the client gives it up."""


@dataclass(frozen=True, kw_only=True)
class BinarySensorRow(ValueDescription, BinarySensorEntityDescription):
    """Describes a binary sensor."""


BINARY_SENSORS = (
    BinarySensorRow(
        key="busy",
        value=keys.BUSY,
        device_class=BinarySensorDeviceClass.RUNNING,
        entity_category=EntityCategory.DIAGNOSTIC,
    ),
)
PROBLEM = BinarySensorEntityDescription(
    key="problem",
    device_class=BinarySensorDeviceClass.PROBLEM,
    entity_category=EntityCategory.DIAGNOSTIC,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: VideoWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the binary sensors."""
    async_add_rows(
        entry, async_add_entities, BINARY_SENSORS, VideoWallBinarySensor, is_read_only
    )
    whole = entry.runtime_data.wall.whole
    async_add_rows(
        entry,
        async_add_entities,
        [PROBLEM],
        VideoWallProblem,
        lambda device, _row: whole is None or device is whole,
    )


class VideoWallBinarySensor(ValueEntity, BinarySensorEntity):
    """A flag."""

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self._value is None else bool(self._value)


class VideoWallProblem(VideoWallEntity, BinarySensorEntity, RestoreEntity):
    """On while the line is down or a unit is missing.

    A unit is missing from when the client gives it up until it answers again. While
    it is merely unread, as after a restart, the last verdict on it stands.
    """

    def __init__(
        self,
        coordinator: VideoWallCoordinator,
        description: BinarySensorEntityDescription,
    ) -> None:
        """Start without a verdict."""
        super().__init__(coordinator, description)
        self._missing: list[Unit] = []
        self._trusted_from = coordinator.hass.loop.time() + START_UP_TIME

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {ATTR_MISSING: [self._name_of(unit) for unit in self._missing]}

    def _name_of(self, unit: Unit) -> str:
        return self.hub.coordinators[unit].device_name

    @override
    async def async_added_to_hass(self) -> None:
        last = await self.async_get_last_state()
        if last is not None and last.state in (STATE_ON, STATE_OFF):
            names = last.attributes.get(ATTR_MISSING, ())
            units = self.hub.wall.units.values()
            self._attr_is_on = last.state == STATE_ON
            self._missing = [unit for unit in units if self._name_of(unit) in names]
        self._review()
        await super().async_added_to_hass()
        self.async_on_remove(
            async_track_time_interval(
                self.hass, self._async_tick, REVIEW_INTERVAL, cancel_on_shutdown=True
            )
        )

    def _review(self) -> None:
        wall = self.hub.wall
        trusted = self.hass.loop.time() >= self._trusted_from
        down = trusted and wall.line.up is False
        silent = [
            unit
            for unit in wall.units.values()
            if not unit.available and unit in self.hub.coordinators
        ]
        self._missing = [
            unit
            for unit in silent
            if down or (trusted and unit.missing) or unit in self._missing
        ]
        if wall.left_out and not wall.units:
            self._attr_is_on = False  # Every unit is disabled, so none has to answer.
        elif down or self._missing:
            self._attr_is_on = True
        elif wall.line.up and (not silent or self._attr_is_on):
            self._attr_is_on = False

    @override
    def _depends_on(self) -> object:
        return self.is_on, self.extra_state_attributes

    @callback
    def _async_tick(self, _now: datetime) -> None:
        self._handle_coordinator_update()

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        self._review()
        super()._handle_coordinator_update()
