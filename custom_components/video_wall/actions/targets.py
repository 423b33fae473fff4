"""Gathers an action's targets, for the actions that take those of a line as one."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Coroutine
from typing import Any

from homeassistant.const import ENTITY_MATCH_ALL, Platform
from homeassistant.core import ServiceCall
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ..const import DOMAIN
from ..coordinator import Hub, LineWork
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..helpers.permissions import async_user_of, require_control
from ..protocol import Call, Screen


class Targets:
    """The units of one line, or the group, that a call is for."""

    def __init__(self, entities: list[VideoWallEntity]) -> None:
        """Take the players. Several stand for the whole line, in names and errors."""
        self.hass, self.hub = entities[0].hass, entities[0].hub
        self.players = sorted(entities, key=lambda each: each.device.rank)
        """With each unit's own after the whole line's, which it beats."""
        self.coordinator = self.hub.main if entities[1:] else entities[0].coordinator
        self.device_name = self.coordinator.device_name

    async def async_run(self, call: ServiceCall, work: LineWork) -> None:
        """Carry out a command on each line that the units are on."""
        calls: dict[Screen, Call] = {}
        for player in self.players:
            calls |= player.calls(call.context)
        await self.hub.async_run(calls, work, call.context)


type LineAction = Callable[[Targets, ServiceCall], Coroutine[Any, Any, None]]


async def for_each_hub(
    action: LineAction, entities: list[VideoWallEntity], call: ServiceCall
) -> None:
    """Run an action once for each line or group with targets, all at the same time."""
    hubs: dict[Hub, list[VideoWallEntity]] = defaultdict(list)
    for entity in entities:
        hubs[entity.hub].append(entity)
    runs = (translate_errors(action)(Targets(each), call) for each in hubs.values())
    for outcome in await asyncio.gather(*runs, return_exceptions=True):
        if outcome is not None:
            raise outcome


async def async_players(call: ServiceCall) -> list[VideoWallEntity]:
    """Return a call's targets, with the unavailable ones that Home Assistant skips."""
    hass = call.hass
    found = async_extract_referenced_entity_ids(hass, TargetSelection(call.data))
    wanted = found.referenced | found.indirectly_referenced
    players = [
        entity
        for platform in async_get_platforms(hass, DOMAIN)
        for entity_id, entity in platform.entities.items()
        if platform.domain == Platform.MEDIA_PLAYER
        and (entity_id in wanted or ENTITY_MATCH_ALL in wanted)
        and isinstance(entity, VideoWallEntity)
    ]
    if user := await async_user_of(hass, call.context):
        require_control(user, (player.entity_id for player in players), call.context)
    return players


async def require_admin(call: ServiceCall) -> None:
    """Refuse other users. The helper for batched actions has no `admin_only`."""
    if (user := await async_user_of(call.hass, call.context)) and not user.is_admin:
        raise Unauthorized(context=call.context)
