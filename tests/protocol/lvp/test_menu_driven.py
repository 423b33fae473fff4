"""Other readings of the manuals of the LVP605 and the four-input LVP."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from simulator import Faults
from tests.owner import add_line, outages
from tests.rig import CHAIN, until

pytestmark = pytest.mark.usefixtures("wall")

HDMI = {"lvp605": 0x08, "lvp_4_input": 0x05}
NO_PAGE_05 = ["refused-page-05", "ignored-page-05"]
BLANK_STATUS = dict.fromkeys(
    ("source", "sub_source", "main_signal", "sub_signal", "module"), 0
)
"""The reply for page 00 then equals its request, and so looks like an echo."""


@pytest.mark.parametrize(
    ("model", "menu", "name", "others"),
    [
        ("lvp605", 3, "pip", []),
        ("lvp605", 5, "text", ["busy-after-all"]),
        ("lvp_4_input", 3, "pip", []),
        ("lvp_4_input", 3, "pip", ["reads-only"]),
    ],
)
async def test_off_that_only_steps_back(wall, model, menu, name, others):
    rig = await wall(model, firmware=["off-steps-back", *others], preset={"menu": menu})
    history = rig.history(f"switch.{name}")
    await rig.set("select.source", "HDMI")
    assert (rig.unit.source, rig.unit.menu) == (HDMI[model], menu)
    await rig.set(f"switch.{name}", False)
    assert rig.unit.menu == 0
    await asyncio.sleep(5)
    assert history == ["off"]


@pytest.mark.parametrize("model", HDMI)
@pytest.mark.parametrize("echo", [False, True])
@pytest.mark.parametrize("preset", [{}, BLANK_STATUS], ids=["usual", "blank"])
@pytest.mark.parametrize("option", [*NO_PAGE_05, "read-label-00", "read-label-ff"])
async def test_added_and_back_after_an_outage(
    hass, simulate, model, option, preset, echo
):
    simulator = await simulate(
        model, firmware=[option], preset=preset, faults=Faults(echo=echo)
    )
    rig = await add_line(hass, simulator)
    source = rig.state("select.source")
    rig.wire.cut = True
    await until(lambda: rig.state("select.source") == "unavailable", 20)
    rig.wire.cut = False
    await until(lambda: rig.state("select.source") == source, 30)

    history = rig.history()
    await rig.set("select.source", "HDMI")
    await rig.set("number.brightness", 9)
    await asyncio.sleep(30)
    assert (rig.unit.source, rig.unit.brightness) == (HDMI[model], 9)
    assert (rig.state("select.source"), outages(history)) == ("HDMI", [])


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("model", HDMI)
@pytest.mark.parametrize("option", NO_PAGE_05)
async def test_cascade_without_page_05_shows_what_was_sent(wall, model, option):
    rig = await wall(model, units=[1, 2], firmware=[option], settle=20)
    assert rig.state("number.brightness") == "unknown"
    await rig.set("number.brightness", 30, CHAIN)
    await rig.set("media_player.screen", False, CHAIN)
    await asyncio.sleep(300)
    assert [unit.brightness for unit in rig.units] == [0, 0]
    assert rig.state("media_player.screen", CHAIN) == "off"

    rig.commands()
    await rig.set("media_player.screen", True, CHAIN)
    await asyncio.sleep(50)
    assert [unit.brightness for unit in rig.units] == [30, 30]
    assert rig.state("number.brightness") == "30"
    # The page is seldom asked for, and is back once the unit gives it.
    assert sum(frame[6:11] == "97 05" for frame in rig.frames()) <= 4
    vars(rig.unit).update(refused_pages=[], ignored_pages=[], brightness=9)
    await until(lambda: rig.state("number.brightness") == "9", 65)


@pytest.mark.parametrize("model", HDMI)
@pytest.mark.parametrize("option", NO_PAGE_05)
async def test_presets_and_backups_without_page_05(wall, model, option):
    rig = await wall(model, units=[1, 2], firmware=[option], settle=20)
    history = rig.history()
    await rig.set("number.brightness", 30, CHAIN)
    await rig.action("save_preset", CHAIN, name="Sermon")
    backup = await rig.action("get_settings", CHAIN)
    assert "color" in backup["units"]["1"]["missing"]
    await rig.set("number.brightness", 9, CHAIN)
    await rig.set("select.preset", "Sermon", CHAIN)
    assert [unit.brightness for unit in rig.units] == [30, 30]
    assert (rig.state("select.preset", CHAIN), outages(history)) == ("Sermon", [])


@pytest.mark.parametrize(
    ("firmware", "width", "height"),
    [([], 2304, 1152), (["slipped-resolutions"], 2560, 816)],
)
async def test_window_that_either_table_of_resolutions_allows(
    wall, firmware, width, height
):
    rig = await wall("lvp_4_input", firmware=firmware, preset={"resolution": 0x0A})
    corner = {"window": "output", "x": 0, "y": 0}
    await rig.action("set_window", **corner, width=width, height=height)
    assert rig.unit.output == [0, width, 0, height]
    rig.commands()
    with pytest.raises(HomeAssistantError):
        await rig.action("set_window", **corner, width=2560, height=1152)
    assert not rig.commands()
