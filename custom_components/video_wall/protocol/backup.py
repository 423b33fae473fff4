"""A unit's values as plain data, and back."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import StrEnum
from typing import Any, get_origin

from . import keys
from .errors import InvalidRequestError, NoReplyError
from .state import Key, State, Values
from .unit import Unit

VERSION = 1


def dump(values: Values) -> dict[str, Any]:
    """Return values as JSON data, by name."""
    return {key.name: _dump(value) for key, value in values.items()}


def _dump(value: Any) -> Any:
    if is_dataclass(value):
        return {
            field.name: _dump(getattr(value, field.name)) for field in fields(value)
        }
    if isinstance(value, tuple):
        return list(value)
    return value.value if isinstance(value, StrEnum) else value


def load(unit: Unit, data: Mapping[str, Any]) -> Values:
    """Return the settings of a unit that some JSON data names."""
    by_name = {key.name: key for key in unit.settings}
    values: dict[Key[Any], Any] = {}
    for name, raw in data.items():
        if name not in by_name:
            raise InvalidRequestError("not_supported", feature=name)
        try:
            values[by_name[name]] = _load(by_name[name].kind, raw)
        except (TypeError, ValueError) as err:
            raise InvalidRequestError("bad_setting", setting=name, value=raw) from err
    return values


def _load(kind: Any, raw: Any) -> Any:
    if get_origin(kind) is tuple and isinstance(raw, list):
        return tuple(_load(int, item) for item in raw)
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(raw, Mapping):
        kinds = {field.name: field.type for field in fields(kind)}
        return kind(
            **{name: _load(kinds.get(name), item) for name, item in raw.items()}
        )
    if isinstance(raw, str) and isinstance(kind, type) and issubclass(kind, str):
        return kind(raw.strip().lower() if issubclass(kind, StrEnum) else raw.strip())
    if kind in (int, bool) and type(raw) is kind:
        return raw
    if kind is int and isinstance(raw, str):
        return int(raw)
    raise TypeError


async def get_settings(unit: Unit, model: str) -> dict[str, Any]:
    """Read everything. What cannot be written back is listed under `readings`."""
    state = State(await unit.read_all())
    settings, readings = {}, {}
    for key, value in sorted(state.values.items(), key=lambda item: item[0].name):
        if value is not None:
            try:
                unit.check(key, value, state)
                settings[key] = value
            except InvalidRequestError:
                readings[key] = value
    return {
        "version": VERSION,
        "model": model,
        "settings": dump(settings),
        "readings": dump(readings),
    }


async def apply_settings(unit: Unit, model: str, backup: Mapping[str, Any]) -> None:
    """Check a whole backup, then make the unit match it."""
    if backup.get("version") != VERSION or not isinstance(
        backup.get("settings"), Mapping
    ):
        raise InvalidRequestError("bad_backup", version=VERSION)
    if backup.get("model") != model:
        raise InvalidRequestError("wrong_model", found=backup.get("model"), model=model)
    values = load(unit, backup["settings"])
    if not unit.available:
        raise NoReplyError
    _check(unit, values)
    # A fresh reading says what already matches, and may bring limits not yet known.
    await unit.read_all()
    _check(unit, values)
    await unit.restore(values)


def _check(unit: Unit, values: Values) -> None:
    target = unit.state.merged(values)
    # The resolution comes first, because the windows are checked against it.
    for key in sorted(values, key=lambda key: key is not keys.RESOLUTION):
        try:
            unit.check(key, values[key], target)
        except InvalidRequestError as err:
            raise InvalidRequestError("in_backup", setting=key, cause=err) from err
    unit.check_together(None, target)
