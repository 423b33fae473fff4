"""The self-test, as an action."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.video_wall.coordinator import SELF_TESTS
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from tests.rig import CHAIN as LINE, until


@pytest.mark.parametrize(("place", "names"), [(2, ["2"]), (LINE, ["1", "2"])])
async def test_only_reads_and_reports_in_diagnostics(
    hass, hass_client, wall, place, names
):
    rig = await wall("lvp605", units=[1, 2])
    report = await rig.action("self_test", place)
    assert (list(report["units"]), report["confirm"]) == (names, False)
    assert not rig.commands()
    await rig.reload()
    diagnostics = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    assert diagnostics["self_test"] == report
    assert report["learnt"].keys() == diagnostics["learnt"].keys()


async def test_is_for_administrators(wall, hass_admin_user):
    rig = await wall("lvp605")
    hass_admin_user.groups = [await rig.hass.auth.async_get_group("system-users")]
    with pytest.raises(Unauthorized):
        await rig.action("self_test", context=Context(user_id=hass_admin_user.id))


async def test_unloading_waits_until_the_unit_is_restored(hass, wall):
    rig = await wall("lvp919")
    before = rig.unit.source
    test = asyncio.create_task(rig.action("self_test", confirm=True))
    await until(lambda: rig.unit.source != before, 60)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    assert rig.unit.source == before
    with pytest.raises(HomeAssistantError, match="reloaded or closed"):
        await test


async def test_a_stopped_script_leaves_the_unit_restored(wall):
    rig = await wall("lvp919")
    before = rig.unit.source
    test = asyncio.create_task(rig.action("self_test", confirm=True))
    await until(lambda: rig.unit.source != before, 60)
    rig.commands()
    test.cancel()
    await asyncio.sleep(120)
    assert rig.unit.source == before
    assert set(rig.codes()) <= {"00", "01"}, "It went on to other checks"


async def test_the_report_goes_with_its_line(hass, wall):
    rig = await wall("lvp605")
    await rig.action("self_test")
    assert rig.entry.entry_id in hass.data[SELF_TESTS]
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not hass.data[SELF_TESTS]
