"""Each unit's last known settings, and what is done with them after an outage.

Format: that of a whole line's backup, with the line's `after_outage`. A unit's part may
also have these:

    lost        The values of its set-up that differ, until the owner has answered.
    black_out   True if its brightness is the 0 of a black-out.
    owed        True for a spare that has yet to be sent the settings.
    not_met     For a new unit, those that have not answered since it came.
"""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from homeassistant.core import callback

from ..protocol import Key, Screen, backup, keys
from ..protocol.wall.restorer import Restorer
from . import schema
from .checked_store import CheckedStore

LEAVE, RESTORE = AFTER_OUTAGE = ("leave", "restore")


class RememberedSettings:
    """Those of one line."""

    def __init__(self, store: CheckedStore, model: str) -> None:
        """Take the file, and the line's model."""
        self.restorers: dict[str, Restorer] = {}
        self.on_change: Callable[[str], None] = lambda _name: None
        """Given the name of a unit whose memory has changed."""
        self._store = store
        self._heading = {"version": backup.VERSION, "model": model}

    async def async_load(self, known: Collection[str]) -> None:
        """Read the file. Each unit's values are checked when it is attached."""
        policy = schema.value(Key("after_outage", str), AFTER_OUTAGE)
        await self._store.async_load(
            schema.record(
                {"model": schema.text, "units": schema.each(schema.record())},
                {"after_outage": policy},
                {**self._heading, "units": {}},
            )
        )
        data = self._store.data
        if data.get("model") != self._heading["model"]:
            # None of the units that a line starts with is new to the others.
            units: dict[str, Any] = {name: {} for name in known}
            self._store.async_save_soon(data | self._heading | {"units": units})
        elif data["units"].keys() - known:  # If they come back, they are new again.
            units = {n: part for n, part in data["units"].items() if n in known}
            self._store.async_save_soon(data | {"units": units})

    @property
    def after_outage(self) -> str:
        """One of `AFTER_OUTAGE`."""
        return str(self._store.data.get("after_outage", LEAVE))

    @after_outage.setter
    def after_outage(self, policy: str) -> None:
        self._store.async_save_soon(self._store.data | {"after_outage": policy})

    def not_met(self, name: str) -> list[str]:
        """Return the units that have not answered since one came."""
        return list(self._part(name).get("not_met", ()))

    def _part(self, name: str) -> dict[str, Any]:
        return dict(self._store.data["units"].get(name, {}))

    @callback
    def async_update(self, name: str, **fields: Any) -> None:
        """Change some fields of a unit's part."""
        data, part = self._store.data, self._part(name) | fields
        if part != data["units"].get(name):
            self._store.async_save_soon(data | {"units": data["units"] | {name: part}})

    @callback
    def async_attach(self, name: str, unit: Screen, others: Collection[str]) -> None:
        """Give a unit its memory, and store that as it changes."""
        restorer = Restorer(unit, lambda: self.after_outage == RESTORE)
        values = schema.record(
            optional={k.name: schema.value(k) for k in restorer.keys}
        )
        fields = dict.fromkeys(("settings", "readings", "lost"), values) | {
            "black_out": schema.value(keys.BLACK_OUT),
            "owed": schema.value(Key("owed", bool)),
            "not_met": schema.texts,
        }
        own = schema.record(optional={name: schema.record(optional=fields)})
        self._store.async_check(schema.record({"units": own}))
        if name not in self._store.data["units"]:
            self.async_update(name, not_met=[each for each in others if each != name])
        part, memory = self._part(name), restorer.memory
        stored = part.get("readings", {}) | part.get("settings", {})
        memory.values = {**unit.assumed, **schema.values_in(stored, restorer.keys)}
        memory.found = dict(schema.values_in(part.get("lost", {}), memory.values))
        memory.black_out = part.get("black_out", False)
        restorer.is_owed = part.get("owed", False)
        memory.on_change = partial(self._async_note, name, unit)
        self.restorers[name] = restorer

    @callback
    def _async_note(self, name: str, unit: Screen) -> None:
        restorer = self.restorers[name]
        memory, known = restorer.memory, {key.name for key in restorer.keys}
        values = [
            item for item in memory.values.items() if item[0] not in memory.unsure
        ]
        unknown = {
            n: v
            for n, v in self._part(name).get("settings", {}).items()
            if n not in known
        }
        self.async_update(
            name,
            **self._heading,
            settings=unknown | backup.dump({k: v for k, v in values if unit.writes(k)}),
            readings=backup.dump({k: v for k, v in values if not unit.writes(k)}),
            lost=backup.dump(memory.lost),
            black_out=memory.black_out,
            owed=restorer.is_owed,
        )
        self.on_change(name)
