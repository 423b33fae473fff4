"""The repair for an inferred command that proves wrong."""

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from tests.setup.test_config_flow import answer, choose


@pytest.mark.usefixtures("all_entities")
async def test_refuted_command_is_not_sent_until_the_line_is_reconfigured(hass, wall):
    rig = await wall("lvp919", firmware=["inferred-ignored"])
    issues = ir.async_get(hass).issues
    for _ in range(2):
        assert not issues
        with pytest.raises(HomeAssistantError, match="does not show the result"):
            await rig.set("switch.dvi_hot_plug", True)
    await rig.reload()
    with pytest.raises(HomeAssistantError, match="Command 1E is inferred"):
        await rig.set("switch.dvi_hot_plug", True)
    assert rig.codes() == ["1E"] * 2
    assert [i.translation_placeholders["commands"] for i in issues.values()] == ["1E"]

    rig.unit.ignored.clear()
    await answer(hass, await choose(hass, rig.simulator.url, "lvp919", rig.entry))
    await hass.async_block_till_done()
    await rig.set("switch.dvi_hot_plug", True)
    assert (rig.unit.hot_plug, issues) == (1, {})
