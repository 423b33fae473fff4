"""Tries a line as the config flow has it, and says what to change."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from typing import Any

from homeassistant.const import CONF_DEVICE, CONF_MODEL

from ..const import CONF_UNIT_IDS
from ..protocol import MODELS, Line, VideoWallError, Wall
from ..protocol.errors import NoReplyError, PortError, UnitsMissingError
from ..protocol.lvp import identify
from .other_family import Finding, async_find_other_family


class OtherUnitIdError(VideoWallError):
    """None of the listed units answers, but another does."""

    reason = "other_unit_id"


class OtherModelError(VideoWallError):
    """A unit answers as another model would."""

    reason = "other_model"


class OtherFamilyError(VideoWallError):
    """The chosen model does not answer, but one with other frames does."""

    def __init__(self, finding: Finding) -> None:
        """Say what was found."""
        super().__init__(unit=finding.unit_id)
        self.finding = finding
        self.reason = f"found_{finding.model}"


async def async_check_line(data: Mapping[str, Any]) -> None:
    """Raise a VideoWallError unless the devices are as a config entry's data says."""
    model, unit_ids = data[CONF_MODEL], data.get(CONF_UNIT_IDS, ())
    wall = MODELS[model].create_wall(data[CONF_DEVICE], map(str, unit_ids))
    try:
        await wall.probe()
    except NoReplyError as err:
        if isinstance(err, UnitsMissingError):
            raise  # Where some units answer, all of them would answer ID 0 at once.
        if model in identify.BROADCAST_READS:
            await _async_check_id(wall.line, model, unit_ids)
        with suppress(PortError):
            if finding := await async_find_other_family(data[CONF_DEVICE], model):
                raise OtherFamilyError(finding) from None
        raise
    if model in identify.LOOKALIKES:
        await _async_check_model(wall, model)


@asynccontextmanager
async def _async_closing(line: Line) -> AsyncIterator[None]:
    """Close a line afterwards. The probe's result stands if the port fails now."""
    try:
        with suppress(PortError):
            yield
    finally:
        await line.close()


async def _async_check_id(line: Line, model: str, unit_ids: list[int]) -> None:
    async with _async_closing(line):
        await line.open()
        found = await identify.lone_unit_id(line, model)
        if found is not None and found not in unit_ids:
            raise OtherUnitIdError(unit=found)


async def _async_check_model(wall: Wall, model: str) -> None:
    async with _async_closing(wall.line):
        await wall.line.open()
        for unit in wall.units.values():
            if (found := await identify.likely_model(unit, model)) != model:
                raise OtherModelError(unit=unit.unit_id, found=found)
