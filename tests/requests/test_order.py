"""Of two requests for one setting the later wins, unless it is refused."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .calls import (
    BRIGHTNESS,
    HDMI,
    LINE,
    MODELS,
    SCREEN,
    SOURCE,
    Script,
    any_link,
    begin,
    levels,
    levels_sent,
    partial_backup,
    recall,
    start,
    step,
    top,
)

pytestmark = pytest.mark.usefixtures("all_entities")

WAYS = ("number", "whole line", "fade", "preset", "restore")


async def way_to(rig, way, level):
    """Return a function that brings the first unit to a level in one of the ways."""
    if way == "preset":
        await rig.set(BRIGHTNESS, level)
        await rig.action("save_preset", name=str(level))
        await rig.set(BRIGHTNESS, 48)
    backup = partial_backup(rig, brightness=level)
    percent = 100 * level / top(rig)
    return {
        "number": lambda: rig.set(BRIGHTNESS, level),
        "whole line": lambda: rig.set(BRIGHTNESS, level, LINE),
        "fade": lambda: rig.action("fade", brightness_pct=percent, duration=4),
        "preset": lambda: recall(rig, str(level)),
        "restore": lambda: rig.action("apply_settings", settings=backup),
    }[way]


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_the_later_wins_whichever_has_to_read_first(wall, model, round_trip):
    rig = await start(wall, model, units=2, round_trip=round_trip)
    earlier = {way: await way_to(rig, way, 16) for way in WAYS}
    later = {way: await way_to(rig, way, 32) for way in WAYS}
    for first in WAYS:
        for second in WAYS:
            await rig.set(BRIGHTNESS, 48)
            overtaken = await begin(earlier[first](), 0.02)
            await later[second]()
            await overtaken
            await asyncio.sleep(1)
            found = (rig.unit.brightness, rig.state(BRIGHTNESS))
            assert found == (32, "32"), f"{first}, then {second}"


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp615"])
async def test_a_later_request_replaces_only_what_it_names(wall, model):
    rig = await start(wall, model, units=2, round_trip=0.35)
    await rig.set(SOURCE, "HDMI", LINE)
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set(SOURCE, "DVI", LINE)
    await rig.set(BRIGHTNESS, 10, LINE)
    preset = await begin(recall(rig), 0.02)
    await rig.set(BRIGHTNESS, 20, 2)
    await preset
    await asyncio.sleep(1)
    assert levels(rig) == [48, 20]
    assert [unit.source for unit in rig.units] == [HDMI[model]] * 2


@pytest.mark.parametrize("round_trip", [0.12, 0.35])
async def test_a_refused_take_leaves_a_preset_its_source(wall, round_trip):
    rig = await start(wall, "lvp919", round_trip=round_trip)
    await rig.action("save_preset", name="Sermon")
    saved = rig.unit.source
    await rig.set(SOURCE, "VGA")
    preset = await begin(recall(rig), 0.05)
    with pytest.raises(ServiceValidationError, match="preview and take"):
        await rig.set("button.take")
    await preset
    assert rig.unit.source == saved


async def test_a_refused_swap_leaves_a_preset_its_source(wall):
    rig = await start(wall, "mcs", round_trip=0.35)
    await rig.action("save_preset", name="Sermon")
    saved = rig.unit.source
    await rig.set(SOURCE, "SDI")
    preset = await begin(recall(rig), 0.05)
    with pytest.raises(ServiceValidationError, match="Turn on PIP"):
        await rig.set("button.pip_swap")
    await preset
    assert rig.unit.source == saved


async def test_a_refused_freeze_leaves_a_restore_its_value(wall):
    rig = await start(wall, "lvp605", round_trip=0.35, preset={"menu": 3})
    backup = partial_backup(rig, freeze=True, pip=True)
    restore = await begin(rig.action("apply_settings", settings=backup))
    with pytest.raises(ServiceValidationError, match="Turn off PIP"):
        await rig.set("switch.freeze", False)
    await restore
    assert (rig.unit.freeze, rig.unit.menu) == (1, 3)


@pytest.mark.parametrize("model", MODELS)
async def test_a_refused_restore_leaves_a_fade_running(wall, model):
    rig = await start(wall, model)
    fade = await begin(rig.action("fade", brightness_pct=25, duration=5), 1)
    with pytest.raises(ServiceValidationError):
        await rig.action("apply_settings", settings=partial_backup(rig, brightness=101))
    await fade
    await asyncio.sleep(1)
    assert rig.unit.brightness == top(rig) // 4


@any_link
async def test_two_displays_cannot_be_given_one_id(wall, round_trip):
    rig = await start(wall, "mcs", units=3, round_trip=round_trip)
    first, second = await asyncio.gather(
        *(rig.action("set_display_id", place, display_id=9) for place in (1, 2)),
        return_exceptions=True,
    )
    assert first is None
    assert isinstance(second, ServiceValidationError)
    assert second.translation_key == "display_id_taken"
    assert rig.codes() == ["15"]
    assert [unit.unit_id for unit in rig.units] == [9, 2, 3]


async def test_an_id_that_a_display_refused_is_free_again(wall):
    rig = await start(wall, "mcs", units=2)
    rig.unit.refuse = [0x14]
    with pytest.raises(HomeAssistantError):
        await rig.action("set_display_id", 1, display_id=9)
    await rig.action("set_display_id", 2, display_id=9)
    assert [unit.unit_id for unit in rig.units] == [1, 9]


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_the_steps_of_a_script_are_two_requests(hass, wall, model, round_trip):
    """They share a context, as the calls of a scene do. In a scene the unit wins."""
    rig = await start(wall, model, units=2, round_trip=round_trip)
    script = await Script.create(
        hass,
        step(rig, "number.set_value", BRIGHTNESS, 1, value=10),
        step(rig, "number.set_value", BRIGHTNESS, LINE, value=20),
    )
    await script.run()
    await asyncio.sleep(1)
    assert (levels_sent(rig, 1), levels_sent(rig, 2)) == ([10, 20], [20])


@pytest.mark.parametrize("model", MODELS)
async def test_a_script_that_toggles_twice_is_back_where_it_began(hass, wall, model):
    rig = await start(wall, model, units=2)
    toggle = step(rig, "media_player.toggle", SCREEN, LINE)
    seen = rig.history(SCREEN, 1)
    await (await Script.create(hass, toggle, toggle)).run()
    await asyncio.sleep(10)
    assert seen == ["off", "on"]
    assert levels(rig) == [48, 48]
