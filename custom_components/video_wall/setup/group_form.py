"""The form that names a group and its members, and a group's options."""

from collections.abc import Mapping
from typing import Any

import probatio

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryBaseFlow,
    ConfigFlowResult,
    OptionsFlow,
)
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.selector import (
    BooleanSelector,
    DeviceSelector,
    DeviceSelectorConfig,
    TextSelector,
)

from ..const import CONF_ADMIN_EDITS, CONF_MEMBERS, DOMAIN
from ..groups.members import async_fault_in
from ..protocol import typed_input

LONGEST_NAME = 60
FIELDS = {
    probatio.Optional(CONF_NAME): TextSelector(),
    probatio.Optional(CONF_MEMBERS): DeviceSelector(
        DeviceSelectorConfig(multiple=True, filter={"integration": DOMAIN})
    ),
}


class GroupForm:
    """What has been entered for a group, and what is wrong with it."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry[Any] | None,
        user_input: Mapping[str, Any] | None,
    ) -> None:
        """Read a form. What it leaves out stays as the `entry` has it."""
        self.values: dict[str, Any] = {CONF_NAME: "", CONF_MEMBERS: []}
        if entry is not None:
            known = filter(dr.async_get(hass).async_get, entry.data[CONF_MEMBERS])
            self.values = {
                CONF_NAME: entry.title,
                CONF_MEMBERS: [*known],
                **entry.options,
            }
        self.values |= user_input or {}
        typed = self.values[CONF_NAME][: typed_input.TEXT_LIMIT]
        self.title = typed_input.display_name(typed)
        self.data = {CONF_MEMBERS: list(dict.fromkeys(self.values[CONF_MEMBERS]))}
        self.errors: dict[str, str] = {}
        self.placeholders = {"limit": str(LONGEST_NAME)}
        if user_input is not None:
            if not typed_input.plain(self.title) or len(self.title) > LONGEST_NAME:
                self.errors[CONF_NAME] = "bad_group_name"
            if fault := async_fault_in(hass, self.data[CONF_MEMBERS]):
                self.errors[CONF_MEMBERS], self.placeholders["device"] = fault
        self.is_complete = user_input is not None and not self.errors

    def show(
        self,
        flow: ConfigEntryBaseFlow,
        step_id: str,
        fields: Mapping[Any, Any] = FIELDS,
    ) -> ConfigFlowResult:
        """Show it, with its errors."""
        return flow.async_show_form(
            step_id=step_id,
            data_schema=flow.add_suggested_values_to_schema(
                probatio.Schema(fields), self.values
            ),
            errors=self.errors,
            description_placeholders=self.placeholders,
        )


class GroupOptionsFlow(OptionsFlow):
    """Needs no reload, since a group follows its entry."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go to the group's form, which has other texts than a line's."""
        return await self.async_step_group(user_input)

    async def async_step_group(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Change the name, the members, and who may change presets."""
        entry = self.config_entry
        form = GroupForm(self.hass, entry, user_input)
        if not form.is_complete:
            admins = {probatio.Optional(CONF_ADMIN_EDITS): BooleanSelector()}
            return form.show(self, "group", FIELDS | admins)
        self.hass.config_entries.async_update_entry(
            entry, title=form.title, data=form.data
        )
        admin_edits = form.values.get(CONF_ADMIN_EDITS, False)
        return self.async_create_entry(
            data={**entry.options, CONF_ADMIN_EDITS: admin_edits}
        )
