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
    async_add_to_main,
    is_read_only,
)
from .protocol import keys

PARALLEL_UPDATES = 0

ATTR_MISSING = "missing"
ATTR_SETUP_LOST = "setup_lost"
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
    async_add_to_main(entry, async_add_entities, PROBLEM, VideoWallProblem)


class VideoWallBinarySensor(ValueEntity, BinarySensorEntity):
    """A flag."""

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self._value is None else bool(self._value)


class VideoWallProblem(VideoWallEntity, BinarySensorEntity, RestoreEntity):
    """On while a line is down, a unit is missing, or a set-up is lost.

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
        self._missing: dict[str, str] = {}
        """The names of the missing units, by their keys in the hub."""
        self._setup_lost: list[str] = []

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {
            ATTR_MISSING: list(self._missing.values()),
            ATTR_SETUP_LOST: self._setup_lost,
        }

    @override
    async def async_added_to_hass(self) -> None:
        last = await self.async_get_last_state()
        if last is not None and last.state in (STATE_ON, STATE_OFF):
            names = last.attributes.get(ATTR_MISSING, ())
            self._attr_is_on = last.state == STATE_ON
            self._missing = {
                k: name for k, name in self.hub.names.items() if name in names
            }
        self._review()
        await super().async_added_to_hass()
        self.async_on_remove(
            async_track_time_interval(
                self.hass, self._async_tick, REVIEW_INTERVAL, cancel_on_shutdown=True
            )
        )

    def _review(self) -> None:
        hub, units = self.hub, self.hub.units
        silent = [k for k in hub.keys if not (k in units and units[k].data.available)]
        missing = [k for k in silent if hub.is_given_up(k) or k in self._missing]
        names = hub.names if missing else {}
        self._missing = {key: names[key] for key in missing}
        # A line whose units are all disabled does not have to answer.
        walls = (line.wall for line in hub.lines)
        are_up = all(w.line.up or (w.left_out and not w.units) for w in walls)
        unloaded = (hub.names[key] for key in silent if key not in units)
        still_lost = [name for name in unloaded if name in self._setup_lost]
        self._setup_lost = [*hub.setup_lost, *still_lost]
        if missing or self._setup_lost or any(line.is_down for line in hub.lines):
            self._attr_is_on = True
        elif are_up and self._attr_is_on:
            # A unit that is back may be a spare, or have lost its set-up.
            self._attr_is_on = any(u.restorer.is_unchecked for u in units.values())
        elif are_up and not silent:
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
