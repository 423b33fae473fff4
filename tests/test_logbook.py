"""Who changed the wall: each state's context, and the event for the front panel."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.video_wall import logbook
from custom_components.video_wall.helpers.wording import setting_name
from custom_components.video_wall.protocol import MODELS
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Context
from tests.requests.calls import (
    ANSWERING,
    BRIGHTNESS,
    CEILING,
    LINE,
    SCREEN,
    SOURCE,
    any_link,
    scene_id,
    start,
)
from tests.rig import DOMAIN

pytestmark = pytest.mark.usefixtures("all_entities")

EVENT = "video_wall_changed_at_device"
CALLS = {
    "player": ("media_player.select_source", SCREEN, 1, {"source": "HDMI"}),
    "line": ("number.set_value", BRIGHTNESS, LINE, {"value": 9}),
    "pip": ("switch.turn_on", "switch.pip", LINE, {}),
    "ceiling": ("number.set_value", CEILING, 1, {"value": 10}),
    "fade": ("video_wall.fade", SCREEN, LINE, {"brightness_pct": 0, "duration": 3}),
    "black-out": ("video_wall.black_out", SCREEN, LINE, {}),
    "window": (
        "video_wall.set_window",
        SCREEN,
        1,
        {"window": "pip_sub", "x": 0, "y": 0, "width": 100, "height": 100},
    ),
    "preset": ("scene.turn_on", None, LINE, {}),
}


@any_link
@pytest.mark.parametrize("name", CALLS)
async def test_every_state_carries_its_requests_context(
    hass, wall, hass_admin_user, name, round_trip
):
    rig = await start(wall, "lvp605", units=2, round_trip=round_trip)
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set(SOURCE, "VGA 1", LINE)
    await asyncio.sleep(10)
    states = async_capture_events(hass, EVENT_STATE_CHANGED)
    events = async_capture_events(hass, EVENT)
    service, entity, place, data = CALLS[name]
    target = rig.entity_id(entity, place) if entity else scene_id(rig, "Sermon")
    context = Context(hass_admin_user.id)
    data = data | {"entity_id": target}
    await hass.services.async_call(*service.split("."), data, True, context)
    await asyncio.sleep(10)
    assert states
    assert [e.data["entity_id"] for e in states if e.context is not context] == []
    assert not events


async def test_a_press_just_after_a_call_is_nobodys(hass, wall, hass_admin_user):
    rig = await start(wall, "lvp605")
    events = async_capture_events(hass, EVENT)
    data = {"entity_id": rig.entity_id(SOURCE), "option": "HDMI"}
    context = Context(hass_admin_user.id)
    await hass.services.async_call("select", "select_option", data, True, context)
    await asyncio.sleep(2.5)
    rig.unit.source, rig.unit.freeze = 5, 1
    await asyncio.sleep(2)
    state = hass.states.get(rig.entity_id(SOURCE))
    assert (state.state, state.context.user_id) == ("VGA 1", None)
    changes = {"source": "VGA 1", "freeze": True}
    assert [e.data for e in events] == [
        {"device_id": rig.device().id, "changes": changes}
    ]

    described = {}
    logbook.async_describe_events(hass, lambda _, kind, f: described.update({kind: f}))
    assert described[EVENT](events[0]) == {
        "name": "LVP605",
        "message": "was changed at the device: Freeze is now on; Source is now VGA 1",
    }


@pytest.mark.parametrize("model", ANSWERING)
async def test_what_is_found_or_follows_from_a_command_fires_nothing(hass, wall, model):
    rig = await start(wall, model, level=30)
    events = async_capture_events(hass, EVENT)
    for name, value in [("switch.pip", True), (SCREEN, False), (SCREEN, True)]:
        await rig.set(name, value)
        await asyncio.sleep(10)
    for option in rig.attributes(SOURCE)["options"][1:3]:
        await rig.set(SOURCE, option)
    await rig.action("self_test", confirm=True)
    await asyncio.sleep(70)
    rig.wire.cut, source = True, rig.unit.source
    await asyncio.sleep(30)
    rig.wire.cut, rig.unit.source = False, {"mcs": 0x15, "lvp919": 4}.get(model, 0)
    await asyncio.sleep(70)
    assert rig.unit.source != source
    assert not events


@pytest.mark.parametrize("model", MODELS)
async def test_every_setting_has_a_name(hass, wall, model):
    unit = next(iter((await wall(model)).entry.runtime_data.wall.units.values()))
    assert not [key for key in unit.settings if DOMAIN in setting_name(hass, key.name)]


async def test_a_preset_that_is_saved_or_renamed_names_its_user(wall, hass_admin_user):
    rig = await start(wall, "lvp605")
    for action, fields in (("save_preset", {}), ("edit_preset", {"new_name": "Talk"})):
        context = Context(hass_admin_user.id)
        await rig.action(action, context=context, name="Sermon", **fields)
        assert rig.hass.states.get(rig.entity_id("select.preset")).context is context
