"""Renaming, ordering and restoring presets, and who may."""

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from homeassistant.helpers import entity_registry as er
from tests.actions.test_presets import recall, scenes
from tests.rig import CHAIN as LINE, until

from .test_recall import PRESET, presets, save_picked


async def with_presets(wall, *names, **shape):
    rig = await wall("lvp605", **shape)
    for name in names:
        await rig.action("save_preset", name=name)
    return rig


async def test_a_rename_keeps_the_scene_and_moves_its_alias(hass, wall):
    rig = await with_presets(wall, "Sermon", "Band")
    scene = scenes(rig)["Sermon"]
    registry = er.async_get(hass)
    registry.async_update_entity(scene.entity_id, aliases=[*scene.aliases, "Homily"])
    await recall(rig)
    changes = rig.history()
    await rig.action("edit_preset", name="sermon", new_name=" Address ")
    await hass.async_block_till_done()
    renamed = scenes(rig)["Address"]
    assert renamed.entity_id == scene.entity_id
    assert [a for a in renamed.aliases if isinstance(a, str)] == ["Address", "Homily"]
    assert hass.states.get(scene.entity_id).name == "LVP605 Address"
    assert changes == [(rig.entity_id(PRESET), "Address")]
    assert rig.attributes(PRESET)["options"] == ["Band", "Address"]


async def test_the_order_is_by_name_until_the_owner_sets_one(wall):
    rig = await with_presets(wall, "C", "a", "B")
    assert rig.attributes(PRESET)["options"] == ["a", "B", "C"]
    await rig.action("edit_preset", name="C", position="1")
    for name in ("0", "B"):
        await rig.action("save_preset", name=name)
    await rig.reload()
    assert rig.attributes(PRESET)["options"] == [*await presets(rig, 1)] == [*"CaB0"]


@pytest.mark.parametrize(
    ("action", "fields", "message"),
    [
        ("edit_preset", {"new_name": "PASTOR\u2019S"}, "already has a preset called"),
        ("edit_preset", {"new_name": "x" * 61}, "from 1 to 60"),
        ("edit_preset", {"new_name": "New", "position": 3}, "from 1 to 2"),
        ("edit_preset", {"position": 0}, "from 1 to 2"),
        ("edit_preset", {"new_name": " "}, "Give a new name or a position"),
        ("edit_preset", {"name": "Other", "position": 1}, "no preset called Other"),
        ("restore_preset", {}, "No save or delete"),
        ("save_preset", {"parts": ["source", "smell"]}, "smell"),
        ("save_preset", {"parts": []}, "power, source"),
        ("save_preset", {"parts": "sound"}, "nothing of these parts"),
    ],
)
async def test_a_bad_change_changes_nothing(wall, action, fields, message):
    rig = await with_presets(wall, "Band", "Pastor's")
    before = await presets(rig, 1)
    with pytest.raises(ServiceValidationError, match=message):
        await rig.action(action, **{"name": "Band"} | fields)
    assert await presets(rig, 1) == before


async def test_a_save_is_undone_after_a_second_press_a_rename_and_a_reload(wall):
    rig = await with_presets(wall, "Talk")
    await rig.set("number.brightness", 7)
    for _ in range(2):
        await rig.action("save_preset", name="Talk")
    await rig.action("edit_preset", name="Talk", new_name="Sermon")
    await rig.reload()
    for _ in range(2):
        await rig.action("restore_preset", name="sermon")
    assert rig.unit.brightness == 7
    await recall(rig)
    assert rig.unit.brightness == 40


@pytest.mark.parametrize("is_saved_anew", [False, True])
async def test_a_deleted_preset_returns_with_its_entity_id(hass, wall, is_saved_anew):
    rig = await with_presets(wall, "Sermon")
    before = await presets(rig, 1)
    before["Sermon"]["entity_id"] = "scene.mine"
    er.async_get(hass).async_update_entity(
        scenes(rig)["Sermon"].entity_id, new_entity_id="scene.mine"
    )
    await hass.async_block_till_done()
    await rig.action("delete_preset", name="Sermon")
    await rig.reload()
    if is_saved_anew:
        await rig.action("save_preset", name="Sermon", parts=["source"])
    await rig.action("restore_preset", name="Sermon")
    assert await presets(rig, 1) == before
    assert scenes(rig)["Sermon"].aliases.count("Sermon") == 1
    assert hass.states.get("scene.mine")


async def test_a_deleted_preset_does_not_take_its_name_back_from_another(wall):
    rig = await with_presets(wall, "Sermon", "Band")
    await rig.action("delete_preset", name="Sermon")
    await rig.action("edit_preset", name="Band", new_name="Sermon")
    with pytest.raises(ServiceValidationError, match="already has a preset"):
        await rig.action("restore_preset", name="Sermon")


async def test_a_save_from_some_units_only_updates_the_whole_walls_preset(wall):
    rig = await wall("lvp605", units=[1, 2, 3])
    await rig.action("save_preset", LINE, name="Sermon", parts=["brightness"])
    await rig.set("number.brightness", 7, LINE)
    await rig.action("save_preset", 1, name="Sermon")
    await save_picked(rig, "Sermon", 1, 2, parts=["source"])
    preset = (await presets(rig))["Sermon"]
    assert [unit["settings"] for unit in preset["units"].values()] == [
        {"brightness": 7, "source": "dvi"},
        {"brightness": 40, "source": "dvi"},
        {"brightness": 40},
    ]
    assert preset["whole"]
    assert scenes(rig)["Sermon"].device_id == rig.device(LINE).id


async def test_with_admin_edits_others_can_only_recall(
    hass, wall, hass_admin_user, hass_read_only_user
):
    rig = await with_presets(wall, "Sermon")
    hass_read_only_user.mock_policy({"entities": True})
    volunteer = Context(user_id=hass_read_only_user.id)
    await rig.action("save_preset", name="Sermon", context=volunteer)
    form = await hass.config_entries.options.async_init(rig.entry.entry_id)
    await hass.config_entries.options.async_configure(
        form["flow_id"], {"admin_edits": True}
    )
    for action in ("save_preset", "edit_preset", "delete_preset", "restore_preset"):
        with pytest.raises(Unauthorized):
            await rig.action(action, name="Sermon", context=volunteer)
    data = {"entity_id": scenes(rig)["Sermon"].entity_id}
    await hass.services.async_call("scene", "turn_on", data, True, volunteer)
    await rig.action("save_preset", name="Automation")
    admin = Context(user_id=hass_admin_user.id)
    await rig.action("delete_preset", name="Sermon", context=admin)
    assert scenes(rig).keys() == {"Automation"}


async def test_a_restore_does_not_take_another_presets_past_for_the_deleted(wall):
    rig = await with_presets(wall, "Sermon", "Draft")
    await rig.action("save_preset", name="Draft", parts=["source"])
    await rig.action("delete_preset", name="Sermon")
    await rig.action("edit_preset", name="Draft", new_name="Sermon")
    with pytest.raises(ServiceValidationError, match="already has a preset"):
        await rig.action("restore_preset", name="Sermon")


async def test_they_are_edited_while_the_wall_is_off(wall, hass_read_only_user):
    rig = await with_presets(wall, "Sermon", "Band")
    rig.bus.cut_power(1)
    await until(lambda: rig.state("media_player.screen") == "unavailable", 30)
    await rig.action("delete_preset", name="Band")
    await rig.action("edit_preset", name="Sermon", new_name="Talk")
    with pytest.raises(HomeAssistantError, match="does not answer"):
        await rig.action("save_preset", name="Other")
    with pytest.raises(Unauthorized):
        await rig.action(
            "delete_preset", name="Talk", context=Context(hass_read_only_user.id)
        )
    assert [*await presets(rig, 1)] == ["Talk"]
