"""Reads numbers and addresses as people type them. Bad input raises ValueError."""

from contextlib import suppress
from ipaddress import IPv6Address
import re
import unicodedata

SEPARATORS = re.compile(r"[\s,;\N{IDEOGRAPHIC COMMA}]+")


def _words(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text).strip().strip("[]")
    return [word for word in SEPARATORS.split(text) if word]


def whole_number(value: object) -> int:
    """Return a number that has no fraction."""
    number = float(str(value))
    if not number.is_integer():
        raise ValueError(value)
    return int(number)


def whole_numbers(value: object) -> tuple[int, ...]:
    """Return the numbers in a list, or in text such as `960, 960`."""
    items = value if isinstance(value, list) else _words(str(value))
    return tuple(map(whole_number, items))


def unit_ids(text: str) -> list[int]:
    """Return the IDs in text such as `1, 3`, `1;3` or `2-5`."""
    text = unicodedata.normalize("NFKC", text)
    found: set[int] = set()
    for word in _words(re.sub(r"\s*[-~\N{EN DASH}\N{EM DASH}]\s*", "-", text)):
        ends = sorted(int(end) for end in word.split("-"))
        if len(ends) > 2 or ends[0] < 1 or ends[-1] > 0xFF:
            raise ValueError(word)
        found.update(range(ends[0], ends[-1] + 1))
    if not found:
        raise ValueError(text)
    return sorted(found)


def grid(text: object) -> tuple[int, int]:
    """Return the columns and rows in text such as `2x2`."""
    columns, rows = re.split(r"[xX*\N{MULTIPLICATION SIGN}]", str(text))
    return int(columns), int(rows)


def octets(value: object) -> bytes:
    """Return the bytes in a number, in hexadecimal text, or in a list of either."""
    if isinstance(value, list):
        return b"".join(map(octets, value))
    if not isinstance(value, str):
        return bytes([whole_number(value)])
    words = (
        word.removeprefix("0x") for word in _words(value.lower().replace(":", " "))
    )
    return b"".join(bytes.fromhex(word.zfill(2)) for word in words)


def network_url(host: str, port: int) -> str:
    """Return a bridge's URL. A port typed after the host wins."""
    host = unicodedata.normalize("NFKC", host).strip().lower()
    host = re.sub(r"^(socket|tcp|https?)://", "", host).rstrip("/")
    with suppress(ValueError):
        host = f"[{IPv6Address(host)}]"
    match = re.fullmatch(r"([\w.-]+|\[[\w:.%]+\])(?:\s*:\s*(\d+))?", host)
    if match is None or not 0 < (port := int(match[2] or port)) <= 0xFFFF:
        raise ValueError(host)
    return f"socket://{match[1]}:{port}"
