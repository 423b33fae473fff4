"""The intent "switch the stage wall to HDMI", which Assist lacks."""

import asyncio
from dataclasses import replace
from typing import override

import probatio

from homeassistant.components.media_player.const import (
    ATTR_INPUT_SOURCE,
    SERVICE_SELECT_SOURCE,
)
from homeassistant.const import ATTR_ENTITY_ID, CONF_NAME, STATE_UNAVAILABLE, Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    State,
    callback,
)
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import (
    area_registry as ar,
    config_validation as cv,
    entity_registry as er,
    intent,
)
from homeassistant.helpers.typing import VolDictType

from .const import DOMAIN
from .helpers.errors import local_text
from .protocol import InvalidRequestError
from .protocol.typed_input import check_size
from .sources.matching import normalize_speech

INTENT_SELECT_SOURCE = "VideoWallSelectSource"
ANY_WALL = ("", "wall", "videowall", "screen", "大屏", "屏幕")
"""What people call the only wall that they have, after `normalize_speech`."""


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intent."""
    intent.async_register(hass, SelectSourceHandler())


@callback
def async_screens(hass: HomeAssistant) -> list[State]:
    """Return the states of this integration's media players."""
    registry = er.async_get(hass)
    return [
        state
        for state in hass.states.async_all(Platform.MEDIA_PLAYER)
        if (entry := registry.async_get(state.entity_id)) and entry.platform == DOMAIN
    ]


async def async_switch_by_name(call: ServiceCall) -> ServiceResponse:
    """Run the intent for the voice blueprint, and respond with what to say."""
    # A template turns a name such as "None" or "1" into a value that is not text.
    slots = {slot: {"value": str(call.data[slot])} for slot in (CONF_NAME, "source")}
    response = await SelectSourceHandler().async_handle(
        intent.Intent(
            call.hass,
            DOMAIN,
            INTENT_SELECT_SOURCE,
            slots,
            None,
            call.context,
            call.hass.config.language,
            assistant="conversation",
        )
    )
    return {
        "success": response.error_code is None,
        "speech": response.speech["plain"]["speech"],
    }


class SelectSourceHandler(intent.IntentHandler):
    """Puts an input on a screen, and says what went wrong if it cannot."""

    intent_type = INTENT_SELECT_SOURCE
    description = (
        "Switches a video wall, LED processor or wall display to an input source"
    )

    @property
    @override
    def slot_schema(self) -> VolDictType:
        return {
            probatio.Required("source", description="The input's name"): cv.string,
            probatio.Optional(CONF_NAME, description="The screen's name"): cv.string,
            probatio.Optional("area"): cv.string,
            probatio.Optional("preferred_area_id"): cv.string,
        }

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        hass, response = intent_obj.hass, intent_obj.create_response()
        slots = {
            name: slot["value"].strip()
            for name, slot in self.async_validate_slots(intent_obj.slots).items()
        }
        try:
            for name, text in slots.items():
                check_size(name, text)
        except InvalidRequestError as err:
            response.async_set_error(
                intent.IntentResponseErrorCode.FAILED_TO_HANDLE,
                local_text(hass, f"exceptions.{err.reason}.message", err.details),
            )
            return response
        if not (screens := _match(intent_obj, slots) or _only_wall(intent_obj, slots)):
            names = [screen.name for screen in _match(intent_obj, {}, single=False)]
            details = {"options": ", ".join(names)}
            path = "common.which_screen" if names else "common.no_screens"
            response.async_set_error(
                intent.IntentResponseErrorCode.NO_VALID_TARGETS,
                local_text(hass, path, details),
            )
            return response
        try:
            # Together, so that cascaded processors switch in step.
            await asyncio.gather(
                *(_async_select(intent_obj, each, slots["source"]) for each in screens)
            )
        except HomeAssistantError as err:
            if err.translation_domain != DOMAIN:
                raise
            path = f"exceptions.{err.translation_key}.message"
            response.async_set_error(
                intent.IntentResponseErrorCode.FAILED_TO_HANDLE,
                local_text(hass, path, err.translation_placeholders or {}),
            )
            return response
        # A display in standby shows no source. The answer then repeats what was said.
        state = hass.states.get(screens[0].entity_id) or screens[0]
        details = {
            "device": ", ".join(screen.name for screen in screens),
            "source": state.attributes.get(ATTR_INPUT_SOURCE, slots["source"]),
        }
        response.async_set_speech(local_text(hass, "common.switched", details))
        return response


def _known_names(hass: HomeAssistant, spoken: str, screens: list[State]) -> list[str]:
    """Return the name of the screen or area that sounds like this, if only one does."""
    registry, names = er.async_get(hass), set[str]()
    for screen in screens:
        entry = registry.async_get(screen.entity_id)
        names.update(intent.async_get_entity_aliases(hass, entry, state=screen))
    for area in ar.async_get(hass).async_list_areas():
        names.update((area.name, *area.aliases))
    wanted = normalize_speech(spoken)
    alike = {
        name.casefold() for name in names if wanted and normalize_speech(name) == wanted
    }
    return list(alike) if len(alike) == 1 else []


def _match(
    intent_obj: intent.Intent, slots: dict[str, str], *, single: bool = True
) -> list[State]:
    """Return the exposed screens that were meant. A name can also be an area's."""
    if not (screens := async_screens(intent_obj.hass)):
        return []
    name, area = slots.get(CONF_NAME), slots.get("area")
    anywhere = intent.MatchTargetsConstraints(
        area_name=area, domains=[Platform.MEDIA_PLAYER], assistant=intent_obj.assistant
    )
    preferences = intent.MatchTargetsPreferences(area_id=slots.get("preferred_area_id"))
    if name:
        tries = [
            constraints
            for known in (name, *_known_names(intent_obj.hass, name, screens))
            for constraints in (
                replace(anywhere, name=known),
                replace(anywhere, area_name=known),
            )
        ]
    else:
        tries = [replace(anywhere, single_target=single and not area)]
    for constraints in tries:
        result = intent.async_match_targets(
            intent_obj.hass, constraints, preferences, screens
        )
        if result.is_match:
            return result.states
    return []


def _only_wall(intent_obj: intent.Intent, slots: dict[str, str]) -> list[State]:
    """Return the screen that "the wall" means, if only one line is exposed.

    That is the whole line's screen, or else the only screen that is exposed.
    """
    if "area" in slots or normalize_speech(slots.get(CONF_NAME, "")) not in ANY_WALL:
        return []
    exposed = _match(intent_obj, {}, single=False)
    registry = er.async_get(intent_obj.hass)
    entries = [e for screen in exposed if (e := registry.async_get(screen.entity_id))]
    if len({entry.config_entry_id for entry in entries}) != 1:
        return []
    whole = {
        e.entity_id for e in entries if e.unique_id == f"{e.config_entry_id}_screen"
    }
    return [s for s in exposed if s.entity_id in whole or len(exposed) == 1]


async def _async_select(intent_obj: intent.Intent, screen: State, spoken: str) -> None:
    if screen.state == STATE_UNAVAILABLE:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="no_reply",
            translation_placeholders={"device": screen.name},
        )
    await intent_obj.hass.services.async_call(
        Platform.MEDIA_PLAYER,
        SERVICE_SELECT_SOURCE,
        {ATTR_ENTITY_ID: screen.entity_id, ATTR_INPUT_SOURCE: spoken},
        blocking=True,
        context=intent_obj.context,
    )
