"""What can be asked of a wall by voice. Each of these is also an LLM agent's tool."""

from typing import Any, ClassVar, override

import probatio

from homeassistant.components.media_player import MediaPlayerDeviceClass
from homeassistant.components.media_player.const import (
    ATTR_INPUT_SOURCE_LIST,
    SERVICE_SELECT_SOURCE,
)
from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from ..protocol.typed_input import excerpt
from .answer import Order, WallIntent
from .percent import spoken_percent
from .speech import DeclinedError, Phrase
from .status import describe
from .walls import ExposedWall, find_scene, widest

FADE_TIME = 2
"""Seconds. The answer comes when the fade is over."""


class SelectSource(WallIntent):
    """Puts an input on a wall. A dark wall stays dark."""

    intent_type = "VideoWallSelectSource"
    title = "Switch video wall source"
    description = (
        "Switches a video wall, LED processor or wall display to an input source"
    )
    slots: ClassVar[VolDictType] = {
        probatio.Required("source", description="The input's name"): cv.string
    }
    # A unit can have names for its inputs that its line does not know.
    asks_each_unit = True

    @override
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        spoken = order.slots["source"].strip()
        await order.call(
            Platform.MEDIA_PLAYER, SERVICE_SELECT_SOURCE, wall.entity_id, source=spoken
        )
        # A display in standby shows no source. The answer then repeats what was said.
        return [Phrase("switched", {"source": wall.source or spoken})]


class BlackOut(WallIntent):
    """Starts or ends a black-out."""

    intent_type = "VideoWallBlackOut"
    title = "Black out a video wall"
    description = "Blacks out a video wall, or brings its picture back"
    slots: ClassVar[VolDictType] = {
        probatio.Optional("black", description="False brings it back"): cv.boolean,
        probatio.Optional("fade", description="True for a short fade"): cv.boolean,
    }

    @override
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        black = order.slots.get("black", True)
        has_standby = (
            wall.state.attributes.get(ATTR_DEVICE_CLASS) == MediaPlayerDeviceClass.TV
        )
        if (
            not black
            and has_standby
            and (wall.members or wall.state.state == STATE_OFF)
        ):
            await order.call(Platform.MEDIA_PLAYER, SERVICE_TURN_ON, wall.entity_id)
        duration = FADE_TIME if order.slots.get("fade") else 0
        await order.call(
            DOMAIN, "black_out", wall.entity_id, black=black, duration=duration
        )
        if not black and wall.is_at_zero:  # It was dimmed, and in no black-out.
            return [Phrase("is_dark")]
        return [Phrase("blacked_out" if black else "brought_back")]


class SetBrightness(WallIntent):
    """Sets a wall's brightness, whether or not its dimmer is enabled."""

    intent_type = "VideoWallSetBrightness"
    title = "Set video wall brightness"
    description = "Sets the brightness of a video wall"
    slots: ClassVar[VolDictType] = {
        probatio.Required("brightness", description="Percent, 0 to 100"): cv.string
    }

    @override
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        spoken = order.slots["brightness"]
        if (percent := spoken_percent(spoken)) is None:
            raise DeclinedError("not_a_percentage", value=excerpt(spoken))
        await order.call(
            DOMAIN, "fade", wall.entity_id, brightness_pct=percent, duration=0
        )
        level = wall.own(Platform.NUMBER, "brightness")
        if level and (ceiling := level.attributes.get("ceiling")):
            highest = round(100 * ceiling / level.attributes["max"])
            if percent > highest:
                return [Phrase("dimmed_to_ceiling", {"percent": highest})]
        return [Phrase("dimmed", {"percent": f"{percent:g}"})]


class Freeze(WallIntent):
    """Freezes a wall's picture, or lets it move again."""

    intent_type = "VideoWallFreeze"
    title = "Freeze a video wall"
    description = "Freezes or unfreezes the picture of a video wall"
    slots: ClassVar[VolDictType] = {
        probatio.Optional("frozen", description="False unfreezes it"): cv.boolean
    }

    @override
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        if not (switches := wall.freeze_switches):
            raise DeclinedError("cannot_freeze", device=wall.name)
        frozen = order.slots.get("frozen", True)
        action = SERVICE_TURN_ON if frozen else SERVICE_TURN_OFF
        await order.call(Platform.SWITCH, action, [s.entity_id for s in switches])
        if silent := [s.name for s in switches if s.state == STATE_UNAVAILABLE]:
            raise DeclinedError("units_missing", units=", ".join(silent))
        return [Phrase("froze" if frozen else "unfroze")]


class RecallPreset(WallIntent):
    """Recalls a preset of one wall, even if another has one of that name."""

    intent_type = "VideoWallRecallPreset"
    title = "Recall a video wall preset"
    description = "Recalls a saved preset of a video wall"
    slots: ClassVar[VolDictType] = {
        probatio.Required("preset", description="The preset's name"): cv.string
    }

    @override
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        scene = find_scene(wall, order.slots["preset"])
        await order.call(Platform.SCENE, SERVICE_TURN_ON, scene.entity_id)
        return [Phrase("recalled", {"preset": scene.original_name})]


class GetStatus(WallIntent):
    """Says what is on a wall."""

    intent_type = "VideoWallGetStatus"
    title = "Ask what is on a video wall"
    description = (
        "Tells which preset or input a video wall shows, whether it is dark or has a "
        "problem, and which presets and inputs it has"
    )
    is_question = True

    @override
    async def obey(self, order: Order, wall: ExposedWall) -> list[Phrase]:
        return list(describe(wall))

    @override
    def facts(self, walls: list[ExposedWall]) -> dict[str, Any]:
        return {
            wall.name: {
                "inputs": wall.state.attributes.get(ATTR_INPUT_SOURCE_LIST, []),
                "presets": [scene.original_name for scene in wall.scenes],
            }
            for wall in widest(walls)
        }


HANDLERS = (SelectSource, BlackOut, SetBrightness, Freeze, RecallPreset, GetStatus)
