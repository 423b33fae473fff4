"""A unit's own names for its inputs, and everything that follows them."""

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from tests.rig import CHAIN

SCREEN, SOURCE = "media_player.screen", "select.source"
HDMI, DVI = 8, 7


@pytest.fixture
async def rig(wall):
    options = {"names": {"hdmi": "Slides", "dvi": "Camera"}}
    return await wall("lvp605", units=[1, 2], options=options)


async def test_names_are_added_changed_and_taken_back(rig):
    await rig.action(
        "name_inputs", 2, names={"DVI": "Side", "VGA 1": 12, "Slides": True}
    )
    await rig.action("name_inputs", 2, names={"ext": "Spare"})
    assert rig.entry.options["unit_names"] == {
        "2": {"dvi": "Side", "vga_1": "12", "hdmi": "On", "ext": "Spare"}
    }
    assert [rig.state(SOURCE, p) for p in (CHAIN, 1, 2)] == ["Camera", "Camera", "Side"]
    assert "Spare" in rig.attributes(SCREEN, 2)["source_list"]
    await rig.action("name_inputs", 2, names={"dvi": "", "hdmi": None})
    assert rig.state(SOURCE, 2) == "Camera"
    assert "Slides" in rig.attributes(SOURCE, 2)["options"]


async def test_a_unit_takes_its_own_name_and_then_the_lines(rig):
    await rig.action("name_inputs", 2, names={"hdmi": "camera", "dvi": "Side"})
    for name, source in (("Camera", HDMI), ("side", DVI), ("Slides", HDMI)):
        await rig.call(SCREEN, "select_source", 2, source=name)
        assert rig.units[1].source == source
    await rig.set(SOURCE, "Camera", CHAIN)
    assert [unit.source for unit in rig.units] == [DVI, DVI]


async def test_a_backup_may_use_each_units_names(rig):
    await rig.action("name_inputs", 2, names={"hdmi": "Camera", "dvi": "Side"})
    backup = await rig.action("get_settings", CHAIN)
    for names, sources in (
        ("Camera Camera", [DVI, HDMI]),
        ("Slides Side", [HDMI, DVI]),
    ):
        for part, name in zip(backup["units"].values(), names.split(), strict=True):
            part["settings"]["source"] = name
        await rig.action("apply_settings", CHAIN, settings=backup)
        assert [unit.source for unit in rig.units] == sources


async def test_the_picture_follows(hass, rig):
    before = rig.state("image.layout", 2)
    await rig.action("name_inputs", 2, names={"dvi": "Side"})
    image = hass.data["image"].get_entity(rig.entity_id("image.layout", 2))
    assert b"Side" in await image.async_image()
    assert rig.state("image.layout", 2) != before


@pytest.mark.parametrize(
    ("place", "names", "error"),
    [
        (CHAIN, {"hdmi": "Menu"}, "needs_one_unit"),
        (1, "Menu", "bad_field"),
        (1, {"hdmi": ["Menu"]}, "bad_field"),
        (1, {"dvi": "Side", "scart": "Menu"}, "unknown_source"),
        (1, {"hdmi": "x" * 41}, "bad_input_name"),
        (1, {"hdmi": "bell\a"}, "bad_input_name"),
        (1, {"hdmi": "CAMERA"}, "duplicate_input_name"),
    ],
)
async def test_a_refusal_changes_nothing(rig, place, names, error):
    with pytest.raises(ServiceValidationError) as caught:
        await rig.action("name_inputs", place, names=names)
    assert caught.value.translation_key == error
    assert "unit_names" not in rig.entry.options


async def test_it_is_for_administrators(rig, hass_read_only_user):
    hass_read_only_user.mock_policy({"entities": True})
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await rig.action("name_inputs", context=context, names={"hdmi": "Menu"})


async def test_one_input_by_the_forms_fields(rig):
    await rig.action("name_inputs", 2, source="dvi", name=7, names={"ext": "Spare"})
    assert rig.entry.options["unit_names"] == {"2": {"ext": "Spare", "dvi": "7"}}
    await rig.action("name_inputs", 2, source="7")
    assert rig.state(SOURCE, 2) == "Camera"


@pytest.mark.parametrize("data", [{}, {"name": "Menu"}, {"name": "Menu", "names": {}}])
async def test_a_name_needs_its_input(rig, data):
    with pytest.raises(ServiceValidationError, match="Choose the input"):
        await rig.action("name_inputs", **data)
