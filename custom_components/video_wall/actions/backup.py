"""The actions that take and apply a backup, of a unit or of a whole line."""

from functools import partial
from typing import Any

from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    valid_entity_id,
)
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import entity_registry as er

from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..protocol import InvalidRequestError, backup, line_backup, typed_input
from . import backup_document
from .fades_and_presets import Targets


async def get_settings(entity: VideoWallEntity, _call: ServiceCall) -> ServiceResponse:
    """Respond with a backup."""
    screens, model = entity.hub.screens, entity.hub.model.key
    if entity.device.is_group:
        return await line_backup.get_settings(screens, model)
    return await backup.get_settings(screens[entity.coordinator.unit_name], model)


async def apply_settings(targets: Targets, call: ServiceCall) -> None:
    """Make the targets on a line match their backups. A unit's own one wins."""
    await _require_admin(call)
    hub, document = targets.hub, await read_document(call.hass, call.data["settings"])
    backups: dict[str, Any] = {}
    for player in sorted(targets.players, key=lambda each: not each.device.is_group):
        backups |= await _backups_for(player, document)
    find_source = partial(hub.labels.find, sources=hub.model.sources)
    await line_backup.apply_settings(hub.screens, hub.model.key, backups, find_source)


async def _require_admin(call: ServiceCall) -> None:
    """Home Assistant's helper for batched actions has no `admin_only`."""
    if call.context.user_id:
        if (user := await call.hass.auth.async_get_user(call.context.user_id)) is None:
            raise UnknownUser(context=call.context)
        if not user.is_admin:
            raise Unauthorized(context=call.context)


@translate_errors
async def _backups_for(
    entity: VideoWallEntity, document: dict[str, Any]
) -> dict[str, Any]:
    """Return what a document holds for one target, by unit name."""
    hub, name = entity.hub, entity.coordinator.unit_name
    data = _unwrap(entity, document)
    backups = line_backup.split(data, hub.model.key)
    if entity.device.is_group:
        backups = backups or _by_unit(entity, data)
    elif backups is None:
        backups = {name: data}
    else:
        backups = {name: backups[name]} if name in backups else {}
    if not backups:
        raise InvalidRequestError("not_in_backup")
    return backups


async def read_document(hass: HomeAssistant, data: object) -> dict[str, Any]:
    """Return a backup that may be data or text."""
    typed_input.check_size("settings", data, backup.SIZE_LIMIT)
    if isinstance(data, str):
        try:
            data = await hass.async_add_executor_job(backup_document.document, data)
        except ValueError as err:
            raise InvalidRequestError("bad_document", line=err.args[0]) from None
    if not isinstance(data, dict):
        raise InvalidRequestError("bad_backup", version=backup.VERSION)
    return data


def _unwrap(entity: VideoWallEntity, data: dict[str, Any]) -> dict[str, Any]:
    """Take an entity's part of a response. That of a single entity suits any other."""
    if isinstance(own := data.get(entity.entity_id), dict):
        return own
    if len(data) == 1 and isinstance(only := next(iter(data.values())), dict):
        return data if entity.device.is_group and "units" not in only else only
    is_response = data and all(valid_entity_id(str(key)) for key in data)
    if is_response and not entity.device.is_group:
        raise InvalidRequestError("not_in_backup")
    return data


def _by_unit(entity: VideoWallEntity, response: dict[str, Any]) -> dict[str, Any]:
    """Return the backups of a line's units in a response that is keyed by entity."""
    registry, found = er.async_get(entity.hass), {}
    for each in entity.hub.coordinators.values():
        player = registry.async_get_entity_id(
            entity.platform.domain,
            entity.platform.platform_name,
            f"{each.identifier}_{entity.entity_description.key}",
        )
        if player is not None and player in response:
            found[each.unit_name] = response[player]
    return found
