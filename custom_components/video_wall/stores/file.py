"""Writes one file in `.storage` within a bounded time, and until that succeeds.

Home Assistant's own store puts a delayed write off again with each change, and only
logs a write that fails.
"""

from typing import Any, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from .store_repairs import StoreRepairs

VERSION = 1
SAVE_DELAY = 0.5
"""Seconds. Short, since the mains may be switched off just after a black-out."""
RETRY_DELAY = 5.0
"""Seconds between two tries of a write that has failed."""
UNWRITTEN: HassKey[dict[str, File]] = HassKey(f"{DOMAIN}_unwritten")
"""The files whose last write has failed. A reload takes its data from these."""

type Data = dict[str, Any]


class File(Store[Data]):
    """One file. It is never written if a newer release has written it."""

    def __init__(self, hass: HomeAssistant, key: str, repairs: StoreRepairs) -> None:
        """Take the file's name, and the repairs that tell of a failed write."""
        super().__init__(hass, VERSION, key, atomic_writes=True)
        self.is_newer = False
        self._repairs = repairs
        self._newest: Data = {}
        self._is_due = False

    @classmethod
    def open(cls, hass: HomeAssistant, key: str, repairs: StoreRepairs) -> File:
        """Return the file of that name, with any data that it has yet to write."""
        return hass.data.setdefault(UNWRITTEN, {}).get(key) or cls(hass, key, repairs)

    @callback
    def async_write_soon(self, data: Data, delay: float = SAVE_DELAY) -> None:
        """Write the newest data, no later than a delay after the first change."""
        self._newest = data
        if not self._is_due:
            self._is_due = True
            self.async_delay_save(lambda: self._newest, delay)

    async def async_flush(self) -> None:
        """Write now what would be written soon, and wait for a write under way."""
        async with self._write_lock:
            is_due = self._is_due
        if is_due:
            await self.async_save(self._newest)

    @override
    async def _async_write_data(self, data: dict[str, Any]) -> None:
        self._is_due, unwritten = False, self.hass.data[UNWRITTEN]
        try:
            await super()._async_write_data(data)
        except (WriteError, OSError) as err:
            if self.key not in unwritten:
                LOGGER.warning("Cannot write %s, and keep trying: %s", self.key, err)
                self._repairs.async_report_unwritable()
            unwritten[self.key] = self
            self.async_write_soon(self._newest, RETRY_DELAY)
        else:
            if unwritten.pop(self.key, None):
                self._repairs.async_clear_unwritable()

    @override
    async def async_remove(self) -> None:
        self.hass.data[UNWRITTEN].pop(self.key, None)
        await super().async_remove()

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Data
    ) -> Data:
        # Home Assistant would save a newer minor version as our own.
        if (old_major_version, old_minor_version) < (self.version, self.minor_version):
            raise ValueError("No release has written this version")
        self.is_newer = True
        self.make_read_only()
        return old_data
