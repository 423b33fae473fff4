"""A disabled device is left out of everything, until it is enabled again."""

import asyncio

import pytest

from custom_components.video_wall import async_remove_config_entry_device
from custom_components.video_wall.protocol.mcs.frames import REGISTER
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from tests.rig import CHAIN, until

SOURCE, PROBLEM = "select.source", "binary_sensor.problem"


on_both_kinds = pytest.mark.parametrize(
    ("model", "shape"), [("lvp605", {"units": [1, 2]}), ("mcs", {"displays": 2})]
)


async def set_disabled(rig, *places, by=dr.DeviceEntryDisabler.USER):
    for place in places:
        dr.async_get(rig.hass).async_update_device(rig.device(place).id, disabled_by=by)
    await rig.hass.async_block_till_done()
    await asyncio.sleep(3)


def addressed(rig):
    """Return the IDs that frames have gone to."""
    place = 4 if rig.bus.model == "mcs" else 1
    return {frame[place] for _, frame in rig.wire.requests}


@on_both_kinds
async def test_it_gets_no_frame_until_it_is_enabled(wall, model, shape):
    rig = await wall(model, **shape)
    first, second = rig.units
    before, device_id = second.source, rig.device(2).id
    await set_disabled(rig, 2)
    rig.wire.requests.clear()
    await rig.set(SOURCE, "S-Video", CHAIN)
    await asyncio.sleep(70)
    assert addressed(rig) - {0} == {1}
    assert (rig.state(SOURCE, CHAIN), second.source) == ("S-Video", before)
    assert rig.device(2).disabled

    await set_disabled(rig, 2, by=None)
    assert (rig.device(2).id, rig.state(SOURCE, CHAIN)) == (device_id, "unknown")
    await rig.set(SOURCE, "S-Video", CHAIN)
    assert second.source == first.source
    await asyncio.sleep(35)  # Home Assistant reloads once more for enabled entities.


@on_both_kinds
async def test_a_spare_that_is_switched_off_troubles_nothing(wall, model, shape):
    rig = await wall(model, **shape)
    await rig.action("save_preset", CHAIN, name="Both")
    await rig.action("save_preset", 2, name="Spare")
    backup = await rig.action("get_settings", CHAIN)
    rig.units[1].dead = True
    await until(lambda: rig.state(PROBLEM, CHAIN) == "on", 40)
    await set_disabled(rig, 2)

    await rig.set("number.brightness", 9, CHAIN)
    await rig.set("select.preset", "Both", CHAIN)
    assert rig.unit.brightness != 9
    await rig.set("number.brightness", 9, CHAIN)
    await rig.action("apply_settings", CHAIN, settings=backup)
    assert rig.unit.brightness != 9
    again = await rig.action("get_settings", CHAIN)
    assert (len(again["units"]), "missing" in again) == (1, False)
    assert rig.state(PROBLEM, CHAIN) == "off"
    assert len(rig.entry.runtime_data.presets.in_use) == 2
    assert rig.attributes("select.preset", CHAIN)["options"] == ["Both"]

    backup["units"].pop(*again["units"])
    with pytest.raises(ServiceValidationError) as caught:
        await rig.action("apply_settings", CHAIN, settings=backup)
    assert caught.value.translation_key == "not_in_backup"


@pytest.mark.parametrize("dead", [False, True])
async def test_a_disabled_display_causes_no_search(wall, dead):
    rig = await wall("mcs", displays=3)
    rig.units[2].dead = dead
    await set_disabled(rig, 3)
    await asyncio.sleep(20)
    rig.wire.requests.clear()
    await asyncio.sleep(100)
    assert sum(frame[3] == REGISTER for _, frame in rig.wire.requests) <= 2


async def test_a_disabled_display_keeps_its_id_and_can_be_deleted(hass, wall):
    rig = await wall("mcs", displays=2)
    await set_disabled(rig, 2)
    with pytest.raises(ServiceValidationError) as caught:
        await rig.action("set_display_id", display_id=2)
    assert caught.value.translation_key == "display_id_taken"

    rig.units[1].dead = True
    assert await async_remove_config_entry_device(hass, rig.entry, rig.device(2))
    dr.async_get(hass).async_remove_device(rig.device(2).id)
    await asyncio.sleep(20)
    assert (rig.device(2), rig.state(PROBLEM, CHAIN)) == (None, "off")


@on_both_kinds
async def test_the_whole_line_stays_when_every_unit_is_disabled(wall, model, shape):
    rig = await wall(model, **shape)
    whole = rig.device(CHAIN).id
    await set_disabled(rig, 1, 2)
    await asyncio.sleep(30)
    assert (rig.device(CHAIN).id, rig.state(PROBLEM, CHAIN)) == (whole, "off")
    assert not rig.commands()


async def test_a_lone_processor_is_not_polled(wall):
    rig = await wall("lvp605")
    await set_disabled(rig, 1)
    rig.wire.requests.clear()
    await asyncio.sleep(30)
    assert not rig.frames()


async def test_the_others_wake_from_a_silent_standby(wall):
    rig = await wall("mcs", displays=3, firmware=["standby-silent"])
    await set_disabled(rig, 3)
    for on in (False, True):
        await rig.set("media_player.screen", on, CHAIN)
        await asyncio.sleep(20)
        assert [unit.power for unit in rig.units] == [on, on, True]


@on_both_kinds
async def test_it_keeps_its_part_of_a_preset_that_is_saved_again(wall, model, shape):
    rig = await wall(model, **shape)
    await rig.set("number.brightness", 9, CHAIN)
    await rig.action("save_preset", CHAIN, name="Both")
    await rig.set("number.brightness", 20, CHAIN)
    await set_disabled(rig, 2)
    await rig.action("save_preset", CHAIN, name="Both")
    await set_disabled(rig, 2, by=None)
    await asyncio.sleep(35)  # Home Assistant reloads once more for enabled entities.
    await rig.set("select.preset", "Both", CHAIN)
    assert [unit.brightness for unit in rig.units] == [20, 9]
