"""The action that gives one unit its own names for its inputs."""

from collections.abc import Mapping

from homeassistant.const import CONF_NAME
from homeassistant.core import ServiceCall

from ..const import CONF_NAMES
from ..entity import VideoWallEntity
from ..protocol import InvalidRequestError, typed_input
from ..sources import renaming
from . import call_fields

SCHEMA = call_fields.schema(optional=("source", CONF_NAME, CONF_NAMES))


def _parse_names(value: object) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise TypeError
    return {str(key): _parse_name(name) for key, name in value.items()}


def _parse_name(value: object) -> str:
    """Return a name as text, whatever YAML has made of it."""
    if isinstance(value, bool):
        return "On" if value else "Off"
    if not isinstance(value, str | int | float | None):
        raise TypeError
    return "" if value is None else str(value)


def _given_names(call: ServiceCall) -> dict[str, str]:
    """Return the names in `names`, and the one in `source` and `name`."""
    names = call_fields.optional(call, CONF_NAMES, _parse_names)
    if (source := call_fields.optional(call, "source", str)) is not None:
        name = call_fields.optional(call, CONF_NAME, _parse_name)
        return {**(names or {}), source: name or ""}
    if names is None or call_fields.is_given(call, CONF_NAME):
        raise InvalidRequestError("no_input_to_name")
    return names


async def name_inputs(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Change the names that the call lists, and keep the unit's others."""
    sources = entity.hub.line.model.sources
    if entity.device.is_group:
        raise InvalidRequestError("needs_one_unit", feature=call.service)
    entry, unit = entity.coordinator.config_entry, entity.coordinator.unit_name
    names = renaming.stored_names(entry.options, unit)
    for key, name in _given_names(call).items():
        source = typed_input.one_of(key, sources) or entity.labels.find(key, sources)
        if not renaming.is_valid_name(name):
            raise InvalidRequestError(
                "bad_input_name",
                value=typed_input.excerpt(name),
                limit=renaming.MAX_LENGTH,
            )
        names[source] = name
    options = renaming.with_names(entry.options, names, unit)
    if alike := renaming.duplicates(options, sources, unit):
        raise InvalidRequestError(
            "duplicate_input_name", inputs=[source.value for source in alike]
        )
    call.hass.config_entries.async_update_entry(entry, options=options)
