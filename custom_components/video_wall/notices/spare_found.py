"""Raises a repair when units are missing, and others have come since they went."""

from datetime import timedelta
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_track_time_interval

from ..const import DOMAIN
from ..coordinator import LineEntry, LineHub, VideoWallCoordinator
from ..groups.members import numbers_in_name
from ..helpers.wording import as_code

ONE_SPARE, SEVERAL_SPARES = "replace_unit", "replace_units"
INTERVAL = timedelta(seconds=1)


class Offer(NamedTuple):
    """The missing units, and those that may be their spares, each in order."""

    missing: list[VideoWallCoordinator]
    spares: list[VideoWallCoordinator]

    @property
    def is_one_pair(self) -> bool:
        """Whether there is nothing to choose."""
        return len(self.missing) == len(self.spares) == 1

    def describe(self) -> dict[str, str]:
        """Return the texts for the repair."""
        return {
            field: ", ".join(as_code(unit.device_name) for unit in units)
            for field, units in zip(self._fields, self, strict=True)
        }


def find_offer(hub: LineHub) -> Offer | None:
    """Return what can be replaced. A spare has never answered beside its old unit."""
    units, not_met = hub.units, hub.stores.remembered.not_met
    pairs = [
        (units[old], spare)
        for name, spare in units.items()
        for old in not_met(name)
        if spare.data.available
        and old in units
        and not units[old].data.available
        and hub.is_given_up(old)
    ]
    if not pairs:
        return None
    return Offer(*(sorted(set(side), key=_number) for side in zip(*pairs, strict=True)))


def _number(unit: VideoWallCoordinator) -> list[int]:
    return numbers_in_name(device) if (device := unit.device_entry) else []


def _issue_id(entry: ConfigEntry[Any]) -> str:
    return f"{ONE_SPARE}_{entry.entry_id}"


@callback
def async_clear_spare_issue(hass: HomeAssistant, entry: ConfigEntry[Any]) -> None:
    """Delete a line's repair."""
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


@callback
def async_watch_spares(hass: HomeAssistant, entry: LineEntry) -> None:
    """Note which units have met, and have a repair while there is an offer."""
    hub, remembered = entry.runtime_data, entry.runtime_data.stores.remembered
    came_at: dict[str, float] = {}
    hub.async_for_each_device(
        lambda new: came_at.update({new.unit_name: hass.loop.time()})
    )

    @callback
    def review(_now: object) -> None:
        units = hub.wall.units
        for name in (new := [name for name in units if remembered.not_met(name)]):
            others = (each for each in remembered.not_met(name) if each in units)
            silent = [each for each in others if units[each].heard_at <= came_at[name]]
            remembered.async_update(name, not_met=silent)
        if not new or (offer := find_offer(hub)) is None:
            async_clear_spare_issue(hass, entry)
            return
        ir.async_create_issue(
            hass,
            DOMAIN,
            _issue_id(entry),
            data={"entry_id": entry.entry_id},
            is_fixable=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key=ONE_SPARE if offer.is_one_pair else SEVERAL_SPARES,
            translation_placeholders={"line": hub.main.device_name, **offer.describe()},
        )

    entry.async_on_unload(
        async_track_time_interval(hass, review, INTERVAL, cancel_on_shutdown=True)
    )
