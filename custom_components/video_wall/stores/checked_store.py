"""The one way to load, check and save a file in `.storage`.

Whatever is in a file, loading it succeeds, so that no file can leave a line dead.

| The file is | What is used | What happens to the file |
| --- | --- | --- |
| damaged in part | all that is readable | a copy is set aside, then it is rewritten |
| not JSON | nothing | Home Assistant sets it aside, with a repair of its own |
| of a newer minor version | all that is readable | it is never written |
| of a newer major version, or cannot be opened | nothing | it is never written |

Each case raises a repair, as does a file that cannot be written (see `file.py`).
"""

from contextlib import suppress
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.json import load_json

from ..const import LOGGER
from ..protocol import typed_input
from .file import VERSION, Data, File
from .schema import UNREADABLE, Check, Position
from .store_repairs import StoreRepairs


class CheckedStore:
    """One file. Replace `data` through the methods that save it; never change it."""

    def __init__(
        self, hass: HomeAssistant, key: str, owner: str = "Video Wall"
    ) -> None:
        """Take the file's name, and what a repair should call its owner."""
        self.data: Data = {}
        self._hass = hass
        self._repairs = StoreRepairs(hass, key, owner)
        self._file = File.open(hass, key, self._repairs)
        self._writable = True
        self._original: Any = None
        self._copy_key: str | None = None
        self._root = Position()

    async def async_load(self, check: Check) -> None:
        """Read the file, and keep what passes a check."""
        self._repairs.async_clear_read_only()
        try:
            stored = await self._async_read()
        except UnsupportedStorageVersionError:
            stored = None
            self._async_leave_alone("newer_store")
        except HomeAssistantError as err:
            stored = None
            LOGGER.warning("Cannot read %s: %s", self._file.key, err)
            self._async_leave_alone("unreadable_store")
        if self._file.is_newer:
            self._async_leave_alone("newer_store")
        if stored is not None:
            self.data = stored
            self.async_check(check)
        if self._root.lost:
            self._async_report_loss()

    async def _async_read(self) -> Any:
        try:
            self._original = await self._file.async_load()
        except KeyError, TypeError, ValueError:
            return await self._async_read_without_heading()
        return self._original

    async def _async_read_without_heading(self) -> Any:
        """Return the data of a file whose `version` or `data` is bad or missing."""
        content = await self._hass.async_add_executor_job(load_json, self._file.path)
        fields = content if isinstance(content, dict) else {}
        with suppress(ValueError):
            if (version := typed_input.whole_number(fields.get("version"))) > VERSION:
                raise UnsupportedStorageVersionError(self._file.key, version, VERSION)
        stored = fields.get("data")
        self._original = content if stored is None else stored
        (self._root if stored is None else self._root.inside("version")).note_loss()
        return stored

    @callback
    def _async_leave_alone(self, reason: str) -> None:
        self._writable = False
        self._file.make_read_only()
        self._repairs.async_report_read_only(reason)

    @callback
    def async_check(self, check: Check) -> None:
        """Drop what fails a check. Some can only be made once a device is known."""
        lost_before = list(self._root.lost)
        try:
            self.data = check(self.data, self._root)
        except UNREADABLE:
            self.data = {}
            self._root.note_loss()
        if self._root.lost != lost_before:
            self._async_report_loss()

    @callback
    def _async_report_loss(self) -> None:
        if not self._writable:
            return  # The original stays where it is, and has its own repair.
        if self._copy_key is None:
            now = dt_util.utcnow()
            self._copy_key = f"{self._file.key}.damaged.{now:%Y%m%d-%H%M%S}"
            copy = Store[Any](self._hass, VERSION, self._copy_key, atomic_writes=True)
            self._hass.async_create_task(copy.async_save(self._original))
        self._repairs.async_report_loss(self._copy_key, self._root.lost)
        self.async_save_soon(self.data)

    @callback
    def async_save_soon(self, data: Data) -> None:
        """Replace the data. Changes in quick succession are written once."""
        self.data = data
        self._file.async_write_soon(data)

    async def async_save(self, data: Data) -> None:
        """Replace the data, and write it now."""
        self.async_save_soon(data)
        await self.async_flush()

    async def async_flush(self) -> None:
        """Write now what would be written soon."""
        await self._file.async_flush()

    async def async_remove(self) -> None:
        """Delete the file and its repairs. Copies that were set aside stay."""
        self._repairs.async_clear_all()
        await self._file.async_remove()
