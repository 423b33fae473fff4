"""The integration's actions."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any, NamedTuple

import probatio

from homeassistant.const import CONF_NAME, Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.typing import VolDictType

from . import parsing
from .const import DOMAIN
from .entity import VideoWallEntity
from .errors import translate_errors
from .intent import async_switch_by_name
from .protocol import (
    Action,
    InvalidRequestError,
    KeyMode,
    Mosaic,
    Size,
    TextKey,
    Unit,
    Window,
    WindowKind,
    backup,
    keys,
    typed,
)

WINDOW = ("x", "y", "width", "height")
COLORS = ("red", "green", "blue")


def _parse[T](call: ServiceCall, field: str, parse: Callable[[object], T]) -> T:
    return typed.read(field, call.data[field], parse)


def _numbers(call: ServiceCall, *fields: str) -> list[int]:
    return [_parse(call, field, typed.whole_number) for field in fields]


def _optional[T](
    call: ServiceCall, field: str, parse: Callable[[object], T]
) -> T | None:
    """Parse a field, unless it is missing or was left empty."""
    if call.data.get(field) is None or not _parse(call, field, typed.plain):
        return None
    return _parse(call, field, parse)


def _choice[T: str](call: ServiceCall, field: str, options: list[T]) -> T:
    text = _parse(call, field, str)
    if (option := typed.one_of(text, options)) is None:
        raise InvalidRequestError(
            "not_an_option", setting=field, value=typed.excerpt(text), options=options
        )
    return option


def _unit(entity: VideoWallEntity, call: ServiceCall) -> Unit:
    if not isinstance(entity.device, Unit):
        raise InvalidRequestError("not_supported", feature=call.service)
    return entity.device


async def _set_window(entity: VideoWallEntity, call: ServiceCall) -> None:
    await entity.device.set_window(
        _choice(call, "window", list(WindowKind)),
        Window(*_numbers(call, *WINDOW)),
        pip_mode=_optional(call, "pip_mode", typed.whole_number),
        port=_optional(call, "port", typed.whole_number),
    )


async def _set_mosaic(entity: VideoWallEntity, call: ServiceCall) -> None:
    columns, rows = _parse(call, "layout", parsing.grid)
    widths = _parse(call, "widths", parsing.whole_numbers)
    heights = _parse(call, "heights", parsing.whole_numbers)
    if (len(widths), len(heights)) != (columns, rows):
        raise InvalidRequestError("bad_grid", columns=columns, rows=rows)
    await entity.device.set_mosaic(Mosaic(widths, heights))


async def _set_mosaic_tile(entity: VideoWallEntity, call: ServiceCall) -> None:
    await entity.device.set_mosaic_tile(
        Size(*_numbers(call, "wall_width", "wall_height")),
        Window(*_numbers(call, *WINDOW)),
        _optional(call, "port", typed.whole_number),
    )


async def _set_text_key(entity: VideoWallEntity, call: ServiceCall) -> None:
    key = TextKey(_choice(call, "mode", list(KeyMode)), *_numbers(call, *COLORS))
    await entity.device.set(keys.TEXT_KEY, key)


async def _get_settings(entity: VideoWallEntity, call: ServiceCall) -> ServiceResponse:
    return await backup.get_settings(_unit(entity, call), entity.hub.model.key)


async def _backup_in(call: ServiceCall) -> dict[str, Any]:
    """Return the backup in a call, where it may be data or text."""
    data = call.data["settings"]
    typed.check_size("settings", data, backup.SIZE_LIMIT)
    if isinstance(data, str):
        try:
            data = await call.hass.async_add_executor_job(parsing.document, data)
        except ValueError as err:
            raise InvalidRequestError("bad_document", line=err.args[0]) from None
    if not isinstance(data, dict):
        raise InvalidRequestError("bad_backup", version=backup.VERSION)
    # The response of get_settings is keyed by entity. That of one will do as it is.
    if len(data) == 1 and isinstance(inner := next(iter(data.values())), dict):
        return inner
    return data


async def _apply_settings(entity: VideoWallEntity, call: ServiceCall) -> None:
    unit, model = _unit(entity, call), entity.hub.model
    find_source = partial(entity.labels.find, sources=model.sources)
    await backup.apply_settings(unit, model.key, await _backup_in(call), find_source)


async def _set_display_id(entity: VideoWallEntity, call: ServiceCall) -> None:
    await entity.device.set_display_id(*_numbers(call, "display_id"))


async def _perform_confirmed(entity: VideoWallEntity, call: ServiceCall) -> None:
    if not _optional(call, "confirm", typed.flag):
        raise InvalidRequestError("not_confirmed_by_user", action=call.service)
    await entity.device.perform(Action(call.service))


async def _send_command(entity: VideoWallEntity, call: ServiceCall) -> ServiceResponse:
    command = _parse(call, "command", parsing.octets)
    if len(command) != 1:
        raise InvalidRequestError(
            "bad_field", field="command", value=typed.excerpt(call.data["command"])
        )
    parameters = _optional(call, "parameters", parsing.octets) or b""
    reply = await entity.device.send_command(command[0], parameters)
    return {"reply": reply.hex(" ").upper()}


def _fields(*required: str, optional: tuple[str, ...] = ()) -> VolDictType:
    """Return fields that the action parses itself, to raise translated errors."""
    return {
        **{probatio.Required(field): cv.match_all for field in required},
        **{probatio.Optional(field): cv.match_all for field in optional},
    }


class _Action(NamedTuple):
    run: Callable[[VideoWallEntity, ServiceCall], Coroutine[Any, Any, ServiceResponse]]
    schema: VolDictType
    admin_only: bool = False
    response: SupportsResponse = SupportsResponse.NONE


_CONFIRM = _fields(optional=("confirm",))

ACTIONS = {
    "set_window": _Action(
        _set_window, _fields("window", *WINDOW, optional=("pip_mode", "port"))
    ),
    "set_mosaic": _Action(_set_mosaic, _fields("layout", "widths", "heights")),
    "set_mosaic_tile": _Action(
        _set_mosaic_tile,
        _fields("wall_width", "wall_height", *WINDOW, optional=("port",)),
    ),
    "set_text_key": _Action(_set_text_key, _fields("mode", *COLORS)),
    "get_settings": _Action(_get_settings, {}, response=SupportsResponse.ONLY),
    "apply_settings": _Action(_apply_settings, _fields("settings"), admin_only=True),
    "set_display_id": _Action(_set_display_id, _fields("display_id"), admin_only=True),
    "factory_reset": _Action(_perform_confirmed, _CONFIRM, admin_only=True),
    "calibrate_adc": _Action(_perform_confirmed, _CONFIRM, admin_only=True),
    "send_command": _Action(
        _send_command,
        _fields("command", optional=("parameters",)),
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    ),
}
SWITCH_BY_NAME = _fields(CONF_NAME, "source")


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions, once for all lines."""
    for name, action in ACTIONS.items():
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.MEDIA_PLAYER,
            func=translate_errors(action.run),
            schema=action.schema,
            admin_only=action.admin_only,
            supports_response=action.response,
        )
    hass.services.async_register(
        DOMAIN,
        "switch_by_name",
        async_switch_by_name,
        probatio.Schema(SWITCH_BY_NAME),
        SupportsResponse.ONLY,
    )
