"""A unit comes back to a level that somebody chose, never to a step of a fade."""

import asyncio

import pytest

from tests.rig import until, use_blueprint

from .calls import (
    BRIGHTNESS,
    CEILING,
    DIMMER,
    LINE,
    MODELS,
    PROCESSORS,
    READABLE,
    SCREEN,
    SOURCE,
    Script,
    any_link,
    begin,
    dimmer_place,
    levels,
    levels_sent,
    recall,
    start,
    step,
    top,
)

pytestmark = pytest.mark.usefixtures("all_entities")


async def dim(rig, service, **data):
    await rig.call(DIMMER, service, dimmer_place(rig), **data)


async def level_after_off_and_on(rig):
    await dim(rig, "turn_off")
    await asyncio.sleep(3)
    await dim(rig, "turn_on")
    await asyncio.sleep(3)
    return rig.unit.brightness


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_a_restarted_dip_comes_back_to_its_level(hass, wall, model, round_trip):
    rig = await start(wall, model, round_trip=round_trip)
    script = await Script.create(
        hass,
        {"delay": 0.5},
        step(rig, "video_wall.fade", brightness_pct=0, duration=2),
        step(rig, "light.turn_on", DIMMER, dimmer_place(rig)),
    )
    found = []
    for _ in range(3):
        await script.press()
        await asyncio.sleep(1.5)
        await script.press()
        await asyncio.sleep(10)
        found.append(rig.unit.brightness)
    assert found == [48, 48, 48]


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_a_second_toggle_turns_a_fade_round(wall, model, round_trip):
    rig = await start(wall, model, round_trip=round_trip)
    for _ in range(2):
        await dim(rig, "toggle", transition=3)
        await asyncio.sleep(1.5)
    await asyncio.sleep(10)
    assert rig.unit.brightness == 48


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_steps_with_a_transition_add_up(wall, model, round_trip):
    rig = await start(wall, model, level=6, round_trip=round_trip)
    for _ in range(10):
        await dim(rig, "turn_on", brightness_step_pct=5, transition=0.5)
        await asyncio.sleep(0.25)
    await asyncio.sleep(10)
    assert rig.unit.brightness == pytest.approx(6 + top(rig) / 2, abs=1)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("percent", "shown"), [(0, None), (100, 255)])
async def test_the_dimmer_shows_where_a_fade_is_heading(wall, model, percent, shown):
    rig = await start(wall, model, units=2, level=32)
    fade = await begin(
        rig.action("fade", LINE, brightness_pct=percent, duration=20), 10
    )
    for place in {LINE, dimmer_place(rig)}:
        assert rig.state(DIMMER, place) == ("on" if shown else "off")
        assert rig.attributes(DIMMER, place)["brightness"] == shown
    half_way = (32 + top(rig) * percent / 100) / 2
    assert rig.unit.brightness == pytest.approx(half_way, abs=3)
    assert int(rig.state(BRIGHTNESS)) == pytest.approx(rig.unit.brightness, abs=1)
    await fade


@pytest.mark.parametrize("model", MODELS)
async def test_the_dimmer_shows_where_a_stopped_fade_has_left_it(wall, model):
    rig = await start(wall, model)
    (await begin(rig.action("fade", brightness_pct=0, duration=20), 10)).cancel()
    await asyncio.sleep(3)
    shown = rig.attributes(DIMMER, dimmer_place(rig))["brightness"]
    assert shown == pytest.approx(255 * rig.unit.brightness / top(rig), abs=1)


@any_link
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("ending", ["stop", "stop and reload", "outage", "zero"])
async def test_no_step_of_a_fade_out_is_chosen(wall, model, ending, round_trip):
    rig = await start(wall, model, round_trip=round_trip)
    fade = await begin(rig.action("fade", brightness_pct=0, duration=20), 10)
    if ending == "outage":
        rig.simulator.unplug()
        await asyncio.sleep(30)
        await rig.simulator.plug_in()
    elif ending == "zero":
        await rig.set(BRIGHTNESS, 0)
    else:
        fade.cancel()
    await asyncio.gather(fade, return_exceptions=True)
    await asyncio.sleep(30)
    if ending == "stop and reload":
        await rig.reload()
        await asyncio.sleep(30)
    assert await level_after_off_and_on(rig) == 48


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("moment", [10 + n / 8 for n in range(10)])
async def test_a_step_whose_reply_is_cut_off_is_not_chosen(wall, model, moment):
    rig = await start(wall, model, round_trip=0.35)
    fade = await begin(rig.action("fade", brightness_pct=0, duration=20), moment)
    rig.simulator.unplug()
    await asyncio.sleep(30)
    await rig.simulator.plug_in()
    await asyncio.gather(fade, return_exceptions=True)
    await asyncio.sleep(30)
    assert await level_after_off_and_on(rig) == 48


@pytest.mark.parametrize("model", READABLE)
async def test_a_level_that_a_fade_replaces_on_the_wire_is_not_chosen(wall, model):
    rig = await start(wall, model, round_trip=0.35)
    level = await begin(rig.set(BRIGHTNESS, 24), 0)
    await until(lambda: rig.unit.brightness == 24, 5, every=0.01)
    fade = await begin(rig.action("fade", brightness_pct=100, duration=6), 0.01)
    rig.simulator.unplug()
    await asyncio.sleep(30)
    await rig.simulator.plug_in()
    await asyncio.gather(level, fade, return_exceptions=True)
    await asyncio.sleep(30)
    assert await level_after_off_and_on(rig) == top(rig)


@pytest.mark.parametrize("model", MODELS)
async def test_a_fade_to_a_lit_level_chooses_it_as_it_starts(wall, model):
    rig = await start(wall, model, level=10)
    (await begin(rig.action("fade", brightness_pct=100, duration=20), 5)).cancel()
    await asyncio.sleep(20)
    assert await level_after_off_and_on(rig) == top(rig)


@pytest.mark.parametrize("model", PROCESSORS)
async def test_a_black_out_during_a_fade_comes_back_to_its_end(wall, model):
    rig = await start(wall, model, level=10)
    fade = await begin(rig.action("fade", brightness_pct=100, duration=20), 5)
    await rig.set(SCREEN, False)
    await fade
    await asyncio.sleep(20)
    assert rig.unit.brightness == 0
    await rig.set(SCREEN, True)
    await asyncio.sleep(1)
    assert rig.unit.brightness == top(rig)


@pytest.mark.parametrize("model", READABLE)
@pytest.mark.parametrize("after_a_fade", [False, True])
async def test_a_level_from_the_front_panel_is_chosen(wall, model, after_a_fade):
    rig = await start(wall, model)
    if after_a_fade:
        (await begin(rig.action("fade", brightness_pct=0, duration=20), 10)).cancel()
        await asyncio.sleep(5)
    rig.unit.brightness = 60
    await asyncio.sleep(20)
    assert await level_after_off_and_on(rig) == 60


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_a_preset_fades_with_a_transition(wall, model, round_trip):
    rig = await start(wall, model, units=2, level=8, round_trip=round_trip)
    await rig.set(BRIGHTNESS, 60, 2)
    sources = rig.attributes(SOURCE)["options"]
    await rig.set(SOURCE, sources[1], LINE)
    await rig.action("save_preset", LINE, name="Sermon")
    await asyncio.sleep(3)
    saved = rig.unit.source
    await rig.set(SOURCE, sources[2], LINE)
    await rig.set(BRIGHTNESS, 34, LINE)
    await asyncio.sleep(3)
    rig.bus.obeyed.clear()
    preset = await begin(recall(rig, transition=30), 15)
    assert levels(rig) == pytest.approx([21, 47], abs=5)
    assert [unit.source for unit in rig.units] == [saved] * 2
    await asyncio.sleep(25)
    await preset
    assert levels(rig) == [8, 60]
    assert levels_sent(rig) == sorted(set(levels_sent(rig)), reverse=True)


@pytest.fixture
async def follow_light(hass):
    """Run the blueprint on a sensor in full light."""

    async def follow(rig, place=1):
        hass.states.async_set("sensor.porch", 20000)
        await hass.async_block_till_done()
        walls = rig.entity_id(BRIGHTNESS, place)
        await use_blueprint(
            hass, "follow_light", walls=walls, light="sensor.porch", interval=0
        )
        await shine(hass, 20001)

    yield follow
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def shine(hass, lux):
    hass.states.async_set("sensor.porch", lux)
    await asyncio.sleep(2)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("percent", [0, 25])
async def test_follow_light_leaves_a_fade_alone(
    hass, wall, follow_light, model, percent
):
    rig = await start(wall, model)
    await follow_light(rig)
    assert rig.unit.brightness == top(rig)
    fade = await begin(rig.action("fade", brightness_pct=percent, duration=10), 5)
    await shine(hass, 20002)
    await fade
    await asyncio.sleep(1)
    assert rig.unit.brightness == top(rig) * percent // 100


@pytest.mark.parametrize("model", MODELS)
async def test_follow_light_rests_at_a_ceiling(hass, wall, follow_light, model):
    rig = await start(wall, model, level=10)
    await rig.set(CEILING, 50)
    await follow_light(rig)
    for lux in (20002, 30000, 20000):
        await shine(hass, lux)
    assert levels_sent(rig) == [top(rig) // 2]


async def test_follow_light_on_a_line_whose_units_differ(hass, wall, follow_light):
    rig = await start(wall, "lvp605", units=2)
    await rig.set(CEILING, 50)
    await follow_light(rig, LINE)
    await shine(hass, 20002)
    assert (levels_sent(rig, 1)[-1], levels_sent(rig, 2)) == (32, [64])
    await rig.set(SCREEN, False)
    await shine(hass, 10)
    assert levels(rig) == [0, 64]


@pytest.mark.parametrize("moment", [0.02, 0.2])
async def test_a_fade_does_not_start_from_a_later_level(wall, moment):
    rig = await start(wall, "mcs", level=12, round_trip=0.35)
    fade = await begin(rig.action("fade", brightness_pct=15, duration=6), moment)
    presses = [await begin(rig.set("button.identify"), 0.01) for _ in range(4)]
    await rig.set(BRIGHTNESS, 82)
    await asyncio.gather(fade, *presses)
    assert [level for level in levels_sent(rig) if level > 15] == [82]


async def test_a_step_starts_from_what_the_dimmer_shows(wall):
    rig = await start(wall, "mcs", units=2)
    await rig.set(BRIGHTNESS, 30, 2)
    await rig.call(DIMMER, "turn_on", LINE, brightness=114, transition=60)
    await rig.set(BRIGHTNESS, 12, 2)
    shown = rig.attributes(DIMMER, LINE)["brightness"]
    await rig.call(DIMMER, "turn_on", LINE, brightness_step=40)
    assert rig.attributes(DIMMER, LINE)["brightness"] == shown + 40
