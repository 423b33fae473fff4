"""Adds a line or a group, or changes one."""

import asyncio
from typing import Any, override

import probatio

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    OptionsFlow,
)
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MODEL, CONF_PORT
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import (
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    SerialPortSelector,
    TextSelector,
)

from .const import CONF_INSISTED, CONF_UNIT_IDS, DEFAULT_PORT, DOMAIN
from .coordinator import LineEntry
from .groups.members import async_lines, is_group
from .protocol import MODELS, VideoWallError, typed_input
from .protocol.errors import CannotOpenError, UnitsMissingError
from .protocol.link.port import check_opens
from .protocol.typed_input import TEXT_LIMIT
from .setup import addresses, port_errors, ports, reconfigure
from .setup.connection_test import OtherFamilyError, OtherModelError, OtherUnitIdError
from .setup.group_form import GroupForm, GroupOptionsFlow
from .setup.options_flow import VideoWallOptionsFlow

MENU = ["serial", "network"]
SERIAL_SCHEMA = probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()})
NETWORK_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_HOST): TextSelector(),
        probatio.Required(CONF_PORT, default=DEFAULT_PORT): NumberSelector(
            NumberSelectorConfig(min=1, max=65535, mode=NumberSelectorMode.BOX)
        ),
    }
)
MODEL_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_MODEL): SelectSelector(
            SelectSelectorConfig(
                options=list(MODELS),
                mode=SelectSelectorMode.LIST,
                translation_key="model",
            )
        )
    }
)
UNITS_SCHEMA = probatio.Schema(
    {probatio.Required(CONF_UNIT_IDS, default="1"): TextSelector()}
)


class VideoWallConfigFlow(ConfigFlow, domain=DOMAIN):
    """Asks for the port, the model and the units, and checks that they answer."""

    VERSION = 1

    def __init__(self) -> None:
        """Start with nothing chosen."""
        self._data: dict[str, Any] = {}
        """The config entry's data so far."""
        self._port_schema = SERIAL_SCHEMA
        self._typed: dict[str, Any] = {}
        """What the user has entered, to fill in a form that is shown again."""
        self._error: str | None = None
        self._placeholders: dict[str, str] = {}
        self._likely_model = ""
        self._other_line: LineEntry | None = None
        """The line that has the chosen port, and would get this line's in exchange."""
        self._exchange_agreed = False
        self._silent: dict[int, str] = {}
        """The device IDs of the processors that did not answer as the flow began."""
        self._scan: asyncio.Task[VideoWallError | None] | None = None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(
        config_entry: ConfigEntry[Any],
    ) -> OptionsFlow:
        return GroupOptionsFlow() if is_group(config_entry) else VideoWallOptionsFlow()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        return self.async_show_menu(step_id="user", menu_options=[*MENU, "group"])

    async def async_step_group(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Name a group, and choose its members."""
        form = GroupForm(self.hass, entry := self._entry, user_input)
        if not form.is_complete:
            return form.show(self, "group")
        if entry is None:
            return self.async_create_entry(title=form.title, data=form.data)
        return self.async_update_and_abort(entry, title=form.title, data=form.data)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go through the same steps, with the present values filled in."""
        if is_group(entry := self._get_reconfigure_entry()):
            return await self.async_step_group()
        data = entry.data
        self._silent = reconfigure.silent_units(entry)
        self._typed = {**data}
        # Do not suggest a name that may lead to another line's adapter.
        port = await self.hass.async_add_executor_job(ports.port_of_line, data)
        self._typed[CONF_DEVICE] = port or ""
        if CONF_UNIT_IDS in data:
            self._typed[CONF_UNIT_IDS] = ", ".join(map(str, data[CONF_UNIT_IDS]))
        if address := ports.host_and_port(data[CONF_DEVICE]):
            self._typed[CONF_HOST], self._typed[CONF_PORT] = address
        return self.async_show_menu(step_id="reconfigure", menu_options=MENU)

    async def async_step_serial(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose a serial port or type a URL."""
        self._port_schema = SERIAL_SCHEMA
        if user_input is not None and await self._async_choose_port(user_input):
            return await self.async_step_model()
        return self._form("serial", SERIAL_SCHEMA)

    async def async_step_network(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Type the address of a processor or a bridge."""
        self._port_schema = NETWORK_SCHEMA
        if user_input is not None and await self._async_choose_port(user_input):
            return await self.async_step_model()
        return self._form("network", NETWORK_SCHEMA)

    async def async_step_port_taken(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Offer to exchange ports with the line that has the chosen one."""
        assert self._other_line is not None
        return self.async_show_menu(
            step_id="port_taken",
            menu_options=["exchange", "reconfigure"],
            description_placeholders={"other": self._other_line.title},
        )

    async def async_step_exchange(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go on with the other line's port. Nothing is stored before the last step."""
        self._exchange_agreed = True
        return await self.async_step_model()

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the model. Three of them cannot be told apart by their replies."""
        if self._other_line is not None and not self._exchange_agreed:
            return await self.async_step_port_taken()
        if user_input is None:
            return self._form("model", MODEL_SCHEMA)
        self._typed |= user_input
        self._data[CONF_MODEL] = user_input[CONF_MODEL]
        if MODELS[user_input[CONF_MODEL]].unit is None:
            return await self.async_step_scan()
        return await self.async_step_unit_ids(
            user_input if CONF_UNIT_IDS in user_input else None
        )

    async def async_step_unit_ids(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """List the processors, and check that each answers."""
        if user_input is None or not self._accept(user_input):
            return self._form("unit_ids", UNITS_SCHEMA)
        replies = MODELS[self._data[CONF_MODEL]].dialect.replies
        try:
            # ID 0 reaches every unit. It is refused where they would all reply.
            self._data[CONF_UNIT_IDS] = typed_input.unit_ids(
                user_input[CONF_UNIT_IDS], lowest=1 if replies else 0
            )
        except ValueError:
            self._error = "invalid_unit_ids"
            return self._form("unit_ids", UNITS_SCHEMA)
        match error := await self._async_check():
            case None if replies:
                return await self.async_step_finish()
            case None:
                return await self.async_step_unprobed()
            case OtherModelError():
                self._likely_model = str(error.details["found"])
                return await self.async_step_other_model()
            case OtherUnitIdError():
                self._typed[CONF_UNIT_IDS] = str(error.details["unit"])
            case UnitsMissingError():
                pass
            case _:
                return await self.async_step_retry()
        return self._form("unit_ids", UNITS_SCHEMA)

    async def async_step_other_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what a unit looks like, and let the user change or insist."""
        self._error = None
        return self.async_show_menu(
            step_id="other_model",
            menu_options=["change_model", "insist", "retry"],
            description_placeholders={
                "unit": self._placeholders["unit"],
                "chosen": MODELS[self._data[CONF_MODEL]].name,
                "found": MODELS[self._likely_model].name,
            },
        )

    async def async_step_change_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Try the same units as the model that one of them looks like."""
        return await self.async_step_model(
            {CONF_MODEL: self._likely_model, CONF_UNIT_IDS: self._typed[CONF_UNIT_IDS]}
        )

    async def async_step_insist(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Keep the chosen model, and raise no repair about it later."""
        self._data[CONF_INSISTED] = True
        return await self.async_step_finish()

    async def async_step_retry(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show every field at once, since any of them can be why nothing answers."""
        if user_input is not None and await self._async_choose_port(user_input):
            return await self.async_step_model(user_input)
        fields = {**self._port_schema.schema, **MODEL_SCHEMA.schema}
        if CONF_UNIT_IDS in self._typed and MODELS[self._typed[CONF_MODEL]].unit:
            fields |= UNITS_SCHEMA.schema
        schema = {
            probatio.Required(str(key), default=self._typed[str(key)]): selector
            for key, selector in fields.items()
        }
        return self._form("retry", probatio.Schema(schema))

    async def async_step_unprobed(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say that this model cannot be checked."""
        if user_input is None:
            return self.async_show_form(step_id="unprobed")
        return await self.async_step_finish()

    async def async_step_scan(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Look for displays."""
        if self._scan is None:
            self._scan = self.hass.async_create_task(
                self._async_check(), eager_start=False
            )
        if not self._scan.done():
            return self.async_show_progress(
                step_id="scan", progress_action="scan", progress_task=self._scan
            )
        scan, self._scan = self._scan, None
        return self.async_show_progress_done(
            next_step_id="scan_failed" if scan.result() else "finish"
        )

    async def async_step_scan_failed(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the form for another try, without passing the last input on to it."""
        return await self.async_step_retry()

    async def async_step_finish(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Store the line."""
        owner = await self._async_owner(self._data[CONF_DEVICE])
        if owner not in (None, self._entry, self._other_line):
            # Another flow has taken the port meanwhile.
            return self.async_abort(reason="already_configured")
        if (entry := self._entry) is None:
            title = reconfigure.async_default_title(self.hass, self._data)
            return self.async_create_entry(title=title, data=self._data)
        if owner is not None and owner is not entry:
            await reconfigure.async_hand_over_port(self.hass, entry, owner)
        spare = reconfigure.spare_in(entry, self._data, self._silent)
        reconfigure.async_update_line(self.hass, entry, self._data | spare)
        return self.async_abort(reason="reconfigure_successful")

    @property
    def _entry(self) -> LineEntry | None:
        return (
            self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        )

    def _form(self, step_id: str, schema: probatio.Schema) -> ConfigFlowResult:
        error, self._error = self._error, None
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, self._typed),
            errors={"base": error} if error else None,
            description_placeholders=self._placeholders,
        )

    def _accept(self, user_input: dict[str, Any]) -> bool:
        """Remember what was typed, to show it again, unless it is too long."""
        if any(len(str(value)) > TEXT_LIMIT for value in user_input.values()):
            self._error, self._placeholders = "too_long", {"limit": str(TEXT_LIMIT)}
            return False
        self._typed |= user_input
        return True

    async def _async_owner(self, port: str) -> LineEntry | None:
        """Return the entry that has a port, under this name or another."""
        entries = async_lines(self.hass)

        def find() -> LineEntry | None:
            wanted = ports.identity(port)
            for entry in entries:
                its_port = ports.port_of_line(entry.data)
                if its_port and ports.identity(its_port) == wanted:
                    return entry
            return None

        owner = await self.hass.async_add_executor_job(find)
        if entries != async_lines(self.hass):  # Another flow has ended meanwhile.
            return await self._async_owner(port)
        return owner

    async def _async_choose_port(self, user_input: dict[str, Any]) -> bool:
        """Start over with the port in a form, if it is valid and opens."""
        if not self._accept(user_input):
            return False
        try:
            if CONF_HOST in user_input:
                port = addresses.network_url(
                    user_input[CONF_HOST], int(user_input[CONF_PORT])
                )
            else:
                port = await self.hass.async_add_executor_job(
                    ports.stable_name, user_input[CONF_DEVICE]
                )
            owner = await self._async_owner(port)
            if owner is None:
                await port_errors.async_check_unclaimed(self.hass, port)
                await check_opens(port)
        except ValueError:
            self._error = "invalid_host" if CONF_HOST in user_input else "invalid_url"
        except CannotOpenError as err:
            self._fail(err, port)
        else:
            other_line = None if owner is self._entry else owner
            if other_line is not None and self._entry is None:
                raise AbortFlow("already_configured")
            if other_line is not self._other_line:
                self._other_line, self._exchange_agreed = other_line, False
            self._data = {CONF_DEVICE: port}
        return self._error is None

    def _fail(self, error: VideoWallError, port: str) -> None:
        self._error = port_errors.error_key(error, port)
        self._placeholders = {name: str(value) for name, value in error.details.items()}
        if isinstance(error, OtherFamilyError):
            self._typed[CONF_MODEL] = error.finding.model
            self._typed[CONF_UNIT_IDS] = str(error.finding.unit_id or 1)

    async def _async_check(self) -> VideoWallError | None:
        """Try the line, and note what is wrong with it."""
        port = self._data[CONF_DEVICE]
        owner = await self._async_owner(port)
        if owner not in (None, self._entry, self._other_line):
            return None  # Leave its port alone. The last step says that it is taken.
        async with reconfigure.async_port_released(self.hass, owner):
            try:
                await reconfigure.async_check(self._entry, self._data)
            except VideoWallError as err:
                self._fail(err, port)
                return err
        return None
