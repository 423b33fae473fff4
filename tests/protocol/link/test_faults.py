"""A bad line: spoiled replies, echoes and outages."""

import asyncio

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError
from simulator import KINDS, Faults
from tests.rig import until

ANSWERING = ["lvp605", "lvp919", "mcs"]


def all_down(rig):
    """Return whether all is unavailable, but what Home Assistant keeps by itself."""
    ours = ("_problem", "_power_on_gap", "_brightness_scale", "_after_an_outage")
    states = rig.states().items()
    return {s for entity, s in states if not entity.endswith(ours)} == {"unavailable"}


def all_up(rig):
    return "unavailable" not in rig.states().values()


def our_tasks():
    return [
        t
        for t in asyncio.all_tasks()
        if "video_wall" in t.get_coro().cr_code.co_filename
    ]


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("model", ANSWERING)
@pytest.mark.parametrize("kinds", [*zip(KINDS), KINDS], ids="-".join)
async def test_spoiled_replies_show_no_false_state(wall, model, kinds):
    rig = await wall(model, faults=Faults(kinds=kinds, seed=7), displays=3, settle=5)
    history, before = rig.history(), rig.states()
    rig.faults.rate = 1 / 3
    await asyncio.sleep(60)
    assert (history, rig.states()) == ([], before)

    for value in (11, 12, 13):
        await rig.set("number.contrast", value)
    rig.unit.source = {"lvp605": 5, "lvp919": 5, "mcs": 0x10}[model]
    await asyncio.sleep(20)
    derived = ("image", "select.display_wall")
    shown = [state for entity, state in history if not entity.startswith(derived)]
    assert shown == ["11", "12", "13", "VGA 1" if model == "lvp605" else "VGA"]


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
@pytest.mark.parametrize("kind", ["late", "doubled"])
@pytest.mark.parametrize("seed", range(2))
async def test_unlabelled_pages_when_every_reply_is_spoiled(wall, model, kind, seed):
    clean = await (await wall(model)).action("get_settings")
    rig = await wall(model, faults=Faults(1.0, [kind], seed=seed), settle=0)
    await until(lambda: all_up(rig), 60)
    rig.faults.rate = 0.6 if kind == "late" else 1.0
    assert await rig.action("get_settings") == clean


@pytest.mark.parametrize("model", ANSWERING)
async def test_echoing_adapter(wall, model):
    rig = await wall(model, faults=Faults(echo=True))
    await rig.set("switch.pip", True)
    await rig.set("number.contrast", 7)
    assert (rig.state("switch.pip"), rig.unit.contrast) == ("on", 7)
    rig.unit.refuse.append(0x0C if model == "lvp919" else 0x14)
    with pytest.raises(HomeAssistantError, match=r"refused|not accept"):
        await rig.set("number.contrast", 8)
    rig.wire.cut = True
    with pytest.raises(HomeAssistantError, match="does not answer"):
        await rig.set("number.contrast", 9)
    await until(lambda: all_down(rig), 15)


@pytest.mark.parametrize("echo", [False, True])
async def test_status_that_equals_its_request(wall, echo):
    zeros = dict.fromkeys(
        ("source", "sub_source", "main_signal", "sub_signal", "module"), 0
    )
    rig = await wall("lvp605", preset=zeros, faults=Faults(echo=echo))
    assert rig.state("select.source") == "Video 1"
    assert rig.entry.runtime_data.wall.line.stats.timeouts == 0


def break_line(simulator, fault):
    if fault == "cable":
        simulator.wire.cut = True
    elif fault == "reboot":
        simulator.hang()
    elif fault == "slam":
        simulator.slams = True
        simulator.hang_up()
    else:
        simulator.unplug()


async def mend_line(simulator, fault):
    simulator.wire.cut = simulator.slams = False
    if fault not in ("cable", "slam"):
        await simulator.plug_in()


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
@pytest.mark.parametrize("fault", ["cable", "reboot", "slam", "refused", "usb"])
async def test_outage(wall, model, fault, caplog):
    rig = await wall(model, pty=fault == "usb", units=[1, 2], displays=2, settle=1)
    rig.faults.script = {0x97: ["split"] * 9, 0x04: ["split"] * 9}
    await asyncio.sleep(1.03)
    caplog.clear()
    break_line(rig.simulator, fault)
    await until(lambda: all_down(rig), 15)
    accepted = rig.simulator.accepted
    await asyncio.sleep(61)
    assert rig.simulator.accepted - accepted < 20
    rig.unit.contrast = 1
    history = rig.history("number.contrast")

    await mend_line(rig.simulator, fault)

    await until(lambda: all_up(rig) and "1" in history, 15)
    assert "50" not in history
    ours = [r.getMessage() for r in caplog.records if "video_wall" in r.name]
    assert len(ours) == 2
    assert ours[0].startswith("Line is unavailable")
    assert ours[1] == "Line is available again"


async def test_lvp615_follows_its_port(wall):
    rig = await wall("lvp615")
    await rig.set("number.brightness", 9)
    break_line(rig.simulator, "slam")
    await until(lambda: all_down(rig), 15)
    history = rig.history("number.brightness")
    await asyncio.sleep(30)
    await mend_line(rig.simulator, "slam")
    await until(lambda: all_up(rig), 15)
    assert history == ["9"]


async def test_dropped_connection_causes_no_flicker(wall):
    rig = await wall("lvp605")
    history = rig.history()
    rig.simulator.hang_up()
    await asyncio.sleep(20)
    await rig.set("number.contrast", 1)
    assert history == [("number.lvp605_contrast", "1")]


@pytest.mark.parametrize("model", ANSWERING)
@pytest.mark.parametrize("fault", ["cable", "refused"])
async def test_entry_loads_while_the_devices_are_absent(wall, model, fault):
    rig = await wall(model)
    entities = rig.entity_ids()
    break_line(rig.simulator, fault)
    await rig.reload()
    assert rig.entry.state is ConfigEntryState.LOADED
    assert rig.entity_ids() == entities
    assert not any(rig.hass.states.get(e).attributes.get("restored") for e in entities)
    assert all_down(rig)
    await asyncio.sleep(100)
    await mend_line(rig.simulator, fault)
    await until(lambda: all_up(rig), 15)


async def test_dead_processor_does_not_hide_the_other(wall, caplog):
    rig = await wall("lvp605", units=[1, 2])
    history = rig.history("select.source")
    rig.units[1].dead = True
    await until(lambda: rig.state("select.source", 2) == "unavailable", 15)
    rig.unit.source = 8
    await asyncio.sleep(3)
    assert history == ["HDMI"]
    rig.units[1].dead = False
    await until(lambda: all_up(rig), 15)
    assert caplog.text.count("unit 2 does not answer") == 1


@pytest.mark.parametrize("fate", ["dropped", "late", "lost"])
@pytest.mark.parametrize(("model", "code"), [("lvp605", 0x91), ("mcs", 0x26)])
async def test_lost_reply_is_read_back(wall, model, code, fate):
    rig = await wall(model, faults=Faults(script={code: [fate]}))
    history = rig.history("number.contrast")
    await rig.set("number.contrast", 9)
    await asyncio.sleep(5)
    assert (rig.unit.contrast, history, len(rig.commands())) == (9, ["9"], 1)


async def test_write_only_value_is_resent(wall):
    rig = await wall("lvp919", faults=Faults(script={0x09: ["lost", "dropped"]}))
    await rig.set("number.contrast", 9)
    assert (rig.unit.contrast, rig.codes()) == (9, ["09", "09"])


@pytest.mark.parametrize(
    ("model", "preset", "button", "code", "counter"),
    [
        ("mcs", {"pip": 0x11}, "button.pip_swap", 0x52, "swaps"),
        ("lvp919", {"take_mode": 1}, "button.take", 0x02, "takes"),
    ],
)
async def test_swap_and_take_are_never_resent(
    wall, model, preset, button, code, counter
):
    rig = await wall(
        model, preset=preset, faults=Faults(script={code: ["dropped", "lost"]})
    )
    history = rig.history("select.source")
    await rig.set(button)
    with pytest.raises(HomeAssistantError, match="does not show the result"):
        await rig.set(button)
    await asyncio.sleep(5)
    assert getattr(rig.unit, counter) == len(history) == 1


@pytest.mark.parametrize("model", ANSWERING)
@pytest.mark.parametrize("fault", ["cable", "reboot", "refused"])
async def test_failed_command_is_not_replayed(wall, model, fault):
    rig = await wall(model)
    await rig.set("select.pip_source", "Video 1" if model != "mcs" else "TV")
    break_line(rig.simulator, fault)
    with pytest.raises(HomeAssistantError, match=r"does not answer|not open"):
        async with asyncio.timeout(15):
            await rig.set("number.contrast", 9)
    await asyncio.sleep(30)
    await mend_line(rig.simulator, fault)
    await asyncio.sleep(60)
    assert all_up(rig)
    assert not rig.commands()
    assert rig.state("select.pip_source").startswith("VGA")


@pytest.mark.parametrize("model", ANSWERING)
@pytest.mark.parametrize("how", ["unload", "reload", "shutdown"])
async def test_stopping_in_mid_request(hass, wall, model, how):
    rig = await wall(model)
    rig.wire.cut = True
    call = asyncio.create_task(rig.set("number.contrast", 9))
    await asyncio.sleep(0.1)
    if how == "reload":
        await rig.reload()
        assert len(rig.simulator.clients) == 1
    if how == "shutdown":
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    else:
        await hass.config_entries.async_unload(rig.entry.entry_id)
    with pytest.raises(HomeAssistantError):
        await call
    await asyncio.sleep(0.01)
    assert not our_tasks()
    assert not rig.simulator.clients


@pytest.mark.parametrize("model", ANSWERING)
async def test_garbage_is_not_kept_or_believed(wall, model):
    rig = await wall(model)
    history, line = rig.history(), rig.entry.runtime_data.wall.line
    for _ in range(200):
        rig.wire.babble(10_000)
        await asyncio.sleep(0.1)
        assert len(line._reader._rest) < 14
    assert line.stats.bytes_received > 2_000_000
    assert len(line.stats.trace) <= 400
    assert not history
