"""The names of a port: the one to store, the one to show, and the one to compare."""

from collections.abc import Mapping
from contextlib import suppress
import os
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import serialx

from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_USB_SOCKET
from ..helpers.usb_adapters import find_adapter, is_by_id
from . import addresses

RAW_SCHEMES = ("socket", "tcp")
PROXY_SCHEME = "esphome-hass"
SECRETS = ("key", "noise_psk", "password")


def stable_name(typed: str) -> str:
    """Return a name that survives replugging, or raise ValueError. This blocks."""
    port = addresses.port_name(typed)
    if "://" not in port:
        adapter = find_adapter(port)
        # Any other link to the adapter was the user's own choice, and stays.
        if adapter and port in (adapter.device, adapter.by_id):
            return adapter.stable_name
        return port
    try:
        serialx.get_serial_classes(port)
    except serialx.SerialException:
        raise ValueError(urlsplit(port).scheme) from None
    return port


def port_of_line(data: Mapping[str, Any]) -> str | None:
    """Return the port that an entry's data means, if that is sure. This blocks."""
    port: str = data[CONF_DEVICE]
    if is_by_id(port) and (adapter := find_adapter(port)) and adapter.has_twin:
        return data.get(CONF_USB_SOCKET)
    return port


@callback
def async_readable_name(hass: HomeAssistant, port: str) -> str:
    """Return a name for a title. An ESPHome proxy goes by its title and port name."""
    url, name = urlsplit(port), public_name(port)
    if url.scheme == PROXY_SCHEME:
        proxy = hass.config_entries.async_get_entry(url.path.strip("/"))
        name = proxy.title if proxy else "ESPHome"
    if port_name := dict(parse_qsl(url.query)).get("port_name"):
        return f"{name.rstrip('/')}, {port_name}"
    return name


def public_name(port: str) -> str:
    """Return a short name without the password or key that a URL may hold."""
    if "://" not in port:
        return os.path.basename(port)  # noqa: PTH119
    url = urlsplit(port)
    return url.netloc.rpartition("@")[2] + url.path


def identity(port: str) -> object:
    """Return a value that is equal for any two names of one port. This blocks."""
    if "://" not in port:
        return os.path.realpath(port)
    url = urlsplit(port)
    host = "127.0.0.1" if url.hostname == "localhost" else url.hostname
    with suppress(ValueError):  # Earlier releases stored a host as it was typed.
        host = addresses.host_name(host or "")
    if url.scheme in addresses.NEEDS_PORT:  # Nothing after the port reaches the bridge.
        return host, url.port
    query = sorted(pair for pair in parse_qsl(url.query) if pair[0] not in SECRETS)
    return host, url.port, url.path.rstrip("/"), query


def host_and_port(port: str) -> tuple[str, int] | None:
    """Return the address of a raw TCP bridge, or None for any other port."""
    url = urlsplit(port)
    if url.scheme in RAW_SCHEMES and url.hostname and url.port:
        return url.hostname, url.port
    return None
