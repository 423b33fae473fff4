"""Serves the card's modules, and has every page load them."""

import hashlib
from pathlib import Path

from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

FOLDER = Path(__file__).parents[1] / "frontend"
ENTRY_POINT = "video-wall.js"


def _fingerprint() -> str:
    digest = hashlib.sha256()
    for path in sorted(FOLDER.rglob("*.js")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


async def async_serve(hass: HomeAssistant, _component: str) -> None:
    """Serve the modules under a path that changes whenever one of them does.

    A version in the query would not reach the modules that the first one imports,
    and a browser would mix two releases.
    """
    base = f"/{DOMAIN}/{await hass.async_add_executor_job(_fingerprint)}"
    await hass.http.async_register_static_paths([StaticPathConfig(base, str(FOLDER))])
    add_extra_js_url(hass, f"{base}/{ENTRY_POINT}")
