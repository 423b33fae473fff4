"""The action that starts and ends a black-out, at once or in a fade."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from simulator import Link
from tests.actions.test_presets import scenes
from tests.rig import CHAIN as LINE, until

SCREEN = "media_player.screen"


def levels(rig):
    return [unit.brightness for unit in rig.units]


async def start(rig, place=1, **fields):
    """Start a fade of eight seconds, and return its call a quarter of the way in."""
    call = asyncio.create_task(rig.action("black_out", place, duration=8, **fields))
    await asyncio.sleep(2)
    return call


@pytest.mark.parametrize(
    "fields",
    [{}, {"black": "on", "duration": 0}, {"black": None, "duration": ""}],
)
async def test_by_default_it_cuts_to_black(wall, fields):
    rig = await wall("lvp605")
    await rig.action("black_out", **fields)
    assert (rig.codes(), levels(rig), rig.state(SCREEN)) == (["90"], [0], "off")
    await rig.action("black_out", black="off")
    assert (rig.codes(), levels(rig), rig.state(SCREEN)) == (["90"], [40], "on")


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919", "lvp615"])
async def test_each_unit_fades_out_and_back_to_its_own_level(wall, model):
    rig = await wall(model, units=[1, 2], settle=6)
    for place, level in ((1, 20), (2, 40)):
        await rig.set("number.brightness", level, place)
    for black, state, end in ((True, "off", [0, 0]), (False, "on", [20, 40])):
        call = await start(rig, LINE, black=black)
        assert rig.state(SCREEN, LINE) == state
        assert 0 < levels(rig)[0] < 20
        await call
        await asyncio.sleep(1)
        assert (levels(rig), rig.state(SCREEN, LINE)) == (end, state)


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_each_further_call_turns_the_fade_round(wall, round_trip):
    rig = await wall("lvp605", link=Link(round_trip=round_trip), settle=15)
    seen = rig.history(SCREEN)
    calls = []
    for black in (True, False, True, False):
        calls.append(await start(rig, black=black))
        before = rig.unit.brightness  # Any step that was on the wire has arrived.
        await asyncio.sleep(2)
        assert 0 < rig.unit.brightness < 40
        assert (rig.unit.brightness < before) == black
    await asyncio.gather(*calls)
    assert (levels(rig), seen) == ([40], ["off", "on", "off", "on"])


@pytest.mark.parametrize("on", [True, False])
async def test_the_player_cuts_a_fade_short(wall, on):
    rig = await wall("lvp605")
    call = await start(rig)
    await rig.set(SCREEN, on)
    await call
    await asyncio.sleep(10)
    assert (levels(rig), rig.state(SCREEN)) == (([40], "on") if on else ([0], "off"))


@pytest.mark.parametrize("duration", [0, 4])
async def test_a_dead_unit_is_named_and_the_other_goes_black(wall, duration):
    rig = await wall("lvp605", units=[1, 2])
    rig.units[1].dead = True
    with pytest.raises(HomeAssistantError, match="LVP605 unit 2"):
        await rig.action("black_out", LINE, duration=duration)
    assert (levels(rig), rig.state(SCREEN)) == ([0, 40], "off")


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
async def test_a_preset_with_a_transition_fades_up_from_a_black_out(hass, wall, model):
    rig = await wall(model)
    await rig.set("number.brightness", 60)
    await rig.action("save_preset", name="Sermon")
    await rig.set("number.brightness", 10)
    await rig.action("black_out", duration=2)
    data = {"entity_id": scenes(rig)["Sermon"].entity_id, "transition": 8}
    await hass.services.async_call("scene", "turn_on", data, True)
    await asyncio.sleep(4)
    assert (levels(rig), rig.state(SCREEN)) == (pytest.approx([30], abs=5), "on")
    await until(lambda: levels(rig) == [60], 5)
    assert rig.state("select.preset") == "Sermon"


async def test_a_reload_ends_the_fade_and_keeps_the_level_to_return_to(wall):
    rig = await wall("lvp605")
    call = await start(rig)
    await rig.reload()
    await asyncio.gather(call, return_exceptions=True)
    await until(lambda: rig.state(SCREEN) == "off", 10)
    assert levels(rig) == [0]
    await rig.action("black_out", black=False, duration="00:00:02")
    assert levels(rig) == [40]


@pytest.mark.parametrize("duration", [0, 2])
async def test_without_a_black_out_there_is_none_to_end(wall, duration):
    rig = await wall("lvp605", preset={"brightness": 0})
    await rig.action("black_out", black=False, duration=duration)
    assert not rig.commands()


@pytest.mark.parametrize(
    ("model", "fields", "reason"),
    [
        ("lvp605", {"black": "maybe"}, "bad_field"),
        ("lvp605", {"duration": "1:30"}, "bad_field"),
        ("lvp605", {"duration": -1}, "out_of_range"),
        ("mcs", {"black": "maybe"}, "bad_field"),
    ],
)
async def test_a_bad_call_sends_nothing(wall, model, fields, reason):
    rig = await wall(model, displays=1)
    rig.commands()
    with pytest.raises(ServiceValidationError) as raised:
        await rig.action("black_out", **fields)
    assert (raised.value.translation_key, rig.commands()) == (reason, [])


async def test_a_quicker_fade_to_black_keeps_the_black_out(wall):
    rig = await wall("lvp605")
    call, seen = await start(rig), rig.history(SCREEN)
    await rig.action("fade", brightness_pct=0, duration=1)
    await call
    assert (levels(rig), seen) == ([0], [])
    await rig.set(SCREEN, True)
    assert levels(rig) == [40]


@pytest.mark.parametrize("duration", [0, 4])
@pytest.mark.parametrize("first", [True, False])
async def test_its_end_follows_a_stopped_fade(wall, first, duration):
    """A second press of a script that restarts stops the fade of the first."""
    rig = await wall("lvp605")
    await rig.set(SCREEN, first)
    (await start(rig, black=first)).cancel()
    await rig.action("black_out", black=False, duration=duration)
    await asyncio.sleep(10)
    assert (levels(rig), rig.state(SCREEN)) == ([40], "on")
