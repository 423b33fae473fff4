"""Reads the fields of an action's call, so that a bad one gets a translated error."""

from collections.abc import Callable

import probatio

from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..protocol import InvalidRequestError, typed_input


def schema(*required: str, optional: tuple[str, ...] = ()) -> VolDictType:
    """Return a schema that only names the fields.

    The action reads the values itself, since a schema's errors are not translated.
    """
    return {
        **{probatio.Required(field): cv.match_all for field in required},
        **{probatio.Optional(field): cv.match_all for field in optional},
    }


def parse[T](call: ServiceCall, field: str, read: Callable[[object], T]) -> T:
    """Read a field with one of the parsers in `typed_input`."""
    return typed_input.read(field, call.data[field], read)


def numbers(call: ServiceCall, *fields: str) -> list[int]:
    """Parse some whole numbers."""
    return [parse(call, field, typed_input.whole_number) for field in fields]


def lengths(call: ServiceCall, *fields: str) -> list[int]:
    """Parse some widths and heights."""
    return [parse(call, field, typed_input.length) for field in fields]


def seconds(value: object) -> float:
    """Return a duration that is a number, or is written like a script's delay.

    `1:30` is refused: a delay reads it as hours and minutes, most people do not.
    """
    if "_" in (text := typed_input.plain(value)):
        raise ValueError(text)
    if not isinstance(value, dict) and text.count(":") != 2:
        return typed_input.number(value)
    try:
        period = cv.time_period(value if isinstance(value, dict) else text)
    except (probatio.Invalid, OverflowError) as err:
        raise ValueError(text) from err
    return float(period.total_seconds())


def up_to(
    call: ServiceCall,
    field: str,
    high: int,
    read: Callable[[object], float] = typed_input.number,
) -> float:
    """Parse a number from zero up, which may have a fraction."""
    if not 0 <= (number := parse(call, field, read)) <= high:
        raise InvalidRequestError("out_of_range", setting=field, low=0, high=high)
    return number


def is_given(call: ServiceCall, field: str) -> bool:
    """Return whether a field is there, and was not left empty."""
    return call.data.get(field) is not None and bool(
        parse(call, field, typed_input.plain)
    )


def optional[T](call: ServiceCall, field: str, read: Callable[[object], T]) -> T | None:
    """Parse a field, unless it is missing or was left empty."""
    return parse(call, field, read) if is_given(call, field) else None


def choice[T: str](call: ServiceCall, field: str, options: list[T]) -> T:
    """Parse one of a few words."""
    text = parse(call, field, str)
    if (option := typed_input.one_of(text, options)) is None:
        raise InvalidRequestError(
            "not_an_option",
            setting=field,
            value=typed_input.excerpt(text),
            options=options,
        )
    return option
