"""Set-up notices the wrong model, ID or address, and offers the way out."""

import asyncio
from itertools import permutations

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.video_wall.protocol.lvp import identify
from custom_components.video_wall.setup import other_family, ports
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import issue_registry as ir
from simulator import Faults, Link
from tests.rig import CHAIN, DOMAIN, Rig, is_read
from tests.setup.test_config_flow import answer, begin, choose, suggested

pytestmark = pytest.mark.usefixtures("wall")
NAMES = {"lvp605": "LVP605", "lvp_4_input": "Four-input LVP"}


@pytest.mark.parametrize(
    ("status", "model"),
    [
        ("00 00 00 00 08 00 00 00 00", "lvp605"),  # HDMI
        ("00 05 00 00 04 00 00 00 00", "lvp605"),  # Text
        ("00 00 00 00 04 00 00 03 00", "lvp605"),  # PIP mode 4
        ("00 03 00 00 74 00 00 00 00", "lvp605"),  # DVI in the PIP
        ("00 00 00 00 03 00 00 00 00", "lvp_4_input"),  # VGA
        ("00 00 00 00 74 00 00 00 00", None),  # The PIP is off
        ("00 00 00 00 0F 00 00 00 00", None),
    ],
)
def test_what_a_status_gives_away(status, model):
    assert identify.model_of_status(bytes.fromhex(f"05 01 97 {status} 05")) == model


@pytest.mark.parametrize("echo", [False, True])
@pytest.mark.parametrize("source", ["its own", "shared"])
@pytest.mark.parametrize(("real", "chosen"), [list(NAMES), list(NAMES)[::-1]])
async def test_wrong_model(hass, simulate, real, chosen, source, echo):
    code = {"lvp605": 8, "lvp_4_input": 3}[real] if source == "its own" else 5
    simulator = await simulate(real, preset={"source": code}, faults=Faults(echo=echo))
    result = await answer(hass, await choose(hass, simulator.url, chosen))
    assert result["description_placeholders"] == {
        "unit": "1",
        "chosen": NAMES[chosen],
        "found": NAMES[real],
    }
    simulator.bus.violations.clear()  # Pages that the chosen model has.
    result = await answer(hass, result, next_step_id="change_model")
    assert result["data"] == {"device": simulator.url, "model": real, "unit_ids": [1]}
    assert all(is_read(frame) for _, frame in simulator.wire.requests)


async def test_insisting_is_final(hass, simulate):
    simulator = await simulate("lvp605")
    result = await answer(hass, await choose(hass, simulator.url, "lvp_4_input"))
    result = await answer(hass, result, next_step_id="retry")
    assert not result["errors"]
    result = await answer(hass, await answer(hass, result), next_step_id="insist")
    assert result["data"]["model"] == "lvp_4_input"
    await asyncio.sleep(5)
    assert not ir.async_get(hass).issues


@pytest.mark.parametrize("change", [{"source": 8}, {"menu": 5}, {"pip_mode": 3}])
async def test_wrong_model_that_shows_later(hass, simulate, wall, change):
    simulator = await simulate("lvp605", preset={"source": 4})
    rig = await wall("lvp_4_input", simulator=simulator)
    issues = ir.async_get(hass).issues
    assert not issues
    vars(rig.unit).update(change)
    await asyncio.sleep(5)
    (issue,) = issues.values()
    assert issue.translation_placeholders["found"] == "LVP605"
    await rig.reload()
    assert issues
    await answer(hass, await choose(hass, simulator.url, "lvp605", rig.entry))
    await hass.async_block_till_done()
    assert not issues


async def test_a_code_of_neither_model_raises_no_repair(hass, wall):
    rig = await wall("lvp605", preset={"source": 15}, settle=5)
    assert rig.state("select.source") == "unknown"
    assert not ir.async_get(hass).issues


@pytest.mark.parametrize("echo", [False, True])
@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919"])
async def test_wrong_unit_id(hass, simulate, model, echo):
    simulator = await simulate(model, units=[7], faults=Faults(echo=echo))
    result = await answer(hass, await choose(hass, simulator.url, model))
    assert result["errors"] == {"base": "other_unit_id"}
    assert suggested(result) == {"unit_ids": "7"}
    assert [is_read(f) for _, f in simulator.wire.requests if f[1] == 0] == [True]
    assert (await answer(hass, result, unit_ids="7"))["data"]["unit_ids"] == [7]


@pytest.mark.parametrize("firmware", ["model-byte-only", "refuses-xor", "xor-only"])
@pytest.mark.parametrize("link", [{}, {"round_trip": 0.7}, {"deaf": 3}])
async def test_wrong_id_of_an_lvp919_that_takes_one_last_byte(
    hass, simulate, firmware, link
):
    simulator = await simulate(
        "lvp919", units=[7], firmware=[firmware], link=Link(**link)
    )
    result = await answer(hass, await choose(hass, simulator.url, "lvp919"))
    assert suggested(result) == {"unit_ids": "7"}
    assert (await answer(hass, result, unit_ids="7"))["data"]["unit_ids"] == [7]


FAMILIES = ("lvp605", "lvp919", "mcs")


@pytest.mark.parametrize(
    "line",
    [
        {},
        {"units": [7], "faults": Faults(echo=True)},
        {"units": [1, 2, 3], "link": Link(round_trip=0.7, deaf=3)},
    ],
    ids=["plain", "echo", "slow cascade"],
)
@pytest.mark.parametrize(("real", "chosen"), list(permutations(FAMILIES, 2)))
async def test_another_family_is_named(hass, simulate, real, chosen, line):
    simulator = await simulate(real, **line)
    result = await choose(hass, simulator.url, chosen)
    result = result if chosen == "mcs" else await answer(hass, result)
    assert result["errors"] == {"base": f"found_{real}"}
    assert not simulator.bus.obeyed
    simulator.bus.violations.clear()  # From the check of the chosen model.
    data = (await answer(hass, result))["data"]
    unit_ids = None if real == "mcs" else line.get("units", [1])[:1]
    assert (data["model"], data.get("unit_ids")) == (real, unit_ids)


def test_no_read_holds_the_header_of_another_family():
    assert {
        model: [frame.hex(" ").upper() for frame in frames]
        for model, frames in other_family.READS.items()
    } == {
        "lvp605": [
            "05 01 97 00 00 00 00 00 00 00 00 00 93",
            "05 00 97 00 00 00 00 00 00 00 00 00 92",
        ],
        "lvp919": [
            "91 01 FE 00 00 00 00 00 00 00 00 00 6E",
            "91 01 FE 00 00 00 00 00 00 00 00 00 91",
            "91 00 FE 00 00 00 00 00 00 00 00 00 6F",
            "91 00 FE 00 00 00 00 00 00 00 00 00 91",
        ],
        "mcs": ["06 4D 43 01 00 00 00 00 00 00 00 FF 0D 0A"],
    }


async def test_silence_leads_back_to_the_address(hass, simulate):
    silent, right = await simulate("lvp605"), await simulate("lvp605")
    silent.wire.cut = True
    result = await begin(hass, "network")
    result = await answer(hass, result, host="127.0.0.1", port=silent.port)
    result = await answer(hass, await answer(hass, result, model="lvp605"))
    result = await answer(hass, result, host="two words")
    assert result["errors"] == {"base": "invalid_host"}
    result = await answer(hass, result, host="127.0.0.1", port=right.port)
    assert result["data"]["device"] == right.url


async def test_what_is_typed_as_the_port(hass, simulate):
    simulator = await simulate("lvp605")
    address = f"127.000.000.001:{simulator.port}"
    result = await begin(hass, "serial")
    for typed in ("socket://", "socket://127.0.0.1", f"socket:/{address}", "127.0.0.1"):
        result = await answer(hass, result, device=typed)
        assert result["errors"] == {"base": "invalid_url"}, typed
    result = await answer(hass, result, device="/" * 3000)
    assert result["errors"] == {"base": "too_long"}
    result = await answer(hass, result, device=f"telnet://{address}")
    result = await answer(hass, result, model="lvp605")
    result = await answer(hass, result, unit_ids=f"1{' ' * 40000}x")
    assert result["errors"] == {"base": "too_long"}
    assert (await answer(hass, result))["data"]["device"] == simulator.url
    assert (await choose(hass, address))["reason"] == "already_configured"


async def test_a_host_stored_with_zeros_is_the_same_line(hass):
    data = {"device": "socket://127.000.000.001:7", "model": "mcs"}
    MockConfigEntry(domain=DOMAIN, data=data).add_to_hass(hass)
    assert (await choose(hass, "127.0.0.1:7"))["reason"] == "already_configured"


async def test_an_overlong_input_name(hass, wall):
    rig = await wall("lvp605", settle=0)
    flow = await hass.config_entries.options.async_init(rig.entry.entry_id)
    result = await hass.config_entries.options.async_configure(
        flow["flow_id"], {"hdmi": "x" * 3_000_000}
    )
    assert result["errors"] == {"hdmi": "invalid_name"}


async def test_lvp615_takes_id_0_alone(hass, simulate):
    simulator = await simulate("lvp615")
    result = await choose(hass, simulator.url, "lvp615")
    result = await answer(hass, result, unit_ids="0, 1")
    assert result["errors"] == {"base": "invalid_unit_ids"}
    result = await answer(hass, await answer(hass, result, unit_ids="0"))
    await asyncio.sleep(2)
    call = {"entity_id": "select.lvp615_source", "option": "HDMI"}
    await hass.services.async_call("select", "select_option", call, True)
    await asyncio.sleep(1)
    sent = Rig(hass, simulator, result["result"]).frames()
    assert sent == ["05 00 00 00 04 00 00 00 00 00 00 00 05"]


async def test_lvp615_whose_port_has_gone(hass, simulate):
    simulator = await simulate("lvp615")
    result = await choose(hass, simulator.url, "lvp615")
    simulator.unplug()
    result = await answer(hass, result)
    assert result["errors"] == {"base": "cannot_connect"}
    await simulator.plug_in()
    assert (await answer(hass, result))["step_id"] == "unprobed"


async def test_a_proxy_is_named(hass):
    MockConfigEntry(domain="esphome", entry_id="01AB", title="Foyer").add_to_hass(hass)
    for port, name in (
        ("esphome-hass://esphome/01AB?port_name=RS+232", "Foyer, RS 232"),
        ("esphome-hass://esphome/gone?port_name=A", "ESPHome, A"),
        ("esphome://proxy:6053/?key=hunter2&port_name=A", "proxy:6053, A"),
    ):
        assert ports.async_readable_name(hass, port) == name


async def test_further_lines_are_told_apart(hass, simulate, wall):
    first, second = await wall("mcs", displays=1), await wall("mcs", displays=1)
    assert first.device().name == "Display 1"
    assert second.entity_id("media_player.screen") == "media_player.line_2_display_1"
    await hass.config_entries.async_remove(first.entry.entry_id)
    result = await choose(hass, second.simulator.url, "mcs", second.entry)
    assert result["type"] is FlowResultType.ABORT
    await hass.async_block_till_done()
    third = await wall("mcs", displays=1)
    names = [rig.device(CHAIN).name for rig in (second, third)]
    assert names == ["Line 2 display wall", "Line 3 display wall"]
    assert second.entry.data["line"] == 2


async def test_a_further_line_from_before_keeps_its_names(hass, wall, device_registry):
    await wall("lvp605")
    second = await wall("lvp605", units=[1, 2])
    assert second.device(2).name == "Line 2 LVP605 unit 2"
    data = {k: v for k, v in second.entry.data.items() if k != "line"}
    hass.config_entries.async_update_entry(second.entry, data=data)
    device_registry.async_update_device(second.device().id, name="LVP605")
    await second.reload()
    assert (second.device().name, second.entry.data) == ("LVP605", data)


@pytest.mark.parametrize(
    "firmware", ["read-label-17", "read-label-page", "model-byte-replies"]
)
@pytest.mark.parametrize("model", NAMES)
async def test_the_right_model_is_not_doubted(hass, simulate, model, firmware):
    simulator = await simulate(model, preset={"source": 5}, firmware=[firmware])
    result = await answer(hass, await choose(hass, simulator.url, model))
    assert result["data"] == {"device": simulator.url, "model": model, "unit_ids": [1]}


@pytest.mark.parametrize("firmware", ["refused-page", "ignored-page"])
async def test_one_missing_page_proves_nothing(hass, simulate, firmware):
    simulator = await simulate("lvp605", preset={"source": 5}, firmware=[firmware])
    result = await answer(hass, await choose(hass, simulator.url, "lvp605"))
    assert result["type"] is FlowResultType.CREATE_ENTRY


async def test_a_given_title_follows_the_port(hass, simulate, wall):
    rig, new = await wall("lvp919"), await simulate("lvp919")
    title = f"LVP919 (127.0.0.1:{rig.simulator.port})"
    hass.config_entries.async_update_entry(rig.entry, title=title)
    await answer(hass, await choose(hass, new.url, "lvp919", rig.entry))
    assert rig.entry.title == f"LVP919 (127.0.0.1:{new.port})"


@pytest.mark.parametrize("replies", [2, 4], ids=["at once", "after its status"])
async def test_a_unit_that_falls_silent_is_not_doubted(hass, simulate, replies):
    faults = Faults(script={0x97: ["intact"] * replies + ["lost"] * 999})
    simulator = await simulate("lvp605", preset={"source": 5}, faults=faults)
    result = await answer(hass, await choose(hass, simulator.url, "lvp605"))
    assert result["type"] is FlowResultType.CREATE_ENTRY
