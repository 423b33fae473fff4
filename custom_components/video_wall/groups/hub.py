"""Follows a group's lines as they come and go, and passes commands on to each."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from typing import Any, override

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_call_later

from ..const import CONF_MEMBERS, DOMAIN
from ..coordinator import (
    SIGNAL_UNITS,
    START_UP_TIME,
    Hub,
    LineHub,
    LineWork,
    VideoWallCoordinator,
)
from ..helpers.permissions import async_user_of, require_control
from ..protocol import (
    Call,
    InvalidRequestError,
    NoReplyError,
    Screen,
    VideoWallError,
    keys,
)
from ..protocol.errors import AllUnitsFailedError, NotLoadedError, SomeUnitsFailedError
from ..protocol.light.fade import Calls
from ..protocol.requests.together import outcomes
from ..stores.checked_store import CheckedStore
from ..stores.line import open_files
from ..stores.presets import SUFFIXES, Presets
from .device import GroupLabels, MixedGroup
from .members import Member, async_find_units

MODEL = "group"
"""Stands in a preset for the model of a line."""


class GroupHub(Hub):
    """Its units go by their device IDs, which outlast a replacement by a spare."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry[Any]) -> None:
        """Start without members."""
        self._files: list[CheckedStore] = open_files(hass, entry, SUFFIXES)
        super().__init__(hass, entry, Presets(self._files[0], self._files[1], MODEL))
        self._device = MixedGroup()
        self.labels = self._device.labels
        self._members: dict[str, Member] = {}
        self._unloaded_at: dict[str, float] = {}
        self._on_stop = ExitStack()

    async def async_start(self) -> None:
        """Load the presets, register the device, and find the members."""
        hass, entry = self.hass, self.entry
        await self.presets.async_load()
        self.async_add(VideoWallCoordinator(hass, entry, self._device, entry.entry_id))
        self._async_register()
        self._async_regroup()

        @callback
        def entry_changed(_change: object, changed: ConfigEntry[Any]) -> None:
            if changed is entry:
                self._async_register()
            if changed.domain == DOMAIN:
                self._async_regroup()

        @callback
        def units_changed(hub: Hub) -> None:
            if isinstance(hub, LineHub):
                self._async_regroup()

        for undo in (
            async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed),
            async_dispatcher_connect(hass, SIGNAL_UNITS, units_changed),
            hass.bus.async_listen(
                dr.EVENT_DEVICE_REGISTRY_UPDATED, self._async_regroup
            ),
        ):
            self._on_stop.callback(undo)

    @override
    async def async_stop(self) -> None:
        self._on_stop.close()
        self.presets.is_closed = True
        self._async_take({})
        for file in self._files:
            await file.async_flush()

    @callback
    def _async_register(self) -> None:
        dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.entry.entry_id,
            identifiers={(DOMAIN, self.entry.entry_id)},
            name=self.entry.title,
        )

    @callback
    def _async_regroup(self, _event: object = None) -> None:
        members = async_find_units(self.hass, self.entry.data[CONF_MEMBERS])
        labels = [m.unit.labels for m in members.values() if m.unit]
        if (members, labels) != (self._members, [*self._device.labels.units.values()]):
            self._async_take(members)
            self.async_announce_units()

    @callback
    def _async_take(self, members: dict[str, Member]) -> None:
        for line in self.lines:
            line.wall.groups.discard(self._device)
        was_loaded = self.units.keys()
        self._members, now = members, self.hass.loop.time()
        if any(key in was_loaded and not m.unit for key, m in members.items()):
            self._device.is_waiting = True
            self._on_stop.callback(
                async_call_later(self.hass, START_UP_TIME, self._async_stop_waiting)
            )
        elif all(member.unit for member in members.values()):
            self._device.is_waiting = False
        for line in self.lines:
            line.wall.groups.add(self._device)
        self._unloaded_at = {
            key: self._unloaded_at.get(key, now)
            for key, m in members.items()
            if not m.unit
        }
        screens = self.screens
        labels = GroupLabels((screens[key], u.labels) for key, u in self.units.items())
        self.labels = self.main.labels = labels
        # As for a whole chain, a display that is away does not fail every command.
        displays = (k for k, s in screens.items() if s.writes(keys.POWER))
        self._device.regroup(
            labels, (screens[k] for k in displays if members[k].whole_line)
        )
        self.main.async_update_listeners()

    @callback
    def _async_stop_waiting(self, _now: object) -> None:
        self._device.is_waiting = False
        self._device.update()

    @property
    @override
    def line(self) -> LineHub:
        raise InvalidRequestError("needs_line")

    @property
    @override
    def lines(self) -> Collection[LineHub]:
        return list(dict.fromkeys(m.line for m in self._members.values() if m.line))

    @property
    @override
    def units(self) -> Mapping[str, VideoWallCoordinator]:
        return {key: m.unit for key, m in self._members.items() if m.unit}

    @property
    @override
    def keys(self) -> Collection[str]:
        return self._members.keys()

    @property
    @override
    def names(self) -> dict[str, str]:
        return {key: member.name for key, member in self._members.items()}

    @override
    def is_given_up(self, key: str) -> bool:
        if (unit := self._members[key].unit) is not None:
            return unit.hub.is_given_up(unit.unit_name)
        return self.hass.loop.time() >= self._unloaded_at[key] + START_UP_TIME

    @override
    async def async_run(
        self, calls: Calls, work: LineWork, context: Context | None
    ) -> None:
        """Start all lines at once, and name those that fail when all have ended."""
        members = dict(self._members)
        key_of = {screen: key for key, screen in self.screens.items()}
        await self._async_check_rights(context)
        parts: dict[object, dict[Screen, Call]] = defaultdict(dict)
        for screen, call in calls.items():
            parts[screen.line][screen] = call
        _, errors = await outcomes({line: work(part) for line, part in parts.items()})
        failed: dict[str, VideoWallError] = {}
        for line, error in errors.items():
            units, cause = error.details.get("units"), error.details.get("cause")
            if not (isinstance(units, tuple) and isinstance(cause, VideoWallError)):
                # All that were asked have failed, but not all need have been asked.
                silent = tuple(u for u in parts[line] if u.misses or not u.available)
                units, cause = silent or tuple(parts[line]), error
            failed |= {key_of[unit]: cause for unit in units}
        failed |= {key: NotLoadedError() for key, m in members.items() if not m.unit}
        if not (failed or calls):
            raise NoReplyError
        if not failed:
            return
        cause = next(iter(failed.values()))
        names = _names(failed, members)
        if all(key_of[screen] in failed for screen in calls):
            if isinstance(cause, InvalidRequestError):
                raise cause
            raise AllUnitsFailedError(units=names, cause=cause)
        raise SomeUnitsFailedError(units=names, cause=cause)

    async def _async_check_rights(self, context: Context | None) -> None:
        """Refuse a user who may not control every unit."""
        if (user := await async_user_of(self.hass, context)) and not user.is_admin:
            require_control(user, (u.player_id for u in self.units.values()), context)


def _names(failed: Collection[str], members: Mapping[str, Member]) -> tuple[str, ...]:
    """Return the names of some units. A whole line stands for all of its own."""
    working = {m.whole_line for key, m in members.items() if key not in failed}
    return tuple(
        dict.fromkeys(
            member.name
            if member.whole_line in {None, *working}
            else str(member.whole_line)
            for member in (members[key] for key in failed)
        )
    )
