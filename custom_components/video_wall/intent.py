"""Registers the intents that Assist lacks, such as switching a wall's input."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import intent

from .voice.intents import HANDLERS


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intents."""
    for handler in HANDLERS:
        intent.async_register(hass, handler())
