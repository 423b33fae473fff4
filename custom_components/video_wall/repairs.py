"""The flows in which the owner answers a repair. `notices/` raises the repairs."""

from collections.abc import Awaitable
from typing import Any, cast

import probatio

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from .coordinator import LineHub, VideoWallCoordinator
from .helpers.errors import error_text
from .helpers.wording import as_code
from .notices import setup_lost
from .notices.spare_found import Offer, find_offer
from .protocol import VideoWallError
from .setup.devices import async_forget
from .setup.spares import async_replace


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """Return the flow for a repair."""
    if not data or "entry_id" not in data:
        return ConfirmRepairFlow()
    if "unit" in data:
        return SetupLostFlow(data["entry_id"], data["unit"])
    return SparesFlow(data["entry_id"])


class LineFlow(RepairsFlow):
    """Looks its line up at each step, since that may reload while a form is open."""

    def __init__(self, entry_id: str) -> None:
        """Take the line's entry."""
        self._entry_id = entry_id

    @property
    def hub(self) -> LineHub:
        """The line, or else an end to the flow."""
        entry = self.hass.config_entries.async_get_entry(self._entry_id)
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            raise AbortFlow("outdated")
        return cast(LineHub, entry.runtime_data)

    async def _async_finish(
        self, device: VideoWallCoordinator, work: Awaitable[None]
    ) -> RepairsFlowResult:
        """Do the work. If it fails, say why, and leave the repair as it is."""
        try:
            await work
        except VideoWallError as err:
            reason = {"error": as_code(error_text(device, err))}
            return self.async_abort(reason="failed", description_placeholders=reason)
        return self.async_create_entry(data={})


class SetupLostFlow(LineFlow):
    """Restores the old set-up, or keeps the new one."""

    def __init__(self, entry_id: str, name: str) -> None:
        """Take the line's entry, and the unit's ID."""
        super().__init__(entry_id)
        self._name = name

    @property
    def _unit(self) -> VideoWallCoordinator:
        if (unit := self.hub.units.get(self._name)) is None or not unit.restorer.lost:
            raise AbortFlow("outdated")
        return unit

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Show what differs."""
        return self.async_show_menu(
            step_id="init",
            menu_options=["restore", "keep"],
            description_placeholders=setup_lost.describe(self._unit),
        )

    async def async_step_restore(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Send the old set-up."""
        unit, call = self._unit, self.hub.call(None)
        work = unit.restorer.restore_setup(call)
        return await self._async_finish(
            unit, self.hub.wall.requests.run(call, work, interruptible=True)
        )

    async def async_step_keep(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Remember the new set-up."""
        self._unit.restorer.keep_setup()
        return self.async_create_entry(data={})


class SparesFlow(LineFlow):
    """Replaces the missing units by new ones, or removes them."""

    _offer: Offer
    """As it was shown."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask at once about one pair. Only displays can be removed here."""
        if (offer := find_offer(self.hub)) is None:
            raise AbortFlow("outdated")
        self._offer = offer
        if offer.is_one_pair:
            return await self.async_step_confirm()
        return self.async_show_menu(
            step_id="init",
            menu_options=["replace", *["remove"] * (self.hub.model.unit is None)],
            description_placeholders=offer.describe(),
        )

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Replace the one missing unit."""
        if user_input is None:
            return self.async_show_form(
                step_id="confirm",
                data_schema=probatio.Schema({}),
                description_placeholders=self._offer.describe(),
            )
        return await self._async_replace(
            {self._offer.missing[0]: self._offer.spares[0].unit_name}
        )

    async def async_step_replace(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask which spare hangs where. Each field goes by a missing unit's name."""
        missing, spares = self._offer
        fields = {f"{n}. {unit.device_name}": unit for n, unit in enumerate(missing, 1)}
        chosen = user_input or {}
        if chosen and len(set(chosen.values())) == len(chosen):
            return await self._async_replace(
                {fields[f]: new for f, new in chosen.items()}
            )
        options = [
            SelectOptionDict(value=s.unit_name, label=s.device_name) for s in spares
        ]
        select = SelectSelector(
            SelectSelectorConfig(options=options, mode=SelectSelectorMode.DROPDOWN)
        )
        in_order = {
            f: spare.unit_name for f, spare in zip(fields, spares, strict=False)
        }
        return self.async_show_form(
            step_id="replace",
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema({probatio.Optional(field): select for field in fields}),
                chosen or in_order,
            ),
            errors=None if user_input is None else {"base": "choose_spares"},
        )

    async def _async_replace(
        self, spares: dict[VideoWallCoordinator, str]
    ) -> RepairsFlowResult:
        devices = {
            old.device_entry.id: new for old, new in spares.items() if old.device_entry
        }
        return await self._async_finish(
            self.hub.main, async_replace(self.hass, self.hub.entry, devices)
        )

    async def async_step_remove(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Delete the missing displays, unless they have come back."""
        for unit in self._offer.missing:
            if (device := unit.device_entry) and await async_forget(
                self.hub.entry, device
            ):
                dr.async_get(self.hass).async_remove_device(device.id)
        return self.async_create_entry(data={})
