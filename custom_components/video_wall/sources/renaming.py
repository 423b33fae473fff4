"""Checks the names that a user gives to inputs, and puts them into the options."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any
import unicodedata

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN

from ..const import CONF_NAMES, CONF_UNIT_NAMES
from ..protocol import Source
from ..protocol.typed_input import TEXT_LIMIT, display_name, fold
from .labels import SourceLabels

MAX_LENGTH = 40

type Options = Mapping[str, Any]


def stored_names(options: Options, unit: str = "") -> dict[str, str]:
    """Return a unit's own names by the inputs' keys. Without a unit, the line's."""
    if unit:
        return dict(options.get(CONF_UNIT_NAMES, {}).get(unit, {}))
    return dict(options.get(CONF_NAMES, {}))


def with_names(options: Options, typed: Mapping[str, str], unit: str = "") -> Options:
    """Return options in which a unit, or else the line, has just these names."""
    names = {
        str(key): name
        for key, text in typed.items()
        if (name := display_name(text[:TEXT_LIMIT]))
    }
    if not unit:
        return {**options, CONF_NAMES: names}
    units = {**options.get(CONF_UNIT_NAMES, {}), unit: names}
    return {**options, CONF_UNIT_NAMES: {u: own for u, own in units.items() if own}}


def is_valid_name(typed: str) -> bool:
    """Return whether some text can be a select's option. Empty text means no name."""
    if len(typed) > TEXT_LIMIT or any(
        unicodedata.category(char) in ("Cc", "Cs", "Cn") and not char.isspace()
        for char in typed
    ):
        return False
    name = display_name(typed)
    return not name or (
        bool(fold(name))
        and len(name) <= MAX_LENGTH
        and name not in (STATE_UNKNOWN, STATE_UNAVAILABLE)
    )


def duplicates(
    options: Options, sources: Sequence[Source], unit: str = ""
) -> list[Source]:
    """Return the inputs that share a label with another, on a unit or on the line."""
    labels = SourceLabels(options, unit)
    uses = Counter(fold(labels[source]) for source in sources)
    return [source for source in sources if uses[fold(labels[source])] > 1]
