"""Replacing a dead unit."""

import asyncio
from functools import partial

import pytest

from custom_components.video_wall.card.units import units_of
from custom_components.video_wall.stores.places import DATA_PLACES
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr
from tests.actions.test_presets import recall
from tests.rig import CHAIN as LINE, add_group, until
from tests.setup.test_config_flow import answer as answer_flow, choose

from .repairs import answer, repairs
from .test_lost_setup import INSTALLED, PROBLEM, held

pytestmark = pytest.mark.usefixtures("all_entities")


def devices(rig):
    registry = dr.async_get(rig.hass)
    return {d.id for d in dr.async_entries_for_config_entry(registry, "entry")}


async def exchange(rig, *places):
    await rig.outage(*places, start=rig.bus.swap, seconds=5)
    await until(lambda: repairs(rig.hass), 120)


async def set_unit_ids(rig, text):
    step = await choose(rig.hass, rig.simulator.url, rig.bus.model, rig.entry)
    step = await answer_flow(rig.hass, step, unit_ids=text)
    assert step["reason"] == "reconfigure_successful"
    await asyncio.sleep(30)


@pytest.mark.parametrize("by", ["action", "repair"])
async def test_a_display_carries_over(hass, wall, by):
    rig = await wall("mcs", displays=3, settle=20)
    old, before = rig.device(2), devices(rig)
    dr.async_get(hass).async_update_device(old.id, name_by_user="Menu board")
    await rig.action("name_inputs", 2, names={"hdmi": "Menu"})
    await rig.set("select.source", "Menu", 2)
    await rig.set("text.name", "Bar", 2)
    await rig.set("number.brightness_trim", 50, 2)
    await rig.set("number.max_brightness", 60, 2)
    await rig.set("number.brightness", 80, LINE)
    zone = await add_group(hass, "Zone", old)
    for target, place, name in ((rig, LINE, "Open"), (rig, 2, "Own"), (zone, 1, "Z")):
        await target.action("save_preset", place, name=name)
    place = {"column": 1, "row": 0}
    arrangement = {"columns": 2, "places": {old.serial_number: place}}
    await hass.data[DATA_PLACES].async_set("entry", arrangement)
    entity_ids, states = rig.entity_ids(), rig.states()

    await exchange(rig, 2)
    if by == "action":
        await rig.action("replace_unit", 2, replaces=f" {old.id.upper()} ")
    else:
        assert (await answer(hass, "replace_unit", {}))["type"] == "create_entry"
    assert (rig.units[1].source, rig.units[1].brightness) == (0x14, 40)
    await asyncio.sleep(30)
    assert (devices(rig), rig.entity_ids(), repairs(hass)) == (before, entity_ids, [])
    assert (rig.device(2).id, rig.states()) == (old.id, states)
    assert zone.state("select.preset") == "Z"
    places = hass.data[DATA_PLACES].get("entry")["places"]
    assert places == {rig.device(2).serial_number: place}
    await rig.set("number.brightness", 1, LINE)
    await rig.reload()
    await asyncio.sleep(10)
    await recall(rig, "Own")
    assert rig.units[1].brightness == 40


@pytest.mark.parametrize("ids", [[1], [1, 2]])
@pytest.mark.parametrize("in_its_place", [False, True])
async def test_a_processor_with_another_id(hass, wall, ids, in_its_place):
    rig = await wall("lvp605", units=ids, preset=INSTALLED["lvp605"], settle=20)
    main = LINE if ids[1:] else 1
    await rig.action("save_preset", name="Sermon")
    await rig.set("number.max_brightness", 70)
    old, entity_ids = rig.device(), rig.entity_ids()
    await rig.outage(1, start=lambda place: rig.bus.swap(place, 9))
    typed = [9, *ids[in_its_place:]]
    await set_unit_ids(rig, ", ".join(map(str, typed)))
    if in_its_place:
        await answer(hass, "setup_lost", "restore")
    else:
        await answer(hass, "replace_unit", {})
    await asyncio.sleep(30)
    assert sorted(rig.entry.data["unit_ids"]) == [*ids[1:], 9]
    assert (rig.device().id, rig.entity_ids()) == (old.id, entity_ids)
    assert held(rig.unit, INSTALLED["lvp605"]) == INSTALLED["lvp605"]
    assert (rig.state(PROBLEM, main), repairs(hass)) == ("off", [])
    assert rig.state("select.preset", main) == "Sermon"
    assert rig.state("number.max_brightness") == "70"


async def test_a_spare_keeps_the_old_units_tile(hass, wall):
    rig = await wall("lvp605", units=[1, 2], settle=20)
    for dead, unit_id in ((1, 9), (9, 5)):
        await rig.outage(1, start=partial(rig.bus.swap, unit_id=unit_id))
        await set_unit_ids(rig, f"2, {dead}, {unit_id}")
        await answer(hass, "replace_unit", {})
        tiles = {"widths": [100 * unit_id, 200], "heights": [300]}
        await rig.action("set_mosaic", LINE, layout="2x1", **tiles)
        assert [unit.output[1] for unit in rig.units] == tiles["widths"]
        shown = units_of(rig.entry.runtime_data)
        assert [unit.address for unit in shown] == [str(unit_id), "2"]


@pytest.mark.parametrize("model", ["lvp605", "lvp919"])
@pytest.mark.parametrize("in_its_place", [False, True])
async def test_a_dark_units_spare_can_be_turned_on(wall, model, in_its_place):
    rig = await wall(model, settle=30)
    await rig.set("number.brightness", 20)
    await rig.set("media_player.screen", False)
    old = rig.device()
    await rig.outage(start=partial(rig.bus.swap, unit_id=9))
    await set_unit_ids(rig, "9" if in_its_place else "1, 9")
    if in_its_place:
        await rig.action("restore_setup")
    else:
        await rig.action("replace_unit", replaces=old.id)
    is_dark = rig.unit.brightness == 0
    assert is_dark == (model == "lvp919" or not in_its_place)
    assert rig.state("media_player.screen") == ("off" if is_dark else "on")
    await rig.set("media_player.screen", True)
    assert rig.unit.brightness == (20 if is_dark else 40)


async def test_what_cannot_be_replaced(hass, wall):
    rig = await wall("mcs", displays=2, settle=15)
    processor, chain = await wall("lvp605"), await wall("mcs", displays=1, settle=15)
    rig.commands()
    before = rig.entity_ids()
    for device_id, place, message in (
        (rig.device(2).id, 1, "Display 2 still answers"),
        (rig.device(1).id, 1, "Display 1 still answers"),
        (processor.device().id, 1, "another model"),
        (chain.device().id, 1, "another line"),
        (rig.device(LINE).id, 1, "Choose the missing"),
        ("nonsense", 1, "Choose the missing"),
        (rig.device(2).id, LINE, "needs one unit"),
    ):
        with pytest.raises(ServiceValidationError, match=message):
            await rig.action("replace_unit", place, replaces=device_id)
    assert (rig.entity_ids(), rig.commands()) == (before, [])


async def test_a_display_that_has_answered_beside_a_dead_one_is_no_spare(hass, wall):
    rig = await wall("mcs", displays=3, settle=5)
    rig.bus.cut_power(1)
    await until(lambda: rig.state(PROBLEM, LINE) == "on", 120)
    await rig.reload()
    await asyncio.sleep(60)
    assert (rig.state(PROBLEM, LINE), repairs(hass)) == ("on", [])


@pytest.mark.parametrize("choice", ["replace", "remove"])
async def test_a_whole_chain_is_exchanged(hass, wall, choice):
    rig = await wall("mcs", displays=2, settle=15)
    old = [rig.device(place).id for place in (1, 2)]
    await exchange(rig)
    await asyncio.sleep(60)
    if choice == "replace":
        one, two = (rig.device(place).serial_number for place in (1, 2))
        twice = {"1. Display 1": one, "2. Display 2": one}
        step = await answer(hass, "replace_units", "replace", twice)
        assert step["errors"] == {"base": "choose_spares"}
        await answer(hass, "replace_units", "replace", twice | {"1. Display 1": two})
        assert [rig.device(place).id for place in (2, 1)] == old
    else:
        await answer(hass, "replace_units", "remove")
    await asyncio.sleep(30)
    assert (len(devices(rig)), rig.state(PROBLEM, LINE), repairs(hass)) == (
        3,
        "off",
        [],
    )


async def test_a_second_unit_keeps_the_lines_entities(hass, wall, simulate):
    simulator = await simulate("lvp605", units=[1, 2])
    rig = await wall("lvp605", simulator=simulator)
    await set_unit_ids(rig, "1")
    await rig.set("select.after_outage", "restore")
    names = (PROBLEM, "select.preset", "select.after_outage")
    before = [rig.entity_id(name) for name in names]
    await set_unit_ids(rig, "1, 2")
    assert [rig.entity_id(name, LINE) for name in names] == before
    assert [rig.state(name, LINE) for name in names] == ["off", "unknown", "restore"]


async def test_a_backup_with_a_unit_that_has_gone_restores_the_others(wall):
    rig = await wall("lvp605", units=[1, 2])
    backup = await rig.action("get_settings", LINE)
    backup["units"]["7"] = backup["units"]["2"]
    await rig.set("number.brightness", 3, LINE)
    with pytest.raises(HomeAssistantError, match="were left out: 7"):
        await rig.action("apply_settings", LINE, settings=backup)
    assert [unit.brightness for unit in rig.units] == [40, 40]


async def test_a_restore_wakes_only_the_displays_that_need_a_change(wall):
    rig = await wall("mcs", displays=2, settle=15)
    await rig.set("media_player.screen", False, LINE)
    backup = await rig.action("get_settings", LINE)
    backup["units"][rig.device(2).serial_number]["settings"]["volume"] = 3
    rig.bus.obeyed.clear()
    await rig.action("apply_settings", LINE, settings=backup)
    assert {place for _, place, frame in rig.bus.obeyed if frame[3] >= 0x10} == {2}
    assert (rig.units[1].volume, rig.units[1].power) == (3, 0)


async def test_two_replacements_at_once(hass, wall):
    rig = await wall("mcs", displays=2, settle=15)
    old = [rig.device(place).id for place in (1, 2)]
    await exchange(rig)
    await asyncio.sleep(60)
    await asyncio.gather(
        *(rig.action("replace_unit", n, replaces=i) for n, i in enumerate(old, 1))
    )
    assert [rig.device(place).id for place in (1, 2)] == old


async def test_a_mended_display_can_be_the_next_spare(hass, wall):
    rig = await wall("mcs", displays=2, settle=15)
    mended, device_id = rig.units[1], rig.device(2).id
    await exchange(rig, 2)
    await answer(hass, "replace_unit", {})
    rig.bus.cut_power(2)
    rig.units[1] = mended
    rig.bus.power_up(2)
    await until(lambda: repairs(hass), 120)
    await answer(hass, "replace_unit", {})
    assert rig.device(2).id == device_id
