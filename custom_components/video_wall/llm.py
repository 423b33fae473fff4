"""Offers the source intent to LLM conversation agents."""

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.llm import LLMTools
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    IntentTool,
    LLMContext,
    ToolAnnotations,
)

from .const import DOMAIN
from .intent import INTENT_SELECT_SOURCE, SelectSourceHandler, async_screens


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: LLMContext, api_id: str
) -> LLMTools | None:
    """Return the tool if the assistant can see a screen."""
    if api_id != LLM_API_ASSIST or not any(
        async_should_expose(hass, llm_context.assistant, screen.entity_id)
        for screen in async_screens(hass)
    ):
        return None
    tool = IntentTool(
        f"{DOMAIN}__{INTENT_SELECT_SOURCE}",
        SelectSourceHandler(),
        title="Switch video wall source",
        integration=DOMAIN,
        annotations=ToolAnnotations(idempotent=True, open_world=False),
    )
    return LLMTools(tools=[tool])
