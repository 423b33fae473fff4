"""What is learnt of a line shows, survives a restart, and can be learnt anew."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from simulator import Link
from tests.rig import CHAIN

SCREEN = "media_player.screen"


async def test_diagnostics_show_it(hass, hass_client, wall):
    link = Link(round_trip=0.01, pause=0.05)
    rig = await wall("lvp605", link=link, firmware=["brightness-100"], settle=20)
    report = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    assert report["learnt"] == {
        "link": {"round_trip_ms": 15, "pause_ms": 60, "one_at_a_time": False},
        "units": {"1": {"brightness_top": 100}},
    }


async def test_pause_and_scale_survive_a_restart(wall):
    rig = await wall(
        "lvp605", link=Link(pause=0.05), firmware=["brightness-100"], settle=20
    )
    await rig.set("number.brightness", 10)
    await asyncio.sleep(1)
    ignored = rig.wire.too_soon
    await rig.reload()
    await rig.set("number.brightness", 90)
    assert (rig.unit.brightness, rig.wire.too_soon) == (90, ignored)


async def test_verdict_is_stored_without_a_shutdown(hass_storage, wall):
    await wall("lvp605", firmware=["brightness-100"], link=Link(pause=0.05), settle=65)
    assert hass_storage["video_wall.entry.learnt"]["data"]["link"]["pause_ms"] == 60


async def test_one_at_a_time_survives_a_restart_but_not_a_rescan(wall):
    rig = await wall(
        "mcs", displays=8, firmware=["serial-head"], preset={"power_time": 3}
    )
    await rig.set(SCREEN, False, CHAIN)
    await rig.reload()
    dropped = rig.bus.dropped
    await rig.set(SCREEN, True, CHAIN)
    assert rig.bus.dropped == dropped

    rig.bus.head = "overlapping"
    await rig.set("button.rescan", None, CHAIN)
    async with asyncio.timeout(6):
        await rig.set(SCREEN, False, CHAIN)


async def test_it_goes_with_the_entry(hass, hass_storage, wall):
    rig = await wall("lvp605")
    await rig.reload()
    assert "video_wall.entry.learnt" in hass_storage
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert "video_wall.entry.learnt" not in hass_storage


def link_habits(rig):
    link = rig.entry.runtime_data.wall.learnt["link"]
    return link["pause_ms"], link["one_at_a_time"]


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_silence_in_standby_teaches_nothing(wall, round_trip):
    rig = await wall(
        "mcs",
        displays=16,
        firmware=["standby-silent"],
        preset={"power": 0},
        link=Link(round_trip=round_trip),
        settle=60,
    )
    assert link_habits(rig) == (0, False)


@pytest.mark.parametrize(
    ("displays", "round_trip", "seconds"), [(64, 0.4, 2), (16, 0.35, 3), (16, 0.7, 60)]
)
async def test_late_replies_teach_nothing(wall, displays, round_trip, seconds):
    rig = await wall("mcs", displays=displays, settle=60)
    rig.link.round_trip = round_trip
    await asyncio.sleep(seconds)
    rig.link.round_trip = 0
    await asyncio.sleep(10)
    assert link_habits(rig) == (0, False)


async def test_a_pause_is_not_taken_for_one_request_at_a_time(wall):
    rig = await wall("mcs", displays=16, link=Link(pause=0.04), settle=120)
    assert link_habits(rig) == (60, False)
