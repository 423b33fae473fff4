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

from . import parsing, ports
from .const import CONF_UNIT_IDS, DEFAULT_PORT, DOMAIN
from .coordinator import VideoWallConfigEntry
from .options_flow import VideoWallOptionsFlow
from .protocol import MODELS, VideoWallError
from .protocol.errors import CannotOpenError
from .protocol.link.port import check_opens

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
        self._typed: dict[str, Any] = {}
        self._error: str | None = None
        self._details: dict[str, str] = {}
        self._scan: asyncio.Task[None] | None = None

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
        if user_input is not None:
            port = await self.hass.async_add_executor_job(
                ports.stable_name, user_input[CONF_DEVICE]
            )
            if await self._async_choose_port(port, "cannot_open"):
                return await self.async_step_model()
        return self._form("serial", SERIAL_SCHEMA, user_input)

    async def async_step_network(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Type the address of a processor or a bridge."""
        if user_input is not None:
            try:
                url = parsing.network_url(
                    user_input[CONF_HOST], int(user_input[CONF_PORT])
                )
            except ValueError:
                self._error = "invalid_host"
            else:
                if await self._async_choose_port(url, "cannot_connect"):
                    return await self.async_step_model()
        return self._form("network", NETWORK_SCHEMA, user_input)

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the model: three of them look alike on the wire."""
        if user_input is None:
            return self._form("model", MODEL_SCHEMA, None)
        self._typed |= user_input
        self._data |= user_input
        if MODELS[user_input[CONF_MODEL]].unit is None:
            return await self.async_step_scan()
        return await self.async_step_unit_ids()

    async def async_step_unit_ids(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """List the processors, and check that each answers."""
        if user_input is not None:
            try:
                self._data[CONF_UNIT_IDS] = parsing.unit_ids(user_input[CONF_UNIT_IDS])
            except ValueError:
                self._error = "invalid_unit_ids"
            else:
                if not MODELS[self._data[CONF_MODEL]].dialect.replies:
                    return await self.async_step_unprobed()
                await self._async_probe()
                if self._error is None:
                    return await self.async_step_finish()
        return self._form("unit_ids", UNITS_SCHEMA, user_input)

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
                self._async_probe(), eager_start=False
            )
        if not self._scan.done():
            return self.async_show_progress(
                step_id="scan", progress_action="scan", progress_task=self._scan
            )
        scan, self._scan = self._scan, None
        scan.result()
        return self.async_show_progress_done(
            next_step_id="scan_failed" if self._error else "finish"
        )

    async def async_step_scan_failed(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go back to the model, with the reason."""
        return await self.async_step_model()

    async def async_step_finish(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Store the line."""
        # Another flow may have taken the port meanwhile.
        if await self._async_owner(self._data[CONF_DEVICE]) not in (None, self._entry):
            return self.async_abort(reason="already_configured")
        if (entry := self._entry) is None:
            return self.async_create_entry(title=_title(self._data), data=self._data)
        renamed = entry.title != _title(entry.data)
        return self.async_update_reload_and_abort(
            entry, title=entry.title if renamed else _title(self._data), data=self._data
        )

    @property
    def _entry(self) -> VideoWallConfigEntry | None:
        return (
            self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        )

    def _form(
        self, step_id: str, schema: probatio.Schema, user_input: dict[str, Any] | None
    ) -> ConfigFlowResult:
        error, self._error = self._error, None
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(
                schema, user_input or self._typed
            ),
            errors={"base": error} if error else None,
            description_placeholders=self._details,
        )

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

    async def _async_choose_port(self, port: str, cannot_open: str) -> bool:
        try:
            owner = await self._async_owner(port)
            if owner is None:
                await check_opens(port)
        except ValueError:
            self._error = "invalid_url"
        except CannotOpenError as err:
            self._fail(err, cannot_open if type(err) is CannotOpenError else err.reason)
        else:
            if owner not in (None, self._entry):
                raise AbortFlow("already_configured")
            self._data = {CONF_DEVICE: port}
        return self._error is None

    def _fail(self, error: VideoWallError, key: str) -> None:
        self._error = key
        self._details = {name: str(value) for name, value in error.details.items()}

    async def _async_probe(self) -> None:
        units = map(str, self._data.get(CONF_UNIT_IDS, ()))
        wall = MODELS[self._data[CONF_MODEL]].create_wall(
            self._data[CONF_DEVICE], units
        )
        async with self._async_port_released():
            try:
                await wall.probe()
            except VideoWallError as err:
                self._fail(err, err.reason)

    @asynccontextmanager
    async def _async_port_released(self) -> AsyncIterator[None]:
        """Have the entry let go of its port, if that is the one to probe."""
        entry = await self._async_owner(self._data[CONF_DEVICE])
        if entry is not None and entry is not self._entry:
            raise AbortFlow("already_configured")
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            yield
            return
        await self.hass.config_entries.async_unload(entry.entry_id)
        try:
            yield
        finally:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)


def _title(data: Mapping[str, Any]) -> str:
    return f"{MODELS[data[CONF_MODEL]].name} ({ports.public_name(data[CONF_DEVICE])})"
