"""A line has cleaned up and closed before a reload opens it again."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from tests.rig import until

from .calls import SOURCE, begin, partial_backup, start

pytestmark = pytest.mark.usefixtures("all_entities")


async def test_the_old_port_is_closed_before_the_new_one_opens(wall, caplog):
    rig = await start(wall, "lvp_4_input", round_trip=0.6)
    old = rig.entry.runtime_data.wall.line
    change = await begin(rig.set("select.resolution", "1024x768_60"), 0.5)
    assert await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert (old.is_open, change.done()) == (False, True)
    await asyncio.gather(change, return_exceptions=True)
    assert "did not complete in time" not in caplog.text


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize("pause", [0, 1, 4])
async def test_the_error_names_what_could_not_be_put_back(wall, pause, round_trip):
    rig = await start(wall, "lvp605", round_trip=round_trip)
    await rig.set("switch.pip", True)
    switch = await begin(rig.set(SOURCE, "HDMI"), 0)
    await until(lambda: rig.unit.menu == 0, 10, every=0.001)
    rig.unit.dead = True
    await asyncio.sleep(pause)
    await rig.reload()
    with pytest.raises(HomeAssistantError, match="as it was before: PIP"):
        await switch


async def test_pip_is_put_back_although_the_switch_is_cut_short(wall):
    rig = await start(wall, "lvp605")
    await rig.set("switch.pip", True)
    rig.unit.switch_tail = 12
    switch = await begin(rig.set(SOURCE, "HDMI"), 0.5)
    await rig.reload()
    await asyncio.gather(switch, return_exceptions=True)
    assert rig.unit.menu == 3


async def test_a_restore_that_is_cut_short_names_what_it_left(wall):
    rig = await start(wall, "lvp605")
    backup = partial_backup(rig, text=False, text_source="hdmi")
    restore = await begin(rig.action("apply_settings", settings=backup), 0)
    await until(lambda: rig.unit.menu == 5, 10, every=0.001)
    rig.unit.dead = True
    await rig.reload()
    with pytest.raises(HomeAssistantError, match="as it was before: Text"):
        await restore


async def test_a_self_test_puts_the_unit_back_across_a_reload(wall, monkeypatch):
    rig = await start(wall, "lvp919")
    receive, before = rig.bus.receive, (rig.unit.fade, rig.unit.pip)

    def misunderstand(frame):
        """Let the inferred command 1E change two other settings."""
        receive(frame)
        if frame[2] == 0x1E:
            rig.unit.fade, rig.unit.pip = 3, 1

    monkeypatch.setattr(rig.bus, "receive", misunderstand)
    test = await begin(rig.action("self_test", confirm=True), 0)
    await until(lambda: rig.unit.fade == 3, 120, every=0.005)
    await until(lambda: not rig.unit.pip, 120, every=0.001)
    assert rig.unit.fade == 3
    await rig.reload()
    await asyncio.gather(test, return_exceptions=True)
    assert (rig.unit.fade, rig.unit.pip) == before
