"""Answers repairs as an owner does."""

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from tests.rig import DOMAIN


def repairs(hass):
    return [issue.translation_key for issue in ir.async_get(hass).issues.values()]


async def answer(hass, key, *answers):
    """Open a repair, and return the step that some answers lead to."""
    assert await async_setup_component(hass, "repairs", {})
    issues = ir.async_get(hass).issues.values()
    (issue_id,) = (each.issue_id for each in issues if each.translation_key == key)
    flows = repairs_flow_manager(hass)
    step = await flows.async_init(DOMAIN, data={"issue_id": issue_id})
    for given in answers:
        fields = {"next_step_id": given} if isinstance(given, str) else given
        step = await flows.async_configure(step["flow_id"], fields)
    return step
