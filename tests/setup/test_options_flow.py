"""Names for the inputs of a line and of each unit, through the options flow."""

import pytest

from homeassistant.data_entry_flow import FlowResultType
from tests.owner import outages
from tests.rig import CHAIN

from .test_config_flow import suggested

SOURCE = "select.source"


async def submit(rig, *forms):
    """Fill in some forms, and return the last result."""
    flows = rig.hass.config_entries.options
    result = await flows.async_init(rig.entry.entry_id)
    for fields in forms:
        result = await flows.async_configure(result["flow_id"], fields)
    return result


async def test_renaming_needs_no_reload(wall):
    rig = await wall("lvp605")
    history = rig.history()
    await submit(rig, {"dvi": "Camera"})
    assert (rig.entity_id(SOURCE), "Camera") in history
    assert not outages(history)
    assert rig.entry.runtime_data.wall.line.stats.opens == 1
    assert rig.attributes("media_player.screen")["source"] == "Camera"


async def test_a_units_names_lie_over_the_lines(wall):
    rig = await wall("lvp605", units=[1, 2])
    line = {"dvi": "Camera", "hdmi": "Slides"}
    result = await submit(rig, line | {"unit": "2"})
    assert result["description_placeholders"]["device"] == "LVP605 unit 2"
    rig.hass.config_entries.options.async_abort(result["flow_id"])
    assert (rig.entry.options, rig.state(SOURCE, 2)) == ({}, "DVI")

    result = await submit(rig, line | {"unit": "2"}, {"dvi": " Side  camera"})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    await submit(rig, line)
    shown = [rig.state(SOURCE, place) for place in (CHAIN, 1, 2)]
    assert shown == ["Camera", "Camera", "Side camera"]
    assert suggested(await submit(rig, line | {"unit": "2"})) == {"dvi": "Side camera"}

    await submit(rig, line | {"unit": "2"}, {})
    assert rig.state(SOURCE, 2) == "Camera"


@pytest.mark.parametrize(
    ("name", "error"), [("slides", "duplicate_name"), ("unknown", "invalid_name")]
)
async def test_a_bad_name_for_a_unit(wall, name, error):
    rig = await wall("lvp605", units=[1, 2])
    result = await submit(rig, {"hdmi": "Slides", "unit": "1"}, {"dvi": name})
    assert (result["errors"], suggested(result)) == ({"dvi": error}, {"dvi": name})


@pytest.mark.parametrize("line", [{"hdmi": "Slides", "vga_1": "hdmi "}, {}])
async def test_the_line_cannot_take_a_name_that_a_unit_uses(wall, line):
    options = {"names": {"hdmi": "Slides"}, "unit_names": {"2": {"video_1": "HDMI"}}}
    rig = await wall("lvp605", units=[1, 2], options=options)
    result = await submit(rig, line)
    assert list(result["errors"].values()) == ["duplicate_on_unit"]
    assert result["description_placeholders"]["device"] == "LVP605 unit 2"
    assert rig.entry.options == options


async def test_a_lone_unit_is_offered_once_it_has_names(wall):
    rig = await wall("lvp605")
    assert "unit" not in (await submit(rig))["data_schema"].schema
    await rig.action("name_inputs", names={"dvi": "Camera"})
    assert "unit" in (await submit(rig))["data_schema"].schema
