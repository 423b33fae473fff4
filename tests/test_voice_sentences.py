"""The sentences that operators say, through Assist's real default agent."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_mock_service,
)

from custom_components.video_wall.voice.percent import spoken_percent
from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    llm,
)
from homeassistant.setup import async_setup_component
from tests.rig import CHAIN, DOMAIN, add_group, until, use_blueprint

SCREEN = "media_player.screen"
VGA_1, DVI, HDMI = 0x05, 0x07, 0x08


def call_it(rig, name, place=1, area=None):
    area_id = area and ar.async_get(rig.hass).async_get_or_create(area).id
    dr.async_get(rig.hass).async_update_device(
        rig.device(place).id, name_by_user=name, area_id=area_id
    )


@pytest.fixture
def inputs():
    return {}


@pytest.fixture
async def say(hass, wall):
    for domain in ("homeassistant", "conversation"):
        assert await async_setup_component(hass, domain, {})

    async def say(text, device_id=None):
        await hass.async_block_till_done()
        language = "en" if text.isascii() or "\u2019" in text else "zh-CN"
        result = await conversation.async_converse(
            hass, text, None, Context(), language, device_id=device_id
        )
        await asyncio.sleep(0.5)
        return result.response.speech["plain"]["speech"]

    return say


@pytest.fixture
async def main(hass, say, wall, inputs):
    """Return a wall that gets its name after the automation has started."""
    rig = await wall("lvp605")
    await use_blueprint(hass, "switch_by_voice", **inputs)
    call_it(rig, "Main wall", area="Hall")
    entry = er.async_get(hass).async_get(rig.entity_id(SCREEN))
    er.async_get(hass).async_update_entity(
        entry.entity_id, aliases=[*entry.aliases, "主屏", "Big 1", "St Mary's (east)"]
    )
    return rig


@pytest.mark.parametrize(
    "inputs",
    [{}, {"sentences": ["change {name} to {source}", "put {source} on {name}"]}],
)
async def test_each_sentence(say, main):
    for sentence, setting, value, answer in (
        ("Put HDMI on the main wall", "source", HDMI, "Switched Main wall to HDMI."),
        ("Black out the main wall", "brightness", 0, "Blacked out Main wall."),
        ("put dvi on the main wall", "brightness", 0, "Switched Main wall to DVI."),
        ("Bring back the main wall.", "brightness", 40, "Brought back Main wall."),
        ("fade the main wall to black", "brightness", 0, "Blacked out Main wall."),
        ("Set the main wall to 25 percent", "brightness", 16, "to 25 percent."),
        ("Freeze the main wall", "freeze", 1, "Froze Main wall."),
        ("What is on the main wall?", "freeze", 1, "on DVI. Main wall is frozen."),
        ("unfreeze the main wall, please", "freeze", 0, "Unfroze Main wall."),
    ):
        assert (await say(sentence)).endswith(answer), sentence
        assert getattr(main.unit, setting) == value, sentence


async def test_each_sentence_in_chinese(say, main):
    await main.action("save_preset", name="讲道")
    for sentence, setting, value, answer in (
        ("把HDMI投到主屏上", "source", HDMI, "已将Main wall切换到 HDMI。"),
        ("请在所有大屏上显示VGA一", "source", VGA_1, "VGA 1。"),
        ("把主屏黑屏", "brightness", 0, "黑屏。"),
        ("主屏上在放什么", "brightness", 0, "VGA 1。Main wall处于黑屏状态。"),
        ("恢复主屏", "brightness", 40, "的画面。"),
        ("让主屏渐黑", "brightness", 0, "黑屏。"),
        ("主屏取消黑屏", "brightness", 40, "的画面。"),
        ("把主屏亮度调到百分之二十五", "brightness", 16, "25%。"),
        ("把 Main wall 的亮度调到 50%", "brightness", 32, "50%。"),
        ("冻结主屏。", "freeze", 1, "的画面。"),
        ("把主屏取消冻结", "freeze", 0, "的冻结。"),
        ("在主屏上调用讲道", "source", DVI, "“讲道”。"),
    ):
        assert (await say(sentence)).endswith(answer), sentence
        assert getattr(main.unit, setting) == value, sentence


async def test_as_people_say_it(say, main):
    for sentence, level in (
        ("set main wall to 50%", 32),
        ("set the main wall brightness to twenty-five percent", 16),
        ("dim big one to 75 %", 48),
        ("set St. Mary\u2019s east to a hundred per cent", 64),
        ("set the brightness of the hall wall to 50 percent", 32),
        ("please set the wall to 25 percent", 16),
        ("blackout the hall", 0),
        ("bring all the screens back", 16),
    ):
        await say(sentence)
        assert main.unit.brightness == level, sentence
    main.commands()
    assert "from 0 to 100" in await say("set the main wall to 150 percent")
    assert not main.commands()


@pytest.mark.parametrize(
    "text", ["", "a", "two five", "ten twenty", "-1", "二百", "lots"]
)
def test_what_is_no_percentage(text):
    assert spoken_percent(text) is None


async def test_the_answer_owns_up_to_a_ceiling(all_entities, say, main):
    await main.set("number.max_brightness", 50)
    assert await say("set the main wall to 80 percent") == (
        "Set Main wall to its maximum of 50 percent."
    )
    assert main.unit.brightness == 32


@pytest.mark.parametrize("name", ["Kitchen light", "Kitchen wall", "Screen"])
async def test_assist_keeps_its_own_sentences(hass, say, main, name):
    attributes = {"friendly_name": name, "supported_color_modes": ["brightness"]}
    assert await async_setup_component(hass, "light", {})
    hass.states.async_set("light.other", "on", attributes)
    calls = async_mock_service(hass, "light", "turn_on")
    main.commands()
    await say(f"set the {name} to 25 percent")
    assert [call.data["brightness_pct"] for call in calls] == [25]
    assert not main.commands()


async def test_other_sentences_go_on_to_whoever_is_next(hass, main):
    """An LLM agent, or the owner's own trigger, only gets what this leaves."""
    await hass.async_block_till_done()
    agent = conversation.async_get_agent(hass)
    for text in (
        "put milk on the shopping list",
        "what is on the shopping list",
        "set the hall to 25 percent",
        "set the main wall volume to 25 percent",
        "bring back the music",
        "把客厅灯亮度调到百分之五十",
        "恢复播放",
    ):
        heard = conversation.ConversationInput(
            text, Context(), None, None, None, "en", agent.entity_id
        )
        assert await agent.async_recognize_sentence_trigger(heard) is None, text


async def test_a_name_that_fits_two_walls_or_none(hass, say, main, wall):
    other = await wall("lvp605")
    call_it(other, "Main wall", area="Chapel")
    main.commands()
    assert await say("black out the main wall") == (
        "More than one wall is called main wall: Main wall (Hall), Main wall (Chapel)."
        " Say another of its names, or its area."
    )
    assert (await say("black out the garage")).startswith("No wall is called garage.")
    assert "called garage wall" in await say("put HDMI on the garage wall")
    assert "garage" in await say("put HDMI on the garage")
    assert "garage wall" in await say("set the garage wall to 25 percent")
    assert "Say which" in await say("freeze the wall")
    assert main.commands() == other.commands() == []

    # Any device in the chapel can stand for a satellite there.
    await say("black out the main wall", other.device().id)
    assert (main.unit.brightness, other.unit.brightness) == (40, 0)


async def test_only_exposed_walls_obey(hass, say, main, wall):
    other = await wall("lvp605")
    async_expose_entity(hass, "conversation", main.entity_id(SCREEN), False)
    main.commands()
    for sentence in ("freeze the main wall", "set the main wall to 5 percent"):
        await say(sentence)
    assert "DVI" not in await say("what is on the main wall")
    await say("put HDMI on all walls")
    assert (main.commands(), other.unit.source) == ([], HDMI)


async def test_all_walls(say, main, wall):
    cascade = await wall("lvp605", units=[1, 2], options={"names": {"hdmi": "Match"}})
    chain = await wall("mcs", displays=2)
    call_it(cascade, "Side wall", CHAIN)
    call_it(chain, "Bar", CHAIN)
    call_it(chain, "Corner", 2)
    await chain.action("name_inputs", 2, names={"vga": "Match"})
    assert await say("put the match on all walls") == (
        "Switched Side wall, Corner to Match."
    )
    assert [unit.source for unit in (main.unit, *cascade.units)] == [DVI, HDMI, HDMI]
    assert [chain.state("select.source", n) for n in (1, 2)] == ["HDMI", "Match"]
    assert await say("freeze the bar") == "Bar cannot freeze its picture."

    main.simulator.unplug()
    await until(lambda: main.state(SCREEN) == "unavailable", 15)
    answer = await say("set all walls to 50 percent")
    assert answer.startswith("Set Side wall, Bar to 50 percent. Main wall does not")
    assert [u.brightness for u in (*cascade.units, *chain.units)] == [32, 32, 50, 50]


async def test_presets(say, main, wall):
    other = await wall("lvp605")
    call_it(other, "Side wall")
    assert await say("recall Sermon on the side wall") == "Side wall has no presets."
    for rig in (main, other):
        await rig.action("save_preset", name="Sermon on the Mount")
        await rig.set("select.source", "HDMI")
    assert await say("recall sermon on the mount on the side wall") == (
        "Recalled Sermon on the Mount on Side wall."
    )
    assert (main.unit.source, other.unit.source) == (HDMI, DVI)
    assert await say("what's on the side wall") == (
        "Side wall is on the preset Sermon on the Mount."
    )
    assert await say("recall Band on the main wall") == (
        "Main wall has no preset called Band. Its presets are: Sermon on the Mount."
    )


async def test_what_is_on_a_chain(say, main, wall):
    chain = await wall("mcs", displays=3)
    call_it(chain, "Bar", CHAIN)
    await chain.set("number.brightness", 0, 1)
    chain.units[2].dead = True
    await until(lambda: chain.state("binary_sensor.problem", CHAIN) == "on", 60)
    assert await say("what is on the bar") == (
        "Bar is on HDMI. Part of Bar is dark. Not answering: Display 3."
    )
    assert await say("what is on display one") == (
        "Display 1 is on HDMI. Display 1 is dark."
    )


async def test_a_wall_says_how_much_of_it_is_frozen(hass, say, main, wall):
    cascade = await wall("lvp605", units=[1, 2])
    call_it(cascade, "Side wall", CHAIN)
    await add_group(hass, "Venue", main.device(), cascade.device(CHAIN))
    for rig, place, side_wall, venue in (
        (cascade, 1, "Part of Side wall", "Part of Venue"),
        (cascade, 2, "Side wall", "Part of Venue"),
        (main, 1, "Side wall", "Venue"),
    ):
        await rig.set("switch.freeze", True, place)
        assert f". {side_wall} is frozen." in await say("what is on the side wall")
        assert f". {venue} is frozen." in await say("what is on the venue")


async def test_a_group_freezes_its_processors(hass, say, main):
    entry = MockConfigEntry(domain=DOMAIN, data={"members": [main.device().id]})
    entry.add_to_hass(hass)
    player = er.async_get(hass).async_get_or_create(
        "media_player",
        DOMAIN,
        f"{entry.entry_id}_screen",
        config_entry=entry,
        original_name="Venue",
    )
    hass.states.async_set(player.entity_id, "on", {"friendly_name": "Venue"})
    assert await say("freeze the venue") == "Froze Venue."
    assert main.unit.freeze == 1
    assert await say("unfreeze the wall") == "Unfroze Main wall."


async def test_the_sentences_end_with_the_automation(hass, say, main):
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)
    call_it(main, "New wall")
    await say("black out the new wall")
    assert main.unit.brightness == 40


async def test_llm_tools(hass, main):
    await main.action("save_preset", name="Sermon")
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    api = await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)

    async def use(tool, **arguments):
        arguments["name"] = "Main wall"
        call = llm.ToolInput(f"video_wall__VideoWall{tool}", arguments)
        return (await api.async_call_tool(call)).data

    for tool, arguments, setting, value in (
        ("SetBrightness", {"brightness": 25}, "brightness", 16),
        ("BlackOut", {"fade": True}, "brightness", 0),
        ("BlackOut", {"black": False}, "brightness", 16),
        ("Freeze", {}, "freeze", 1),
        ("Freeze", {"frozen": False}, "freeze", 0),
        ("RecallPreset", {"preset": "sermon"}, "brightness", 40),
    ):
        await use(tool, **arguments)
        assert getattr(main.unit, setting) == value, tool
    status = await use("GetStatus")
    assert status["speech"]["plain"]["speech"] == "Main wall is on the preset Sermon."
    assert status["speech_slots"]["Main wall"]["presets"] == ["Sermon"]


async def test_a_chain_in_standby(say, main, wall):
    chain = await wall("mcs", displays=2)
    call_it(chain, "Bar", CHAIN)
    await chain.set(SCREEN, False, CHAIN)
    assert await say("put VGA on the bar") == "Switched Bar to VGA."
    assert [unit.power for unit in chain.units] == [0, 0]
    assert (await say("what is on the bar")).endswith("Bar is dark.")


@pytest.mark.parametrize("sentence", ["black out the church", "switch church to HDMI"])
async def test_a_speaker_has_only_their_own_rights(
    hass, wall, hass_read_only_user, sentence
):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    rig = await wall("lvp605")
    await add_group(hass, "Church", rig.device())
    await use_blueprint(hass, "switch_by_voice")
    players = {"media_player.church": True}
    for is_allowed in (False, True):
        players |= {rig.entity_id(SCREEN): True} if is_allowed else {}
        hass_read_only_user.mock_policy({"entities": {"entity_ids": players}})
        user = Context(hass_read_only_user.id)
        result = await conversation.async_converse(hass, sentence, None, user, "en")
        said = result.response.speech["plain"]["speech"]
        assert (said == "You are not allowed to operate Church.") != is_allowed
        assert bool(rig.commands()) == is_allowed
