"""Values as people, YAML and templates deliver them. Bad input raises ValueError."""

from collections.abc import Callable, Iterable, Mapping
from math import isfinite
import re
import reprlib
import unicodedata

from .errors import InvalidRequestError

TEXT_LIMIT = 2000
"""Characters in one field. All 255 unit IDs, written out, take 1,165."""
EXCERPT_LENGTH = 80

QUOTES = "\"'`\u00b4\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb\u300c\u300d"
DASHES = "\\-\u2010-\u2015\u2212"
"""For use in a character class."""
_UNSPOKEN = re.compile(rf"[\s_,!?\u3001\u3002\u00b7{DASHES}]|(?<!\d)\.|\.(?!\d)")
_WITHOUT_QUOTES = str.maketrans("", "", QUOTES)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FLAGS = {
    **dict.fromkeys(("true", "on", "yes", "enable", "1"), True),
    **dict.fromkeys(("false", "off", "no", "disable", "0"), False),
}


class AmbiguousNumberError(ValueError):
    """A separator may mark thousands or a fraction, as in `1.000`."""


def check_size(field: str, value: object, limit: int = TEXT_LIMIT) -> None:
    """Refuse a value of more characters than a limit, without going through it all."""
    left, waiting = limit, [value]
    while waiting and left >= 0:
        item = waiting.pop()
        if isinstance(item, str | Mapping | list | tuple):
            left -= len(item)
        if left >= 0 and isinstance(item, Mapping | list | tuple):
            waiting += item.items() if isinstance(item, Mapping) else item
    if left < 0:
        raise InvalidRequestError("too_long", field=field, limit=limit)


def excerpt(value: object) -> str:
    """Return as much of a value as an error may quote: one short line."""
    text = value if isinstance(value, str) else reprlib.repr(value)
    line = "".join(c if c.isprintable() else " " for c in text[:EXCERPT_LENGTH])
    return line + "\N{HORIZONTAL ELLIPSIS}" * (len(text) > EXCERPT_LENGTH)


def read[T](field: str, value: object, parse: Callable[[object], T]) -> T:
    """Parse a field, or raise the error that names it."""
    check_size(field, value)
    try:
        return parse(value)
    except AmbiguousNumberError as err:
        raise InvalidRequestError(
            "ambiguous_number", field=field, value=excerpt(str(err))
        ) from None
    except TypeError, ValueError:
        raise InvalidRequestError(
            "bad_field", field=field, value=excerpt(value)
        ) from None


def unwrap(text: str) -> str:
    """Return text without invisible marks, and without spaces or quotes around it."""
    visible = "".join(c for c in text if unicodedata.category(c) != "Cf")
    return visible.strip().strip(QUOTES).strip()


def plain(value: object) -> str:
    """Return unwrapped text, with full-width characters as ordinary ones."""
    return unwrap(unicodedata.normalize("NFKC", unwrap(str(value))))


def fold(value: object) -> str:
    """Return a name without its letter case, spacing and punctuation."""
    text = plain(str(value).translate(_WITHOUT_QUOTES)).translate(_WITHOUT_QUOTES)
    return _UNSPOKEN.sub("", text.casefold())


def one_of[T](value: object, options: Iterable[T]) -> T | None:
    """Return the option that a value spells, if any."""
    wanted = fold(value)
    return next((option for option in options if fold(option) == wanted), None)


def whole_number(value: object) -> int:
    """Return a number that has no fraction."""
    text = plain(value)
    if _THOUSANDS.fullmatch(text) and isinstance(value, str):
        raise AmbiguousNumberError(text)
    # Python would read 1_2 as 12.
    if "_" in text or not (found := float(text)).is_integer() or abs(found) >= 2**32:
        raise ValueError(text)
    return int(found)


def length(value: object) -> int:
    """Return a width or a height. YAML and templates make 1.0 of `1.000`."""
    if isinstance(value, float) and value.is_integer() and 0 < value < 10:
        raise AmbiguousNumberError(f"{value:.3f}")
    return whole_number(value)


def number(value: object) -> float:
    """Return a number that may have a fraction, and `%` or `s` after it."""
    text = plain(value).rstrip("%s ")
    if _THOUSANDS.fullmatch(text) and isinstance(value, str):
        raise AmbiguousNumberError(text)
    if "_" in text or not isfinite(found := float(text.replace(",", "."))):
        raise ValueError(text)
    return found


def flag(value: object) -> bool:
    """Return the truth in a boolean, or in a word such as `off`."""
    if (truth := _FLAGS.get(plain(value).lower().removesuffix(".0"))) is None:
        raise ValueError(value)
    return truth
