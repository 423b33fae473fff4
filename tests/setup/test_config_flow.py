"""Every path of the config flow and the options flow."""

import asyncio
import fcntl
import os

import pytest

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType
from simulator import Faults
from tests.owner import is_read_in
from tests.rig import DOMAIN, Rig, until

pytestmark = pytest.mark.usefixtures("wall")


async def answer(hass, result, **fields):
    result = await hass.config_entries.flow.async_configure(result["flow_id"], fields)
    if result["type"] is FlowResultType.SHOW_PROGRESS:
        assert result["progress_action"] == "scan"
        await hass.async_block_till_done()
        result = await hass.config_entries.flow.async_configure(result["flow_id"])
    return result


async def begin(hass, way, entry=None):
    if entry:
        menu = await entry.start_reconfigure_flow(hass)
    else:
        menu = await hass.config_entries.flow.async_init(
            DOMAIN, context={"source": "user"}
        )
    assert menu["menu_options"] == ["serial", "network", *["group"] * (not entry)]
    return await answer(hass, menu, next_step_id=way)


async def choose(hass, url, model=None, entry=None):
    result = await answer(hass, await begin(hass, "serial", entry), device=url)
    return await answer(hass, result, model=model) if model else result


async def finish(hass, result):
    """Go on from the model's form to the end."""
    result = await answer(hass, await answer(hass, result, model="lvp605"))
    assert result["type"] is FlowResultType.CREATE_ENTRY


def suggested(result):
    return {
        str(key): key.description["suggested_value"]
        for key in result["data_schema"].schema
        if key.description
    }


@pytest.mark.parametrize("model", ["lvp605", "lvp_4_input", "lvp919"])
@pytest.mark.parametrize("echo", [False, True])
async def test_network(hass, simulate, model, echo):
    simulator = await simulate(model, faults=Faults(echo=echo))
    result = await begin(hass, "network")
    assert result["data_schema"]({"host": "x"})["port"] == 7
    result = await answer(hass, result, host=" 127.0.0.1 ", port=simulator.port)
    result = await answer(hass, await answer(hass, result, model=model))
    assert result["data"] == {"device": simulator.url, "model": model, "unit_ids": [1]}
    assert result["result"].state is ConfigEntryState.LOADED


async def test_several_units_on_a_serial_port(hass, simulate):
    simulator = await simulate("lvp605", pty=True, units=[1, 3, 4, 5])
    result = await choose(hass, f" {simulator.url} ", "lvp605")
    result = await answer(hass, result, unit_ids=" 1; 3 - 5,")
    assert result["title"] == "LVP605 (tty0)"
    rig = Rig(hass, simulator, result["result"])
    await rig.set("select.source", "HDMI", 3)
    assert [unit.source for unit in rig.units] == [7, 7, 8, 7]
    assert rig.entity_id("select.source", 3) == "select.lvp605_unit_4_source"


@pytest.mark.parametrize("faults", [{}, {"echo": True}, {"rate": 0.33, "seed": 1}])
async def test_displays_are_discovered(hass, simulate, faults):
    simulator = await simulate("mcs", displays=3, faults=Faults(**faults))
    result = await choose(hass, simulator.url, "mcs")
    assert result["data"] == {"device": simulator.url, "model": "mcs"}
    await asyncio.sleep(15)
    rig = Rig(hass, simulator, result["result"])
    assert [rig.state("switch.power", place) for place in (1, 2, 3)] == ["on"] * 3


async def test_lvp615_is_not_probed(hass, simulate):
    simulator = await simulate("lvp615")
    result = await answer(hass, await choose(hass, simulator.url, "lvp615"))
    assert result["step_id"] == "unprobed"
    assert (await answer(hass, result))["type"] is FlowResultType.CREATE_ENTRY
    assert not simulator.wire.requests


@pytest.mark.parametrize("model", ["lvp605", "lvp919", "mcs"])
@pytest.mark.parametrize(("echo", "error"), [(False, "no_reply"), (True, "echo_only")])
async def test_silence_then_success(hass, simulate, model, echo, error):
    simulator = await simulate(model, faults=Faults(echo=echo))
    simulator.wire.cut = True
    fields = {"model": model} if model == "mcs" else {}
    result = await choose(hass, simulator.url, model)
    result = result if model == "mcs" else await answer(hass, result)
    assert result["errors"] == {"base": error}
    simulator.wire.cut = False
    assert (await answer(hass, result, **fields))["type"] is FlowResultType.CREATE_ENTRY


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_bridge_that_hangs_up(hass, simulate, model):
    simulator = await simulate(model)
    simulator.slams = True
    result = await choose(hass, simulator.url, model)
    result = result if model == "mcs" else await answer(hass, result)
    assert result["errors"] == {"base": "port_closed"}
    simulator.slams = False
    fields = {"model": model} if model == "mcs" else {}
    assert (await answer(hass, result, **fields))["type"] is FlowResultType.CREATE_ENTRY


@pytest.mark.parametrize(("typed", "named"), [("1, 2", "2"), ("1-255", "2, 3, 4")])
async def test_missing_units_are_named(hass, simulate, typed, named):
    result = await choose(hass, (await simulate("lvp605")).url, "lvp605")
    result = await answer(hass, result, unit_ids=typed)
    assert result["errors"] == {"base": "units_missing"}
    assert result["description_placeholders"] == {"units": named}
    assert suggested(result) == {"unit_ids": typed}


async def test_bad_unit_ids_send_nothing(hass, simulate):
    simulator = await simulate("lvp605")
    result = await choose(hass, simulator.url, "lvp605")
    for typed in ("0", "256", "", "one", "1-2-3", "1.5", "-1", "1-99999999999"):
        result = await answer(hass, result, unit_ids=typed)
        assert result["errors"] == {"base": "invalid_unit_ids"}
    assert not simulator.wire.requests


async def test_port_errors(hass, simulate, tmp_path):
    simulator = await simulate("lvp605", pty=True)
    result = await begin(hass, "serial")
    holder = os.open(simulator.url, os.O_RDWR | os.O_NOCTTY)
    fcntl.flock(holder, fcntl.LOCK_EX)
    for device, error in (
        (str(tmp_path / "absent"), "no_such_port"),
        (str(tmp_path), "not_a_port"),
        (__file__, "not_a_port"),
        ("nonsense://127.0.0.1?key=hunter2", "invalid_url"),
        ("socket://127.0.0.1:port", "invalid_url"),
        (simulator.url, "port_in_use"),
    ):
        result = await answer(hass, result, device=device)
        assert result["errors"] == {"base": error}
        assert "hunter2" not in str(result["description_placeholders"])
    os.close(holder)
    await finish(hass, await answer(hass, result, device=simulator.url))


async def test_network_errors(hass, simulate):
    simulator = await simulate("lvp605")
    simulator.unplug()
    result = await begin(hass, "network")
    for host, error in (("two words", "invalid_host"), ("127.0.0.1", "cannot_connect")):
        result = await answer(hass, result, host=host, port=simulator.port)
        assert result["errors"] == {"base": error}
    await simulator.plug_in()
    await finish(hass, await answer(hass, result, host=host, port=simulator.port))


async def test_port_under_another_name_is_refused(hass, wall):
    serial, bridge = await wall("lvp605", pty=True, settle=0), await wall("lvp919")
    for name in (
        serial.simulator.url,
        os.path.realpath(serial.simulator.url),  # noqa: ASYNC240
        f"TCP://localhost:{bridge.simulator.port}/",
        f"{bridge.simulator.url}/index.html?x=1",
    ):
        assert (await choose(hass, name))["reason"] == "already_configured"


@pytest.mark.parametrize("model", ["lvp605", "lvp615"])
async def test_port_taken_while_the_flow_was_open(hass, simulate, wall, model):
    simulator = await simulate(model)
    result = await choose(hass, simulator.url, model)
    await wall(model, simulator=simulator)
    result = await answer(hass, result)
    result = await answer(hass, result) if model == "lvp615" else result
    assert result["reason"] == "already_configured"


async def test_two_flows_that_end_together_add_one_line(hass, simulate):
    simulator = await simulate("lvp615")
    forms = [
        await answer(hass, await choose(hass, simulator.url, "lvp615"))
        for _ in range(2)
    ]
    results = await asyncio.gather(*(answer(hass, form) for form in forms))
    assert {result.get("reason") for result in results} == {None, "already_configured"}
    assert len(hass.config_entries.async_entries(DOMAIN)) == 1


async def test_a_last_step_that_runs_twice_adds_one_line(hass, simulate):
    """It does if a request for the flow arrives just as the scan ends."""
    flows, simulator = hass.config_entries.flow, await simulate("mcs", displays=2)
    flow_id = (await choose(hass, simulator.url))["flow_id"]
    await flows.async_configure(flow_id, {"model": "mcs"})
    await hass.async_block_till_done()
    requests = (flows.async_configure(flow_id) for _ in range(2))
    await asyncio.gather(*requests, return_exceptions=True)
    (entry,) = hass.config_entries.async_entries(DOMAIN)
    assert entry.state is ConfigEntryState.LOADED


async def test_a_key_stays_out_of_the_title(hass, simulate, caplog):
    simulator = await simulate("lvp605")
    result = await choose(hass, f"{simulator.url}?key=hunter2", "lvp605")
    result = await answer(hass, result)
    assert result["title"] == f"LVP605 (127.0.0.1:{simulator.port})"
    simulator.unplug()
    await asyncio.sleep(15)
    assert "is unavailable" in caplog.text
    assert "hunter2" not in caplog.text


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
async def test_new_port_keeps_every_entity(hass, simulate, wall, model):
    rig = await wall(model)
    before, moved = rig.states(), await simulate(model)
    result = await begin(hass, "network", rig.entry)
    assert suggested(result) == {"host": "127.0.0.1", "port": rig.simulator.port}
    result = await answer(hass, result, host="127.0.0.1", port=moved.port)
    result = await answer(hass, result, model=model)
    result = result if model == "mcs" else await answer(hass, result)
    assert result["reason"] == "reconfigure_successful"
    await asyncio.sleep(5)
    assert rig.entity_ids() == list(before)
    assert "unavailable" not in rig.states().values()
    assert (rig.entry.title, rig.entry.data["device"]) == ("Line", moved.url)
    assert not rig.simulator.clients


async def test_reconfigure_on_the_same_port(hass, wall):
    rig = await wall("lvp605", pty=True, units=[1, 2], settle=0)
    result = await choose(hass, rig.simulator.url, "lvp605", rig.entry)
    assert suggested(result) == {"unit_ids": "1, 2"}
    result = await answer(hass, result, unit_ids="1, 9")
    assert result["errors"] == {"base": "units_missing"}
    await hass.async_block_till_done()
    assert rig.state("select.source", 2) == "DVI"
    result = await answer(hass, result, unit_ids="1")
    await hass.async_block_till_done()
    assert rig.state("select.source") == "DVI"
    assert rig.device(2) is None


async def test_another_model_drops_the_entities_that_it_lacks(hass, simulate, wall):
    rig = await wall("lvp605")
    other = await simulate("lvp_4_input")
    await answer(hass, await choose(hass, other.url, "lvp_4_input", rig.entry))
    await hass.async_block_till_done()
    assert rig.entity_id("switch.text") is None
    assert rig.entity_id("select.source") == "select.lvp605_source"


async def test_options(hass, wall):
    rig = await wall("lvp_4_input")
    options = hass.config_entries.options
    flow = (await options.async_init(rig.entry.entry_id))["flow_id"]
    for fields, errors in (
        ({"hdmi": "d v i"}, {"hdmi": "duplicate_name"}),
        ({"hdmi": "PC", "vga": "pc"}, dict.fromkeys(("hdmi", "vga"), "duplicate_name")),
        ({"hdmi": "unavailable"}, {"hdmi": "invalid_name"}),
        ({"hdmi": "bell\a"}, {"hdmi": "invalid_name"}),
        ({"hdmi": "x" * 41}, {"hdmi": "invalid_name"}),
        ({"hidden": ["composite", "vga", "dvi", "hdmi"]}, {"hidden": "all_hidden"}),
    ):
        result = await options.async_configure(flow, fields)
        assert (result["errors"], suggested(result)) == (errors, fields)

    fields = {"hdmi": "  Stage   camera ", "dvi": " ", "hidden": ["vga"]}
    await options.async_configure(flow, fields)
    await hass.async_block_till_done()

    assert rig.entry.options == {"names": {"hdmi": "Stage camera"}, "hidden": ["vga"]}
    offered = ["Composite", "DVI", "Stage camera"]
    assert rig.attributes("select.source")["options"] == offered
    assert rig.attributes("media_player.screen")["source_list"] == offered
    again = await options.async_init(rig.entry.entry_id)
    assert suggested(again) == {"hdmi": "Stage camera", "hidden": ["vga"]}


async def crossed_lines(hass, wall, **kwargs):
    """Return two lines, each of which has the other's port."""
    rigs = await wall("lvp605", **kwargs), await wall("lvp605", units=[2], **kwargs)
    await rigs[0].action("save_preset", name="Sermon")
    for rig in rigs:
        await hass.config_entries.async_unload(rig.entry.entry_id)
    for rig, other in (rigs, rigs[::-1]):
        data = {**rig.entry.data, "device": other.simulator.url}
        hass.config_entries.async_update_entry(rig.entry, data=data)
        await rig.reload()
    return rigs


@pytest.mark.parametrize("disabled", [None, ConfigEntryDisabler.USER])
@pytest.mark.parametrize("pty", [False, True])
async def test_two_lines_exchange_their_ports(hass, wall, disabled, pty):
    first, second = rigs = await crossed_lines(hass, wall, pty=pty, settle=1)
    before = [rig.entity_ids() for rig in rigs]
    await hass.config_entries.async_set_disabled_by(second.entry.entry_id, disabled)
    result = await choose(hass, first.simulator.url, entry=first.entry)
    assert result["description_placeholders"] == {"other": second.entry.title}
    result = await answer(hass, result, next_step_id="exchange")
    result = await answer(hass, await answer(hass, result, model="lvp605"))
    assert result["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()
    assert second.entry.disabled_by is disabled
    await hass.config_entries.async_set_disabled_by(second.entry.entry_id, None)

    await until(lambda: all(is_read_in(rig, 1) for rig in rigs), 10)
    assert [rig.entry.data["device"] for rig in rigs] == [r.simulator.url for r in rigs]
    assert [rig.entity_ids() for rig in rigs] == before
    assert "scene.lvp605_sermon" in before[0]


async def test_an_exchange_that_is_declined_or_fails_changes_nothing(hass, wall):
    first, second = await wall("lvp605"), await wall("lvp605")
    second.wire.cut = True
    result = await choose(hass, second.simulator.url, entry=first.entry)
    result = await answer(hass, result, next_step_id="reconfigure")
    result = await answer(hass, result, next_step_id="serial")
    result = await answer(hass, result, device=second.simulator.url)
    result = await answer(hass, result, next_step_id="exchange")
    result = await answer(hass, await answer(hass, result, model="lvp605"))
    assert result["errors"] == {"base": "no_reply"}
    result = await answer(hass, result)
    assert result["errors"] == {"base": "no_reply"}

    second.wire.cut = False
    result = await answer(hass, result, device=first.simulator.url)
    assert result["reason"] == "reconfigure_successful"
    await asyncio.sleep(10)
    for rig in (first, second):
        assert rig.entry.data["device"] == rig.simulator.url
        assert is_read_in(rig, 1)
