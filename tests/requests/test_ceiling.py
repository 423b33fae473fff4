"""A lowered ceiling is owed until the unit has been seen at or under it."""

import asyncio
from contextlib import suppress

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.rig import linux_only

from .calls import (
    ANSWERING,
    BRIGHTNESS,
    CEILING,
    MODELS,
    PROCESSORS,
    READABLE,
    SCREEN,
    any_link,
    begin,
    levels_sent,
    network_out,
    start,
    top,
)

pytestmark = pytest.mark.usefixtures("all_entities")


async def lower_in_an_outage(rig):
    """Lower the ceiling to a quarter just after the unit has been cut off."""
    rig.wire.cut = True
    with suppress(HomeAssistantError):
        await rig.set(CEILING, 25)
    await asyncio.sleep(60)


@any_link
@pytest.mark.parametrize("woken_by", ["player", "remote"])
@pytest.mark.parametrize(("level", "sent"), [(70, [25]), (10, [])])
async def test_it_is_owed_across_standby_and_a_reload(
    wall, level, sent, woken_by, round_trip
):
    rig = await start(wall, "mcs", units=2, level=level, round_trip=round_trip)
    await rig.set(SCREEN, False)
    await asyncio.sleep(10)
    await rig.set(CEILING, 25)
    await rig.reload()
    await asyncio.sleep(30)
    if woken_by == "player":
        await rig.set(SCREEN, True)
    else:
        rig.unit.power = 1
    await asyncio.sleep(30)
    assert levels_sent(rig) == sent
    assert rig.state(BRIGHTNESS) == str(min(level, 25))


@pytest.mark.parametrize("reload", [False, True])
@pytest.mark.parametrize("model", ANSWERING)
async def test_it_is_owed_across_an_outage(wall, model, reload):
    rig = await start(wall, model)
    await lower_in_an_outage(rig)
    if reload:
        await rig.reload()
    rig.wire.cut = False
    await asyncio.sleep(60)
    assert levels_sent(rig) == [top(rig) // 4]
    assert rig.state(CEILING) == "25"


@pytest.mark.parametrize("level", [0, 5])
@pytest.mark.parametrize("model", READABLE)
async def test_it_never_brightens_a_unit_that_was_dimmed_unseen(wall, model, level):
    rig = await start(wall, model)
    await lower_in_an_outage(rig)
    rig.unit.brightness, rig.wire.cut = level, False
    await asyncio.sleep(60)
    assert (rig.unit.brightness, levels_sent(rig)) == (level, [])


@pytest.mark.parametrize("model", READABLE)
async def test_it_never_brightens_a_unit_that_was_just_dimmed(wall, model):
    rig = await start(wall, model)
    rig.unit.brightness = 5
    await rig.set(CEILING, 25)
    await asyncio.sleep(20)
    assert levels_sent(rig) == []


async def test_it_never_brightens_a_display_that_wakes_dimmer(wall):
    rig = await start(wall, "mcs", level=70)
    await rig.set(SCREEN, False)
    await rig.set(CEILING, 25)
    await asyncio.sleep(10)
    rig.unit.brightness, rig.unit.power = 5, 1
    await asyncio.sleep(30)
    assert levels_sent(rig) == []


@pytest.mark.parametrize("reload", [False, True])
@pytest.mark.parametrize("model", READABLE)
async def test_once_it_is_met_the_front_panel_is_free(wall, model, reload):
    rig = await start(wall, model)
    await rig.set(CEILING, 25)
    await asyncio.sleep(20)
    rig.unit.brightness = 60
    if reload:
        await rig.reload()
    await asyncio.sleep(30)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (60, "60")


@pytest.mark.parametrize("model", PROCESSORS)
async def test_it_leaves_a_black_out_dark_and_limits_its_end(wall, model):
    rig = await start(wall, model)
    await rig.set(SCREEN, False)
    await rig.set(CEILING, 25)
    await asyncio.sleep(5)
    await rig.set(SCREEN, True)
    await asyncio.sleep(1)
    assert levels_sent(rig) == [0, top(rig) // 4]


@pytest.mark.parametrize("model", PROCESSORS)
async def test_it_does_not_change_the_chosen_level(wall, model):
    rig = await start(wall, model)
    await rig.set(CEILING, 25)
    await asyncio.sleep(20)
    await rig.set(SCREEN, False)
    await rig.set(CEILING, 100)
    await rig.set(SCREEN, True)
    await asyncio.sleep(1)
    assert levels_sent(rig) == [top(rig) // 4, 0, 48]


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_a_fade_goes_on_under_it(wall, model, round_trip):
    rig = await start(wall, model, level=60, round_trip=round_trip)
    fade = await begin(rig.action("fade", brightness_pct=0, duration=30), 5)
    await rig.set(CEILING, 25)
    await asyncio.sleep(1)
    assert 0 < rig.unit.brightness <= top(rig) // 4
    await fade
    await asyncio.sleep(1)
    sent = levels_sent(rig)
    assert (sent, sent[-1]) == (sorted(sent, reverse=True), 0)


@linux_only
async def test_it_is_owed_by_a_unit_that_is_never_polled(wall):
    rig = await start(wall, "lvp615", level=90)
    async with network_out(rig):
        with pytest.raises(HomeAssistantError):
            await rig.set(CEILING, 30)
    await asyncio.sleep(15)
    assert rig.unit.brightness == 30


@any_link
async def test_it_is_owed_by_a_display_on_its_way_to_standby(wall, round_trip):
    rig = await start(wall, "mcs", round_trip=round_trip)
    off = await begin(rig.set(SCREEN, False), 0.01)
    await rig.set(CEILING, 25)
    await off
    await asyncio.sleep(10)
    await rig.set(SCREEN, True)
    await asyncio.sleep(15)
    assert levels_sent(rig) == [25]


@pytest.mark.parametrize("firmware", ["refused-page-05", "ignored-page-05"])
@pytest.mark.parametrize(("level", "after"), [(None, 16), (60, 16), (9, 9)])
async def test_a_unit_that_withholds_its_level_is_dimmed(wall, firmware, level, after):
    rig = await wall("lvp605", firmware=[firmware], settle=200)
    if level:
        await rig.set(BRIGHTNESS, level)
    await rig.set(CEILING, 25)
    assert rig.unit.brightness == after
