"""The backup of a whole line."""

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    UnknownUser,
)
from tests.rig import CHAIN as LINE, DOMAIN

SCREEN, BRIGHTNESS = "media_player.screen", "number.brightness"


@pytest.mark.parametrize("model", ["lvp605", "mcs"])
@pytest.mark.parametrize("taken", [[LINE], [1, 2], [LINE, 1, 2]])
@pytest.mark.parametrize("given", [[LINE], [1, 2]])
async def test_a_response_can_be_passed_straight_back(hass, wall, model, taken, given):
    rig = await wall(model, units=[1, 2], displays=2)

    async def call(action, places, **data):
        data["entity_id"] = [rig.entity_id(SCREEN, place) for place in places]
        return await hass.services.async_call(
            DOMAIN, action, data, True, return_response=action == "get_settings"
        )

    rig.units[0].contrast, rig.units[1].contrast = 1, 2
    response = await call("get_settings", taken)
    rig.units[0].contrast = rig.units[1].contrast = 99
    await call("apply_settings", given, settings=response)
    assert [unit.contrast for unit in rig.units] == [1, 2]


async def test_backup_with_a_unit_away(wall):
    rig = await wall("lvp605", units=[1, 2])
    whole = await rig.action("get_settings", LINE)
    assert whole.keys() == {"version", "model", "units"}
    rig.units[0].contrast, rig.units[1].dead = 1, True
    with pytest.raises(HomeAssistantError, match="obey: LVP605 unit 2"):
        await rig.action("apply_settings", LINE, settings=whole)
    assert rig.unit.contrast == 50
    part = await rig.action("get_settings", LINE)
    assert (list(part["units"]), part["missing"]) == (["1"], ["2"])


async def test_backup_names_a_refused_page(wall):
    rig = await wall("lvp605", firmware=["refused-page"])
    backup = await rig.action("get_settings")
    assert backup["missing"]
    assert not backup["settings"].keys() & backup["missing"]
    rig.unit.brightness = 1
    await rig.action("apply_settings", settings=backup)
    assert rig.unit.brightness == 40


def part(**settings):
    return {"version": 1, "model": "lvp605", "settings": settings}


def line(units, model="lvp605"):
    return {"version": 1, "model": model, "units": units}


async def test_unit_ids_as_an_edit_leaves_them(wall):
    rig = await wall("lvp605", units=[1, 2, 100])
    units = {1.0: part(color=1), "02": part(color=2), "100": part(color=3)}
    await rig.action("apply_settings", LINE, settings=line(units))
    assert [unit.color for unit in rig.units] == [1, 2, 3]


async def test_a_wrong_part_for_one_target_changes_no_other(hass, wall):
    rig = await wall("lvp605", units=[1, 2])
    data = {
        "entity_id": [rig.entity_id(SCREEN, place) for place in (1, 2)],
        "settings": line({1: part(color=1)}),
    }
    with pytest.raises(ServiceValidationError, match="nothing for LVP605 unit 2"):
        await hass.services.async_call(DOMAIN, "apply_settings", data, True)
    assert not rig.commands()


async def test_an_unknown_user_restores_nothing(wall):
    rig, context = await wall("lvp605"), Context(user_id="deleted")
    with pytest.raises(UnknownUser):
        await rig.action("apply_settings", context=context, settings=part(color=1))
    assert not rig.commands()


@pytest.mark.parametrize(
    ("place", "settings", "message"),
    [
        (LINE, line({1: part(color=1), 2: part(color=101)}), "color must be from"),
        (LINE, line({9: part(color=1)}), "have a unit 9"),
        (LINE, line({1: part(color=1), 2: "x"}), "not settings of version 1"),
        (LINE, line({1: part(color=1)}, "mcs"), "for the model mcs"),
        (LINE, part(color=1), "hold nothing for LVP605 wall"),
        (2, line({1: part(color=1)}), "hold nothing for LVP605 unit 2"),
        (2, {"a.b": part(color=1), "a.c": part()}, "hold nothing for LVP605 unit 2"),
        (2, part(max_brightness=1), "not support max_brightness"),
    ],
)
async def test_a_wrong_backup_changes_no_unit(wall, place, settings, message):
    rig = await wall("lvp605", units=[1, 2])
    with pytest.raises(ServiceValidationError, match=message):
        await rig.action("apply_settings", place, settings=settings)
    assert not rig.commands()
