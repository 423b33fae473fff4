"""What turning on an area does, and the ways out that the manual gives."""

import pytest

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component

SCREEN = "media_player.screen"


async def wall_in_lobby(hass, wall, model):
    assert await async_setup_component(hass, "homeassistant", {})
    rig = await wall(model, displays=1, settle=6)
    lobby = ar.async_get(hass).async_create("Lobby")
    dr.async_get(hass).async_update_device(rig.device().id, area_id=lobby.id)
    return rig


async def turn_on_lobby(hass, domain):
    await hass.services.async_call(domain, "turn_on", {"area_id": "lobby"}, True)


async def test_turning_on_everything_includes_the_switches(hass, wall):
    rig = await wall_in_lobby(hass, wall, "mcs")
    assert rig.state("switch.mute") == "off"
    await turn_on_lobby(hass, "homeassistant")
    assert rig.state("switch.mute") == "on"


@pytest.mark.parametrize("way_out", ["players only", "hidden switches"])
async def test_ways_to_leave_the_switches_alone(hass, wall, way_out):
    rig = await wall_in_lobby(hass, wall, "lvp605")
    await rig.set(SCREEN, False)
    switches = {
        i: state for i, state in rig.states().items() if i.startswith("switch.")
    }
    assert rig.state("switch.freeze") == rig.state("switch.pip") == "off"
    if way_out == "hidden switches":
        for entity_id in switches:
            er.async_get(hass).async_update_entity(
                entity_id, hidden_by=er.RegistryEntryHider.USER
            )
    await turn_on_lobby(
        hass, "media_player" if way_out == "players only" else "homeassistant"
    )
    assert rig.state(SCREEN) == "on"
    assert rig.states().items() >= switches.items()

    await rig.set("switch.freeze", True)
    assert rig.state("switch.freeze") == "on"
