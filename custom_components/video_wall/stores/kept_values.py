"""The values that no device holds: ceilings, black-outs, the power-on gap and so on.

Format: `{unit name: {key: value}}`, where the whole line's name is empty. The keys are
those of `Device.kept`, so a new one needs no change here.
"""

from functools import partial
from typing import Any

from homeassistant.core import callback

from ..protocol import Device, Key, backup
from . import schema
from .checked_store import CheckedStore

LEVELS = range(256)
"""What a number may be if the user cannot set it, and so it has no options."""


class KeptValues:
    """Those of one line."""

    def __init__(self, store: CheckedStore) -> None:
        """Take the file."""
        self._store = store

    async def async_load(self) -> None:
        """Read the file. Each device's values are checked when it is attached."""
        await self._store.async_load(schema.each(schema.record()))

    @callback
    def async_attach(self, name: str, device: Device) -> None:
        """Give a device its stored values, and store them as they change."""
        checks = {key.name: _check_for(device, key) for key in device.kept}
        self._store.async_check(
            schema.record(optional={name: schema.record(optional=checks)})
        )
        device.keep(schema.values_in(self._store.data.get(name, {}), device.kept))
        device.on_kept = partial(self._async_note, name, device)

    @callback
    def _async_note(self, name: str, device: Device) -> None:
        data = self._store.data
        values = data.get(name, {}) | backup.dump(device.kept)
        self._store.async_save_soon(data | {name: values})


def _check_for(device: Device, key: Key[Any]) -> schema.Check:
    """Return the check of one key. What the user cannot set may be unknown."""
    if device.writes(key):
        return schema.value(key, device.options(key))
    check = schema.value(key, LEVELS if key.kind is int else ())
    return check if key.kind is bool else schema.or_none(check)
