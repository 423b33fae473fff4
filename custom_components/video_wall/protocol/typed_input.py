"""The one reader of what people type, paste, or pass through YAML and templates.

Text is cleaned in steps, each of which includes the one before: `visible` drops what
cannot be seen, `unwrap` also the quotes and spaces around it, `plain` also makes
full-width characters ordinary, and `fold` leaves only what tells two names apart.
A name that will be shown again goes through `display_name` and no further.

The parsers, such as `whole_number`, raise ValueError. Call them through `read`, which
turns that into an error that names the field.
"""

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
_INVISIBLE = ("Cf", "Cc", "Cs")
"""Unicode's categories of paste marks, control characters and halves of an emoji."""
_JOINERS = re.compile("[\u200c\u200d\U000e0020-\U000e007f]")
"""Invisible too, but some scripts, emoji and flags are spelt with them."""
_PUNCTUATION = re.compile(rf"[\s_,!?\u3001\u3002\u00b7{DASHES}]|(?<!\d)\.|\.(?!\d)")
_WITHOUT_QUOTES = str.maketrans("", "", QUOTES)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SEPARATORS = re.compile(r"[\s,;\N{IDEOGRAPHIC COMMA}]+")
_RANGE_MARK = re.compile(rf" ?(?:[~\u301c到至{DASHES}]|\.{{2,3}}|to) ?")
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


def visible(text: str) -> str:
    """Return text without invisible characters, except white space and joiners."""
    return "".join(
        char
        for char in text
        if unicodedata.category(char) not in _INVISIBLE
        or char.isspace()
        or _JOINERS.match(char)
    )


def display_name(text: str) -> str:
    """Return a name as it was typed, but visible and on one line."""
    return " ".join(visible(text).split())


def unwrap(text: str) -> str:
    """Return visible text without joiners, and without spaces or quotes around it."""
    return _JOINERS.sub("", visible(text)).strip().strip(QUOTES).strip()


def plain(value: object) -> str:
    """Return unwrapped text, with full-width characters as ordinary ones."""
    return unwrap(unicodedata.normalize("NFKC", unwrap(str(value))))


def fold(value: object) -> str:
    """Return a name without its letter case, spacing and punctuation."""
    text = plain(str(value).translate(_WITHOUT_QUOTES)).translate(_WITHOUT_QUOTES)
    return _PUNCTUATION.sub("", text.casefold())


def caseless(name: str) -> str:
    """Return a name without its letter case and its style of quotes and dashes.

    Unlike `fold`, this keeps `1-2` apart from `12`.
    """
    text = re.sub(f"[{QUOTES}]", "'", plain(name).casefold())
    return re.sub(f"[{DASHES}]", "-", text)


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
    """Return a width or a height in pixels.

    YAML and templates turn `1.000`, meant as a thousand, into 1.0. That is refused.
    """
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


def one_line(value: object) -> str:
    """Return plain text with single spaces between its words."""
    return " ".join(plain(value).split())


def _words(value: object) -> list[str]:
    words = map(unwrap, _SEPARATORS.split(plain(value).strip("[]()")))
    return [word for word in words if word]


def whole_numbers(value: object) -> tuple[int, ...]:
    """Return the lengths in a list, or in text such as `960, 960`."""
    if isinstance(value, list | tuple):
        return tuple(map(length, value))
    if found := re.search(r"(?<!\d)[1-9],\d{3}(?!\d)", plain(value)):
        raise AmbiguousNumberError(found[0])
    return tuple(map(length, _words(value)))


def digits(text: str) -> int:
    """Return a number that is written in decimal digits and nothing else."""
    if not text.strip().isdecimal():
        raise ValueError(text)
    return int(text)


def unit_ids(text: str, lowest: int = 1) -> list[int]:
    """Return the IDs in text such as `1, 3`, `1;3`, `2-5` or `2 to 5`."""
    found: set[int] = set()
    for word in _words(_RANGE_MARK.sub("-", one_line(text).lower())):
        ends = sorted(map(digits, word.split("-")))
        if len(ends) > 2 or ends[0] < lowest or ends[-1] > 0xFF:
            raise ValueError(word)
        found.update(range(ends[0], ends[-1] + 1))
    # ID 0 reaches every unit, so none could be told apart from it.
    if not found or (0 in found and len(found) > 1):
        raise ValueError(text)
    return sorted(found)


def grid(value: object) -> tuple[int, int]:
    """Return the columns and rows in text such as `2x2`."""
    columns, rows = re.split(r"[x*\N{MULTIPLICATION SIGN}]", plain(value).lower())
    return digits(columns), digits(rows)


def octets(value: object) -> bytes:
    """Return the bytes in a number, in hexadecimal text, or in a list of either."""
    if isinstance(value, list | tuple):
        if any(isinstance(item, list | tuple) for item in value):
            raise ValueError(value)
        return b"".join(map(octets, value))
    if not isinstance(value, str):
        return bytes([whole_number(value)])
    words = _words(plain(value).lower().replace(":", " "))
    pairs = [word.removeprefix("0x").removesuffix("h") for word in words]
    if not all(pairs):
        raise ValueError(value)
    return b"".join(bytes.fromhex(word.zfill(2)) for word in pairs)
