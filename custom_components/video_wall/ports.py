"""The names of a port: the one to store, the one to show, and the one to compare."""

import os
from urllib.parse import parse_qsl, urlsplit

from homeassistant.components import usb

RAW_SCHEMES = ("socket", "tcp")
SECRETS = ("key", "noise_psk", "password")


def stable_name(typed: str) -> str:
    """Return a name that survives replugging. This blocks."""
    scheme, separator, rest = typed.strip().partition("://")
    if separator:
        return f"{scheme.lower()}://{rest}"
    return usb.get_serial_by_id(scheme)


def public_name(port: str) -> str:
    """Return a short name without any key."""
    if "://" not in port:
        return os.path.basename(port)  # noqa: PTH119
    url = urlsplit(port)
    return url.netloc.rpartition("@")[2] + url.path


def identity(port: str) -> object:
    """Return what is equal for two names of one port. This blocks."""
    if "://" not in port:
        return os.path.realpath(port)
    url = urlsplit(port)
    host = "127.0.0.1" if url.hostname == "localhost" else url.hostname
    query = sorted(pair for pair in parse_qsl(url.query) if pair[0] not in SECRETS)
    return host, url.port, url.path.rstrip("/"), query


def host_and_port(port: str) -> tuple[str, int] | None:
    """Return the address of a raw TCP bridge, or None for any other port."""
    url = urlsplit(port)
    if url.scheme in RAW_SCHEMES and url.hostname and url.port:
        return url.hostname, url.port
    return None
