"""What the manual says of `homeassistant.turn_on` on an area, and its ways out."""

import asyncio

import pytest

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.setup import async_setup_component

SCREEN, SOURCE = "media_player.screen", "select.source"


@pytest.mark.parametrize(
    ("domain", "left_out", "source"),
    [
        ("homeassistant", ["switch"], "DVI"),
        ("homeassistant", ["switch", "scene"], "HDMI"),
        ("media_player", [], "HDMI"),
    ],
)
@pytest.mark.parametrize("way", ["moved", "hidden"])
async def test_turning_on_an_area(hass, wall, domain, left_out, source, way):
    rig = await wall("lvp605")
    assert await async_setup_component(hass, "homeassistant", {})
    lobby = ar.async_get(hass).async_create("Lobby").id
    dr.async_get(hass).async_update_device(rig.device().id, area_id=lobby)
    await rig.action("save_preset", name="On DVI")
    await rig.set(SOURCE, "HDMI")
    await rig.set(SCREEN, False)
    change = {
        "moved": {"area_id": ar.async_get(hass).async_create("Wall controls").id},
        "hidden": {"hidden_by": er.RegistryEntryHider.USER},
    }[way]
    for entity_id in hass.states.async_entity_ids(left_out):
        er.async_get(hass).async_update_entity(entity_id, **change)

    await hass.services.async_call(domain, "turn_on", {"area_id": lobby}, True)
    await asyncio.sleep(3)
    assert (rig.state(SCREEN), rig.state(SOURCE)) == ("on", source)
    assert (rig.state("switch.pip"), rig.unit.freeze) == ("off", 0)

    await rig.set("select.preset", "On DVI")
    assert rig.state(SOURCE) == "DVI"
