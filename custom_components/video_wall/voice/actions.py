"""The actions with which a sentence trigger runs an intent, and learns what to say."""

from collections.abc import Mapping

from homeassistant.const import ATTR_DEVICE_ID, CONF_LANGUAGE, CONF_NAME
from homeassistant.core import Context, ServiceCall, ServiceResponse
from homeassistant.helpers import device_registry as dr, intent

from ..const import DOMAIN
from ..protocol.typed_input import TEXT_LIMIT
from .answer import WallIntent
from .intents import SelectSource
from .sentences import readings
from .speech import DeclinedError, Phrase, async_say
from .walls import ASSIST, async_exposed_walls, find_walls

ATTR_USER_ID = "user_id"


async def async_switch_by_name(call: ServiceCall) -> ServiceResponse:
    """Switch the wall of a name to the input of a name."""
    # A template turns a name such as "None" or "1" into a value that is not text.
    slots = {slot: str(call.data[slot]) for slot in (CONF_NAME, "source")}
    return await _async_run(call, SelectSource, slots)


async def async_obey_sentence(call: ServiceCall) -> ServiceResponse:
    """Do what one of the sentences in `sentences.py` says."""
    sentence = str(call.data["sentence"])
    if not (found := list(readings(sentence)) if len(sentence) <= TEXT_LIMIT else []):
        speech = await async_say(call.hass, _language(call), [Phrase("not_understood")])
        return {"success": False, "speech": speech}
    walls = async_exposed_walls(call.hass, ASSIST)

    def misfit(slots: Mapping[str, object]) -> int:
        try:
            find_walls(walls, str(slots[CONF_NAME]))
        except DeclinedError as err:
            return 2 if err.phrase.key == "no_such_wall" else 1
        return 0

    return await _async_run(call, *min(found, key=lambda reading: misfit(reading[1])))


def _language(call: ServiceCall) -> str:
    return str(call.data.get(CONF_LANGUAGE) or call.hass.config.language)


def _context(call: ServiceCall) -> Context:
    """Return the speaker's context. An automation's has no user, and so every right."""
    if call.context.user_id or not (user_id := call.data.get(ATTR_USER_ID)):
        return call.context
    return Context(str(user_id), call.context.id)


async def _async_run(
    call: ServiceCall, handler: type[WallIntent], slots: Mapping[str, object]
) -> ServiceResponse:
    speaker = dr.async_get(call.hass).async_get(str(call.data.get(ATTR_DEVICE_ID)))
    if speaker and speaker.area_id:
        slots = {**slots, "preferred_area_id": speaker.area_id}
    response = await handler().async_handle(
        intent.Intent(
            call.hass,
            DOMAIN,
            handler.intent_type,
            {slot: {"value": value} for slot, value in slots.items()},
            None,
            _context(call),
            _language(call),
            assistant=ASSIST,
        )
    )
    return {
        "success": response.error_code is None,
        "speech": response.speech["plain"]["speech"],
    }
