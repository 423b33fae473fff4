"""The card's WebSocket commands. All else that it does is an action."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

import probatio

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import (
    ERR_HOME_ASSISTANT_ERROR,
    ERR_INVALID_FORMAT,
    ERR_NOT_FOUND,
    ActiveConnection,
)
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er

from ..const import DOMAIN
from ..coordinator import VideoWallCoordinator
from ..helpers.wording import local_text
from ..protocol import InvalidRequestError, Mosaic, VideoWallError
from ..protocol.light.levels import TRIMS
from ..stores.places import DATA_PLACES, LONGEST_SIDE, Arrangement
from . import presets
from .balance import Balance
from .feed import Feed
from .picture_setup import PictureSetup
from .restore import Restore
from .view import WallView

_INDEX = probatio.All(int, probatio.Range(min=0, max=LONGEST_SIDE - 1))
_TRIM = probatio.All(int, probatio.Range(min=TRIMS[0], max=TRIMS[-1]))
_LENGTH = probatio.All(int, probatio.Range(min=1))
_LENGTHS = probatio.All([_LENGTH], probatio.Length(min=1))
_PLACE = {probatio.Required("column"): _INDEX, probatio.Required("row"): _INDEX}


@callback
def async_register_commands(hass: HomeAssistant) -> None:
    """Register the commands, once for all lines."""
    websocket_api.async_register_command(hass, _subscribe)
    websocket_api.async_register_command(hass, _arrange)
    websocket_api.async_register_command(hass, _plan_save)
    websocket_api.async_register_command(hass, _plan_restore)
    websocket_api.async_register_command(hass, _keep_balance)
    websocket_api.async_register_command(hass, _read_setup)
    websocket_api.async_register_command(hass, _set_tiles)


def _refuse(
    connection: ActiveConnection, msg: dict[str, Any], code: str, error: VideoWallError
) -> None:
    """Answer with an error that the card can put in its user's language."""
    blanks = {name: str(value) for name, value in error.details.items()}
    text = local_text(connection.hass, f"exceptions.{error.reason}.message", blanks)
    connection.send_error(msg["id"], code, text, error.reason, DOMAIN, blanks)


def _view(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> WallView | None:
    """Return the user's view of the screen that a message names, or answer it."""
    entity_id = msg[ATTR_ENTITY_ID]
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(entity_id=entity_id, permission=POLICY_READ)
    screen = er.async_get(hass).async_get(entity_id)
    if (
        screen
        and (screen.platform, screen.domain) == (DOMAIN, Platform.MEDIA_PLAYER)
        and (entry := hass.config_entries.async_get_entry(screen.config_entry_id or ""))
    ):
        return WallView(hass, connection.user, entry, screen)
    _refuse(connection, msg, ERR_NOT_FOUND, InvalidRequestError("not_a_screen"))
    return None


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/subscribe",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
    }
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Describe the wall behind a screen, now and as it changes."""
    if view := _view(hass, connection, msg):
        connection.send_result(msg["id"])
        send = partial(connection.send_event, msg["id"])
        feed = Feed(hass, view, hass.data[DATA_PLACES], send)
        connection.subscriptions[msg["id"]] = feed.async_stop


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/arrange",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        probatio.Required("columns"): probatio.All(
            int, probatio.Range(min=1, max=LONGEST_SIDE)
        ),
        probatio.Required("places"): {str: _PLACE},
    }
)
@websocket_api.async_response
async def _arrange(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Store where the displays of a chain hang."""
    if (view := _view(hass, connection, msg)) is None:
        return
    if view.is_whole_chain and not view.may_arrange:
        raise Unauthorized(entity_id=msg[ATTR_ENTITY_ID], permission=POLICY_CONTROL)
    arrangement = Arrangement(columns=msg["columns"], places=msg["places"])
    if fault := _fault_in(arrangement, view):
        _refuse(connection, msg, ERR_INVALID_FORMAT, fault)
        return
    await hass.data[DATA_PLACES].async_set(view.entry.entry_id, arrangement)
    connection.send_result(msg["id"])


def _fault_in(arrangement: Arrangement, view: WallView) -> VideoWallError | None:
    places = arrangement["places"]
    cells = {(place["column"], place["row"]) for place in places.values()}
    if not view.is_whole_chain:
        return InvalidRequestError("cannot_arrange")
    if not places.keys() <= {unit.key for unit in view.units}:
        return InvalidRequestError("not_on_chain")
    if any(column >= arrangement["columns"] for column, _ in cells):
        return InvalidRequestError("beyond_last_column")
    if len(cells) < len(places):
        return InvalidRequestError("place_taken")
    return None


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/plan_save",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        probatio.Required("name"): str,
        probatio.Optional("units", default=list): [str],
    }
)
@callback
def _plan_save(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Tell which preset a save under some name would replace or update."""
    if (view := _view(hass, connection, msg)) is None:
        return
    if (target := view.target) is None:
        _refuse(connection, msg, ERR_NOT_FOUND, InvalidRequestError("not_loaded"))
        return
    if not presets.may_edit(target, view.rights):
        raise Unauthorized(entity_id=msg[ATTR_ENTITY_ID], permission=POLICY_CONTROL)
    verdict = presets.plan_save(target, msg["name"], msg["units"])
    connection.send_result(msg["id"], verdict)


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/plan_restore",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        probatio.Required("text"): str,
    }
)
@websocket_api.async_response
async def _plan_restore(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Tell what restoring the backup in some text would change."""
    await _async_answer(
        hass, connection, msg, lambda target: Restore(target).async_plan(msg["text"])
    )


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/keep_balance",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        probatio.Optional("trims"): {str: _TRIM},
    }
)
@websocket_api.async_response
async def _keep_balance(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Store a line's trims, by default as its present levels give them."""
    trims = msg.get("trims")
    await _async_answer(
        hass, connection, msg, lambda target: Balance(target).async_keep(trims)
    )


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/read_setup",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
    }
)
@websocket_api.async_response
async def _read_setup(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Read how the picture is set up, for the sheet to revert to."""
    await _async_answer(
        hass, connection, msg, lambda target: PictureSetup(target).async_read()
    )


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/set_tiles",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        probatio.Required("widths"): _LENGTHS,
        probatio.Required("heights"): _LENGTHS,
        probatio.Optional("input_width"): _LENGTH,
        probatio.Optional("input_height"): _LENGTH,
    }
)
@websocket_api.async_response
async def _set_tiles(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Cut the picture into tiles, each of which stays on its LEDs."""
    mosaic = Mosaic(tuple(msg["widths"]), tuple(msg["heights"]))
    size = msg.get("input_width"), msg.get("input_height")
    await _async_answer(
        hass, connection, msg, lambda to: PictureSetup(to).async_tile(mosaic, *size)
    )


async def _async_answer(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: dict[str, Any],
    work: Callable[[VideoWallCoordinator], Awaitable[object]],
) -> None:
    """Answer with the outcome of some work on the device that a message names."""
    if (view := _view(hass, connection, msg)) is None:
        return
    if view.target is None:
        _refuse(connection, msg, ERR_NOT_FOUND, InvalidRequestError("not_loaded"))
        return
    if view.is_group:
        fault = InvalidRequestError("needs_line", device=view.target.device_name)
        _refuse(connection, msg, ERR_INVALID_FORMAT, fault)
        return
    try:
        result = await work(view.target)
    except HomeAssistantError as err:
        # The wrong file or a dark wall is for the user to see, and nothing to log.
        connection.send_error(
            msg["id"],
            ERR_HOME_ASSISTANT_ERROR,
            str(err),
            err.translation_key,
            err.translation_domain,
            err.translation_placeholders,
        )
    else:
        connection.send_result(msg["id"], result)
