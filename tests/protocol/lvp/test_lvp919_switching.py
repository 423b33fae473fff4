"""An LVP919 that takes command 01 only in direct mode, or only with PIP off."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir

IN_TAKE = ["select-refused-in-take", "select-ignored-in-take"]
UNDER_PIP = ["select-refused-under-pip", "select-ignored-under-pip"]
BOTH = [f"{one} {other}" for one in IN_TAKE for other in UNDER_PIP]


@pytest.mark.parametrize("options", [*IN_TAKE, *UNDER_PIP, *BOTH])
@pytest.mark.parametrize("pip", [0, 1])
@pytest.mark.parametrize("take_mode", [0, 1])
async def test_only_the_source_changes(wall, options, pip, take_mode):
    preset = {"pip": pip, "take_mode": take_mode}
    rig = await wall("lvp919", firmware=options.split(), preset=preset)
    others = [rig.history(name) for name in ("switch.pip", "select.switch_mode")]
    # The first is on the preview already.
    for source, code in (("DVI 1", 2), ("VGA", 5), ("Video 1", 7), ("HDMI 2", 3)):
        await rig.set("select.source", source)
        held = {"source": code, "preview": 2} | preset
        assert vars(rig.unit).items() >= held.items()
    await asyncio.sleep(3)
    assert (rig.state("select.source"), others) == ("HDMI 2", [[], []])
    assert ("04" in rig.codes()) == bool(pip and "pip" in options)


@pytest.mark.parametrize(
    ("option", "preset", "code"),
    [
        *((option, {"take_mode": 1}, "00") for option in IN_TAKE),
        *((option, {"pip": 1}, "04") for option in UNDER_PIP),
    ],
)
async def test_what_was_needed_twice_is_learnt(wall, option, preset, code):
    rig = await wall("lvp919", firmware=[option], preset=preset)
    for source in ("VGA", "Video 1"):
        await rig.set("select.source", source)
        assert rig.codes() == ["01", code, "01", code]
    await rig.reload()
    await asyncio.sleep(3)
    await rig.set("select.source", "VGA")
    assert rig.codes() == [code, "01", code]
    await rig.set("select.source", "VGA")
    assert not rig.codes()


async def test_one_refusal_teaches_nothing(wall):
    rig = await wall("lvp919", preset={"pip": 1})
    for _ in range(2):
        rig.unit.refuse.append(0x0D)
        await rig.set("select.source", "VGA")
        rig.commands()
        await rig.set("select.source", "Video 1")
        assert rig.codes() == ["01"]


async def test_unit_that_refuses_everything_says_so(wall):
    rig = await wall("lvp919", preset={"pip": 1, "refuse": [0x0D] * 99})
    with pytest.raises(HomeAssistantError) as error:
        await rig.set("select.source", "VGA")
    assert (error.value.translation_key, rig.unit.pip) == ("refused_wrong_mode", 1)


@pytest.mark.parametrize("option", UNDER_PIP)
async def test_preview_under_pip(wall, option):
    rig = await wall("lvp919", firmware=[option], preset={"pip": 1, "take_mode": 1})
    await rig.set("select.preview_source", "VGA")
    assert (rig.unit.source, rig.unit.preview, rig.unit.pip) == (4, 5, 1)


@pytest.mark.parametrize("option", IN_TAKE)
async def test_preview_that_cannot_be_set_raises_a_repair(hass, wall, option):
    rig = await wall("lvp919", firmware=[option], preset={"take_mode": 1})
    for sent in (["01"], ["01"], []):
        with pytest.raises(HomeAssistantError):
            await rig.set("select.preview_source", "VGA")
        assert rig.codes() == sent
    assert (rig.unit.source, rig.state("select.preview_source")) == (4, "DVI 1")
    assert len(ir.async_get(hass).issues) == 1
