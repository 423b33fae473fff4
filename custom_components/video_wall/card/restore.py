"""Works out what restoring a file would change. It only reads."""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import Any

from homeassistant.core import valid_entity_id

from ..actions.backup import read_document
from ..coordinator import VideoWallCoordinator
from ..helpers.errors import translate_errors
from ..protocol import (
    InvalidRequestError,
    VideoWallError,
    backup,
    line_backup,
    typed_input,
)


class Restore:
    """A restore of one unit, or of a whole line."""

    def __init__(self, target: VideoWallCoordinator) -> None:
        """Aim at a device."""
        self.hass = target.hass
        self.hub = target.config_entry.runtime_data
        self.device_name = target.device_name
        self._target = target

    @translate_errors
    async def async_plan(self, text: str) -> dict[str, Any]:
        """Return the `changes`, and the `settings` to pass to `apply_settings`.

        Those are spelt out afresh, so the action cannot read the file differently.
        """
        units, model = self.hub.screens, self.hub.model
        find_source = partial(self.hub.labels.find, sources=model.sources)
        wanted = {
            name: backup.parse(units[name], model.key, part, find_source)
            for name, part in self._backups_in(await self._async_read(text)).items()
        }
        silent: dict[str, VideoWallError] = {}

        async def check(name: str) -> None:
            try:
                await backup.prepare(units[name], wanted[name])
            except InvalidRequestError:
                raise
            except VideoWallError as err:
                silent[name] = err

        await asyncio.gather(*map(check, wanted))
        if len(silent) == len(wanted):
            raise next(iter(silent.values()))

        heading = {"version": backup.VERSION, "model": model.key}
        changes: list[dict[str, Any]] = []
        parts = {}
        for name, values in wanted.items():
            unit, settings = units[name], backup.dump(values)
            now = backup.dump(unit.state.values) if name not in silent else {}
            parts[name] = heading | {"settings": settings}
            changes += (
                {"unit": name, "setting": key, "from": now.get(key), "to": value}
                for key, value in settings.items()
                if now.get(key) != value
            )
        return {"changes": changes, "settings": heading | {"units": parts}}

    async def _async_read(self, text: str) -> Mapping[str, Any]:
        data = await read_document(self.hass, text)
        # A response of get_settings, as it is copied from the developer tools.
        if len(data) == 1 and valid_entity_id(str(*data)):
            return await read_document(self.hass, *data.values())
        return data

    def _backups_in(self, data: Mapping[str, Any]) -> Mapping[str, Any]:
        """Return the backups that are for the target, by unit name."""
        found = line_backup.split(data, self.hub.model.key)
        if own := self._target.unit_name:
            found = {own: data} if found is None else found
            found = {own: found[own]} if own in found else None
        if not found:
            raise InvalidRequestError("not_in_backup")
        for name in found:
            if name not in self.hub.screens:
                raise InvalidRequestError(
                    "unknown_unit", unit=typed_input.excerpt(name)
                )
        return found
