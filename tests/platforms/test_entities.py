"""What the entities show, and how they behave from day to day."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from simulator import MODELS
from tests.rig import CHAIN, until


@pytest.mark.parametrize("model", MODELS)
async def test_snapshot(hass, wall, snapshot, model):
    rig = await wall(model, displays=1)
    registry = er.async_get(hass)
    entries = er.async_entries_for_config_entry(registry, rig.entry.entry_id)
    disabled = {entry.entity_id for entry in entries if entry.disabled}
    for entity_id in disabled:
        registry.async_update_entity(entity_id, disabled_by=None)
    await rig.reload()
    await asyncio.sleep(3)

    def describe(entry):
        state = hass.states.get(entry.entity_id)
        picture = entry.domain == "image"
        return {
            "unique_id": entry.unique_id,
            "category": entry.entity_category and entry.entity_category.value,
            "enabled": entry.entity_id not in disabled,
            "state": None if picture else state.state,
            "attributes": {} if picture else state.as_dict()["attributes"],
        }

    assert {entry.entity_id: describe(entry) for entry in entries} == snapshot


@pytest.mark.parametrize(
    ("model", "change", "name", "shown", "seconds"),
    [
        ("lvp605", {"source": 8}, "select.source", "HDMI", 3),
        ("lvp605", {"source": 3}, "select.source", "unknown", 3),
        ("lvp605", {"menu": 9}, "switch.pip", "unknown", 3),
        ("lvp605", {"brightness": 3}, "number.brightness", "3", 3),
        ("lvp_4_input", {"menu": 3}, "switch.pip", "on", 3),
        ("lvp919", {"source": 0}, "select.source", "EXT", 3),
        ("lvp919", {"resolution": 4}, "sensor.resolution", "unknown", 3),
        ("mcs", {"power": 0}, "media_player.screen", "off", 10),
        ("mcs", {"mute": 1}, "switch.mute", "on", 10),
        ("mcs", {"contrast": 9}, "number.contrast", "9", 60),
    ],
)
async def test_front_panel(wall, model, change, name, shown, seconds):
    rig = await wall(model)
    history = rig.history(name)
    vars(rig.unit).update(change)
    await asyncio.sleep(seconds)
    assert history == [shown]


@pytest.mark.parametrize("label", [0x17, None])
async def test_lvp605_reply_variants(wall, label):
    rig = await wall("lvp605", preset={"read_label": label, "model_checksum": True})
    await rig.set("select.source", "Video 1")
    rig.unit.brightness = 5
    await asyncio.sleep(3)
    assert (rig.unit.source, rig.state("number.brightness")) == (0, "5")


async def test_source_shows_at_once_and_pip_stays_on(wall):
    rig = await wall("lvp605", preset={"menu": 3, "fade": 3})
    history = rig.history()
    call = asyncio.create_task(rig.set("select.source", "HDMI"))
    await asyncio.sleep(0.001)
    assert rig.state("select.source") == "HDMI"
    await call
    await asyncio.sleep(5)
    assert (rig.unit.source, rig.unit.menu) == (8, 3)
    assert [e for e, _ in history if not e.startswith("image")] == [
        "select.lvp605_source"
    ]


@pytest.mark.parametrize("model", ["lvp605", "lvp919", "mcs"])
async def test_slider_sends_only_the_newest(wall, model):
    rig = await wall(model)
    history, calls = rig.history("number.brightness"), []
    for value in range(1, 61):
        calls.append(asyncio.create_task(rig.set("number.brightness", value)))
        await asyncio.sleep(0.005)
    await asyncio.gather(*calls)
    assert rig.unit.brightness == 60
    await asyncio.sleep(15)
    assert history == [str(value) for value in range(1, 61)]
    assert len(rig.commands()) < 15


@pytest.mark.parametrize(
    ("model", "preset", "name", "value", "code"),
    [
        ("lvp605", {}, "select.source", "DVI", "80"),
        ("lvp605", {"menu": 3}, "switch.pip", True, "82"),
        ("mcs", {}, "switch.power", True, "45"),
    ],
)
async def test_command_is_sent_although_state_matches(
    wall, model, preset, name, value, code
):
    rig = await wall(model, preset=preset)
    await rig.set(name, value)
    assert rig.codes() == [code]


@pytest.mark.parametrize(
    ("model", "source", "attribute", "code"),
    [
        ("lvp605", "HDMI", "sub_source", 8),
        ("lvp919", "Video 2", "pip_source", 6),
        ("mcs", "TV", "pip_source", 0x17),
    ],
)
async def test_pip_source_is_held_while_pip_is_off(
    wall, model, source, attribute, code
):
    rig = await wall(model)
    await rig.set("select.pip_source", source)
    await asyncio.sleep(60)
    assert (rig.state("select.pip_source"), rig.commands()) == (source, [])
    await rig.set("switch.pip", True)
    await asyncio.sleep(1)
    assert getattr(rig.unit, attribute) == code


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
@pytest.mark.parametrize("noticed", [0, 2])
async def test_busy_unit_is_waited_for(wall, model, noticed):
    rig = await wall(model)
    rig.unit.work(6)
    await asyncio.sleep(noticed)
    await rig.set("number.contrast", 9)
    assert rig.unit.contrast == 9


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
async def test_waiting_for_a_busy_unit_is_bounded(wall, model):
    rig = await wall(model)
    rig.unit.work(600)
    with pytest.raises(HomeAssistantError, match="stays busy"):
        async with asyncio.timeout(40):
            await rig.set("number.contrast", 9)


@pytest.mark.parametrize(
    ("model", "preset", "message"),
    [
        ("lvp605", {"refuse": [0]}, "LVP605 refused the command"),
        ("lvp919", {"refuse": [0x05]}, "does not understand"),
        ("lvp919", {"refuse": [0x09], "refusal_form": 2}, "no input card"),
        ("lvp919", {"refuse": [0x0A], "refusal_form": 1}, "passes its signal"),
        ("lvp919", {"refuse": [0x0B]}, "wrong state"),
        ("lvp919", {"refuse": [0x0C]}, "out of range"),
        ("lvp919", {"refuse": [0x0D]}, "present mode"),
        ("lvp919", {"refuse": [0x42]}, "error code 42"),
        ("lvp919", {"refuse": [0x04] * 99}, "wrong length"),
        ("lvp919", {"refuse": [0x06] * 99}, "damaged commands"),
        ("lvp919", {"refuse": [0x08] * 99}, "Another controller"),
        ("mcs", {"refuse": [0x10]}, "display controller"),
        ("mcs", {"refuse": [0x11]}, "serial controller"),
        ("mcs", {"refuse": [0x14]}, "does not accept this value"),
        ("mcs", {"refuse": [0x15]}, "error code 15"),
    ],
)
async def test_refusal_is_readable(wall, model, preset, message):
    rig = await wall(model, preset=preset, settle=0)
    before = rig.state("number.contrast")
    with pytest.raises(HomeAssistantError, match=message):
        await rig.set("number.contrast", 9)
    assert rig.state("number.contrast") == before


@pytest.mark.parametrize(("model", "codes"), [("lvp919", [7, 8]), ("mcs", [0x13])])
async def test_passing_refusal_is_retried(wall, model, codes):
    rig = await wall(model, preset={"refuse": codes})
    await rig.set("number.contrast", 9)
    assert rig.unit.contrast == 9


async def test_lvp919_verdict_zero_is_success(wall):
    rig = await wall("lvp919", preset={"refuse": [0], "refusal_form": 1})
    await rig.set("number.contrast", 9)
    assert rig.codes() == ["09"]


@pytest.mark.parametrize(
    ("model", "preset", "name", "value"),
    [
        ("lvp605", {"menu": 3, "ignores_off": True}, "switch.pip", False),
        ("lvp919", {"ignored": [0x01]}, "select.source", "VGA"),
        ("lvp919", {"ignored": [0x02], "take_mode": 1}, "button.take", None),
    ],
)
async def test_inferred_command_is_confirmed(wall, model, preset, name, value):
    rig = await wall(model, preset=preset)
    with pytest.raises(HomeAssistantError, match="does not show the result"):
        await rig.set(name, value)


@pytest.mark.parametrize(
    ("menu", "name", "message"),
    [
        (3, "switch.freeze", "Turn off PIP"),
        (5, "switch.bypass", "Turn off the text overlay"),
        (5, "switch.pip", "Turn off the text overlay"),
        (3, "switch.text", "Turn off PIP"),
    ],
)
@pytest.mark.parametrize("noticed", [True, False])
async def test_overlay_in_the_way_is_named(wall, menu, name, message, noticed):
    rig = await wall("lvp605", settle=0.5)
    rig.unit.menu = menu
    await asyncio.sleep(2 * noticed)
    with pytest.raises(ServiceValidationError, match=message):
        await rig.set(name, True)
    assert (rig.state(name), rig.unit.menu) == ("off", menu)
    assert not noticed or not rig.commands()


async def test_text_source_that_the_status_does_not_show(wall):
    rig = await wall("lvp605", preset={"menu": 5, "text_source": 0})
    history = rig.history("select.text_source")
    await rig.set("select.text_source", "HDMI")
    await asyncio.sleep(10)
    await rig.set("select.source", "EXT")
    assert (history, rig.unit.text_source, rig.unit.menu) == (["HDMI"], 8, 5)


async def test_prepared_state_is_left(wall):
    rig = await wall("lvp605", preset={"menu": 4})
    await rig.set("switch.freeze", True)
    assert (rig.unit.menu, rig.unit.freeze) == (0, 1)


async def test_pip_off_leaves_the_text_alone(wall):
    rig = await wall("lvp605", preset={"menu": 5})
    await rig.set("switch.pip", False)
    assert (rig.unit.menu, rig.commands()) == (5, [])


async def test_pip_comes_back_after_a_refused_source(wall):
    rig = await wall("lvp605", preset={"menu": 3})
    call = asyncio.create_task(rig.set("select.source", "HDMI"))
    while rig.unit.menu:  # noqa: ASYNC110
        await asyncio.sleep(0.005)
    rig.unit.refuse.append(0)
    with pytest.raises(HomeAssistantError, match="refused"):
        await call
    assert (rig.unit.menu, rig.unit.source) == (3, 7)


@pytest.mark.usefixtures("all_entities")
async def test_group_commands_keep_a_fresh_front_panel_change(wall):
    rig = await wall("lvp605")
    rig.unit.hot_spare[0] = 1
    await rig.set("switch.hot_spare_2", True)
    assert rig.unit.hot_spare == [1, 1, 0, 0]
    rig.unit.audio[1] = 0x03
    with pytest.raises(ServiceValidationError, match="no manual lists"):
        await rig.set("select.audio_1", "HDMI")


async def test_preview_never_goes_on_air(wall):
    rig = await wall("lvp919", preset={"take_mode": 1}, settle=0.5)
    rig.unit.take_mode = 0
    with pytest.raises(ServiceValidationError, match="preview and take"):
        await rig.set("select.preview_source", "VGA")
    assert not rig.commands()


async def test_four_input_brightness_follows_its_scale(wall):
    rig = await wall("lvp_4_input")
    assert rig.attributes("number.brightness")["max"] == 100
    rig.unit.percent_scale = 0
    await until(lambda: rig.attributes("number.brightness")["max"] == 64, 3)


@pytest.mark.usefixtures("all_entities")
async def test_dimmer(wall):
    rig = await wall("lvp605")
    for percent, level in ((100, 64), (1, 1), (25, 16)):
        await rig.call("light.dimmer", "turn_on", brightness_pct=percent)
        assert rig.unit.brightness == level
    await rig.set("light.dimmer", False)
    assert (rig.unit.brightness, rig.state("number.brightness")) == (0, "0")
    await rig.reload()
    await rig.set("light.dimmer", True)
    assert rig.unit.brightness == 16


async def test_input_names(wall):
    options = {"names": {"hdmi": "Camera", "dvi": "VGA 1", "vga_1": "PC"}}
    rig = await wall("lvp605", options=options | {"hidden": ["ext"]})
    for typed, code in (("CAMERA", 8), ("s video", 4), (" hdmi", 8), ("vga1", 7)):
        await rig.call("media_player.screen", "select_source", source=typed)
        assert rig.unit.source == code
    with pytest.raises(ServiceValidationError, match=r"called SDI.*Camera, YPbPr"):
        await rig.call("media_player.screen", "select_source", source="SDI")
    assert "EXT" not in rig.attributes("select.source")["options"]
    rig.unit.source = 9
    await until(lambda: rig.state("select.source") == "EXT", 4)
    assert rig.attributes("media_player.screen")["source"] == "EXT"


async def test_volume_steps(wall):
    rig = await wall("mcs", displays=2)
    await rig.call("media_player.screen", "volume_up")
    await rig.call("media_player.screen", "volume_down", CHAIN)
    assert [unit.volume for unit in rig.units] == [30, 25]


async def test_only_what_is_enabled_is_polled(hass, wall):
    """The rest has a slow round, which takes a few seconds of each minute."""
    rig = await wall("lvp919")
    assert {frame[9:11] for frame in rig.frames()} == {"00", "09", "0A"}
    er.async_get(hass).async_update_entity(
        rig.entity_id("image.layout"), disabled_by=er.RegistryEntryDisabler.USER
    )
    await asyncio.sleep(15)
    rig.commands()
    await asyncio.sleep(20)
    assert {frame[9:11] for frame in rig.frames()} == {"00"}


@pytest.mark.parametrize("model", ["lvp605", "lvp919", "mcs"])
async def test_no_state_write_without_a_change(hass, wall, model):
    rig = await wall(model)
    await rig.set("number.contrast", 9)

    def reported():
        return {e: hass.states.get(e).last_reported for e in rig.entity_ids()}

    before = reported()
    await asyncio.sleep(60)
    assert reported() == before
    await rig.set("number.contrast", 10)
    changed = [e for e, time in reported().items() if time != before[e]]
    assert changed == [rig.entity_id("number.contrast")]


@pytest.mark.parametrize(("model", "place"), [("lvp605", 1), ("mcs", CHAIN)])
async def test_polling_can_be_turned_off(hass, wall, model, place):
    assert await async_setup_component(hass, "homeassistant", {})
    rig = await wall(model, displays=1)
    hass.config_entries.async_update_entry(rig.entry, pref_disable_polling=True)
    await rig.reload()
    await asyncio.sleep(3)
    rig.commands()
    rig.unit.source = 0x15 if model == "mcs" else 9
    await asyncio.sleep(60)
    assert not rig.frames()
    target = {"entity_id": rig.entity_id("media_player.screen", place)}
    await hass.services.async_call("homeassistant", "update_entity", target, True)
    assert rig.state("select.source") in ("SDI", "EXT")
