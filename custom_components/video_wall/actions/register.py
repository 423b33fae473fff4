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
from homeassistant.helpers import service
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from ..coordinator import SELF_TESTS
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..intent import async_switch_by_name
from ..protocol import (
    Action,
    InvalidRequestError,
    KeyMode,
    Mosaic,
    Size,
    TextKey,
    Window,
    WindowKind,
    keys,
    typed_input,
)
from ..protocol.selftest import self_test
from . import backup, call_fields, fades_and_presets

WINDOW = ("x", "y", "width", "height")
COLORS = ("red", "green", "blue")


def _window(call: ServiceCall) -> Window:
    x, y = call_fields.numbers(call, "x", "y")
    return Window(x, y, *call_fields.lengths(call, "width", "height"))


async def _set_window(entity: VideoWallEntity, call: ServiceCall) -> None:
    await entity.device.set_window(
        call_fields.choice(call, "window", list(WindowKind)),
        _window(call),
        pip_mode=call_fields.optional(call, "pip_mode", typed_input.whole_number),
        port=call_fields.optional(call, "port", typed_input.whole_number),
    )


async def _set_mosaic(entity: VideoWallEntity, call: ServiceCall) -> None:
    columns, rows = call_fields.parse(call, "layout", typed_input.grid)
    widths = call_fields.parse(call, "widths", typed_input.whole_numbers)
    heights = call_fields.parse(call, "heights", typed_input.whole_numbers)
    if (len(widths), len(heights)) != (columns, rows):
        raise InvalidRequestError("bad_grid", columns=columns, rows=rows)
    await entity.device.set_mosaic(
        Mosaic(widths, heights),
        input_width=call_fields.optional(call, "input_width", typed_input.length),
        input_height=call_fields.optional(call, "input_height", typed_input.length),
    )


async def _set_mosaic_tile(entity: VideoWallEntity, call: ServiceCall) -> None:
    await entity.device.set_mosaic_tile(
        Size(*call_fields.lengths(call, "wall_width", "wall_height")),
        _window(call),
        call_fields.optional(call, "port", typed_input.whole_number),
    )


async def _set_text_key(entity: VideoWallEntity, call: ServiceCall) -> None:
    key = TextKey(
        call_fields.choice(call, "mode", list(KeyMode)),
        *call_fields.numbers(call, *COLORS),
    )
    await entity.device.set(keys.TEXT_KEY, key)


async def _set_display_id(entity: VideoWallEntity, call: ServiceCall) -> None:
    await entity.device.set_display_id(*call_fields.numbers(call, "display_id"))


async def _perform_confirmed(entity: VideoWallEntity, call: ServiceCall) -> None:
    if not call_fields.optional(call, "confirm", typed_input.flag):
        raise InvalidRequestError("not_confirmed_by_user", action=call.service)
    await entity.device.perform(Action(call.service))


async def _send_command(entity: VideoWallEntity, call: ServiceCall) -> ServiceResponse:
    command = call_fields.parse(call, "command", typed_input.octets)
    if len(command) != 1:
        raise InvalidRequestError(
            "bad_field",
            field="command",
            value=typed_input.excerpt(call.data["command"]),
        )
    parameters = call_fields.optional(call, "parameters", typed_input.octets) or b""
    reply = await entity.device.send_command(command[0], parameters)
    return {"reply": reply.hex(" ").upper()}


async def _self_test(entity: VideoWallEntity, call: ServiceCall) -> ServiceResponse:
    hub, confirm = (
        entity.hub,
        bool(call_fields.optional(call, "confirm", typed_input.flag)),
    )
    names = [*hub.screens] if entity.device.is_group else [entity.coordinator.unit_name]
    test = self_test(hub.wall, hub.model.key, names, confirm=confirm)
    report = await hub.async_run(test) | {"learnt": hub.wall.learnt}
    entry_id = entity.coordinator.config_entry.entry_id
    call.hass.data.setdefault(SELF_TESTS, {})[entry_id] = report
    return report


class _Action(NamedTuple):
    run: Callable[[VideoWallEntity, ServiceCall], Coroutine[Any, Any, ServiceResponse]]
    schema: VolDictType
    admin_only: bool = False
    response: SupportsResponse = SupportsResponse.NONE


_CONFIRM = call_fields.schema(optional=("confirm",))

ACTIONS = {
    "set_window": _Action(
        _set_window,
        call_fields.schema("window", *WINDOW, optional=("pip_mode", "port")),
    ),
    "set_mosaic": _Action(
        _set_mosaic,
        call_fields.schema(
            "layout", "widths", "heights", optional=("input_width", "input_height")
        ),
    ),
    "set_mosaic_tile": _Action(
        _set_mosaic_tile,
        call_fields.schema("wall_width", "wall_height", *WINDOW, optional=("port",)),
    ),
    "set_text_key": _Action(_set_text_key, call_fields.schema("mode", *COLORS)),
    "get_settings": _Action(backup.get_settings, {}, response=SupportsResponse.ONLY),
    "set_display_id": _Action(
        _set_display_id, call_fields.schema("display_id"), admin_only=True
    ),
    "factory_reset": _Action(_perform_confirmed, _CONFIRM, admin_only=True),
    "calibrate_adc": _Action(_perform_confirmed, _CONFIRM, admin_only=True),
    "send_command": _Action(
        _send_command,
        call_fields.schema("command", optional=("parameters",)),
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    ),
    "self_test": _Action(
        _self_test, _CONFIRM, admin_only=True, response=SupportsResponse.OPTIONAL
    ),
}
LINE_ACTIONS: dict[str, tuple[fades_and_presets.LineAction, VolDictType]] = {
    "apply_settings": (backup.apply_settings, call_fields.schema("settings")),
    "fade": (fades_and_presets.fade, call_fields.schema("brightness_pct", "duration")),
    "save_preset": (fades_and_presets.save_preset, call_fields.schema(CONF_NAME)),
    "delete_preset": (fades_and_presets.delete_preset, call_fields.schema(CONF_NAME)),
}
SWITCH_BY_NAME = call_fields.schema(CONF_NAME, "source")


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
    for name, (run, schema) in LINE_ACTIONS.items():
        service.async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.MEDIA_PLAYER,
            func=partial(fades_and_presets.for_each_line, run),
            schema=schema,
        )
    hass.services.async_register(
        DOMAIN,
        "switch_by_name",
        async_switch_by_name,
        probatio.Schema(SWITCH_BY_NAME),
        SupportsResponse.ONLY,
    )
