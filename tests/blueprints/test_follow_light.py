"""The blueprint in which brightness follows the sun or a sensor."""

import asyncio

import pytest

from tests.rig import CHAIN, until, use_blueprint

BRIGHTNESS = "number.brightness"


async def test_brightness_follows_the_sun(hass, wall):
    rig = await wall("lvp605")
    await use_blueprint(
        hass, "follow_light", walls=[rig.entity_id("number.brightness")]
    )
    for elevation, level in ((-20, 13), (12, 38), (55, 64)):
        hass.states.async_set("sun.sun", "above_horizon", {"elevation": elevation})
        await hass.async_block_till_done()
        assert rig.unit.brightness == level
    await rig.set("number.brightness", 0)
    hass.states.async_set("sun.sun", "above_horizon", {"elevation": 1})
    await hass.async_block_till_done()
    assert rig.unit.brightness == 0


async def test_brightness_follows_a_sensor(hass, wall):
    rig = await wall("lvp919")
    walls = [rig.entity_id("number.brightness")]
    await use_blueprint(
        hass, "follow_light", walls=walls, light="sensor.porch", interval=0
    )
    for lux, level in ((0, 20), (100, 60), ("unavailable", 60), (90000, 100)):
        hass.states.async_set("sensor.porch", lux)
        await asyncio.sleep(1)
        assert rig.unit.brightness == level


@pytest.mark.parametrize("full_lux", [1000, "10000"])
async def test_a_wavering_in_the_dark_changes_nothing(hass, wall, full_lux):
    rig = await wall("lvp919")
    walls = rig.entity_id("number.brightness")
    await use_blueprint(
        hass, "follow_light", walls=walls, light="sensor.porch", full_lux=full_lux
    )
    for lux in (1, 2, 1, 3, 0, 3, 1):
        hass.states.async_set("sensor.porch", lux)
        await asyncio.sleep(70)
    assert (rig.codes(), rig.unit.brightness) == (["08"], 20)


async def test_a_sensor_that_is_dead_from_the_start(hass, wall):
    rig = await wall("lvp919")
    walls = rig.entity_id("number.brightness")
    await use_blueprint(
        hass, "follow_light", walls=walls, light="sensor.gone", safe_level="35"
    )
    hass.bus.async_fire("automation_reloaded")
    await asyncio.sleep(130)
    assert rig.unit.brightness == 35


@pytest.fixture
async def porch(hass, wall):
    async def start(**inputs):
        rig = await wall("lvp605")
        await hass.async_block_till_done()
        walls = rig.entity_id(BRIGHTNESS)
        await use_blueprint(
            hass, "follow_light", walls=walls, light="sensor.porch", **inputs
        )
        return rig

    yield start
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def shine(hass, lux, seconds=1):
    hass.states.async_set("sensor.porch", lux)
    await asyncio.sleep(seconds)


async def test_a_wavering_sensor_writes_once(hass, porch):
    rig = await porch(interval=0)
    history = rig.history(BRIGHTNESS)
    for lux in (1, 2) * 10:
        await shine(hass, lux)
    assert (history, rig.codes()) == (["13"], ["90"])


async def test_the_newest_light_follows_after_the_interval(hass, porch):
    rig = await porch()
    history = rig.history(BRIGHTNESS)
    for lux in (1, 50, 90000, 7, 100):
        await shine(hass, lux, 11)
        assert history == ["13"]
    await asyncio.sleep(10)
    assert history == ["13", "38"]


@pytest.mark.parametrize(("inputs", "level"), [({}, 13), ({"safe_level": 50}, 32)])
@pytest.mark.parametrize("failure", ["unavailable", "error"])
async def test_a_failed_sensor(hass, porch, inputs, level, failure):
    rig = await porch(interval=0, **inputs)
    await shine(hass, 90000)
    await shine(hass, failure, 50)
    assert rig.unit.brightness == 64
    await until(lambda: rig.unit.brightness == level, 15)


@pytest.mark.parametrize("units", [[1], [1, 2]])
@pytest.mark.parametrize("duration", [0, 3])
@pytest.mark.parametrize("dark_for", [5, 200], ids=["within the interval", "after it"])
async def test_night_falls_during_a_black_out(hass, wall, units, duration, dark_for):
    rig = await wall("lvp605", units=units)
    place = CHAIN if len(units) > 1 else 1
    walls = rig.entity_id(BRIGHTNESS, place)
    await use_blueprint(hass, "follow_light", walls=walls, light="sensor.porch")
    await shine(hass, 90000)
    await rig.action("black_out", place)
    await shine(hass, 0, dark_for)
    assert {unit.brightness for unit in rig.units} == {0}
    await rig.action("black_out", place, black=False, duration=duration)
    await until(lambda: {unit.brightness for unit in rig.units} == {13}, 2)
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def test_a_line_catches_up_when_its_last_dark_unit_is_lit(hass, wall):
    rig = await wall("lvp605", units=[1, 2])
    walls = rig.entity_id(BRIGHTNESS, CHAIN)
    await use_blueprint(hass, "follow_light", walls=walls, light="sensor.porch")
    await rig.set(BRIGHTNESS, 50, 2)
    await rig.action("black_out", 2)
    await shine(hass, 0, 100)
    assert [unit.brightness for unit in rig.units] == [40, 0]
    await rig.action("black_out", 2, black=False)
    await until(lambda: [unit.brightness for unit in rig.units] == [13, 13], 2)
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


@pytest.mark.parametrize("place", [1, CHAIN])
@pytest.mark.parametrize("standby", [False, True])
async def test_a_dark_display_that_is_yet_to_be_read_stays_dark(
    hass, wall, place, standby
):
    rig = await wall("mcs", displays=2, settle=20)
    walls = rig.entity_id(BRIGHTNESS, place)
    await use_blueprint(hass, "follow_light", walls=walls, light="sensor.porch")
    await rig.action("black_out")
    await rig.set("switch.power", not standby)
    await shine(hass, 0, 100)
    await rig.reload()
    await shine(hass, 1, 100)
    await rig.set("switch.power", True)
    await asyncio.sleep(100)
    assert rig.unit.brightness == 0
    await rig.action("black_out", black=False)
    await until(lambda: rig.unit.brightness == 20, 2)


@pytest.mark.parametrize("duration", [0, 3, 90])
async def test_walls_that_are_lit_together_catch_up_together(hass, wall, duration):
    rigs = [await wall("lvp605") for _ in range(3)]
    walls = [rig.entity_id(BRIGHTNESS) for rig in rigs]
    await use_blueprint(hass, "follow_light", walls=walls, light="sensor.porch")
    await asyncio.gather(*(rig.action("black_out") for rig in rigs))
    await shine(hass, 0, 100)
    await asyncio.gather(
        *(rig.action("black_out", black=False, duration=duration) for rig in rigs)
    )
    await until(lambda: {rig.unit.brightness for rig in rigs} == {13}, 2)


async def test_night_falls_during_a_fade_to_black_that_is_turned_round(hass, porch):
    rig = await porch()
    fade = asyncio.create_task(rig.action("black_out", duration=20))
    await asyncio.sleep(2)
    await shine(hass, 0, 5)
    await asyncio.gather(rig.action("black_out", black=False, duration=3), fade)
    await until(lambda: rig.unit.brightness == 13, 2)
