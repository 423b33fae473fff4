"""The presets that a card shows, and what a save from it would do."""

from collections.abc import Collection, Iterator
from hashlib import sha256
import json
from typing import Any

from homeassistant.helpers import entity_registry as er

from ..const import CONF_ADMIN_EDITS
from ..coordinator import VideoWallCoordinator
from ..presets.listing import describe_presets
from ..presets.saving import Save
from ..protocol import InvalidRequestError
from ..stores.presets import parse_name
from .rights import Rights


def may_edit(target: VideoWallCoordinator, rights: Rights) -> bool:
    """Return whether the user may save, edit and delete presets from a device."""
    is_reserved = target.config_entry.options.get(CONF_ADMIN_EDITS, False)
    return rights.may_control(target.identifier) and (
        rights.user.is_admin or not is_reserved
    )


def describe(
    target: VideoWallCoordinator, rights: Rights, *, barred: bool
) -> Iterator[dict[str, Any]]:
    """Yield all presets of a whole line or group, or those saved from a unit."""
    hub, registry = target.hub, er.async_get(target.hass)
    stored = {p["name"]: (at, p) for at, p in enumerate(hub.presets.in_use.values(), 1)}
    present = set(hub.keys)
    for told in describe_presets(hub, rights.user):
        position, preset = stored[told["name"]]
        scene = registry.async_get(told["entity_id"] or "")
        if scene is None or target.unit_name not in ("", preset["device"]):
            continue
        yield rights.entity(scene.entity_id, barred=barred) | {
            "name": scene.name or told["name"],
            "saved_as": told["name"],
            "position": position,
            "shown": not (scene.disabled or scene.hidden),
            "parts": told["parts"],
            "whole": told["whole"],
            "lacks": list(told["lacks"]),
            "looks": {key: unit["settings"] for key, unit in told["units"].items()},
            "has_unseen": not present & preset["units"].keys() <= told["units"].keys(),
        }


def plan_save(
    target: VideoWallCoordinator, name: str, tapped: Collection[str]
) -> dict[str, Any] | None:
    """Describe the preset that a save under some name would change, if there is one.

    The save is from a device, or from some `tapped` units of a whole line. The
    `revision` changes with the preset, so the card can tell whether a save has left
    anything to undo.
    """
    try:
        old = target.hub.presets.named(parse_name(name))
    except InvalidRequestError:
        return None  # The save itself says what is wrong with the name.
    if old is None:
        return None
    picked = [target.unit_name] if target.unit_name else list(tapped)
    device = picked[0] if len(picked) == 1 else ""
    save = Save(name=name, device=device, picked=picked or None)
    return {
        "name": old["name"],
        "only_updates": save.only_updates(old),
        "revision": sha256(json.dumps(old, sort_keys=True).encode()).hexdigest()[:16],
    }
