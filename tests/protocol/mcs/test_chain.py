"""An MCS chain: identity, standby, missing features and overlap."""

import asyncio
import re

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.setup import async_setup_component
from simulator import Faults, Link
from simulator.mcs_display import MATRIX, Display
from tests.rig import CHAIN, until

SCREEN = "media_player.screen"
SOURCES = ("VGA", "S-Video", "Composite", "DVI", "HDMI", "SDI", "YPbPr", "TV")


def powers(rig):
    return [unit.power for unit in rig.units]


async def test_chain_player_controls_every_display(wall):
    rig = await wall("mcs", displays=3)
    assert rig.device(2).via_device_id == rig.device(CHAIN).id
    await rig.call(SCREEN, "select_source", CHAIN, source="sdi")
    await rig.call(SCREEN, "volume_set", CHAIN, volume_level=0.42)
    await rig.call(SCREEN, "volume_mute", CHAIN, is_volume_muted=True)
    assert {(u.source, u.volume, u.mute) for u in rig.units} == {(0x15, 42, 1)}
    assert rig.attributes(SCREEN, CHAIN)["source"] == "SDI"
    await rig.set("select.source", "TV", 2)
    assert "source" not in rig.attributes(SCREEN, CHAIN)
    await rig.set(SCREEN, False, CHAIN)
    assert (powers(rig), rig.state(SCREEN, CHAIN)) == ([0, 0, 0], "off")


async def test_chain_player_names_the_displays_that_failed(wall):
    rig = await wall("mcs", displays=3)
    rig.units[1].refuse.append(0x10)
    with pytest.raises(HomeAssistantError, match=r"not obey: 2\..*display controller"):
        await rig.set(SCREEN, False, CHAIN)
    assert powers(rig) == [0, 1, 0]


async def test_displays_lost_from_the_first_registration_are_found(wall):
    script = {0x01: ["intact", "dropped"] * 3}
    rig = await wall("mcs", displays=2, faults=Faults(script=script), settle=30)
    assert rig.state(SCREEN, 2) == "on"


async def test_held_pip_source_that_no_longer_fits_is_given_up(wall):
    rig = await wall("mcs", displays=1)
    await rig.set("select.pip_source", "SDI")
    rig.unit.source, rig.unit.pip = 0x16, 0x11
    await until(lambda: rig.state("select.pip_source") == "VGA", 20)
    assert not rig.commands()


async def test_slow_commands_overlap(wall):
    rig = await wall("mcs", displays=16, preset={"power_time": 3})
    await rig.set(SCREEN, False, CHAIN)
    times = [time for time, frame in rig.wire.requests if frame[3] == 0x45]
    assert len(times) == 16
    assert times[-1] < times[0] + 3, "each was sent before the first had answered"


@pytest.mark.parametrize("head", ["serial", "half_duplex"])
@pytest.mark.parametrize("count", [4, 24])
async def test_one_at_a_time_is_learnt_once(wall, head, count, caplog):
    rig = await wall("mcs", displays=count, preset={"power_time": 3})
    rig.bus.head = head
    history = rig.history("switch.power", count)
    await rig.set(SCREEN, False, CHAIN)
    assert powers(rig) == [0] * count
    rig.commands()
    dropped = rig.bus.dropped
    await rig.set(SCREEN, True, CHAIN)
    assert (powers(rig), rig.codes()) == ([1] * count, ["45"] * count)
    assert rig.bus.dropped == dropped
    assert history == ["off", "on"]
    assert caplog.text.count("one request at a time") == 1


@pytest.mark.parametrize("seed", [1, 2])
async def test_noise_and_dead_displays_do_not_end_overlap(wall, seed):
    rig = await wall(
        "mcs", displays=12, preset={"power_time": 3}, faults=Faults(seed=seed)
    )
    rig.faults.rate = 0.33
    rig.units[5].dead = rig.units[6].dead = True
    await asyncio.sleep(25)
    for on in (False, True, False):
        await rig.set(SCREEN, on, CHAIN)
    assert rig.entry.runtime_data.wall.line.overlaps


@pytest.mark.parametrize("standby", ["refuse", "unsupported", "ignore"])
async def test_standby_is_off_and_holds_values(wall, standby):
    rig = await wall("mcs", displays=2, preset={"power": 0, "standby": standby})
    await asyncio.sleep(30)
    assert rig.state(SCREEN) == "off"
    assert "unavailable" not in rig.states().values()
    await rig.set("number.brightness", 5)
    assert (rig.state("number.brightness"), rig.commands()) == ("5", [])
    with pytest.raises(ServiceValidationError, match="in standby"):
        await rig.set("button.identify")
    await rig.set("switch.power", True)
    await until(
        lambda: rig.unit.brightness == 5 and rig.state("switch.mute") == "off", 2
    )
    assert powers(rig) == [1, 0]


@pytest.mark.parametrize("standby", ["refuse", "unsupported", "ignore"])
async def test_standby_that_was_not_yet_noticed(wall, standby):
    rig = await wall("mcs", displays=2, preset={"standby": standby})
    rig.unit.power = 0
    await rig.set("switch.mute", True)
    assert (rig.state("switch.power"), rig.unit.mute) == ("off", 0)
    await asyncio.sleep(10)
    rig.unit.power = 1
    await until(lambda: rig.unit.mute, 5)
    assert "unavailable" not in rig.states().values()


async def test_warming_up_is_one_transition(wall):
    rig = await wall("mcs", preset={"power": 0, "warm_up": 6, "power_time": 1})
    history = rig.history("switch.power")
    await rig.set("switch.power", True)
    await rig.set("number.contrast", 3)
    await asyncio.sleep(60)
    assert (history, rig.unit.contrast) == (["on"], 3)


async def test_held_value_that_fails_is_logged(wall, caplog):
    rig = await wall("mcs", preset={"power": 0})
    await rig.set("number.contrast", 3)
    rig.unit.refuse.append(0x10)
    rig.unit.power = 1
    await until(lambda: rig.state("number.contrast") == "50", 8)
    assert "did not take the held contrast" in caplog.text


async def test_unsupported_disables_the_feature_only(wall):
    lacks = {"unsupported": [0x07, 0x20, 0x21, 0x24], "missing_inputs": [0x17]}
    rig = await wall("mcs", displays=2, preset=lacks, settle=6)
    assert rig.state("switch.pip") == rig.state("button.pip_swap") == "unavailable"
    for name, value in (
        ("switch.mute", 1),
        ("switch.ir_remote", 0),
        ("select.source", "TV"),
    ):
        with pytest.raises(HomeAssistantError, match="does not have this feature"):
            await rig.set(name, value)
    assert rig.state("switch.mute") == rig.state("switch.ir_remote") == "unavailable"
    assert "TV" not in rig.attributes("select.source")["options"]
    assert (rig.state(SCREEN), rig.state("switch.mute", 2)) == ("on", "off")
    await rig.set("button.rescan", None, CHAIN)
    assert rig.state("switch.mute") == "off"


async def test_pip_matrix(wall):
    rig = await wall("mcs", displays=1, preset={"pip": 0x11})
    for main, row in enumerate(MATRIX):
        rig.unit.source, rig.unit.pip_source = 0x10 + main, 0x10 + row.index("O")
        await rig.action("get_settings")
        for source, mark in zip(SOURCES, row, strict=True):
            if mark == "O":
                await rig.set("select.pip_source", source)
            else:
                with pytest.raises(ServiceValidationError, match=f"with {source} as"):
                    await rig.set("select.pip_source", source)
            assert len(rig.commands()) == (mark == "O")
        await asyncio.sleep(3)


@pytest.mark.parametrize("fate", ["intact", "dropped", "lost"])
async def test_new_id_keeps_the_entities(wall, fate):
    rig = await wall("mcs", displays=2, faults=Faults(script={0x15: [fate]}))
    before, history = rig.entity_ids(), rig.history()
    await rig.action("set_display_id", display_id=10)
    await rig.action("set_display_id", 2, display_id=1)
    await rig.set("switch.mute", True)
    await asyncio.sleep(20)
    assert [(u.unit_id, u.mute) for u in rig.units] == [(10, 1), (1, 0)]
    assert [state for _, state in history] == ["10", "1", "on"]
    assert rig.entity_ids() == before


@pytest.mark.parametrize("forget", [True, False])
@pytest.mark.parametrize("outage", [0, 2, 3, 4, 5, 20])
async def test_command_follows_the_display_after_a_power_cut(wall, outage, forget):
    rig = await wall("mcs", displays=3)
    rig.wire.cut = True
    await asyncio.sleep(outage)
    rig.bus.power_cut([2, 3, 1], forget=forget)
    rig.wire.cut = False
    await until(lambda: rig.state("switch.power") == "on", 15)
    await rig.set("switch.power", False)
    assert powers(rig) == [0, 1, 1]


async def test_command_during_the_registration_after_a_power_cut(wall):
    rig = await wall("mcs", displays=64, settle=40)
    rig.commands()
    rig.bus.power_cut(range(64, 0, -1))
    await until(lambda: any(frame[3] == 1 for _, frame in rig.wire.requests), 15)
    places = range(40, 65)
    await asyncio.gather(*(rig.set("number.contrast", p, p) for p in places))
    assert [unit.contrast for unit in rig.units] == [50] * 39 + list(places)


@pytest.mark.parametrize("forget", [True, False])
@pytest.mark.parametrize("standby", ["refuse", "ignore"])
async def test_states_follow_the_display_after_a_power_cut(wall, forget, standby):
    rig = await wall("mcs", displays=3, preset={"standby": standby}, settle=40)
    await rig.set("select.source", "TV")
    await rig.set("switch.power", False, 3)
    await asyncio.sleep(3)
    history = rig.history()
    rig.bus.power_cut([3, 1, 2], forget=forget)
    await asyncio.sleep(30)
    assert sorted(history) == [
        (f"sensor.display_{place}_display_id", new)
        for place, new in enumerate("312", 1)
    ]


async def test_dead_display_hides_no_other_and_comes_back(wall, caplog):
    rig = await wall("mcs", displays=4)
    history = rig.history()
    rig.units[2].dead = True
    await until(lambda: rig.state(SCREEN, 3) == "unavailable", 15)
    await asyncio.sleep(40)
    assert rig.state("sensor.displays_answering", CHAIN) == "3"
    assert all(re.search("display_3|answering|problem", e) for e, _ in history)
    rig.commands()
    await rig.set(SCREEN, False, CHAIN)
    assert not [frame for _, frame in rig.wire.requests if frame[4] == 3]
    rig.units[2].dead = rig.units[2].registered = False
    await until(lambda: rig.state(SCREEN, 3) == "on", 15)
    assert (
        caplog.text.count("does not answer") == caplog.text.count("answers again") == 1
    )


async def test_module_without_a_working_panel_is_unavailable(wall):
    rig = await wall("mcs", displays=2)
    rig.unit.unsupported.append(0x04)
    await until(lambda: rig.state(SCREEN) == "unavailable", 15)
    history = rig.history(SCREEN)
    await asyncio.sleep(60)
    assert not history


async def test_rescan_adds_and_a_gone_display_can_be_deleted(
    hass, wall, hass_ws_client
):
    assert await async_setup_component(hass, "config", {})
    rig = await wall("mcs", displays=2)
    rig.units.append(Display(0xAB0D0A15, 13))
    await rig.set("button.rescan", None, CHAIN)
    assert rig.identifier(3) == "entry_ab0d0a15"
    assert (rig.state(SCREEN, 3), rig.device(3).name) == ("on", "Display 13")
    client = await hass_ws_client()

    async def delete(place):
        answer = await client.remove_device(rig.device(place).id)
        return answer["success"]

    assert not await delete(3)
    assert not await delete(CHAIN)
    rig.units[2].dead = True
    await until(lambda: rig.state(SCREEN, 3) == "unavailable", 15)
    assert await delete(3)
    await asyncio.sleep(30)
    rig.commands()
    await asyncio.sleep(20)
    assert {frame[4] for _, frame in rig.wire.requests} == {1, 2}
    assert rig.entity_id(SCREEN, 3) is None

    rig.units[2].dead = False
    await rig.set("button.rescan", None, CHAIN)
    assert rig.state(SCREEN, 3) == "on"


async def test_command_follows_its_check_at_once_when_others_wait(wall):
    rig = await wall("mcs", firmware=["serial-head"], preset={"power_time": 3})
    await rig.set(SCREEN, False, CHAIN)
    rig.commands()
    await asyncio.gather(*(rig.set("switch.power", True, place) for place in (1, 2, 3)))
    sent = [(f[3], f[4]) for _, f in rig.wire.requests if f[3] in (0x02, 0x45)]
    commands = [at for at, (code, _) in enumerate(sent) if code == 0x45]
    assert [sent[at - 1] for at in commands] == [(0x02, sent[at][1]) for at in commands]
    assert powers(rig) == [1, 1, 1, 0]


@pytest.mark.parametrize("round_trip", [0, 0.35, 0.7])
async def test_a_run_of_commands_does_not_keep_an_old_id_in_use(wall, round_trip):
    rig = await wall("mcs", displays=4, link=Link(round_trip=round_trip), settle=40)
    await rig.set("number.contrast", 1, 2)
    await asyncio.sleep(0.09)
    rig.bus.power_cut([2, 1, 3, 4], forget=False)
    for value in range(2, 8):
        await rig.set("number.contrast", value, 2)
    assert [unit.contrast for unit in rig.units] == [50, 7, 50, 50]


async def test_a_first_reading_after_a_silence_is_not_another_displays(wall):
    rig = await wall("mcs", displays=2, settle=10)
    rig.units[1].mute = 1
    rig.wire.cut = True
    await asyncio.sleep(20)
    rig.wire.cut = False
    display = rig.entry.runtime_data.wall.units[f"{rig.unit.address:08x}"]
    async with asyncio.timeout(20):
        while display.unit_id is None:  # noqa: ASYNC110
            await asyncio.sleep(0.001)
    rig.wire.cut, history = True, rig.history("switch.mute")
    await asyncio.sleep(2)
    rig.bus.power_cut([2, 1], forget=False)
    rig.wire.cut = False
    await asyncio.sleep(20)
    assert set(history) <= {"unknown", "off", "unavailable"}
    assert rig.state("switch.mute") == "off"


@pytest.mark.parametrize("at_the_panel", [False, True])
async def test_levels_are_read_again_after_a_change_of_source(wall, at_the_panel):
    rig = await wall("mcs", firmware=["levels-per-input"], preset={"brightness": 15})
    for source, code, level in (("VGA", 0x10, "70"), ("HDMI", 0x14, "15")):
        if at_the_panel:
            rig.unit.source = code
        else:
            await rig.set("select.source", source)
        await asyncio.sleep(2.5 if at_the_panel else 1)
        assert rig.state("number.brightness") == level
