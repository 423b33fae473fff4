"""Making a group, and changing it."""

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.video_wall import async_remove_config_entry_device
from custom_components.video_wall.diagnostics import async_get_config_entry_diagnostics
from homeassistant.helpers import device_registry as dr
from tests.owner import add_line
from tests.rig import CHAIN as LINE, DOMAIN, add_group


@pytest.mark.parametrize(
    ("name", "member", "errors"),
    [
        ("Venue", None, {"members": "no_members"}),
        ("Venue", "group", {"members": "nested_group"}),
        ("Venue", "foreign", {"members": "foreign_member"}),
        ("Venue", "deleted", {"members": "unknown_member"}),
        (" \u200b", "unit", {"name": "bad_group_name"}),
        ("x" * 61, "unit", {"name": "bad_group_name"}),
    ],
)
async def test_a_bad_group_is_refused(hass, wall, name, member, errors):
    rig = await wall("lvp605")
    (other := MockConfigEntry(domain="other")).add_to_hass(hass)
    devices = {
        "unit": rig.device().id,
        "group": (await add_group(hass, "First", rig.device())).device().id,
        "deleted": "0" * 32,
        "foreign": dr.async_get(hass)
        .async_get_or_create(config_entry_id=other.entry_id, identifiers={("o", "1")})
        .id,
    }
    flows = hass.config_entries.flow
    step = await flows.async_init(DOMAIN, context={"source": "user"})
    members = [devices["unit"], devices[member]] if member else []
    for answer in ({"next_step_id": "group"}, {"name": name, "members": members}):
        step = await flows.async_configure(step["flow_id"], answer)
    assert (step["step_id"], step["errors"]) == ("group", errors)


@pytest.mark.parametrize("by", ["options", "reconfigure"])
async def test_members_and_name_change_without_a_reload(hass, wall, by):
    rig = await wall("lvp605", units=[1, 2])
    group = await add_group(hass, "Left", rig.device(1))
    seen = group.history("media_player.screen")
    if by == "options":
        flows = hass.config_entries.options
        step = await flows.async_init(group.entry.entry_id)
    else:
        flows = hass.config_entries.flow
        step = await flows.async_init(
            DOMAIN, context={"source": by, "entry_id": group.entry.entry_id}
        )
    answer = {"name": " Right ", "members": [rig.device(2).id]}
    await flows.async_configure(step["flow_id"], answer)
    await group.set("number.brightness", 25)
    assert [unit.brightness for unit in rig.units] == [40, 16]
    assert (group.device().name, seen) == ("Right", [])


async def test_a_group_is_no_line(hass, wall, simulate):
    rig = await wall("lvp605", units=[1, 2])
    group = await add_group(hass, "Venue", rig.device(LINE), rig.device(1))
    await add_line(hass, await simulate("lvp605"))
    assert not await async_remove_config_entry_device(hass, group.entry, group.device())
    report = await async_get_config_entry_diagnostics(hass, group.entry)
    assert report["units"] == {rig.device(1).id: True, rig.device(2).id: True}
    await group.action("save_preset", name="Sermon")
    await hass.config_entries.async_remove(group.entry.entry_id)
    await rig.set("select.source", "HDMI", LINE)
    assert rig.unit.source == 8
