"""What becomes of a request when its caller leaves, or its line closes."""

import asyncio

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError
from tests.rig import linux_only, until

from .calls import (
    ANSWERING,
    BRIGHTNESS,
    DIMMER,
    LINE,
    MODELS,
    SOURCE,
    Script,
    any_link,
    begin,
    commands_since,
    dimmer_place,
    levels,
    network_out,
    partial_backup,
    recall,
    start,
    step,
    top,
    warnings,
)

pytestmark = pytest.mark.usefixtures("all_entities")

SWITCHING, PIP, TEXT_PREPARED, TEXT = 0, 3, 4, 5


@linux_only
@pytest.mark.parametrize("model", MODELS)
async def test_a_stopped_scripts_value_is_revoked(hass, wall, model, caplog):
    rig = await start(wall, model, level=40)
    script = await Script.create(
        hass, step(rig, "number.set_value", BRIGHTNESS, value=0)
    )
    async with network_out(rig):
        await script.press()
        await until(lambda: rig.state(BRIGHTNESS) == "0", 1)
        await asyncio.sleep(0.1)
        await script.stop()
        await until(lambda: rig.state(BRIGHTNESS) != "0", 30)
    await asyncio.sleep(30)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (40, "40")
    assert len(warnings(caplog)) == 1


@any_link
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("way", ["number", "preset"])
async def test_values_go_on_without_their_caller(wall, way, model, round_trip, caplog):
    rig = await start(wall, model, units=2, level=20, round_trip=round_trip)
    await rig.action("save_preset", LINE, name="Sermon")
    await rig.set(BRIGHTNESS, 48, LINE)
    call = recall(rig) if way == "preset" else rig.set(BRIGHTNESS, 20, LINE)
    (await begin(call, 0.005)).cancel()
    await asyncio.sleep(20)
    assert (levels(rig), rig.state(BRIGHTNESS, LINE)) == ([20, 20], "20")
    assert not warnings(caplog)


@pytest.mark.parametrize("model", ANSWERING)
async def test_a_failure_without_a_caller_is_logged(wall, model, caplog):
    rig = await start(wall, model, round_trip=0.35)
    rig.unit.refuse = [0x14 if model == "mcs" else 0x0C] * 100
    (await begin(rig.set(BRIGHTNESS, 20), 0.1)).cancel()
    await asyncio.sleep(30)
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (48, "48")
    assert len(warnings(caplog)) == 1


@pytest.mark.parametrize("model", ANSWERING)
async def test_a_failure_that_its_caller_gets_is_not_logged(wall, model, caplog):
    rig = await start(wall, model)
    rig.unit.refuse = [0x14 if model == "mcs" else 0x0C] * 100
    with pytest.raises(HomeAssistantError):
        await rig.set(BRIGHTNESS, 20)
    assert not warnings(caplog)


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_a_fade_stops_with_its_script(hass, wall, model, round_trip):
    rig = await start(wall, model, units=2, round_trip=round_trip)
    fade = step(rig, "video_wall.fade", brightness_pct=0, duration=20)
    script = await Script.create(hass, fade)
    await script.press()
    await asyncio.sleep(10)
    await script.stop()
    await asyncio.sleep(2)
    stopped_at = rig.unit.brightness
    await asyncio.sleep(20)
    assert 16 < stopped_at < 32
    assert (rig.unit.brightness, rig.state(BRIGHTNESS)) == (stopped_at, str(stopped_at))


@any_link
@pytest.mark.parametrize("moment", [TEXT_PREPARED, TEXT])
@pytest.mark.parametrize("before", [SWITCHING, PIP])
async def test_a_stopped_restore_takes_its_text_down(
    hass, wall, before, moment, round_trip
):
    rig = await start(wall, "lvp605", round_trip=round_trip, preset={"menu": before})
    backup = partial_backup(rig, text_source="hdmi")
    script = await Script.create(
        hass, step(rig, "video_wall.apply_settings", settings=backup)
    )
    await script.press()
    async with asyncio.timeout(30):
        while rig.unit.menu != moment:  # noqa: ASYNC110
            await asyncio.sleep(0.005)
    await script.stop()
    await asyncio.sleep(20)
    assert rig.unit.menu == before
    assert rig.state("switch.text") == "off"
    assert rig.state("switch.pip") == ("on" if before == PIP else "off")


@any_link
async def test_a_stopped_restore_puts_the_display_mode_back(wall, round_trip):
    rig = await start(wall, "lvp919", round_trip=round_trip)
    backup = await rig.action("get_settings")
    for mode in rig.unit.outputs[1:]:
        for window in mode:
            window[1] = 800
    restore = await begin(rig.action("apply_settings", settings=backup))
    await until(lambda: rig.unit.display_mode, 120)
    restore.cancel()
    await asyncio.sleep(30)
    assert (rig.unit.display_mode, rig.unit.port) == (0, 0)
    assert rig.unit.outputs[3][3][1] == 800


@any_link
async def test_a_stopped_change_of_source_puts_pip_back(wall, round_trip):
    rig = await start(wall, "lvp605", round_trip=round_trip, preset={"menu": PIP})
    change = await begin(rig.set(SOURCE, "HDMI"), 0)
    await until(lambda: rig.unit.menu == SWITCHING, 10)
    change.cancel()
    await asyncio.sleep(20)
    assert (rig.unit.source, rig.unit.menu) == (8, PIP)


@any_link
@pytest.mark.parametrize("way", ["action", "dimmer"])
@pytest.mark.parametrize("model", MODELS)
async def test_a_reload_ends_a_fade_out_in_black(wall, model, way, round_trip):
    rig = await start(wall, model, units=2, round_trip=round_trip)
    fade = await begin(
        rig.action("fade", LINE, brightness_pct=0, duration=6)
        if way == "action"
        else rig.call(DIMMER, "turn_off", LINE, transition=6),
        4.5,
    )
    await rig.reload()
    await fade
    await asyncio.sleep(30)
    assert (levels(rig), rig.state(DIMMER, LINE)) == ([0, 0], "off")
    await rig.set(DIMMER, True, LINE)
    await asyncio.sleep(1)
    assert levels(rig) == [48, 48]


@any_link
@pytest.mark.parametrize("model", MODELS)
async def test_a_long_fade_ends_at_once_at_a_stop(hass, wall, model, round_trip):
    rig = await start(wall, model, round_trip=round_trip)
    fade = await begin(rig.action("fade", brightness_pct=100, duration=3600), 60)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await asyncio.wait_for(fade, 3)
    await asyncio.sleep(1)
    assert rig.unit.brightness == top(rig)


@pytest.mark.parametrize("model", ANSWERING)
async def test_an_unload_does_not_hang_on_a_fade_of_a_dead_unit(hass, wall, model):
    rig = await start(wall, model)
    await rig.call(DIMMER, "turn_off", dimmer_place(rig), transition=600)
    await asyncio.sleep(5)
    rig.wire.cut = True
    async with asyncio.timeout(10):
        assert await hass.config_entries.async_unload(rig.entry.entry_id)


@pytest.mark.parametrize("model", ANSWERING)
@pytest.mark.parametrize("way", ["number", "preset", "restore"])
async def test_an_unload_fails_the_rest(hass, wall, model, way):
    rig = await start(wall, model, level=20)
    await rig.action("save_preset", name="Sermon")
    await rig.set(BRIGHTNESS, 48)
    backup = partial_backup(rig, brightness=20)
    calls = {
        "number": lambda: rig.set(BRIGHTNESS, 20),
        "preset": lambda: recall(rig),
        "restore": lambda: rig.action("apply_settings", settings=backup),
    }
    rig.wire.cut = True
    call = await begin(calls[way](), 0.1)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    with pytest.raises(HomeAssistantError, match="reloaded or closed"):
        await asyncio.wait_for(call, 0.1)
    await asyncio.sleep(0.1)
    rig.wire.cut, failed_at = False, hass.loop.time()
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await asyncio.sleep(20)
    assert rig.unit.brightness == 48
    assert not commands_since(rig, failed_at)


@any_link
async def test_a_reload_during_a_change_of_source_puts_pip_back(wall, round_trip):
    rig = await start(wall, "lvp605", round_trip=round_trip, preset={"menu": PIP})
    change = await begin(rig.set(SOURCE, "HDMI"), 0)
    await until(lambda: rig.unit.menu == SWITCHING, 10)
    await rig.reload()
    await asyncio.gather(change, return_exceptions=True)
    await asyncio.sleep(20)
    assert rig.unit.menu == PIP


async def test_a_preset_that_a_reload_fails_does_not_fade(wall):
    rig = await start(wall, "lvp605", level=10, round_trip=0.35)
    await rig.action("save_preset", name="Sermon")
    await rig.set(BRIGHTNESS, 48)
    preset = await begin(recall(rig, transition=5), 0.15)
    await rig.reload()
    with pytest.raises(HomeAssistantError, match="reloaded or closed"):
        await preset
    await asyncio.sleep(20)
    assert levels(rig) == [48]


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_a_restore_fails_only_after_its_last_command(wall, model):
    rig = await start(wall, model, round_trip=0.35)
    backup = partial_backup(rig, brightness=7)
    restore = await begin(rig.action("apply_settings", settings=backup), 0)
    await until(lambda: rig.state(BRIGHTNESS) == "7", 30, every=0.001)
    await asyncio.sleep(0.01)
    reload = asyncio.create_task(rig.reload())
    with pytest.raises(HomeAssistantError, match="reloaded"):
        await restore
    level_at_the_error = rig.unit.brightness
    await reload
    await asyncio.sleep(5)
    assert rig.unit.brightness == level_at_the_error
