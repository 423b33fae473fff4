"""Works out what restoring a file would change. It only reads."""

import asyncio
from typing import Any

from ..actions import backup_document
from ..helpers.errors import translate_errors
from ..protocol import InvalidRequestError, VideoWallError, backup
from .line_task import LineTask


class Restore(LineTask):
    """A restore of one unit, or of a whole line."""

    @translate_errors
    async def async_plan(self, text: str) -> dict[str, Any]:
        """Return the `changes`, and the `settings` to pass to `apply_settings`.

        The settings are written out from what was parsed here, so the action applies
        exactly what the user has been shown. `left_out` has the units that have gone.
        """
        units = self.hub.screens
        document = await backup_document.async_read(self.hass, text)
        backups = backup_document.backups_for(self._target, document)
        wanted = {
            name: backup_document.parse_for(self.hub, name, part)
            for name, part in backups.items()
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

        heading = backup_document.heading(self.hub)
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
        return {
            "changes": changes,
            "settings": heading | {"units": parts},
            "left_out": backup_document.units_gone(self._target, document),
        }
