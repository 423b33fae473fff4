"""Gathers an action's targets, for the actions that take those of a line as one."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Coroutine
from typing import Any

from homeassistant.core import ServiceCall
from homeassistant.exceptions import Unauthorized, UnknownUser

from ..coordinator import Hub, LineWork
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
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


async def require_admin(call: ServiceCall) -> None:
    """Refuse other users. The helper for batched actions has no `admin_only`."""
    if call.context.user_id:
        if (user := await call.hass.auth.async_get_user(call.context.user_id)) is None:
            raise UnknownUser(context=call.context)
        if not user.is_admin:
            raise Unauthorized(context=call.context)
