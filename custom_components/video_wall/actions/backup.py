"""The actions that take and apply a backup, of a unit or of a whole line."""

from typing import Any

from homeassistant.core import ServiceCall, ServiceResponse

from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..protocol import backup, line_backup
from ..protocol.errors import UnitsLeftOutError
from . import backup_document
from .targets import Targets, require_admin


async def get_settings(entity: VideoWallEntity, _call: ServiceCall) -> ServiceResponse:
    """Respond with a backup."""
    screens, model = entity.hub.screens, entity.hub.line.model.key
    if entity.device.is_group:
        return await line_backup.get_settings(screens, model)
    return await backup.get_settings(screens[entity.coordinator.unit_name], model)


async def apply_settings(targets: Targets, call: ServiceCall) -> None:
    """Make the targets on a line match their backups. A unit's own one wins."""
    hub = targets.hub.line
    own = hub.call(call.context)  # Numbered now, since reading the text takes time.
    await require_admin(call)
    document = await backup_document.async_read(call.hass, call.data["settings"])
    backups: dict[str, Any] = {}
    for player in targets.players:
        backups |= await _backups_for(player, document)
    for name in backups:
        values = backup_document.parse_for(hub, name, backups[name])
        backups[name] = backup_document.heading(hub) | {"settings": backup.dump(values)}
    await line_backup.apply_settings(hub.screens, hub.model.key, backups, call=own)
    if gone := backup_document.units_gone(targets.players[0].coordinator, document):
        raise UnitsLeftOutError(units=gone)


@translate_errors
async def _backups_for(
    entity: VideoWallEntity, document: dict[str, Any]
) -> dict[str, Any]:
    """Return what a document holds for one target, by unit name."""
    return backup_document.backups_for(entity.coordinator, document)
