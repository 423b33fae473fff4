"""Reads hosts and port names as people type them. Bad input raises ValueError."""

from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address
import re

from ..protocol.typed_input import digits, one_line, plain, unwrap

ADDRESS = re.compile(
    r"(?:(?P<scheme>[a-z][a-z0-9+.-]*)://)?(?:[^/?#@]*@)?"
    r"(?P<host>[\w.-]+|\[[\w:.%]+\])(?: ?: ?(?P<port>\d+))?(?P<rest>[/?#].*)?",
    re.IGNORECASE,
)
PLAIN_TCP = ("", "telnet", "http", "https")
"""What people put before the address of a raw TCP bridge, which serialx lacks."""
NEEDS_PORT = ("socket", "tcp", "rfc2217")


def host_name(text: str) -> str:
    """Return the one spelling of a host. Leading zeros do not make a number octal."""
    if ":" in text:
        return f"[{IPv6Address(text.strip('[]'))}]"
    labels = text.lower().removesuffix(".").split(".")
    # The resolver would take short and hexadecimal forms for some other address.
    if re.fullmatch(r"\d+|0x[0-9a-f]+", labels[-1]):
        return str(IPv4Address(".".join(str(digits(label)) for label in labels)))
    if not all(0 < len(label) < 64 for label in labels):
        raise ValueError(text)
    return ".".join(labels)


def _address(text: str) -> tuple[str, str, int | None, str]:
    """Return an address's scheme, host, port, and whatever follows."""
    text = one_line(text).replace("\N{IDEOGRAPHIC FULL STOP}", ".").strip("<>")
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
