"""What is said back, as translation keys until the listener's language is known."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN

LANGUAGES = {"en": "en", "zh": "zh-Hans"}
"""The translations, by the first part of a pipeline's language such as zh-CN."""


@dataclass(frozen=True)
class Phrase:
    """One sentence of an answer."""

    key: str
    """Under `common` in the translations, unless it is an error's."""
    details: Mapping[str, object] = field(default_factory=dict)
    is_error: bool = False


class DeclinedError(Exception):
    """What was asked is not done, for a reason that can be said."""

    def __init__(self, key: str, **details: object) -> None:
        """Take a key under `common` in the translations, and what fills its blanks."""
        super().__init__(key)
        self.phrase = Phrase(key, details)


async def async_say(
    hass: HomeAssistant, language: str, phrases: Iterable[Phrase]
) -> str:
    """Return some phrases in a language, or failing that in Home Assistant's."""
    language = LANGUAGES.get(language[:2].lower(), hass.config.language)
    sentences = []
    for phrase in phrases:
        category = "exceptions" if phrase.is_error else "common"
        path = f"{phrase.key}.message" if phrase.is_error else phrase.key
        texts = await async_get_translations(hass, language, category, [DOMAIN])
        text = texts[f"component.{DOMAIN}.{category}.{path}"]
        sentences.append(text.format(**phrase.details))
    return " ".join(dict.fromkeys(sentences)).replace("。 ", "。")
