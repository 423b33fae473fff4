"""Black-out, the ceiling, small steps, scales, and the power-on gap."""

import asyncio
from copy import deepcopy
from itertools import pairwise

import pytest

from homeassistant.components.image import async_get_image
from homeassistant.exceptions import HomeAssistantError
from simulator import Link
from tests.rig import CHAIN as LINE, until

pytestmark = pytest.mark.usefixtures("all_entities")

SCREEN, DIMMER = "media_player.screen", "light.dimmer"
BRIGHTNESS, CEILING = "number.brightness", "number.max_brightness"
GAP = "number.power_on_gap"


def levels(rig):
    return [unit.brightness for unit in rig.units]


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919", "lvp615"])
async def test_black_out_returns_each_unit_to_its_level_after_a_restart(wall, model):
    rig = await wall(model, units=[1, 2])
    await rig.set(BRIGHTNESS, 11, 1)
    await rig.set(BRIGHTNESS, 22, 2)
    for _ in range(2):
        await rig.set(SCREEN, False, LINE)
    await rig.reload()
    await asyncio.sleep(3)
    assert levels(rig) == [0, 0]
    assert {rig.state(SCREEN, place) for place in (LINE, 1, 2)} == {"off"}
    await rig.set(SCREEN, True, LINE)
    assert levels(rig) == [11, 22]
    assert {rig.state(SCREEN, place) for place in (LINE, 1, 2)} == {"on"}


@pytest.mark.parametrize("level", [0, 40])
async def test_only_its_own_off_is_shown_and_undone(wall, level):
    rig = await wall("lvp605")
    seen = rig.history(SCREEN)
    await rig.set(BRIGHTNESS, level)
    rig.commands()
    await rig.set(SCREEN, True)
    assert (seen, rig.commands()) == ([], [])


async def test_light_from_the_panel_ends_a_black_out(wall):
    rig = await wall("lvp605")
    seen = rig.history(SCREEN)
    await rig.set(SCREEN, False)
    for level in (7, 0):
        rig.unit.brightness = level
        await asyncio.sleep(5)
    assert seen == ["off", "on"]


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
async def test_a_refused_off_or_on_shows_the_truth(wall, model):
    rig = await wall(model)
    for on in (False, True):
        await asyncio.sleep(3)
        rig.unit.refuse = [0x09] * 100
        with pytest.raises(HomeAssistantError):
            await rig.set(SCREEN, on)
        assert rig.state(SCREEN) == ("off" if on else "on")
        rig.unit.refuse = []
        await rig.set(SCREEN, on)
        assert bool(rig.unit.brightness) == on


async def test_layout_shows_a_black_out(hass, wall):
    rig = await wall("lvp605")
    for on in (False, True):
        await rig.set(SCREEN, on)
        picture = (await async_get_image(hass, rig.entity_id("image.layout"))).content
        assert (b"BLACK-OUT" in picture, b">DVI<" in picture) == (not on, True)


@pytest.mark.parametrize("model", ["lvp605", "lvp615"])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("transition", [0, 3])
async def test_a_scene_ends_a_black_out_without_a_flash(wall, model, order, transition):
    rig = await wall(model)
    await rig.set(BRIGHTNESS, 60)
    await rig.set(SCREEN, False)
    rig.bus.obeyed.clear()
    dim = {"brightness": 40 if model == "lvp605" else 26, "transition": transition}
    calls = [rig.set(SCREEN, True), rig.call(DIMMER, "turn_on", **dim)]
    await asyncio.gather(*calls[::order])
    await asyncio.sleep(4)
    sent = [frame[3] for _, _, frame in rig.bus.obeyed]
    assert sent == (list(range(1, 11)) if transition else [10])
    assert rig.state(SCREEN) == "on"


async def test_a_lit_dimmer_keeps_a_level_that_the_remote_has_just_set(wall):
    rig = await wall("mcs", displays=2, settle=20)
    rig.unit.brightness = 20
    await rig.call(DIMMER, "turn_on", LINE)
    assert levels(rig) == [20, 70]


@pytest.mark.parametrize("model", ["lvp919", "lvp615"])
async def test_black_out_outlives_a_cut_of_the_mains(hass, hass_storage, wall, model):
    rig = await wall(model)
    await rig.set(BRIGHTNESS, 30)
    await asyncio.sleep(10)
    await rig.set(SCREEN, False)
    await asyncio.sleep(2)
    disk = deepcopy(hass_storage)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    hass_storage.update(disk)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await asyncio.sleep(5)
    assert (rig.state(SCREEN), rig.state(BRIGHTNESS)) == ("off", "0")
    await rig.set(SCREEN, True)
    assert rig.unit.brightness == 30


async def test_a_level_that_failed_is_none_to_come_back_to(wall):
    rig = await wall("lvp605", preset={"brightness": 10})
    await rig.set(SCREEN, False)
    rig.wire.cut = True
    with pytest.raises(HomeAssistantError):
        await rig.set(BRIGHTNESS, 64)
    rig.wire.cut = False
    await asyncio.sleep(30)
    await rig.set(SCREEN, True)
    assert rig.unit.brightness == 10


async def test_a_level_that_a_black_out_replaced_is_the_one_to_come_back_to(wall):
    rig = await wall("lvp605")
    await asyncio.gather(rig.set(BRIGHTNESS, 20), rig.set(SCREEN, False))
    assert rig.unit.brightness == 0
    await rig.set(SCREEN, True)
    assert rig.unit.brightness == 20


async def test_ceiling_holds_for_everything_and_after_a_restart(hass, wall):
    rig = await wall("lvp605", units=[1, 2], preset={"brightness": 60})
    backup = await rig.action("get_settings")
    await rig.action("save_preset", name="Bright")
    await rig.set(CEILING, 50)
    assert levels(rig) == [32, 60]
    await rig.reload()
    scene = {"entity_id": "scene.lvp605_bright"}
    for brighten in (
        lambda: rig.set(BRIGHTNESS, 64),
        lambda: rig.set(BRIGHTNESS, 64, LINE),
        lambda: rig.call(DIMMER, "turn_on", brightness=255),
        lambda: rig.action("fade", brightness_pct=100, duration=1),
        lambda: rig.action("apply_settings", settings=backup),
        lambda: hass.services.async_call("scene", "turn_on", scene, True),
    ):
        await rig.set(BRIGHTNESS, 1)
        await brighten()
        assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (32, "32")
    assert max(frame[3] for _, place, frame in rig.bus.obeyed if place == 1) == 32


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
async def test_a_ceiling_that_failed_to_dim_stays_owed(wall, model):
    rig = await wall(model, preset={"brightness": 60})
    rig.wire.cut = True
    with pytest.raises(HomeAssistantError):
        await rig.set(CEILING, 25)
    rig.wire.cut = False
    await asyncio.sleep(30)
    assert rig.unit.brightness == (16 if model == "lvp605" else 25)


@pytest.mark.parametrize("model", ["lvp605", "lvp919", "mcs"])
async def test_a_fade_goes_on_under_a_lowered_ceiling(wall, model):
    rig = await wall(model, displays=1, settle=10)
    await rig.set(BRIGHTNESS, 60)
    fade = asyncio.create_task(rig.action("fade", brightness_pct=0, duration=60))
    await asyncio.sleep(6)
    await rig.set(CEILING, 50)
    await asyncio.sleep(0.2)  # A step of the fade may be the one that dims.
    assert rig.unit.brightness == (32 if model == "lvp605" else 50)
    await fade
    sent = [frame for _, _, frame in rig.bus.obeyed]
    assert (rig.unit.brightness, len(sent)) == (0, len(set(sent)))


async def test_ceiling_never_brightens_a_known_level(wall):
    rig = await wall("lvp605")
    await rig.set(SCREEN, False)
    rig.commands()
    for ceiling in (10, 25):
        await rig.set(CEILING, ceiling)
    assert (rig.commands(), rig.state(SCREEN)) == ([], "off")
    await rig.set(SCREEN, True)
    assert rig.unit.brightness == 16


@pytest.mark.parametrize("model", ["lvp919", "lvp615", "mcs"])
async def test_ceiling_dims_every_model(wall, model):
    rig = await wall(model, displays=1)
    await rig.set(CEILING, 20)
    assert rig.unit.brightness == 20
    assert "assumed_state" not in rig.attributes(CEILING)
    assert "max_brightness" not in str(await rig.action("get_settings"))


async def test_factory_reset_ends_a_black_out_and_keeps_the_ceiling(wall):
    rig = await wall("lvp919")
    await rig.set(CEILING, 20)
    await rig.set(SCREEN, False)
    await rig.action("factory_reset", confirm=True)
    assert (rig.state(SCREEN), rig.state(CEILING)) == ("on", "20")


@pytest.mark.parametrize("place", [1, LINE])
@pytest.mark.parametrize(("step", "end"), [(1, 39), (-1, 26)])
async def test_small_steps_add_up(wall, place, step, end):
    rig = await wall("lvp605", units=[1, 2], preset={"brightness": 33})
    # Home Assistant takes 33 of 64 for 51%.
    for _ in range(10):
        await rig.call(DIMMER, "turn_on", place, brightness_step_pct=step)
    assert rig.unit.brightness == end


async def test_lvp615_scale(wall):
    rig = await wall("lvp615", preset={"percent_scale": 0})
    await rig.set(BRIGHTNESS, 80)
    await rig.set("select.brightness_scale", "64")
    assert (rig.state(BRIGHTNESS), rig.attributes(BRIGHTNESS)["max"]) == ("unknown", 64)
    await rig.reload()
    await rig.call(DIMMER, "turn_on", brightness=255)
    assert rig.unit.brightness == 64


def power_ons(rig):
    return [
        time for time, _, frame in rig.bus.obeyed if (frame[3], frame[5]) == (0x45, 1)
    ]


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize("way", ["chain", "switches", "preset"])
async def test_power_on_is_spaced_however_it_is_called(hass, wall, way, round_trip):
    rig = await wall("mcs", displays=4, link=Link(round_trip=round_trip), settle=20)
    await rig.action("save_preset", LINE, name="Open")
    await rig.set(GAP, 1.2, LINE)
    assert rig.state(GAP, LINE) == "1.2"
    await rig.set(SCREEN, False, LINE)
    offs = [time for time, _, _ in list(rig.bus.obeyed)[-4:]]
    assert offs[-1] - offs[0] < 1.2
    await asyncio.sleep(15)
    if way == "chain":
        await rig.set(SCREEN, True, LINE)
    elif way == "switches":
        await asyncio.gather(
            *(rig.set("switch.power", True, p) for p in (1, 2, 3, 4, 4))
        )
    else:
        scene = {"entity_id": "scene.display_wall_open"}
        await hass.services.async_call("scene", "turn_on", scene, True)
    gaps = [later - earlier for earlier, later in pairwise(power_ons(rig))]
    assert len(gaps) == 3
    assert all(1.2 <= gap < 1.5 + 3 * round_trip for gap in gaps), gaps


@pytest.mark.parametrize(
    ("firmware", "round_trip"),
    [([], 0.35), (["standby-silent"], 0), (["half-duplex-head"], 0), (["late-ack"], 0)],
)
async def test_power_on_is_spaced_on_the_wire(wall, firmware, round_trip):
    rig = await wall(
        "mcs",
        displays=16,
        preset={"power": 0},
        firmware=firmware,
        link=Link(round_trip=round_trip),
        settle=60,
    )
    await rig.set(GAP, 0.5, LINE)
    await rig.set(SCREEN, True, LINE)
    assert all(unit.power for unit in rig.units)
    assert min(later - earlier for earlier, later in pairwise(power_ons(rig))) > 0.49


async def test_power_on_is_spaced_just_after_a_remote_turned_all_off(clock, wall):
    rig = await wall("mcs", displays=16, settle=40)
    await rig.set(GAP, 1, LINE)
    began = clock.now
    await rig.set(SCREEN, True, LINE)
    assert clock.now - began < 3  # Those that are on do not queue.
    await asyncio.sleep(10)
    rig.bus.obeyed.clear()
    for unit in rig.units:
        unit.power = 0
    await rig.set(SCREEN, True, LINE)
    gaps = [later - earlier for earlier, later in pairwise(power_ons(rig))]
    assert (len(gaps), min(gaps) > 0.99) == (15, True)


async def test_a_backup_of_standby_wakes_nothing(wall):
    rig = await wall("mcs", displays=2, preset={"power": 0}, settle=10)
    backup = await rig.action("get_settings", LINE)
    await rig.action("apply_settings", LINE, settings=backup)
    assert not rig.commands()


async def test_power_off_calls_a_resend_off(wall):
    rig = await wall("mcs", displays=3, preset={"power": 0}, settle=20)
    await rig.set(GAP, 5, LINE)
    rig.faults.script[0x45] = ["lost"]
    turning_on = asyncio.create_task(rig.set(SCREEN, True, LINE))
    await asyncio.sleep(8)
    rig.bus.obeyed.clear()
    await asyncio.wait_for(rig.set(SCREEN, False, LINE), 1)
    await turning_on
    await asyncio.sleep(20)
    assert not power_ons(rig)


async def test_displays_that_hide_in_standby_come_on_in_turn(wall):
    firmware = ["head-registers", "standby-silent"]
    rig = await wall("mcs", displays=3, firmware=firmware, settle=30)
    await rig.set(GAP, 1, LINE)
    await rig.set(SCREEN, False, LINE)
    await asyncio.sleep(10)
    await rig.set(SCREEN, True, LINE)
    assert [unit.power for unit in rig.units] == [1, 1, 1]


async def test_power_off_calls_a_waiting_power_on_off(wall):
    rig = await wall("mcs", displays=3, preset={"power": 0})
    await rig.set(GAP, 10, LINE)
    turning_on = asyncio.create_task(rig.set(SCREEN, True, LINE))
    await until(lambda: power_ons(rig), 1)
    await rig.set(SCREEN, False, LINE)
    await asyncio.wait_for(turning_on, 1)
    await asyncio.sleep(30)
    assert (len(power_ons(rig)), [unit.power for unit in rig.units]) == (1, [0, 0, 0])


@pytest.mark.parametrize("reload", [False, True])
async def test_a_power_on_that_never_gets_through_is_an_error(wall, reload):
    rig = await wall("mcs", displays=2, preset={"power": 0})
    await rig.set(GAP, 5, LINE)
    turning_on = asyncio.create_task(rig.set(SCREEN, True, LINE))
    await asyncio.sleep(2)
    rig.units[1].dead = True
    if reload:
        await rig.reload()
    cause = "Display 2 was reloaded" if reload else "Display 2 does not answer"
    with pytest.raises(HomeAssistantError, match=cause):
        await turning_on


async def test_lvp615_ceiling_follows_its_scale(wall):
    rig = await wall("lvp615")
    await rig.set(CEILING, 50)
    await rig.set("select.brightness_scale", "64")
    assert rig.unit.brightness == 32
