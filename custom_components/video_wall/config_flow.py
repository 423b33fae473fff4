"""Adds a line, or moves one to another port."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any, override

import probatio

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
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

from .const import CONF_INSISTED, CONF_LINE, CONF_UNIT_IDS, DEFAULT_PORT, DOMAIN
from .coordinator import VideoWallConfigEntry
from .protocol import MODELS, VideoWallError, typed_input
from .protocol.errors import CannotOpenError, UnitsMissingError
from .protocol.link.port import check_opens
from .protocol.typed_input import TEXT_LIMIT
from .setup import addresses, ports
from .setup.connection_test import OtherModelError, OtherUnitIdError, async_check_line
from .setup.options_flow import VideoWallOptionsFlow
from .stores.link_tuning import async_relearn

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
    """Port, model, units; then the devices have to answer."""

    VERSION = 1

    def __init__(self) -> None:
        """Start with nothing chosen."""
        self._data: dict[str, Any] = {}
        self._port_schema = SERIAL_SCHEMA
        self._typed: dict[str, Any] = {}
        self._error: str | None = None
        self._details: dict[str, str] = {}
        self._lookalike = ""
        self._scan: asyncio.Task[VideoWallError | None] | None = None

    @staticmethod
    @callback
    @override
    def async_get_options_flow(
        config_entry: VideoWallConfigEntry,
    ) -> VideoWallOptionsFlow:
        return VideoWallOptionsFlow()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        return self.async_show_menu(step_id="user", menu_options=MENU)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go through the same steps, with the present values filled in."""
        data = self._get_reconfigure_entry().data
        self._typed = {**data}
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

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the model: three of them look alike on the wire."""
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
            # ID 0 reaches every unit, which only does where none is asked to reply.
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
                self._lookalike = str(error.details["found"])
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
                "unit": self._details["unit"],
                "chosen": MODELS[self._data[CONF_MODEL]].name,
                "found": MODELS[self._lookalike].name,
            },
        )

    async def async_step_change_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Try the same units as the model that one of them looks like."""
        return await self.async_step_model(
            {CONF_MODEL: self._lookalike, CONF_UNIT_IDS: self._typed[CONF_UNIT_IDS]}
        )

    async def async_step_insist(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Keep the model, and do not doubt it again."""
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
        """Go back to the fields, with the reason but not the scan's own input."""
        return await self.async_step_retry()

    async def async_step_finish(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Store the line."""
        port = self._data[CONF_DEVICE]
        # Another flow may have taken the port meanwhile.
        if await self._async_owner(port) not in (None, self._entry):
            return self.async_abort(reason="already_configured")
        title = _title(self._data, ports.async_readable_name(self.hass, port))
        if (entry := self._entry) is None:
            return self.async_create_entry(title=title, data=self._data)
        if CONF_LINE in entry.data:
            self._data[CONF_LINE] = entry.data[CONF_LINE]
        old = entry.data[CONF_DEVICE]
        given = (ports.async_readable_name(self.hass, old), ports.public_name(old))
        if entry.title not in (_title(entry.data, name) for name in given):
            title = entry.title  # The user chose it.
        async_relearn(self.hass, entry)
        return self.async_update_reload_and_abort(entry, title=title, data=self._data)

    @property
    def _entry(self) -> VideoWallConfigEntry | None:
        return (
            self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        )

    def _form(self, step_id: str, schema: probatio.Schema) -> ConfigFlowResult:
        error, self._error = self._error, None
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, self._typed),
            errors={"base": error} if error else None,
            description_placeholders=self._details,
        )

    def _accept(self, user_input: dict[str, Any]) -> bool:
        """Remember what was typed, to show it again, unless it is too long."""
        if any(len(str(value)) > TEXT_LIMIT for value in user_input.values()):
            self._error, self._details = "too_long", {"limit": str(TEXT_LIMIT)}
            return False
        self._typed |= user_input
        return True

    async def _async_owner(self, port: str) -> VideoWallConfigEntry | None:
        """Return the entry that has a port, under this name or another."""
        entries = self._async_current_entries(include_ignore=False)

        def find() -> VideoWallConfigEntry | None:
            wanted = ports.identity(port)
            return next(
                (e for e in entries if ports.identity(e.data[CONF_DEVICE]) == wanted),
                None,
            )

        return await self.hass.async_add_executor_job(find)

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
                await check_opens(port)
        except ValueError:
            self._error = "invalid_host" if CONF_HOST in user_input else "invalid_url"
        except CannotOpenError as err:
            self._fail(err, port)
        else:
            if owner not in (None, self._entry):
                raise AbortFlow("already_configured")
            self._data = {CONF_DEVICE: port}
        return self._error is None

    def _fail(self, error: VideoWallError, port: str) -> None:
        unreachable = type(error) is CannotOpenError and "://" in port
        self._error = "cannot_connect" if unreachable else error.reason
        self._details = {name: str(value) for name, value in error.details.items()}

    async def _async_check(self) -> VideoWallError | None:
        """Try the line, and note what is wrong with it."""
        port = self._data[CONF_DEVICE]
        owner = await self._async_owner(port)
        if owner not in (None, self._entry):
            return None  # Leave its port alone. The last step says that it is taken.
        async with self._async_released(owner):
            try:
                await async_check_line(self._data)
            except VideoWallError as err:
                self._fail(err, port)
                return err
        return None

    @asynccontextmanager
    async def _async_released(
        self, entry: VideoWallConfigEntry | None
    ) -> AsyncIterator[None]:
        """Have an entry let go of its port for a while."""
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            yield
            return
        await self.hass.config_entries.async_unload(entry.entry_id)
        try:
            yield
        finally:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)


def _title(data: Mapping[str, Any], port_name: str) -> str:
    return f"{MODELS[data[CONF_MODEL]].name} ({port_name})"
