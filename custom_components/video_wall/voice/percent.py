"""Reads a percentage as speech-to-text writes it."""

import re

from ..protocol import typed_input

_UNITS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen "
    "fourteen fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ADDED = {
    **{word: value for value, word in enumerate(_UNITS.split())},
    **{word: 10 * value for value, word in enumerate(_TENS.split(), 2)},
    **{word: value for value, word in enumerate("零一二三四五六七八九")},
    "a": 0,
    "and": 0,
}
_FACTORS = {"hundred": 100, "十": 10, "百": 100}


def spoken_percent(text: str) -> float | None:
    """Return a number from 0 to 100 in digits or in words, or else None."""
    try:
        percent = typed_input.number(text)
    except ValueError:
        percent = _from_words(typed_input.plain(text).lower())
    return percent if 0 <= percent <= 100 else None


def _from_words(text: str) -> int:
    """Return the number in "twenty-five" or "二十五", or -1 if there is none."""
    words, total = re.findall(r"[a-z]+|[^\s-]", text), 0
    for word in words:
        if word in _FACTORS:
            total = (total or 1) * _FACTORS[word]
        # "Two five" is not seven.
        elif word in _ADDED and total % (10 if _ADDED[word] < 10 else 100) == 0:
            total += _ADDED[word]
        else:
            return -1
    return total if set(words) - {"a", "and"} else -1
