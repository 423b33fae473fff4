"""The base of the intents: finds the walls, has each obey, and words the outcome."""

from abc import abstractmethod
import asyncio
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, override

import probatio

from homeassistant.const import ATTR_ENTITY_ID, CONF_NAME, STATE_UNAVAILABLE
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import config_validation as cv, intent
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from ..protocol import InvalidRequestError
from ..protocol.typed_input import check_size
from .speech import DeclinedError, Phrase, async_say
from .walls import ExposedWall, async_exposed_walls, find_walls, listed, widest

TARGET_SLOTS: VolDictType = {
    probatio.Optional(
        CONF_NAME, description="The wall's name, or 'all walls'"
    ): cv.string,
    probatio.Optional("area"): cv.string,
    probatio.Optional("preferred_area_id"): cv.string,
}
LACKING = ("unknown_source", "no_such_preset", "no_presets", "cannot_freeze")
"""Of several walls, one that lacks what was asked for is left as it is, in silence."""


@dataclass(frozen=True)
class Order:
    """What was asked, and by whom."""

    hass: HomeAssistant
    context: Context
    slots: Mapping[str, Any]

    async def call(
        self, domain: str, action: str, target: str | list[str], **data: object
    ) -> None:
        """Call an action. The one context makes all calls to a line one request."""
        await self.hass.services.async_call(
            domain,
            action,
            {ATTR_ENTITY_ID: target, **data},
            blocking=True,
            context=self.context,
        )


class WallIntent(intent.IntentHandler):
    """An intent for one wall or several. It answers a failure, and does not raise."""

    title: ClassVar[str]
    slots: ClassVar[VolDictType] = {}
    """The slots besides those that say which wall."""
    is_question: ClassVar[bool] = False
    asks_each_unit: ClassVar[bool] = False
    """Whether a unit is called too when its whole line is."""

    @property
    @override
    def slot_schema(self) -> VolDictType:
        return {**self.slots, **TARGET_SLOTS}

    @abstractmethod
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        """Do it on one wall, and return what to say. `{device}` may be left open."""

    def facts(self, walls: list[ExposedWall]) -> dict[str, Any]:
        """Return what an LLM agent is told besides the answer."""
        return {}

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        hass, response = intent_obj.hass, intent_obj.create_response()
        valid = self.async_validate_slots(intent_obj.slots)
        slots = {name: slot["value"] for name, slot in valid.items()}
        codes = intent.IntentResponseErrorCode
        code = codes.FAILED_TO_HANDLE
        done: list[Phrase] = []
        try:
            for name, value in slots.items():
                check_size(name, value)
            walls = find_walls(
                async_exposed_walls(hass, intent_obj.assistant),
                *(slots.get(str(slot), "").strip() for slot in TARGET_SLOTS),
            )
        except InvalidRequestError as err:
            failed = [Phrase(err.reason, err.details, is_error=True)]
        except DeclinedError as err:
            failed, code = [err.phrase], codes.NO_VALID_TARGETS
        else:
            order = Order(hass, intent_obj.context, slots)
            done, failed = await self._obey_all(order, walls)
            response.async_set_speech_slots(self.facts(walls))
        speech = await async_say(hass, intent_obj.language, [*done, *failed])
        if failed:
            response.async_set_error(code, speech)
            return response
        if self.is_question:
            response.response_type = intent.IntentResponseType.QUERY_ANSWER
        response.async_set_speech(speech)
        return response

    async def _obey_all(
        self, order: Order, walls: list[ExposedWall]
    ) -> tuple[list[Phrase], list[Phrase]]:
        """Return what to say of the walls that have obeyed, and of the others."""
        done: dict[ExposedWall, list[Phrase]] = {}
        failed: dict[ExposedWall, Phrase] = {}

        async def obey(wall: ExposedWall) -> None:
            # An action would skip an unavailable entity without a word.
            if wall.state.state == STATE_UNAVAILABLE:
                failed[wall] = Phrase("no_reply", {"device": wall.name}, is_error=True)
                return
            try:
                done[wall] = await self.obey(order, wall)
            except DeclinedError as err:
                failed[wall] = err.phrase
            except Unauthorized:
                failed[wall] = Phrase("not_allowed", {"device": wall.name})
            except HomeAssistantError as err:
                if err.translation_domain != DOMAIN or not err.translation_key:
                    raise
                details = err.translation_placeholders or {}
                failed[wall] = Phrase(err.translation_key, details, is_error=True)

        # Together, so that the walls change in step and a slow one holds up no other.
        await asyncio.gather(
            *map(obey, walls if self.asks_each_unit else widest(walls))
        )
        faults = [w for w in walls if w in failed and failed[w].key not in LACKING]
        return (
            _merged({w: done[w] for w in widest(w for w in walls if w in done)}),
            [failed[w] for w in widest(faults if faults or done else walls)],
        )


def _merged(said: dict[ExposedWall, list[Phrase]]) -> list[Phrase]:
    """Say a phrase once, with the names of all the walls that it is true of."""
    return [
        replace(
            phrase,
            details={
                "device": listed(wall for wall, its in said.items() if phrase in its),
                **phrase.details,
            },
        )
        for phrases in said.values()
        for phrase in phrases
    ]
