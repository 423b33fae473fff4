"""The action with which an automation remembers, across a restart, what it has told.

An automation has no memory of its own. The notes are kept in the registry entry of the
problem sensor, so they go when the sensor does.
"""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import Platform
from homeassistant.core import ServiceCall, ServiceResponse
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..protocol import InvalidRequestError, typed_input
from . import call_fields

SCHEMA = call_fields.schema("problem", "automation", optional=("faults",))
REPORTED = "reported"
SIZE_LIMIT = 20_000
"""Characters: enough for two faults of each display of a full chain."""


async def note_reported(call: ServiceCall) -> ServiceResponse:
    """Replace an automation's note if the call has `faults`, and respond with it."""
    registry = er.async_get(call.hass)
    try:
        sensor = call_fields.parse(call, "problem", lambda v: _sensor(registry, v))
        automation = call_fields.parse(call, "automation", str)
        typed_input.check_size("faults", given := call.data.get("faults"), SIZE_LIMIT)
    except InvalidRequestError as err:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=err.reason,
            translation_placeholders={k: str(v) for k, v in err.details.items()},
        ) from err
    options: Mapping[str, Any] = sensor.options.get(DOMAIN, {})
    notes = dict(options.get(REPORTED, {}))
    if given is not None:
        faults = given if isinstance(given, list) else [given]
        notes[automation] = [str(fault) for fault in faults if fault != ""]
        kept = {key: note for key, note in notes.items() if note}
        registry.async_update_entity_options(
            sensor.entity_id, DOMAIN, {**options, REPORTED: kept}
        )
    return {"faults": list(notes.get(automation, ()))}


def _sensor(registry: er.EntityRegistry, value: object) -> er.RegistryEntry:
    entry = registry.async_get(typed_input.plain(value))
    if not entry or (entry.platform, entry.domain) != (DOMAIN, Platform.BINARY_SENSOR):
        raise ValueError(value)
    return entry
