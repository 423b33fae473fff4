"""Renames and hides the inputs of a line, and renames those of one unit."""

from collections.abc import Mapping
from typing import Any

import probatio

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.const import CONF_MODEL
from homeassistant.helpers.selector import (
    BooleanSelector,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)
from homeassistant.helpers.typing import VolDictType

from ..const import CONF_ADMIN_EDITS, CONF_HIDDEN
from ..protocol import MODELS, Source
from ..sources import renaming
from ..sources.labels import DEFAULT_LABELS
from .devices import async_unit_device_names

CONF_UNIT = "unit"


def _select(choices: Mapping[Any, str], *, multiple: bool = False) -> SelectSelector:
    return SelectSelector(
        SelectSelectorConfig(
            options=[
                SelectOptionDict(value=str(k), label=v) for k, v in choices.items()
            ],
            multiple=multiple,
            mode=SelectSelectorMode.LIST if multiple else SelectSelectorMode.DROPDOWN,
        )
    )


class VideoWallOptionsFlow(OptionsFlow):
    """The line's form, and then that of one unit if the user picks one.

    Nothing is stored before the last form is sent. Nothing here needs a reload: the
    entry's update listener shows the new names.
    """

    def __init__(self) -> None:
        """Start with no unit picked."""
        self._unit = ""
        self._pending: renaming.Options = {}
        """What the line's form has changed, while the unit's is open."""
        self._placeholders = {"length": str(renaming.MAX_LENGTH)}

    @property
    def _sources(self) -> tuple[Source, ...]:
        return MODELS[self.config_entry.data[CONF_MODEL]].sources

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Name and hide the inputs of the whole line."""
        options: renaming.Options = self.config_entry.options
        units = async_unit_device_names(self.hass, self.config_entry)
        errors: dict[str, str] = {}
        if user_input is not None:
            options, errors = self._rename(user_input)
            errors = errors or self._clashes_with_units(options, units)
            hidden = user_input.get(CONF_HIDDEN, [])
            if set(hidden) >= set(self._sources):
                errors[CONF_HIDDEN] = "all_hidden"
            if not errors:
                options = {**options, CONF_HIDDEN: hidden}
                admins = options.get(CONF_ADMIN_EDITS, False)
                if user_input.get(CONF_ADMIN_EDITS, admins) != admins:
                    options[CONF_ADMIN_EDITS] = not admins
                if CONF_UNIT not in user_input:
                    return self.async_create_entry(data=options)
                before = self.config_entry.options
                self._pending = {k: v for k, v in options.items() if v != before.get(k)}
                self._unit = user_input[CONF_UNIT]
                self._placeholders["device"] = units.get(self._unit, self._unit)
                return await self.async_step_unit()

        defaults = {source: DEFAULT_LABELS[source] for source in self._sources}
        fields: VolDictType = {
            probatio.Optional(CONF_HIDDEN): _select(defaults, multiple=True),
            probatio.Optional(CONF_ADMIN_EDITS): BooleanSelector(),
        }
        # A lone unit is only offered if an action has given it names of its own.
        if len(units) > 1 or any(renaming.stored_names(options, u) for u in units):
            fields[probatio.Optional(CONF_UNIT)] = _select(units)
        stored = {
            **renaming.stored_names(options),
            **{key: value for key, value in options.items() if key == CONF_ADMIN_EDITS},
            CONF_HIDDEN: [
                key for key in options.get(CONF_HIDDEN, ()) if key in defaults
            ],
        }
        return self._form("init", fields, user_input or stored, errors)

    async def async_step_unit(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Name the inputs of one unit."""
        if user_input is None:
            stored = renaming.stored_names(self.config_entry.options, self._unit)
            return self._form("unit", {}, stored, {})
        options, errors = self._rename(user_input)
        if errors:
            return self._form("unit", {}, user_input, errors)
        return self.async_create_entry(data=options)

    def _rename(
        self, user_input: dict[str, Any]
    ) -> tuple[renaming.Options, dict[str, str]]:
        """Return the options with a form's names in them, and the form's errors."""
        typed = {source.value: user_input.get(source, "") for source in self._sources}
        options = renaming.with_names(
            {**self.config_entry.options, **self._pending}, typed, self._unit
        )
        errors = {
            source.value: "duplicate_name"
            for source in renaming.duplicates(options, self._sources, self._unit)
            if source in renaming.stored_names(options, self._unit)
        }
        return options, errors | {
            key: "invalid_name"
            for key, name in typed.items()
            if not renaming.is_valid_name(name)
        }

    def _clashes_with_units(
        self, options: renaming.Options, units: Mapping[str, str]
    ) -> dict[str, str]:
        """Return an error for a name of the line that a unit uses for another input."""
        for unit, device_name in units.items():
            for source in renaming.duplicates(options, self._sources, unit):
                if source not in renaming.stored_names(options, unit):
                    self._placeholders["device"] = device_name
                    return {source.value: "duplicate_on_unit"}
        return {}

    def _form(
        self,
        step_id: str,
        more_fields: VolDictType,
        values: Mapping[str, Any],
        errors: dict[str, str],
    ) -> ConfigFlowResult:
        """Show a name field for each input, and some more fields after those."""
        names = {probatio.Optional(s.value): TextSelector() for s in self._sources}
        schema = probatio.Schema({**names, **more_fields})
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, values),
            errors=errors,
            description_placeholders=self._placeholders,
        )
