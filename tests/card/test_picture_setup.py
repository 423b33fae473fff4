"""What the sheet "Set up the picture" is told, reverts to and tiles."""

from copy import deepcopy

import pytest

from tests.card_client import connect
from tests.rig import CHAIN

HD = {"width": 1920, "height": 1080}


@pytest.fixture
def open_card(hass, hass_ws_client):
    async def start(rig, place=1, entities=None):
        card = await connect(hass, hass_ws_client, entities)
        screen = rig.entity_id("media_player.screen", place)
        await card.subscribe(screen)
        return card, lambda kind, **data: card.ask(
            f"video_wall/{kind}", entity_id=screen, **data
        )

    return start


async def test_each_model_offers_what_it_can_do(wall, open_card):
    setups = {}
    for model in ("lvp605", "lvp_4_input", "lvp919", "lvp615", "mcs"):
        card, ask = await open_card(await wall(model))
        answer = await ask("read_setup")
        (details,) = card.details.values()
        setups[model] = details["setup"]
        assert answer["success"] == (details["setup"] is not None)
    assert setups["lvp615"] is setups["mcs"] is None
    lvp605, four, lvp919 = setups["lvp605"], setups["lvp_4_input"], setups["lvp919"]
    assert lvp605["text_key"] == {"mode": "below", "red": 16, "green": 32, "blue": 48}
    assert lvp605["outputs"][0]["output"]["room"] == HD
    assert lvp605["outputs"][0]["crop"]["room"] == {"width": 65535, "height": 65535}
    assert "1080x1920_60" in four["resolutions"]
    assert (four["outputs"][0]["crop"], four["text_key"], four["mosaic"]) == (None,) * 3
    assert (lvp919["resolutions"], len(lvp919["layouts"])) == ([], 7)
    assert [output["port"] for output in lvp919["outputs"]] == [1, 2, 3, 4]
    assert lvp919["outputs"][0]["crop"]["room"] == HD


@pytest.mark.parametrize(
    ("model", "units", "place", "parts"),
    [
        ("lvp605", [1, 2], CHAIN, ("output", "crop", "mosaic", "pip_windows")),
        ("lvp919", [1], 1, ("outputs", "crops", "layout", "grids")),
    ],
)
async def test_tiles_keep_their_starts_and_can_be_reverted(
    wall, open_card, model, units, place, parts
):
    rig = await wall(model, units=units)
    _, ask = await open_card(rig, place)

    def held():
        return deepcopy([getattr(unit, part) for unit in rig.units for part in parts])

    before, snapshot = held(), (await ask("read_setup"))["result"]
    assert not rig.commands()
    second = {"port": 2} if model == "lvp919" else {}
    await rig.action(
        "set_window",
        len(units),
        window="output",
        x=65,
        width=9,
        move_pip=True,
        **second,
    )
    assert (await ask("set_tiles", widths=[640, 320], heights=[576]))["success"]
    outputs = [[0, 640, 0, 576], [65, 320, 0, 576]]
    if model == "lvp919":
        assert rig.unit.outputs[0][:2] == outputs
    else:
        assert [unit.output for unit in rig.units] == outputs
        assert [unit.pip_windows[0][0] for unit in rig.units] == outputs
        assert rig.units[1].crop == [1280, 640, 0, 1080]

    rig.commands()
    answer = await ask("set_tiles", widths=[640, 1900], heights=[576])
    assert answer["error"]["translation_key"] == "off_canvas"
    assert not rig.commands()

    await rig.action("apply_settings", place, settings=snapshot)
    assert held() == before


async def test_a_unit_that_is_away_is_left_out(wall, open_card):
    rig = await wall("lvp605", units=[1, 2])
    _, ask = await open_card(rig, CHAIN)
    rig.units[1].unit_id = 8
    assert [*(await ask("read_setup"))["result"]["units"]] == ["1"]
    rig.units[0].unit_id = 9
    error = (await ask("read_setup"))["error"]
    assert error["translation_key"] in ("no_reply", "port_closed")


async def test_it_is_for_administrators(wall, open_card):
    rig = await wall("lvp919")
    card, ask = await open_card(rig, entities=True)
    assert card.details["1"]["setup"] is None
    for answer in (
        await ask("read_setup"),
        await ask("set_tiles", widths=[9, 9], heights=[9]),
    ):
        assert answer["error"]["code"] == "unauthorized"
    assert not rig.commands()
