"""Finds the backups in what a user hands in, for `apply_settings` and for the card.

The document may be data, or JSON or YAML text. It may be one unit's backup, a whole
line's, or a response of `get_settings`, which holds either under entity IDs.
"""

from contextlib import suppress
from functools import partial
import json
import re
from typing import Any

import yaml  # type: ignore[import-untyped]

from homeassistant.core import HomeAssistant, valid_entity_id

from ..coordinator import LineHub, VideoWallCoordinator
from ..protocol import InvalidRequestError, backup, line_backup, typed_input
from ..protocol.state import Values


def parse_text(text: str) -> Any:
    """Return the data in JSON or YAML text. This blocks.

    Whatever could be misread stays text, since only the reader of each value knows
    whether `010`, `1.10` or `off` is a number, a flag or a name.
    """
    text = typed_input.visible(text).replace("\N{NO-BREAK SPACE}", " ")
    text = re.sub(r"(?m)^```.*", "", text)  # As pasted from a forum.
    try:
        with suppress(ValueError):
            return json.loads(text, parse_float=str, parse_int=str)
        return yaml.load(text.expandtabs(2), yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as err:
        mark = getattr(err, "problem_mark", None)
        line = mark.line + 1 if mark else 1
        raise InvalidRequestError("bad_document", line=line) from None


async def async_read(hass: HomeAssistant, document: object) -> dict[str, Any]:
    """Return a document as data, whether it came as data or as text."""
    typed_input.check_size("settings", document, backup.SIZE_LIMIT)
    if isinstance(document, str):
        document = await hass.async_add_executor_job(parse_text, document)
    if not isinstance(document, dict):
        raise InvalidRequestError("bad_backup", version=backup.VERSION)
    return document


def backups_for(
    target: VideoWallCoordinator, document: dict[str, Any]
) -> dict[str, Any]:
    """Return the backups that a unit or a whole line can take, by unit name."""
    backups, screens = _meant_for(target, document), target.hub.screens
    if known := {name: part for name, part in backups.items() if name in screens}:
        return known
    raise InvalidRequestError(
        "unknown_unit", unit=typed_input.excerpt(next(iter(backups)))
    )


def units_gone(target: VideoWallCoordinator, document: dict[str, Any]) -> list[str]:
    """Return the names of the units that a line's backup has, and the line has not."""
    gone = _meant_for(target, document).keys() - target.hub.screens.keys()
    return sorted(map(typed_input.excerpt, gone))


def _meant_for(
    target: VideoWallCoordinator, document: dict[str, Any]
) -> dict[str, Any]:
    hub, name = target.hub.line, target.unit_name
    data = _part_of_response(target, document)
    backups = line_backup.split(data, hub.model.key)
    if target.device.is_group:
        backups = backups or {
            unit.unit_name: data[player]
            for unit in hub.coordinators.values()
            if (player := unit.player_id) and player in data
        }
    elif backups is None:
        backups = {name: data}
    else:
        backups = {name: backups[name]} if name in backups else {}
    backups = {n: part for n, part in backups.items() if n not in hub.wall.left_out}
    if not backups:
        raise InvalidRequestError("not_in_backup")
    return backups


def _part_of_response(
    target: VideoWallCoordinator, data: dict[str, Any]
) -> dict[str, Any]:
    """Return the target's part of a response, and any other document as it is.

    The response for one entity suits any other, so that settings can be copied.
    """
    is_line = target.device.is_group
    if isinstance(own := data.get(target.player_id or ""), dict):
        return own
    if len(data) == 1 and isinstance(only := next(iter(data.values())), dict):
        return data if is_line and "units" not in only else only
    is_response = data and all(valid_entity_id(str(key)) for key in data)
    if is_response and not is_line:
        raise InvalidRequestError("not_in_backup")
    return data


def parse_for(hub: LineHub, name: str, part: Any) -> Values:
    """Return the values in one unit's backup. Inputs may go by that unit's names."""
    unit = hub.screens[name]
    find_source = partial(hub.coordinators[unit].labels.find, sources=hub.model.sources)
    return backup.parse(unit, hub.model.key, part, find_source)


def heading(hub: LineHub) -> dict[str, Any]:
    """Return the fields with which every backup of a line's model starts."""
    return {"version": backup.VERSION, "model": hub.model.key}
