"""Assist through its real default agent, LLM tools, Google and Alexa."""

import asyncio
from types import SimpleNamespace

import pytest

from homeassistant.components import conversation
from homeassistant.components.alexa import capabilities, entities as alexa_entities
from homeassistant.components.google_assistant import trait
from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    intent,
    llm,
    translation,
)
from homeassistant.setup import async_setup_component
from tests.rig import CHAIN, until, use_blueprint

pytestmark = pytest.mark.usefixtures("all_entities")
SCREEN = "media_player.screen"


@pytest.fixture
async def assist(hass, wall):
    for domain in ("homeassistant", "conversation"):
        assert await async_setup_component(hass, domain, {})

    async def say(text, language="en"):
        await hass.async_block_till_done()
        result = await conversation.async_converse(
            hass, text, None, Context(), language
        )
        await asyncio.sleep(0.5)
        return result.response.speech["plain"]["speech"]

    return say


def place_in(rig, area, place=1, **changes):
    area_id = ar.async_get(rig.hass).async_get_or_create(area).id
    dr.async_get(rig.hass).async_update_device(
        rig.device(place).id, area_id=area_id, **changes
    )


@pytest.fixture
async def stage(assist, wall):
    rig = await wall("lvp605", options={"names": {"vga_1": "Lectern PC"}})
    place_in(rig, "Hall", name_by_user="Stage wall")
    return rig


async def tools(hass):
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    return await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)


@pytest.mark.parametrize(
    ("name", "others"), [("display 1", False), ("the display wall", True)]
)
async def test_power_volume_and_mute(assist, wall, name, others):
    rig = await wall("mcs", displays=2)
    for sentence, attribute, value in (
        (f"set {name} volume to 55 percent", "volume", 55),
        (f"mute {name}", "mute", 1),
        (f"unmute {name}", "mute", 0),
        (f"turn off {name}", "power", 0),
        (f"turn on {name}", "power", 1),
    ):
        untouched = getattr(rig.units[1], attribute)
        await assist(sentence)
        expected = [value, value if others else untouched]
        assert [getattr(unit, attribute) for unit in rig.units] == expected, sentence


async def test_brightness(assist, stage):
    await assist("set the stage wall dimmer brightness to 50 percent")
    assert stage.unit.brightness == 32


async def test_source_by_sentence(hass, assist, stage):
    await use_blueprint(hass, "switch_by_voice")
    for sentence, code, label in (
        ("switch the stage wall to HDMI", 8, "HDMI"),
        ("Switch stage wall to lectern PC.", 5, "Lectern PC"),
        ("switch the hall to video two", 1, "Video 2"),
    ):
        assert await assist(sentence) == f"Switched Stage wall to {label}."
        assert stage.unit.source == code
    assert await assist("switch the stage wall to the moon") == (
        "Stage wall has no input called the moon. Its inputs are: Video 1, Video 2,"
        " Video 3, S-Video, Lectern PC, VGA 2, DVI, HDMI, EXT, YPbPr."
    )
    assert "I know: Stage wall." in await assist("switch the garage to HDMI")
    stage.simulator.unplug()
    await until(lambda: stage.state(SCREEN) == "unavailable", 15)
    assert "does not answer" in await assist("switch the stage wall to HDMI")
    async_expose_entity(hass, "conversation", stage.entity_id(SCREEN), False)
    assert "No video wall" in await assist("switch the stage wall to HDMI")


@pytest.mark.parametrize("units", [[1], [1, 2]])
async def test_the_only_wall_needs_no_name(hass, assist, wall, units):
    rig = await wall("lvp605", units=units, options={"names": {"dvi": "Cam (left)"}})
    await use_blueprint(hass, "switch_by_voice")
    for sentence, language, code in (
        ("switch the wall to HDMI thank you", "en", 8),
        ("please switch to cam left", "en", 7),
        ("切换到VGA二", "zh-CN", 6),
        ("请切换到HDMI", "zh-CN", 8),
        ("请把大屏切换到视频一", "zh-CN", 0),
        ("屏幕切换为VGA一", "zh-CN", 5),
    ):
        await assist(sentence, language)
        assert {unit.source for unit in rig.units} == {code}, sentence
    assert "Say which" in await assist("switch the garage to HDMI")
    other = await wall("lvp605")
    assert "Say which" in await assist("switch the wall to HDMI")
    assert (rig.unit.source, other.commands()) == (5, [])


async def test_source_in_chinese(hass, assist, stage):
    await hass.config.async_update(language="zh-Hans")
    await translation.async_load_integrations(hass, {"video_wall"})
    place_in(stage, "Hall", name_by_user="舞台大屏")
    await use_blueprint(hass, "switch_by_voice")
    assert await assist("把舞台大屏切换到HDMI", "zh-CN") == "已将舞台大屏切换到 HDMI。"


@pytest.mark.parametrize("target", [{"name": "Stage wall"}, {"area": "hall"}, {}])
async def test_llm_tool(hass, stage, target):
    api = await tools(hass)
    call = llm.ToolInput(
        "video_wall__VideoWallSelectSource", target | {"source": "lectern pc"}
    )
    result = await api.async_call_tool(call)
    assert stage.unit.source == 5
    assert "Switched Stage wall" in str(result)


async def test_intent_is_registered_and_the_tool_needs_an_exposed_screen(hass, stage):
    slots = {"source": {"value": "hdmi"}}
    await intent.async_handle(hass, "test", "VideoWallSelectSource", slots)
    assert stage.unit.source == 8
    async_expose_entity(hass, "conversation", stage.entity_id(SCREEN), False)
    assert not [t for t in (await tools(hass)).tools if t.integration == "video_wall"]


async def test_everything_off_leaves_the_settings_alone(hass, assist, wall):
    settings = {"bypass": 1, "mosaic": 1, "sync_mosaic": 1, "hot_spare": [1, 1, 1, 1]}
    processor = await wall("lvp605", preset=settings)
    chain = await wall("mcs", displays=1)
    for rig in (processor, chain):
        place_in(rig, "Lobby")
    await hass.async_block_till_done()

    # This is how an LLM agent turns off "everything in the lobby".
    slots = {"area": {"value": "Lobby"}}
    await intent.async_handle(
        hass, "test", "HassTurnOff", slots, assistant="conversation"
    )
    await assist("turn off everything in the lobby")
    await asyncio.sleep(3)

    assert processor.state("media_player.screen") == "off"
    assert (processor.unit.brightness, chain.unit.power) == (0, 0)
    assert {name: getattr(processor.unit, name) for name in settings} == settings
    assert (chain.unit.osd_buttons, chain.unit.ir_remote) == (1, 1)
    exposed = [
        entity
        for entity in processor.entity_ids() + chain.entity_ids()
        if entity.startswith("switch.")
        and async_should_expose(hass, "conversation", entity)
    ]
    assert {entity.rpartition("_")[2] for entity in exposed} == {
        "pip",
        "freeze",
        "power",
        "mute",
    }


def google_traits(hass, entity_id):
    state = hass.states.get(entity_id)
    features = state.attributes.get("supported_features", 0)
    config = SimpleNamespace(should_report_state=False)
    return {
        kind.name.rpartition(".")[2]: kind(hass, state, config)
        for kind in trait.TRAITS
        if kind.supported(
            state.domain,
            features,
            state.attributes.get("device_class"),
            state.attributes,
        )
    }


async def test_google(hass, stage, wall):
    chain = await wall("mcs", displays=2)
    request = SimpleNamespace(context=Context())
    traits = google_traits(hass, stage.entity_id(SCREEN))
    inputs = traits["InputSelector"].sync_attributes()["availableInputs"]
    assert "Lectern PC" in [each["key"] for each in inputs]
    await traits["InputSelector"].execute(
        trait.COMMAND_SET_INPUT, request, {"newInput": "Lectern PC"}, {}
    )
    dimmer = google_traits(hass, stage.entity_id("light.dimmer"))["Brightness"]
    await dimmer.execute(
        trait.COMMAND_BRIGHTNESS_ABSOLUTE, request, {"brightness": 25}, {}
    )
    assert (stage.unit.source, stage.unit.brightness) == (5, 16)

    traits = google_traits(hass, chain.entity_id(SCREEN, CHAIN))
    await traits["Volume"].execute(
        trait.COMMAND_SET_VOLUME, request, {"volumeLevel": 8}, {}
    )
    await traits["Volume"].execute(trait.COMMAND_MUTE, request, {"mute": True}, {})
    await traits["OnOff"].execute(trait.COMMAND_ON_OFF, request, {"on": False}, {})
    assert {(unit.volume, unit.mute, unit.power) for unit in chain.units} == {(8, 1, 0)}


async def test_alexa(hass, stage, wall):
    chain, lvp919 = await wall("mcs"), await wall("lvp919")

    def interfaces(entity_id):
        state = hass.states.get(entity_id)
        config = SimpleNamespace(entity_config={}, locale="en-US")
        adapter = alexa_entities.ENTITY_ADAPTERS[state.domain](hass, config, state)
        return {
            interface.name().removeprefix("Alexa.")
            for interface in adapter.interfaces()
        }

    def inputs(rig):
        names = rig.attributes(SCREEN)["source_list"]
        return [
            i["name"] for i in capabilities.AlexaInputController.get_valid_inputs(names)
        ]

    assert interfaces(chain.entity_id(SCREEN)) >= {
        "PowerController",
        "Speaker",
        "InputController",
    }
    assert "BrightnessController" in interfaces(stage.entity_id("light.dimmer"))
    assert inputs(stage) == ["VIDEO 1", "VIDEO 2", "VIDEO 3", "HDMI 1"]
    assert inputs(lvp919) == ["VIDEO 1", "VIDEO 2", "HDMI 1", "HDMI 2"]
    assert inputs(chain) == ["COMPOSITE 1", "HDMI 1", "TV"]


async def test_names_as_they_are_spoken(hass, assist, wall):
    names = {"vga_1": "Laptop", "video_1": "1.10", "video_2": "None", "ext": "1.1"}
    rig = await wall("lvp605", options={"names": names})
    place_in(rig, "Hall", name_by_user="St Mary's wall")
    await use_blueprint(hass, "switch_by_voice", sentences="switch {name} to {source}")
    for sentence, code in (
        ("switch St Mary\u2019s wall to the laptop", 5),
        ("switch the hall to HDMI please", 8),
        ("switch hall to 1.10", 0),
        ("switch hall to None", 1),
        ("switch hall to VGA二", 6),
    ):
        assert (await assist(sentence)).startswith("Switched"), sentence
        assert rig.unit.source == code, sentence


async def test_switch_by_name_takes_what_a_template_makes(hass, assist, wall):
    rig = await wall("lvp605", options={"names": {"video_2": "None"}})

    async def switch(**data):
        return await hass.services.async_call(
            "video_wall", "switch_by_name", data, True, return_response=True
        )

    assert (await switch(name="LVP605", source=None))["success"]
    assert rig.unit.source == 1
    answer = await switch(name="x" * 3_000_000, source="HDMI")
    assert answer["speech"].endswith("at most 2000 characters.")


async def test_a_unit_is_switched_by_its_own_name_for_an_input(hass, assist, wall):
    rig = await wall("lvp605", units=[1, 2])
    place_in(rig, "Hall", 2, name_by_user="Side wall")
    await rig.action("name_inputs", 2, names={"hdmi": "Lyrics"})
    data = {"name": "side wall", "source": "lyrics"}
    answer = await hass.services.async_call(
        "video_wall", "switch_by_name", data, True, return_response=True
    )
    assert "Lyrics" in answer["speech"]
    assert [unit.source for unit in rig.units] == [0x07, 0x08]
