"""Puts settings and values into words, for errors, the logbook and repairs."""

from collections.abc import Mapping
import re
from typing import Any

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN

PLATFORMS = (Platform.SELECT, Platform.NUMBER, Platform.SWITCH, Platform.TEXT)


def local_text(
    hass: HomeAssistant, path: str, placeholders: Mapping[str, object]
) -> str:
    """Return one of the integration's strings in Home Assistant's language."""
    category, key = path.partition(".")[0], f"component.{DOMAIN}.{path}"
    strings = async_get_cached_translations(
        hass, hass.config.language, category, DOMAIN
    )
    return strings.get(key, key).format(**placeholders)


def _entity_text(hass: HomeAssistant, path: str) -> str | None:
    strings = async_get_cached_translations(
        hass, hass.config.language, "entity", DOMAIN
    )
    paths = (f"component.{DOMAIN}.entity.{platform}.{path}" for platform in PLATFORMS)
    return next(filter(None, map(strings.get, paths)), None)


def setting_name(hass: HomeAssistant, setting: str) -> str:
    """Return a setting's name: that of its entity, if it has one."""
    numbers = dict(zip(("mode", "port"), re.findall(r"\d", setting), strict=False))
    return _entity_text(hass, f"{setting}.name") or local_text(
        hass, f"common.setting_{re.sub(r'_\d', '', setting)}", numbers
    )


def value_text(hass: HomeAssistant, setting: str, value: Any) -> str:
    """Return a value as people write it."""
    if value is None or isinstance(value, bool):
        word = {True: "on", False: "off", None: "unknown"}[value]
        return local_text(hass, f"common.value_{word}", {})
    if isinstance(value, list):
        return " + ".join(map(str, value))
    if not isinstance(value, Mapping):
        return _entity_text(hass, f"{setting}.state.{value}") or str(value)
    if "x" in value:
        return local_text(hass, "common.value_window", value)
    sign = ", " if "mode" in value else " \N{MULTIPLICATION SIGN} "
    return sign.join(value_text(hass, setting, part) for part in value.values())


def as_code(text: str) -> str:
    """Return a user's text so that a repair's Markdown shows it as it is."""
    return f"`{' '.join(text.replace('`', "'").split())}`"
