"""The actions for whoever installs or repairs a wall. All need an administrator."""

from homeassistant.core import ServiceCall, ServiceResponse

from ..coordinator import SELF_TESTS
from ..entity import VideoWallEntity
from ..protocol import Action, InvalidRequestError, selftest, typed_input
from . import call_fields


async def set_display_id(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Give a display another ID."""
    await entity.device.set_display_id(*call_fields.numbers(call, "display_id"))


async def perform_confirmed(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Reset or calibrate a unit, if the call says that it is meant."""
    if not call_fields.optional(call, "confirm", typed_input.flag):
        raise InvalidRequestError("not_confirmed_by_user", action=call.service)
    await entity.device.perform(Action(call.service))


async def send_command(entity: VideoWallEntity, call: ServiceCall) -> ServiceResponse:
    """Send any command once, and respond with the reply in hexadecimal."""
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


async def self_test(entity: VideoWallEntity, call: ServiceCall) -> ServiceResponse:
    """Test a unit or a whole line, and keep the report for the diagnostics."""
    hub = entity.hub.line
    confirm = bool(call_fields.optional(call, "confirm", typed_input.flag))
    names = [*hub.screens] if entity.device.is_group else [entity.coordinator.unit_name]
    test = selftest.self_test(hub.wall, hub.model.key, names, confirm=confirm)
    report = await hub.wall.requests.run(
        hub.call(call.context), test, interruptible=True
    ) | {"learnt": hub.wall.learnt}
    entry_id = entity.coordinator.config_entry.entry_id
    call.hass.data.setdefault(SELF_TESTS, {})[entry_id] = report
    return report
