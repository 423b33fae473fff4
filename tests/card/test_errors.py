"""What the card is told of a command that has failed."""

from tests.card_client import connect
from tests.rig import CHAIN as LINE


async def test_a_cause_comes_with_what_it_takes_to_translate_it(
    hass, wall, hass_ws_client
):
    rig = await wall("lvp605", units=[1, 2])
    card = await connect(hass, hass_ws_client)
    rig.units[1].refuse = [0] * 50
    answer = await card.ask(
        "call_service",
        domain="select",
        service="select_option",
        service_data={
            "entity_id": rig.entity_id("select.source", LINE),
            "option": "HDMI",
        },
    )
    placeholders = answer["error"]["translation_placeholders"]
    assert placeholders["cause"].startswith("LVP605 unit 2 refused")
    assert placeholders["cause.translation_key"] == "refused"
    assert placeholders["cause.device"] == "LVP605 unit 2"
