"""The last value sent for each setting that a unit cannot report.

Format: `{"model": key, "units": {unit name: {setting: value}}}`.
"""

from collections.abc import Mapping
from functools import partial

from homeassistant.core import callback

from ..protocol import Unit, backup
from . import schema
from .checked_store import CheckedStore


class AssumedValues:
    """Those of one line."""

    def __init__(self, store: CheckedStore, model: str) -> None:
        """Take the file, and the line's model."""
        self._store = store
        self._model = model

    async def async_attach(self, units: Mapping[str, Unit]) -> None:
        """Give the units their stored values, and store those that they send."""
        await self._store.async_load(
            schema.record(
                {"model": schema.text, "units": schema.each(schema.record())},
                fallback={"model": self._model, "units": {}},
            )
        )
        if self._store.data.get("model") == self._model:
            checks = {name: _check_for(unit) for name, unit in units.items()}
            self._store.async_check(
                schema.record({"units": schema.record(optional=checks)})
            )
        for name, unit in units.items():
            stored = self._units.get(name, {})
            unit.assume(schema.values_in(stored, unit.settings))
            unit.on_assumed = partial(self._async_note, name, unit)

    @property
    def _units(self) -> Mapping[str, Mapping[str, object]]:
        """The stored values. Those of another model mean nothing after a change."""
        data = self._store.data
        return data["units"] if data.get("model") == self._model else {}

    @callback
    def _async_note(self, name: str, unit: Unit) -> None:
        known = {key.name for key in unit.settings}
        unknown = {n: v for n, v in self._units.get(name, {}).items() if n not in known}
        units = {**self._units, name: unknown | backup.dump(unit.assumed)}
        self._store.async_save_soon(
            self._store.data | {"model": self._model, "units": units}
        )


def _check_for(unit: Unit) -> schema.Check:
    return schema.record(
        optional={k.name: schema.value(k, unit.options(k)) for k in unit.settings}
    )
