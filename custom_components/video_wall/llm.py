"""Offers the intents to LLM conversation agents."""

from homeassistant.components.llm import LLMTools
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    IntentTool,
    LLMContext,
    ToolAnnotations,
)

from .const import DOMAIN
from .voice.intents import HANDLERS
from .voice.walls import async_exposed_walls


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: LLMContext, api_id: str
) -> LLMTools | None:
    """Return the tools if the assistant can see a wall."""
    if api_id != LLM_API_ASSIST or not async_exposed_walls(hass, llm_context.assistant):
        return None
    return LLMTools(
        tools=[
            IntentTool(
                f"{DOMAIN}__{handler.intent_type}",
                handler(),
                title=handler.title,
                integration=DOMAIN,
                annotations=ToolAnnotations(
                    read_only=handler.is_question, idempotent=True, open_world=False
                ),
            )
            for handler in HANDLERS
        ]
    )
