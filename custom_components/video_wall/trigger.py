"""The trigger for the sentences that operators say to a wall.

It is a sentence trigger that follows the names of the walls, so that "set the main
wall to 25 percent" fires it and "set the kitchen light to 25 percent" does not.
"""

import asyncio
from collections.abc import Mapping
import logging
from typing import Any, cast, override

import probatio

from homeassistant.components.homeassistant.exposed_entities import (
    async_listen_entity_updates,
    async_should_expose,
)
from homeassistant.const import CONF_COMMAND, CONF_OPTIONS, CONF_PLATFORM, Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    intent,
)
from homeassistant.helpers.event import async_track_state_added_domain
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerNotTriggeredReporter,
    async_initialize_triggers,
)
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN, LOGGER
from .voice.sentences import listen_for
from .voice.walls import ALL_WALLS, ANY_WALL, ASSIST, async_exposed_walls

SCHEMA = probatio.Schema({probatio.Optional(CONF_OPTIONS): {}})
TAKE_PERCENT = (
    Platform.COVER,
    Platform.FAN,
    Platform.LIGHT,
    Platform.MEDIA_PLAYER,
    Platform.VALVE,
)
"""What Assist itself can set to a percentage."""
PASSED_ON = ("sentence", "device_id", "satellite_id", "user_input")


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the integration's triggers."""
    return {"sentence": SentenceTrigger}


@callback
def _async_names(hass: HomeAssistant) -> tuple[set[str], set[str]]:
    """Return what the exposed walls are called, and what Assist's own targets are."""
    walls = {wall.entity_id: wall for wall in async_exposed_walls(hass, ASSIST)}
    ours = {*ANY_WALL, *ALL_WALLS}
    for wall in walls.values():
        ours.update(wall.names)
        for name in (*wall.names, *wall.area_names):
            endings = (" wall", " screen") if name.isascii() else ("大屏", "的大屏")
            ours.update(name + end for end in endings if not name.endswith(end))
    theirs = {
        name
        for area in ar.async_get(hass).async_list_areas()
        for name in (area.name, *area.aliases)
    }
    registry = er.async_get(hass)
    for state in hass.states.async_all(TAKE_PERCENT):
        if (entity_id := state.entity_id) not in walls and async_should_expose(
            hass, ASSIST, entity_id
        ):
            entry = registry.async_get(entity_id)
            theirs.update(intent.async_get_entity_aliases(hass, entry, state=state))
    return ours, theirs


class SentenceTrigger(Trigger):
    """Keeps a sentence trigger attached, and renews it when a name changes."""

    _run_action: TriggerActionRunner
    _names: tuple[set[str], set[str]] | None = None
    _detach: CALLBACK_TYPE | None = None
    _renewal: asyncio.Task[None] | None = None

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        return cast(ConfigType, SCHEMA(config))

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        hass, self._run_action = self._hass, run_action
        await self._async_renew()
        listeners = [
            hass.bus.async_listen(ar.EVENT_AREA_REGISTRY_UPDATED, self._renew_soon),
            hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._renew_soon),
            hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED, self._renew_soon, _takes_percent
            ),
            async_track_state_added_domain(hass, TAKE_PERCENT, self._renew_soon),
            async_listen_entity_updates(hass, ASSIST, self._renew_soon),
        ]

        @callback
        def remove() -> None:
            for stop in listeners:
                stop()
            if self._renewal:
                self._renewal.cancel()
            if self._detach:
                self._detach()

        return remove

    @callback
    def _renew_soon(self, _event: object = None) -> None:
        """Renew once for a burst of changes, such as a chain's displays being added."""
        if self._renewal is None or self._renewal.done():
            self._renewal = self._hass.async_create_task(
                self._async_renew(), eager_start=False
            )

    async def _async_renew(self) -> None:
        while (names := _async_names(self._hass)) != self._names:
            self._names = names
            config = {CONF_PLATFORM: ASSIST, CONF_COMMAND: listen_for(*names)}
            detach = await async_initialize_triggers(
                self._hass, [config], self._async_heard, DOMAIN, DOMAIN, _log
            )
            if self._detach:
                self._detach()
            self._detach = detach

    async def _async_heard(
        self, variables: dict[str, Any], context: Context | None = None
    ) -> Any:
        """Run the automation. Its result has the answer for Assist."""
        heard = {key: variables["trigger"][key] for key in PASSED_ON}
        return await self._run_action(heard, "a sentence for a wall", context)


@callback
def _takes_percent(data: Mapping[str, Any]) -> bool:
    return data["entity_id"].partition(".")[0] in TAKE_PERCENT


def _log(level: int, message: str, **details: Any) -> None:
    if level > logging.INFO:
        LOGGER.log(level, "%s the sentences for the walls", message, **details)
