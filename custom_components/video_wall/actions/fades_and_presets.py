"""The actions that take all their targets on a line as one; fades and presets."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Coroutine
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import Context, ServiceCall

from ..coordinator import VideoWallCoordinator, VideoWallHub
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..protocol import Call, NoReplyError, Screen, backup, looks, typed_input
from ..protocol.light import fade as fades
from ..stores.presets import parse_name
from . import call_fields

LONGEST_FADE = 86_400
"""Seconds."""


class Targets:
    """The units of one line that a call is for."""

    def __init__(self, entities: list[VideoWallEntity]) -> None:
        """Take the players. Several stand for the whole line, in names and errors."""
        self.hass, self.hub = entities[0].hass, entities[0].hub
        self.players = entities
        self.screens = list(dict.fromkeys(s for e in entities for s in e.screens))
        self.coordinator: VideoWallCoordinator = entities[0].coordinator
        if len(entities) > 1 and (whole := self.hub.wall.whole):
            self.coordinator = self.hub.coordinators[whole]
        self.device_name = self.coordinator.device_name

    def calls(self, context: Context) -> dict[Screen, Call]:
        """Begin a call to each unit. Its own player goes before the whole line's."""
        calls: dict[Screen, Call] = {}
        for player in sorted(self.players, key=lambda each: not each.device.is_group):
            calls |= player.calls(context)
        if not calls:
            raise NoReplyError
        return calls


type LineAction = Callable[[Targets, ServiceCall], Coroutine[Any, Any, None]]


async def for_each_line(
    action: LineAction, entities: list[VideoWallEntity], call: ServiceCall
) -> None:
    """Run an action once for each line that has targets, all at the same time."""
    lines: dict[VideoWallHub, list[VideoWallEntity]] = defaultdict(list)
    for entity in entities:
        lines[entity.hub].append(entity)
    runs = (translate_errors(action)(Targets(line), call) for line in lines.values())
    for outcome in await asyncio.gather(*runs, return_exceptions=True):
        if outcome is not None:
            raise outcome


def _duration(call: ServiceCall) -> float:
    return call_fields.up_to(call, "duration", LONGEST_FADE, call_fields.seconds)


async def fade(targets: Targets, call: ServiceCall) -> None:
    """Fade, and return when that is over."""
    share = call_fields.up_to(call, "brightness_pct", 100) / 100
    duration = _duration(call)
    await fades.go_to(targets.calls(call.context), share, duration)


async def black_out(targets: Targets, call: ServiceCall) -> None:
    """Start or end a black-out, at once or in a fade, and return when that is over."""
    black = call_fields.optional(call, "black", typed_input.flag) is not False
    duration = _duration(call) if call_fields.is_given(call, "duration") else 0.0
    await fades.black_out(targets.calls(call.context), black, duration)


async def save_preset(targets: Targets, call: ServiceCall) -> None:
    """Store the present look. If some units fail, that of the others."""
    hub, name = targets.hub, call_fields.parse(call, CONF_NAME, parse_name)
    hub.presets.check_room(name)
    if not targets.screens:
        raise NoReplyError
    is_line = targets.coordinator.device.is_group

    async def store(found: looks.Looks) -> None:
        units = {
            unit: backup.dump(found[screen]) if screen in found else None
            for unit, screen in hub.screens.items()
            if screen in targets.screens or (is_line and not screen.available)
        }
        if is_line:  # A disabled unit keeps its part, as one that is away does.
            units |= dict.fromkeys(hub.wall.left_out)
        await hub.presets.async_save(name, targets.coordinator.unit_name, units)

    await looks.capture(targets.screens, store)


async def delete_preset(targets: Targets, call: ServiceCall) -> None:
    """Remove a preset of the line."""
    await targets.hub.presets.async_delete(
        call_fields.parse(call, CONF_NAME, parse_name)
    )
