"""Reads lists and addresses as people type them. Bad input raises ValueError."""

from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address
import json
import re
from typing import Any

import yaml  # type: ignore[import-untyped]

from .protocol.typed import (
    DASHES,
    AmbiguousNumberError,
    length,
    plain,
    unwrap,
    whole_number,
)

SEPARATORS = re.compile(r"[\s,;\N{IDEOGRAPHIC COMMA}]+")
RANGE_MARK = re.compile(rf" ?(?:[~\u301c到至{DASHES}]|\.{{2,3}}|to) ?")
ADDRESS = re.compile(
    r"(?:(?P<scheme>[a-z][a-z0-9+.-]*)://)?(?:[^/?#@]*@)?"
    r"(?P<host>[\w.-]+|\[[\w:.%]+\])(?: ?: ?(?P<port>\d+))?(?P<rest>[/?#].*)?",
    re.IGNORECASE,
)
PLAIN_TCP = ("", "telnet", "http", "https")
"""What people put before the address of a raw TCP bridge, which serialx lacks."""
NEEDS_PORT = ("socket", "tcp", "rfc2217")


def _line(value: object) -> str:
    return " ".join(plain(value).split())


def _words(value: object) -> list[str]:
    words = map(unwrap, SEPARATORS.split(plain(value).strip("[]()")))
    return [word for word in words if word]


def whole_numbers(value: object) -> tuple[int, ...]:
    """Return the lengths in a list, or in text such as `960, 960`."""
    if isinstance(value, list | tuple):
        return tuple(map(length, value))
    if found := re.search(r"(?<!\d)[1-9],\d{3}(?!\d)", plain(value)):
        raise AmbiguousNumberError(found[0])
    return tuple(map(length, _words(value)))


def _digits(text: str) -> int:
    if not text.strip().isdecimal():
        raise ValueError(text)
    return int(text)


def unit_ids(text: str, lowest: int = 1) -> list[int]:
    """Return the IDs in text such as `1, 3`, `1;3`, `2-5` or `2 to 5`."""
    found: set[int] = set()
    for word in _words(RANGE_MARK.sub("-", _line(text).lower())):
        ends = sorted(map(_digits, word.split("-")))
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
    return _digits(columns), _digits(rows)


def octets(value: object) -> bytes:
    """Return the bytes in a number, in hexadecimal text, or in a list of either."""
    if isinstance(value, list | tuple):
        if any(isinstance(item, list | tuple) for item in value):
            raise ValueError(value)
        return b"".join(map(octets, value))
    if not isinstance(value, str):
        return bytes([whole_number(value)])
    words = _words(plain(value).lower().replace(":", " "))
    digits = [word.removeprefix("0x").removesuffix("h") for word in words]
    if not all(digits):
        raise ValueError(value)
    return b"".join(bytes.fromhex(word.zfill(2)) for word in digits)


def document(text: str) -> Any:
    """Return the data in JSON or YAML text. This blocks.

    Whatever could be misread stays text, since only the reader of each value knows
    whether `010`, `1.10` or `off` is a number, a flag or a name.
    """
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060\0\x1a]", "", text)
    text = re.sub(r"(?m)^```.*", "", text)  # As pasted from a forum.
    try:
        with suppress(ValueError):
            return json.loads(text, parse_float=str, parse_int=str)
        return yaml.load(text.expandtabs(2), yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as err:
        mark = getattr(err, "problem_mark", None)
        raise ValueError(mark.line + 1 if mark else 1) from None


def host_name(text: str) -> str:
    """Return the one spelling of a host. Leading zeros do not make a number octal."""
    if ":" in text:
        return f"[{IPv6Address(text.strip('[]'))}]"
    labels = text.lower().removesuffix(".").split(".")
    # The resolver would take short and hexadecimal forms for some other address.
    if re.fullmatch(r"\d+|0x[0-9a-f]+", labels[-1]):
        return str(IPv4Address(".".join(str(_digits(label)) for label in labels)))
    if not all(0 < len(label) < 64 for label in labels):
        raise ValueError(text)
    return ".".join(labels)


def _address(text: str) -> tuple[str, str, int | None, str]:
    """Return an address's scheme, host, port, and whatever follows."""
    text = _line(text).replace("\N{IDEOGRAPHIC FULL STOP}", ".").strip("<>")
    with suppress(ValueError):
        text = f"[{IPv6Address(text)}]"
    if (match := ADDRESS.fullmatch(text)) is None:
        raise ValueError(text)
    port = int(match["port"]) if match["port"] else None
    if port is not None and not 0 < port <= 0xFFFF:
        raise ValueError(text)
    scheme = (match["scheme"] or "").lower()
    return scheme, host_name(match["host"]), port, match["rest"] or ""


def network_url(host: str, port: int) -> str:
    """Return a bridge's URL. A port typed after the host wins."""
    scheme, host, typed_port, rest = _address(host)
    if scheme not in (*PLAIN_TCP, *NEEDS_PORT) or (not scheme and rest[:2] == "//"):
        raise ValueError(scheme)
    scheme = scheme if scheme == "rfc2217" else "socket"
    return f"{scheme}://{host}:{typed_port or port}"


def port_name(text: str) -> str:
    """Return a device path as it is, and any address as a port URL."""
    path = unwrap(text)
    if re.match(r"[/\\]|\.\.?/", path) or re.fullmatch(r"[A-Za-z][\w/-]*", path):
        return path
    if plain(text).startswith("/"):
        return plain(text)
    scheme, host, port, rest = _address(text)
    if scheme in PLAIN_TCP:
        port = port or (23 if scheme == "telnet" else None)
        scheme, rest = "socket", ""
    if port is None and scheme in NEEDS_PORT:
        raise ValueError(text)
    return f"{scheme}://{host}{f':{port}' if port else ''}{rest}"
