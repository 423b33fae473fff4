"""Describes the format of a stored file, so that what is readable can be kept.

An ordinary validator refuses a whole document for one bad value. A check here drops
only the smallest part that cannot be read, and notes where that was. Fields that it
does not know pass through, since another release may have written them.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..protocol import InvalidRequestError, Key, backup
from ..protocol.device import check_option
from ..protocol.state import Values


@dataclass(frozen=True)
class Position:
    """Where a check is in a file, and what has been dropped from that file so far."""

    path: tuple[str, ...] = ()
    lost: list[tuple[str, ...]] = field(default_factory=list)

    def inside(self, name: str) -> Position:
        """Return the position of a field."""
        return Position((*self.path, name), self.lost)

    def note_loss(self) -> None:
        """Note that what stood here is lost, with everything inside it."""
        depth = len(self.path)
        self.lost[:] = [path for path in self.lost if path[:depth] != self.path]
        self.lost.append(self.path)


type Check = Callable[[Any, Position], Any]
"""Returns what is readable of a stored value, or raises one of `UNREADABLE`."""

UNREADABLE = (ValueError, TypeError, InvalidRequestError)


def text(raw: object, _at: Position) -> str:
    """Check a name or an ID. A number counts, as somebody may have left out quotes."""
    if isinstance(raw, bool) or not isinstance(raw, str | int):
        raise TypeError
    return str(raw)


def texts(raw: object, at: Position) -> list[str]:
    """Check a list of names."""
    if not isinstance(raw, list):
        raise TypeError
    return [text(item, at) for item in raw]


def value(key: Key[Any], options: Sequence[Any] = ()) -> Check:
    """Return a check of a key's value, which must be among the options, if any.

    It is read as in a backup, so `"50"` is as good as `50`.
    """

    def check(raw: object, _at: Position) -> Any:
        found = backup.load_value(key, raw)
        check_option(key, found, options)
        return backup.dump({key: found})[key.name]

    return check


def whole_number(low: int, high: int) -> Check:
    """Return a check of a number between two limits, which are included."""
    return value(Key("number", int), range(low, high + 1))


def or_none(check: Check) -> Check:
    """Return a check that also takes `null`."""
    return lambda raw, at: None if raw is None else check(raw, at)


def record(
    required: Mapping[str, Check] | None = None,
    optional: Mapping[str, Check] | None = None,
    fallback: Mapping[str, Any] | None = None,
) -> Check:
    """Return a check of a mapping with named fields.

    A bad optional field is dropped. A required field that is bad or missing takes its
    `fallback`. If it has none, the whole record is unreadable.
    """
    required, optional, fallback = required or {}, optional or {}, fallback or {}

    def check(raw: object, at: Position) -> dict[str, Any]:
        kept = _mapping(raw)
        for name, check_field in {**optional, **required}.items():
            if name not in kept and name not in required:
                continue
            try:
                kept[name] = check_field(kept.get(name), at.inside(name))
            except UNREADABLE:
                at.inside(name).note_loss()
                if name not in required:
                    del kept[name]
                elif name in fallback:
                    kept[name] = fallback[name]
                else:
                    raise
        return kept

    return check


def each(check_item: Check, named_by: str | None = None) -> Check:
    """Return a check of a mapping whose items are all alike. Bad ones are dropped.

    A loss is reported under the item's key, or under the text in its field `named_by`.
    """

    def check(raw: object, at: Position) -> dict[str, Any]:
        kept = {}
        for key, item in _mapping(raw).items():
            name = item.get(named_by) if isinstance(item, dict) else None
            item_at = at.inside(name if isinstance(name, str) and name.strip() else key)
            try:
                kept[key] = check_item(item, item_at)
            except UNREADABLE:
                item_at.note_loss()
        return kept

    return check


def values_in(checked: Mapping[str, Any], keys: Iterable[Key[Any]]) -> Values:
    """Return the values that a checked record has for some keys."""
    found = {key: checked[key.name] for key in keys if key.name in checked}
    return {
        key: None if raw is None else backup.load_value(key, raw)
        for key, raw in found.items()
    }


def _mapping(raw: object) -> dict[str, Any]:
    if not isinstance(raw, dict):
        raise TypeError
    return dict(raw)
