"""The calls of one scene, area or list of targets are one request."""

import asyncio

import pytest

from .calls import (
    BRIGHTNESS,
    DIMMER,
    HDMI,
    LINE,
    MODELS,
    PROCESSORS,
    SCREEN,
    SOURCE,
    Script,
    any_link,
    apply_scene,
    call_area,
    levels,
    levels_sent,
    start,
    step,
    top,
)

either_order = pytest.mark.parametrize("order", [1, -1])
with_dimmers = pytest.mark.usefixtures("all_entities")


@with_dimmers
@any_link
@pytest.mark.parametrize("transition", [0, 2])
@pytest.mark.parametrize("model", PROCESSORS)
async def test_an_area_of_dimmers_is_toggled_once(wall, model, transition, round_trip):
    rig = await start(wall, model, units=2, round_trip=round_trip)
    await rig.set(BRIGHTNESS, 20, 2)
    for expected in ([0, 0], [48, 20]):
        await call_area(rig, "light.toggle", transition=transition)
        await asyncio.sleep(8)
        assert levels(rig) == expected


@any_link
async def test_an_area_with_a_chain_is_toggled_once(wall, round_trip):
    """Each display's power is there three times: two players, and its switch."""
    rig = await start(wall, "mcs", units=3, round_trip=round_trip)
    for power in (0, 1):
        await call_area(rig, "homeassistant.toggle")
        await asyncio.sleep(20)
        assert [unit.power for unit in rig.units] == [power] * 3
        assert rig.codes().count("45") == 3


@pytest.mark.parametrize("model", PROCESSORS)
async def test_an_area_of_players_is_toggled_once(wall, model):
    rig = await start(wall, model, units=2)
    for _ in range(2):
        await call_area(rig, "media_player.toggle")
        await asyncio.sleep(3)
    assert levels_sent(rig, 1) == levels_sent(rig, 2) == [0, 48]


@with_dimmers
@either_order
@pytest.mark.parametrize("model", PROCESSORS)
async def test_in_a_list_each_unit_toggles_from_its_own_state(hass, wall, model, order):
    rig = await start(wall, model, units=3)
    await rig.set(DIMMER, False, 2)
    targets = [rig.entity_id(DIMMER, place) for place in (LINE, 1, 2)][::order]
    await hass.services.async_call("light", "toggle", {"entity_id": targets}, True)
    await asyncio.sleep(1)
    assert levels(rig) == [0, 48, 0]


@with_dimmers
@pytest.mark.parametrize("model", PROCESSORS)
async def test_an_area_of_dimmers_takes_one_step(wall, model):
    rig = await start(wall, model, units=2, level=16)
    await call_area(rig, "light.turn_on", brightness_step_pct=25)
    await asyncio.sleep(1)
    assert levels_sent(rig, 1) == levels_sent(rig, 2) == [16 + top(rig) // 4]


async def test_an_area_of_displays_takes_one_step_of_volume(wall):
    rig = await start(wall, "mcs", units=2)
    await call_area(rig, "media_player.volume_up")
    assert [unit.volume for unit in rig.units] == [35, 35]
    assert rig.codes() == ["20", "20"]


@any_link
@either_order
@pytest.mark.parametrize("model", MODELS)
async def test_a_unit_gets_only_its_own_value(wall, model, order, round_trip):
    rig = await start(wall, model, units=3, round_trip=round_trip)
    states = [((BRIGHTNESS, LINE), "20"), ((BRIGHTNESS, 2), "30")]
    await apply_scene(rig, states[::order])
    await asyncio.sleep(3)
    assert [levels_sent(rig, place) for place in (1, 2, 3)] == [[20], [30], [20]]


@with_dimmers
@either_order
@pytest.mark.parametrize("model", MODELS)
async def test_a_units_number_wins_over_the_lines_dimmer(wall, model, order):
    rig = await start(wall, model, units=2)
    states = [
        ((DIMMER, LINE), {"state": "on", "brightness": 255}),
        ((BRIGHTNESS, 2), "30"),
    ]
    await apply_scene(rig, states[::order])
    await asyncio.sleep(3)
    assert (levels_sent(rig, 1), levels_sent(rig, 2)) == ([top(rig)], [30])


@with_dimmers
@any_link
@pytest.mark.parametrize("model", HDMI)
async def test_a_value_that_many_entities_hold_is_sent_once(wall, model, round_trip):
    rig = await start(wall, model, units=2, round_trip=round_trip)
    await rig.set(SCREEN, False, LINE)
    await asyncio.sleep(3)
    rig.commands()
    look = {
        SOURCE: "HDMI",
        SCREEN: {"state": "on", "source": "HDMI"},
        BRIGHTNESS: str(top(rig)),
        DIMMER: {"state": "on", "brightness": 255},
    }
    await apply_scene(
        rig, [((name, at), look[name]) for name in look for at in (LINE, 1, 2)]
    )
    await asyncio.sleep(5)
    assert [(u.source, u.brightness) for u in rig.units] == [
        (HDMI[model], top(rig))
    ] * 2
    assert len(rig.commands()) == 4


@either_order
async def test_a_units_source_wins_over_the_lines_player(wall, order):
    """A scene gives a player its source in a second call, after `turn_on`."""
    rig = await start(wall, "lvp605", units=2)
    states = [
        ((SCREEN, LINE), {"state": "on", "source": "HDMI"}),
        ((SOURCE, 2), "VGA 1"),
    ]
    await apply_scene(rig, states[::order])
    await asyncio.sleep(3)
    assert [unit.source for unit in rig.units] == [8, 5]
    assert len(rig.commands()) == 2


@pytest.mark.parametrize("model", MODELS)
async def test_parallel_steps_of_a_script_are_one_request(hass, wall, model):
    rig = await start(wall, model, units=2)
    steps = [
        step(rig, "number.set_value", BRIGHTNESS, 1, value=10),
        step(rig, "number.set_value", BRIGHTNESS, LINE, value=20),
    ]
    await (await Script.create(hass, {"parallel": steps})).run()
    await asyncio.sleep(1)
    assert (levels_sent(rig, 1), levels_sent(rig, 2)) == ([10], [20])


@pytest.mark.parametrize("model", MODELS)
async def test_calls_of_two_people_at_one_moment_stay_apart(wall, model):
    rig = await start(wall, model, units=2)
    await asyncio.gather(rig.set(BRIGHTNESS, 10, 1), rig.set(BRIGHTNESS, 20, LINE))
    await asyncio.sleep(1)
    assert levels(rig) == [20, 20]


@with_dimmers
async def test_steps_beside_a_parallel_one_stay_apart(hass, wall):
    rig = await start(wall, "lvp605", units=2, preset={"fade": 3})
    toggle = step(rig, "light.toggle", DIMMER)
    slow = step(rig, "video_wall.fade", SCREEN, 2, brightness_pct=0, duration=5)
    steps = {"parallel": [slow, {"sequence": [toggle, toggle]}]}
    await (await Script.create(hass, steps)).run()
    assert levels_sent(rig) == [0, 48]


async def test_a_parallel_step_ends_a_black_out(hass, wall):
    rig = await start(wall, "lvp605")
    later = [{"delay": 0.05}, step(rig, "media_player.turn_on")]
    steps = [step(rig, "video_wall.black_out", duration=20), {"sequence": later}]
    await (await Script.create(hass, {"parallel": steps})).run()
    assert (levels(rig), rig.state(SCREEN)) == ([48], "on")
