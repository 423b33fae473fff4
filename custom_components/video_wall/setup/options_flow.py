"""Renames and hides the inputs of a line."""

from typing import Any
import unicodedata

import probatio

from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import CONF_MODEL, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..const import CONF_HIDDEN, CONF_NAMES
from ..protocol import MODELS, Source
from ..protocol.typed_input import TEXT_LIMIT, fold
from ..sources.labels import DEFAULT_LABELS

MAX_LENGTH = 40
PASTE_MARKS = str.maketrans("", "", "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060")


def _tidy(name: str) -> str:
    """Drop spare spaces and paste marks. Joiners stay: some scripts need them."""
    if len(name) > TEXT_LIMIT:
        return name[:TEXT_LIMIT]
    return " ".join(name.translate(PASTE_MARKS).split())


def _is_unusable(name: str) -> bool:
    return (
        not fold(name)
        or len(name) > MAX_LENGTH
        or name in (STATE_UNKNOWN, STATE_UNAVAILABLE)
        or any(unicodedata.category(char) in ("Cc", "Cs", "Cn") for char in name)
    )


def _check(names: dict[str, str], sources: tuple[Source, ...]) -> dict[str, str]:
    labels = [fold(names.get(source) or DEFAULT_LABELS[source]) for source in sources]
    errors = {
        key: "duplicate_name" for key, n in names.items() if labels.count(fold(n)) > 1
    }
    return errors | {key: "invalid_name" for key, n in names.items() if _is_unusable(n)}


class VideoWallOptionsFlow(OptionsFlowWithReload):
    """One name for each input, and a list of those to hide."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show and check the form."""
        options = self.config_entry.options
        sources = MODELS[self.config_entry.data[CONF_MODEL]].sources
        errors: dict[str, str] = {}
        if user_input is not None:
            names = {
                source.value: name
                for source in sources
                if (name := _tidy(user_input.get(source, "")))
            }
            hidden = user_input.get(CONF_HIDDEN, [])
            errors = _check(names, sources)
            if set(hidden) >= set(sources):
                errors[CONF_HIDDEN] = "all_hidden"
            if not errors:
                return self.async_create_entry(
                    data={CONF_NAMES: names, CONF_HIDDEN: hidden}
                )

        choices = [
            SelectOptionDict(value=s.value, label=DEFAULT_LABELS[s]) for s in sources
        ]
        schema = probatio.Schema(
            {
                **{
                    probatio.Optional(source.value): TextSelector()
                    for source in sources
                },
                probatio.Optional(CONF_HIDDEN): SelectSelector(
                    SelectSelectorConfig(
                        options=choices, multiple=True, mode=SelectSelectorMode.LIST
                    )
                ),
            }
        )
        stored = {
            **options.get(CONF_NAMES, {}),
            CONF_HIDDEN: [s for s in options.get(CONF_HIDDEN, ()) if s in sources],
        }
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(
                schema, user_input or stored
            ),
            errors=errors,
            description_placeholders={"length": str(MAX_LENGTH)},
        )
