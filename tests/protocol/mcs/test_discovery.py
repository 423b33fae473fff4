"""Finding displays: a new address counts once it has been heard twice."""

import asyncio

import pytest

from custom_components.video_wall.protocol.mcs.discovery import Discovery
from homeassistant.helpers import device_registry as dr
from simulator import Faults
from tests.rig import CHAIN, until

REGISTER, GET_ADDRESS = 0x01, 0x02


def devices(rig):
    entries = dr.async_entries_for_config_entry(
        dr.async_get(rig.hass), rig.entry.entry_id
    )
    return {device.id for device in entries}


def true_devices(rig):
    return {rig.device(place).id for place in range(len(rig.units) + 1)}


@pytest.mark.parametrize("firmware", [[], ["registers-once"], ["head-registers"]])
@pytest.mark.parametrize("intact", [0, 2, 4])
async def test_damaged_registration_reply_makes_no_device(wall, firmware, intact):
    faults = Faults(script={REGISTER: ["intact"] * intact + ["phantom"]})
    rig = await wall("mcs", displays=3, firmware=firmware, faults=faults, settle=60)
    assert devices(rig) == true_devices(rig)
    assert rig.state("sensor.displays_answering", CHAIN) == "3"
    rig.commands()
    await asyncio.sleep(60)
    assert sum(frame[3] == REGISTER for _, frame in rig.wire.requests) <= 1


async def test_damaged_reply_to_a_rescan_makes_no_device(wall):
    rig = await wall("mcs", displays=3, settle=40)
    history = rig.history("switch.power")
    rig.faults.script[REGISTER] = ["phantom"]
    await rig.set("button.rescan", None, CHAIN)
    assert (devices(rig), history) == (true_devices(rig), [])


async def test_damaged_reply_to_an_id_check_makes_no_device(wall):
    rig = await wall("mcs", displays=2, settle=40)
    rig.faults.script[GET_ADDRESS] = ["phantom"]
    await rig.set("number.contrast", 9)
    assert (devices(rig), rig.unit.contrast) == (true_devices(rig), 9)


async def test_newcomer_is_confirmed_by_the_search_that_finds_it(wall):
    rig = await wall("mcs", displays=2, settle=40)
    newcomer = rig.bus.add_display()
    await until(lambda: newcomer.registered, 80)
    await until(lambda: rig.device(3), 3)


async def test_displays_that_only_answer_a_registration_are_found(wall):
    rig = await wall("mcs", displays=3, preset={"power": 0, "standby": "ignore"})
    assert [rig.state("switch.power", place) for place in (1, 2, 3)] == ["off"] * 3


async def test_searches_go_on_after_an_unexpected_exception(wall, monkeypatch, caplog):
    rig = await wall("mcs", displays=2, settle=40)
    history = rig.history("switch.power")
    with monkeypatch.context() as broken:
        broken.delattr(Discovery, "_register")
        await until(lambda: "a search has failed" in caplog.text, 80)
    rig.bus.add_display()
    await until(lambda: rig.device(3), 80)
    assert history == []
    caplog.clear()
