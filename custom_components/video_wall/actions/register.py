"""Lists every action with its fields, and registers them with Home Assistant."""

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

from ..const import DOMAIN
from ..entity import VideoWallEntity
from ..helpers.errors import translate_errors
from ..protocol.requests.dispatcher import on_behalf_of
from ..voice.actions import async_obey_sentence, async_switch_by_name
from . import (
    backup,
    call_fields,
    fades,
    maintenance,
    note_reported,
    picture,
    presets,
    recovery,
)
from .name_inputs import SCHEMA as NAME_INPUTS, name_inputs
from .targets import LineAction, async_players, for_each_hub


class _Action(NamedTuple):
    run: Callable[[VideoWallEntity, ServiceCall], Coroutine[Any, Any, ServiceResponse]]
    schema: VolDictType
    admin_only: bool = False
    response: SupportsResponse = SupportsResponse.NONE


_CONFIRM = call_fields.schema(optional=("confirm",))

ACTIONS = {
    "set_window": _Action(
        picture.set_window,
        call_fields.schema(
            "window", optional=(*picture.WINDOW, "pip_mode", "port", "move_pip")
        ),
    ),
    "set_mosaic": _Action(
        picture.set_mosaic,
        call_fields.schema(
            "layout",
            "widths",
            "heights",
            optional=("input_width", "input_height", "x", "y"),
        ),
    ),
    "set_mosaic_tile": _Action(
        picture.set_mosaic_tile,
        call_fields.schema(
            "wall_width", "wall_height", *picture.WINDOW, optional=("port",)
        ),
    ),
    "set_text_key": _Action(
        picture.set_text_key, call_fields.schema("mode", *picture.COLORS)
    ),
    "get_settings": _Action(backup.get_settings, {}, response=SupportsResponse.ONLY),
    "set_display_id": _Action(
        maintenance.set_display_id, call_fields.schema("display_id"), admin_only=True
    ),
    "replace_unit": _Action(
        recovery.replace_unit, call_fields.schema("replaces"), admin_only=True
    ),
    "name_inputs": _Action(name_inputs, NAME_INPUTS, admin_only=True),
    "factory_reset": _Action(maintenance.perform_confirmed, _CONFIRM, admin_only=True),
    "calibrate_adc": _Action(maintenance.perform_confirmed, _CONFIRM, admin_only=True),
    "send_command": _Action(
        maintenance.send_command,
        call_fields.schema("command", optional=("parameters",)),
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    ),
    "self_test": _Action(
        maintenance.self_test,
        _CONFIRM,
        admin_only=True,
        response=SupportsResponse.OPTIONAL,
    ),
}
"""These run once for each target."""

LINE_ACTIONS: dict[str, tuple[LineAction, VolDictType]] = {
    "apply_settings": (backup.apply_settings, call_fields.schema("settings")),
    "fade": (fades.fade, call_fields.schema("brightness_pct", "duration")),
    "black_out": (
        fades.black_out,
        call_fields.schema(optional=("black", "duration")),
    ),
}
"""These run once for each line or group, with all the targets that are on it."""

STORED_ACTIONS: dict[str, tuple[LineAction, VolDictType]] = {
    "restore_setup": (recovery.restore_setup, {}),
    "save_preset": (
        presets.save_preset,
        call_fields.schema(CONF_NAME, optional=("parts",)),
    ),
    "edit_preset": (
        presets.edit_preset,
        call_fields.schema(CONF_NAME, optional=("new_name", "position")),
    ),
    "delete_preset": (presets.delete_preset, call_fields.schema(CONF_NAME)),
    "restore_preset": (presets.restore_preset, call_fields.schema(CONF_NAME)),
}
"""The same, for what is stored. These also reach a wall that is switched off."""

_SPEAKER = ("device_id", "language", "user_id")
VOICE_ACTIONS = {
    "switch_by_name": (
        async_switch_by_name,
        call_fields.schema(CONF_NAME, "source", optional=_SPEAKER),
    ),
    "obey_sentence": (
        async_obey_sentence,
        call_fields.schema("sentence", optional=_SPEAKER),
    ),
}
"""These take no target, and respond with what to say."""


async def _run(
    action: _Action, entity: VideoWallEntity, call: ServiceCall
) -> ServiceResponse:
    with on_behalf_of(call.context):
        return await translate_errors(action.run)(entity, call)


async def _run_stored(action: LineAction, call: ServiceCall) -> None:
    with on_behalf_of(call.context):
        await for_each_hub(action, await async_players(call), call)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions, once for all lines."""
    for name, action in ACTIONS.items():
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.MEDIA_PLAYER,
            func=partial(_run, action),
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
            func=partial(for_each_hub, run),
            schema=schema,
        )
    for name, (run, schema) in STORED_ACTIONS.items():
        hass.services.async_register(
            DOMAIN,
            name,
            partial(_run_stored, run),
            cv.make_entity_service_schema(schema),
        )
    hass.services.async_register(
        DOMAIN,
        "get_presets",
        presets.get_presets,
        cv.make_entity_service_schema({}),
        SupportsResponse.ONLY,
    )
    for name, (answer, schema) in VOICE_ACTIONS.items():
        hass.services.async_register(
            DOMAIN, name, answer, probatio.Schema(schema), SupportsResponse.ONLY
        )
    service.async_register_admin_service(
        hass,
        DOMAIN,
        "note_reported",
        note_reported.note_reported,
        probatio.Schema(note_reported.SCHEMA),
        SupportsResponse.OPTIONAL,
    )
