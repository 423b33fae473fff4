"""The actions for a unit that has lost its set-up, or has died."""

from homeassistant.core import ServiceCall

from ..entity import VideoWallEntity
from ..protocol import InvalidRequestError, typed_input
from ..protocol.light.fade import Calls
from ..protocol.requests.together import each
from ..setup.spares import async_replace
from . import call_fields
from .targets import Targets, require_admin


async def restore_setup(targets: Targets, call: ServiceCall) -> None:
    """Send each unit its remembered set-up."""
    await require_admin(call)
    restorers = {unit.device: unit.restorer for unit in targets.hub.units.values()}

    async def restore(calls: Calls) -> None:
        unit, first = next(iter(calls.items()))
        work = each({u: restorers[u].restore_setup(own) for u, own in calls.items()})
        await unit.requests.run(first, work, interruptible=True)

    await targets.async_run(call, restore)


async def replace_unit(entity: VideoWallEntity, call: ServiceCall) -> None:
    """Make the target take the place of a missing unit."""
    hub = entity.hub.line
    if entity.device.is_group:
        raise InvalidRequestError("needs_one_unit", feature=call.service)
    device_id = call_fields.parse(call, "replaces", typed_input.plain).lower()
    await async_replace(hub.hass, hub.entry, {device_id: entity.coordinator.unit_name})
