"""Makes the calls of an ordinary scene one request, with all that the scene names.

Home Assistant turns a scene into calls, in no order, and two things are lost that way.
It makes no call for an entity that shows the scene's state already, so a value for the
whole line, or a preset, would overwrite one that the scene names for a unit. And it
asks a player for its source only once its power is confirmed, which on a slow link
looks like the next step of a script. So this reads each scene as it is activated.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product
from typing import Any

import probatio

from homeassistant.components.homeassistant.scene import (
    DATA_PLATFORM,
    STATES_SCHEMA,
    HomeAssistantScene,
)
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, State, callback
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..coordinator import request_on
from ..protocol import Call, Screen
from ..protocol.requests.dispatcher import Dispatcher
from ..protocol.requests.request import Request
from ..protocol.requests.rules import Rank

SCENES: HassKey[dict[str, ActiveScene]] = HassKey(f"{DOMAIN}_scenes")
"""By the ID of the context in which each was activated."""
NO_VALUE = (STATE_UNKNOWN, STATE_UNAVAILABLE)
LONGEST_SCENE = 60.0
"""Seconds after which no more calls are expected of a scene."""


class SceneMember(ABC):
    """An entity that a scene can hold."""

    entity_id: str
    is_called_in_turns = False
    """Whether a scene makes its calls one after another, and skips none of them."""

    @abstractmethod
    def calls_for(self, wanted: State) -> int:
        """Return how many calls a scene will make, to give it a state."""

    @abstractmethod
    def name_values(self, wanted: State, line: Dispatcher, request: Request) -> None:
        """Tell the units of a line which settings a scene's request names."""


class ActiveScene:
    """The calls that are still to come, and the request that they make on each line."""

    def __init__(self, members: Mapping[SceneMember, State], now: float) -> None:
        """Take the scene's states for this integration's entities."""
        self.until = now + LONGEST_SCENE
        self._members = members
        self._due = {member: member.calls_for(s) for member, s in members.items()}
        self._requests: dict[Dispatcher, Request] = {}

    def takes_call(self, member: SceneMember) -> bool:
        """Count an entity's call. Return false if it is a script's next step."""
        is_over = self._requests and not any(r.callers for r in self._requests.values())
        if not self._due.get(member) or (is_over and not member.is_called_in_turns):
            return False
        self._due[member] -= 1
        return True

    def request_on(self, line: Dispatcher, context: Context | None) -> Request:
        """Return the scene's request on a line."""
        if request := self._requests.get(line):
            request.join()
            return request
        request = self._requests[line] = request_on(line, context)
        for member, wanted in self._members.items():
            member.name_values(wanted, line, request)
        return request


def begin_calls(
    screens: Iterable[Screen],
    rank: Rank,
    context: Context | None,
    scene: ActiveScene | None = None,
) -> dict[Screen, Call]:
    """Begin one call on each line that some units are on, as part of any scene."""
    lines = {screen: screen.requests for screen in screens}
    begin = scene.request_on if scene else request_on
    calls = {on: Call(begin(on, context), rank) for on in dict.fromkeys(lines.values())}
    return {screen: calls[line] for screen, line in lines.items()}


@callback
def async_scene_calling(
    hass: HomeAssistant, member: SceneMember, context: Context
) -> ActiveScene | None:
    """Return the scene that is making a call to an entity, if any is."""
    scene = hass.data[SCENES].get(context.id)
    if scene and hass.loop.time() < scene.until and scene.takes_call(member):
        return scene
    return None


@callback
def async_follow_scenes(hass: HomeAssistant) -> None:
    """Read each scene as it is activated, once for all lines."""
    hass.data[SCENES] = {}

    @callback
    def is_for_a_scene(data: Mapping[str, Any]) -> bool:
        return bool(data[ATTR_DOMAIN] == Platform.SCENE)

    @callback
    def on_call(event: Event) -> None:
        now = hass.loop.time()
        scenes = {key: s for key, s in hass.data[SCENES].items() if now < s.until}
        if members := _members(hass, _states_in(hass, event.data)):
            scenes[event.context.id] = ActiveScene(members, now)
        hass.data[SCENES] = scenes

    hass.bus.async_listen(EVENT_CALL_SERVICE, on_call, is_for_a_scene)


def _states_in(hass: HomeAssistant, call: Mapping[str, Any]) -> Iterable[State]:
    """Return the states that a call of the scene integration is about to set."""
    data = call[ATTR_SERVICE_DATA]
    if call[ATTR_SERVICE] == "apply":
        with suppress(probatio.Invalid):  # The call itself reports that.
            return list(STATES_SCHEMA(data.get(CONF_ENTITIES)).values())
    if call[ATTR_SERVICE] != SERVICE_TURN_ON or DATA_PLATFORM not in hass.data:
        return ()
    found = async_extract_referenced_entity_ids(hass, TargetSelection(data))
    scenes = map(
        hass.data[DATA_PLATFORM].entities.get,
        found.referenced | found.indirectly_referenced,
    )
    return [
        state
        for scene in scenes
        if isinstance(scene, HomeAssistantScene)
        for state in scene.scene_config.states.values()
    ]


def _members(hass: HomeAssistant, states: Iterable[State]) -> dict[SceneMember, State]:
    members: dict[SceneMember, State] = {}
    for state, platform in product(states, async_get_platforms(hass, DOMAIN)):
        entity = platform.entities.get(state.entity_id)
        if isinstance(entity, SceneMember) and state.state not in NO_VALUE:
            members[entity] = state
    return members
