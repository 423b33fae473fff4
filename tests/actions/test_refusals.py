"""What the actions refuse."""

import asyncio

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from tests.rig import CHAIN

FULL = {"x": 0, "y": 0, "width": 1920, "height": 1080}
TILE = {"wall_width": 3840, "wall_height": 1080, **FULL}
GRID = {"layout": "2x1", "widths": [960, 960], "heights": [1080]}
KEY = {"mode": "below", "red": 0, "green": 0, "blue": 0}


def window(kind, **changes):
    return "set_window", {"window": kind, **FULL, **changes}


REFUSED = {
    "lvp605": [
        (*window("output", x=1), "lie within 1920x1080"),
        (*window("crop", y=-1), "lie within 65535x65535"),
        (*window("pip_sub", height=0), "at least one pixel"),
        (*window("pip_sub", width=9.5), "width cannot be read from: 9.5"),
        (*window("pip_sub", pip_mode=5), "pip_mode must be from 1 to 4"),
        (*window("pip_sub", port=1), "port does not apply"),
        (*window("output", pip_mode=1), "pip_mode does not apply"),
        (*window("output", port=1), "does not support output_port"),
        (*window("side"), "output, crop, pip_main, pip_sub"),
        ("set_text_key", KEY | {"red": 256}, "from 0 to 255"),
        ("set_mosaic", GRID, "does not support set_mosaic"),
        ("set_mosaic_tile", TILE, "does not support set_mosaic_tile"),
        ("set_display_id", {"display_id": 2}, "does not support set_display_id"),
        ("factory_reset", {"confirm": True}, "does not support factory_reset"),
        ("send_command", {"command": "zz"}, "command cannot be read"),
        ("send_command", {"command": "01 02"}, "command cannot be read"),
        ("send_command", {"command": 256}, "command cannot be read"),
        ("send_command", {"command": 1, "parameters": [0] * 10}, "at most 9 bytes"),
        ("button.auto_adjust", None, "a VGA input"),
    ],
    "lvp_4_input": [
        (*window("crop"), "does not support crop"),
        (*window("pip_main", pip_mode=4), "from 1 to 3"),
        ("set_text_key", KEY, "does not support text_key"),
    ],
    "lvp919": [
        (*window("pip_sub", width=641), "even numbers"),
        (*window("output", port=0), "from 1 to 4"),
        (*window("pip_sub", pip_mode=2), "Turn on PIP"),
        ("set_mosaic", GRID | {"layout": "2x2"}, "2 widths.*2 heights"),
        ("set_mosaic", GRID | {"layout": "wide"}, "layout cannot be read"),
        ("set_mosaic", GRID | {"widths": "960, 1921"}, "to 1920x1080"),
        ("set_mosaic", {"layout": "1x1", "widths": 9, "heights": 9}, "1x2, 2x1"),
        ("set_mosaic_tile", TILE | {"wall_width": 7681}, "to 7680x4320"),
        ("set_mosaic_tile", TILE | {"x": 1921}, "within 3840x1080"),
        ("set_mosaic_tile", TILE | {"width": 1922}, "to 1920x1080"),
        ("set_mosaic_tile", TILE | {"port": 5}, "from 1 to 4"),
        ("factory_reset", {}, "Set confirm"),
        ("factory_reset", {"confirm": False}, "Set confirm"),
        ("calibrate_adc", {"confirm": True}, "Video 1, Video 2 or VGA"),
        ("select.source", "EXT", "no extension module"),
        ("button.take", None, "preview and take"),
    ],
    "lvp615": [
        (*window("output"), "does not support set_window"),
        ("send_command", {"command": 1, "parameters": [0] * 10}, "at most 9 bytes"),
    ],
    "mcs": [
        ("set_display_id", {"display_id": 2}, "Another display has ID 2"),
        ("set_display_id", {"display_id": 65}, "from 1 to 64"),
        ("send_command", {"command": 1, "parameters": [0] * 7}, "at most 6 bytes"),
        ("text.name", "Seventh", "at most six"),
        ("text.name", "Café", "at most six"),
        ("text.name", "a\r\nb", "at most six"),
        ("button.pip_swap", None, "Turn on PIP"),
        ("button.auto_adjust", None, "a VGA input"),
    ],
}


@pytest.mark.parametrize("model", REFUSED)
async def test_refused_before_anything_is_sent(wall, model):
    rig = await wall(model, preset={"module": 0} if model == "lvp919" else {})
    history = rig.history()
    for what, data, message in REFUSED[model]:
        with pytest.raises(ServiceValidationError, match=message):
            await (rig.set(what, data) if "." in what else rig.action(what, **data))
        assert not rig.commands()
    assert all(entity.startswith("button.") for entity, _ in history)


async def test_input_as_people_type_it(wall):
    rig = await wall("lvp919")
    await rig.action("set_mosaic", layout=" 2 X 1", widths="640; 1280 ", heights=1080)
    await rig.action("set_window", **FULL | {"window": "PIP main", "x": " 0"})
    await rig.action("set_mosaic_tile", **TILE | {"x": 1920.0, "port": "3"})
    assert rig.unit.crops[0][:3] == [
        [0, 640, 0, 1080],
        [640, 1280, 0, 1080],
        [960, 960, 0, 1080],
    ]
    assert rig.unit.port == 0


async def test_port_is_selected_again_after_a_refusal(wall):
    rig = await wall("lvp919", settle=3.5)
    rig.unit.resolution = 0
    with pytest.raises(HomeAssistantError, match="out of range"):
        await rig.action("set_window", window="output", port=2, **FULL)
    assert rig.unit.port == 0
    rig.bus.violations.clear()


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("apply_settings", {"settings": {}}),
        ("set_display_id", {"display_id": 9}),
        ("factory_reset", {"confirm": True}),
        ("calibrate_adc", {"confirm": True}),
        ("send_command", {"command": 4}),
    ],
)
async def test_administrators_only(wall, hass_admin_user, action, data):
    rig = await wall("lvp919", settle=0)
    users = await rig.hass.auth.async_get_group("system-users")
    hass_admin_user.groups = [users]
    with pytest.raises(Unauthorized):
        await rig.action(action, context=Context(user_id=hass_admin_user.id), **data)


async def test_chain_takes_no_raw_command(wall):
    rig = await wall("mcs")
    with pytest.raises(ServiceValidationError, match="not support send_command"):
        await rig.action("send_command", CHAIN, command=4)


# What no command can set, then what only records events.
async def test_actions_past_the_queue_limit_are_refused_at_once(wall):
    rig = await wall("mcs")
    calls = [asyncio.create_task(rig.set("button.identify")) for _ in range(20)]
    await asyncio.sleep(0.001)
    assert [call.done() for call in calls] == [False] * 16 + [True] * 4
    outcomes = await asyncio.gather(*calls, return_exceptions=True)
    assert outcomes[:16] == [None] * 16
    assert "16 actions are already waiting" in str(outcomes[-1])
