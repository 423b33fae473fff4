"""A unit's values as plain data, and back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from enum import StrEnum
from functools import partial
from typing import Any, get_origin

from . import keys, typed_input
from .errors import InvalidRequestError, NoReplyError
from .state import Key, State, Values
from .unit import Unit
from .values import Source

VERSION = 1
SIZE_LIMIT = 200_000
"""Characters in a backup. The largest unit's, as indented JSON, has about 10,000."""
MODEL_NAMES = {"lvp_4_input": "Four-input LVP"}
"""By key, the models whose name is more than another spelling of their key."""

type FindSource = Callable[[str], Source]
"""Returns the input that goes by a name, or raises InvalidRequestError."""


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


def load(
    unit: Unit, data: Mapping[str, Any], find_source: FindSource | None = None
) -> Values:
    """Return the settings of a unit that some JSON data names."""
    by_name = {typed_input.fold(key.name): key for key in unit.settings}
    values: dict[Key[Any], Any] = {}
    for name, raw in data.items():
        typed_input.check_size("settings", name)
        if (key := by_name.get(typed_input.fold(name))) is None:
            raise InvalidRequestError(
                "not_supported", feature=typed_input.excerpt(name)
            )
        value = load_value(key, raw, find_source)
        values[key] = (
            _spelt(key, value, unit.options(key)) if key.kind is str else value
        )
    return values


def load_value(
    key: Key[Any], raw: object, find_source: FindSource | None = None
) -> Any:
    """Return one piece of JSON data as a value of a key's kind."""
    return typed_input.read(key.name, raw, partial(_load, key.kind, find_source))


def _spelt(key: Key[str], text: str, options: Sequence[str]) -> str:
    """Return a resolution or a layout as the model spells it, and a name as it is."""
    if not options:
        return text
    if option := typed_input.one_of(
        text.replace("\N{MULTIPLICATION SIGN}", "x"), options
    ):
        return option
    raise InvalidRequestError(
        "not_an_option", setting=key, value=typed_input.excerpt(text), options=options
    )


def _load(kind: Any, find_source: FindSource | None, raw: object) -> Any:
    if get_origin(kind) is tuple and isinstance(raw, list | tuple):
        return tuple(map(typed_input.whole_number, raw))
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(raw, Mapping):
        kinds = {field.name: field.type for field in fields(kind)}
        items = {typed_input.fold(name): item for name, item in raw.items()}
        return kind(**{n: _load(kinds.get(n), None, item) for n, item in items.items()})
    if not isinstance(raw, str | int | float):
        raise TypeError
    if kind is int:
        return typed_input.whole_number(raw)
    if kind is float:
        return typed_input.number(raw)
    if kind is bool:
        return typed_input.flag(raw)
    if kind is str and not isinstance(raw, bool):
        return typed_input.plain(raw)
    # What get_settings wrote means the same, whatever the inputs are called now.
    if kind is Source and find_source is not None and raw not in Source:
        return find_source(str(raw))
    if issubclass(kind, StrEnum):
        return kind(typed_input.one_of(raw, kind) or "")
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
    missing = sorted(key.name for key in unit.unread if key not in state.values)
    return {
        "version": VERSION,
        "model": model,
        "settings": dump(settings),
        "readings": dump(readings),
    } | ({"missing": missing} if missing else {})


def check_heading(backup: Mapping[str, Any], model: str) -> None:
    """Refuse a backup of another version or model, named by key or in words."""
    version, found = backup.get("version"), backup.get("model")
    typed_input.check_size("version", version)
    if typed_input.plain(version) not in (f"{VERSION}", f"{VERSION}.0"):
        raise InvalidRequestError("bad_backup", version=VERSION)
    typed_input.check_size("model", found)
    if not typed_input.one_of(found, (model, MODEL_NAMES.get(model, model))):
        raise InvalidRequestError(
            "wrong_model", found=typed_input.excerpt(found), model=model
        )


def parse(
    unit: Unit, model: str, backup: object, find_source: FindSource | None = None
) -> Values:
    """Return the settings in a backup."""
    typed_input.check_size("settings", backup, SIZE_LIMIT)
    if not isinstance(backup, Mapping) or not isinstance(
        backup.get("settings"), Mapping
    ):
        raise InvalidRequestError("bad_backup", version=VERSION)
    check_heading(backup, model)
    return load(unit, backup["settings"], find_source)


async def prepare(unit: Unit, values: Values) -> None:
    """Read a unit, and check some values against it."""
    if not unit.available:
        raise NoReplyError
    _check(unit, values)
    # A fresh reading says what already matches, and may bring limits not yet known.
    await unit.read_all()
    _check(unit, values)


async def apply_settings(
    unit: Unit,
    model: str,
    backup: Mapping[str, Any],
    find_source: FindSource | None = None,
) -> None:
    """Check a whole backup, then make the unit match it."""
    values = parse(unit, model, backup, find_source)
    call = unit.requests.call()

    async def work() -> None:
        await prepare(unit, values)
        await unit.restore(values, call)

    await unit.requests.run(call, work(), interruptible=True)


def _check(unit: Unit, values: Values) -> None:
    target = unit.state.merged(values)
    # The resolution comes first, because the windows are checked against it.
    for key in sorted(values, key=lambda key: key is not keys.RESOLUTION):
        try:
            unit.check(key, values[key], target)
        except InvalidRequestError as err:
            raise InvalidRequestError("in_backup", setting=key, cause=err) from err
    unit.check_together(None, target)
