"""Stored places must open in every later release. Never edit the sample."""

from copy import deepcopy

from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigEntryDisabler
from tests.card_client import connect
from tests.rig import CHAIN, DOMAIN

KEY = "video_wall.places"
PLACES_1 = {
    "version": 1,
    "minor_version": 1,
    "key": KEY,
    "data": {
        "entry": {
            "columns": 3,
            "places": {
                "0a1b2c3d": {"column": 2, "row": 0},
                "00000007": {"column": 0, "row": 1},
            },
        },
        "other": {"columns": 1, "places": {"ffffffff": {"column": 0, "row": 0}}},
    },
}


async def test_version_1(hass, hass_storage, simulate, wall, hass_ws_client):
    hass_storage[KEY] = deepcopy(PLACES_1)
    simulator = await simulate("mcs", displays=2)
    simulator.bus.units[0].address, simulator.bus.units[1].address = 0x0A1B2C3D, 7
    rig = await wall("mcs", simulator=simulator, settle=6)
    chain = rig.entity_id("media_player.screen", CHAIN)
    card = await connect(hass, hass_ws_client)
    await card.subscribe(chain)
    assert card.wall["arrangement"] == PLACES_1["data"]["entry"]

    await card.arrange(chain, 1)
    assert hass_storage[KEY] != PLACES_1
    await card.arrange(chain, 3, **{"0a1b2c3d": (2, 0), "00000007": (0, 1)})
    assert hass_storage[KEY] == PLACES_1

    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert hass_storage[KEY]["data"].keys() == {"other"}


async def test_a_line_that_was_never_set_up_takes_its_places_along(
    hass, hass_storage, enable_custom_integrations
):
    hass_storage[KEY] = deepcopy(PLACES_1)
    entry = MockConfigEntry(
        domain=DOMAIN,
        entry_id="other",
        data={"device": "/dev/null", "model": "mcs"},
        disabled_by=ConfigEntryDisabler.USER,
    )
    entry.add_to_hass(hass)
    await hass.config_entries.async_remove(entry.entry_id)
    assert hass_storage[KEY]["data"].keys() == {"entry"}
