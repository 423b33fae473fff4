"""The actions that save, edit, delete, restore and list presets."""

from collections.abc import Sequence
import re
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import ServiceCall, ServiceResponse

from ..const import CONF_ADMIN_EDITS
from ..helpers.permissions import async_user_of
from ..presets.listing import describe_presets
from ..presets.saving import PARTS, Save
from ..protocol import InvalidRequestError, VideoWallError, backup, looks, typed_input
from ..stores.presets import parse_name
from . import call_fields
from .targets import Targets, async_players, require_admin


async def _name_to_change(targets: Targets, call: ServiceCall) -> str:
    """Return the name in a call, if its user may change presets."""
    if targets.hub.entry.options.get(CONF_ADMIN_EDITS):
        await require_admin(call)
    return call_fields.parse(call, CONF_NAME, parse_name)


def _parse_parts(value: object) -> Sequence[str]:
    listed = value if isinstance(value, list | tuple) else [value]
    text = " ".join(map(typed_input.plain, listed))
    words = re.findall(r"[^\s,;、]+", text) or [""]
    for word in words:
        if not typed_input.one_of(word, PARTS):
            raise InvalidRequestError(
                "not_an_option",
                setting="parts",
                value=typed_input.excerpt(word or value),
                options=PARTS,
            )
    given = {typed_input.one_of(word, PARTS) for word in words}
    return [part for part in PARTS if part in given]


async def save_preset(targets: Targets, call: ServiceCall) -> None:
    """Store the present look. If some units fail, that of the others."""
    hub, players = targets.hub, targets.players
    is_whole = players[0].device.is_group
    save = Save(
        name=await _name_to_change(targets, call),
        device=targets.coordinator.unit_name,
        picked=None if is_whole else [each.coordinator.unit_name for each in players],
        parts=call_fields.optional(call, "parts", _parse_parts),
    )
    hub.presets.check_room(save.name)
    keys = {screen: key for key, screen in hub.screens.items()}
    found: dict[str, dict[str, Any]] = {}

    async def collect(captured: looks.Looks) -> None:
        found.update({keys[unit]: backup.dump(look) for unit, look in captured.items()})

    failure = None
    try:
        await targets.async_run(call, lambda calls: looks.capture(calls, collect))
    except VideoWallError as err:
        failure = err
    if found:
        old = hub.presets.named(save.name)
        await hub.presets.async_save(save.result(old, found, hub.presets.model))
    if failure is not None:
        raise failure


async def edit_preset(targets: Targets, call: ServiceCall) -> None:
    """Rename a preset, or move it to another place in the order."""
    name = await _name_to_change(targets, call)
    new_name = call_fields.optional(call, "new_name", parse_name)
    position = call_fields.optional(call, "position", typed_input.whole_number)
    if new_name is None and position is None:
        raise InvalidRequestError("nothing_to_edit")
    await targets.hub.presets.async_edit(name, new_name, position)


async def delete_preset(targets: Targets, call: ServiceCall) -> None:
    """Remove a preset."""
    await targets.hub.presets.async_delete(await _name_to_change(targets, call))


async def restore_preset(targets: Targets, call: ServiceCall) -> None:
    """Undo the last save or delete of a name."""
    await targets.hub.presets.async_restore(await _name_to_change(targets, call))


async def get_presets(call: ServiceCall) -> ServiceResponse:
    """Respond with the presets of each target's line or group."""
    user = await async_user_of(call.hass, call.context)
    return {
        player.entity_id: {"presets": list(describe_presets(player.hub, user))}
        for player in await async_players(call)
    }
