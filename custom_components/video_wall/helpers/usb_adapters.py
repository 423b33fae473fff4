"""Tells USB serial adapters apart. Everything here blocks.

Linux links to an adapter under two names. Its *by-id* name is made of its make and
serial number, and follows it to any USB socket. Its *by-path* name is that of the
socket. Cheap adapters have no serial number, so two of them claim the same by-id
name, and the one that was plugged in last gets it.
"""

from dataclasses import dataclass
import os
from pathlib import Path

import serialx

from homeassistant.components import usb

LINKS = Path("/dev/serial")


@dataclass(frozen=True, kw_only=True)
class Adapter:
    """An adapter that is plugged in."""

    device: str
    """The kernel's name, such as /dev/ttyUSB0, which can change at every boot."""
    by_id: str | None
    by_path: str | None
    anonymous: bool
    """Whether it lacks a serial number of its own."""
    has_twin: bool
    """Whether another adapter that is plugged in claims the same by-id name."""

    @property
    def stable_name(self) -> str:
        """The name that will still mean this adapter, whatever is plugged in later."""
        if (self.anonymous or self.has_twin) and self.by_path:
            return self.by_path
        return self.by_id if self.by_id and not self.has_twin else self.device


def is_by_id(port: str) -> bool:
    """Return whether a port's name is a by-id name. This does not block."""
    return Path(port).parent == LINKS / "by-id"


def is_by_path(port: str) -> bool:
    """Return whether a port's name is a by-path name. This does not block."""
    return Path(port).parent == LINKS / "by-path"


def _links(kind: str) -> dict[str, str]:
    """Return the by-id or by-path names by their devices. Of several, the first."""
    links = sorted(map(str, (LINKS / kind).glob("*")), reverse=True)
    return {os.path.realpath(link): link for link in links}


def _identity(port: usb.USBDevice) -> tuple[object, ...]:
    """Return what a by-id name is made of."""
    make = port.vid, port.pid, port.manufacturer, port.description
    return *make, port.serial_number, port.interface_num


def _is_anonymous(port: usb.USBDevice) -> bool:
    # The serialx of Home Assistant 2026.12 lists the numbers that whole batches share.
    # That of 2026.10 does not, and there the commonest one has to do.
    if is_shared := getattr(serialx, "is_non_unique_serial", None):
        return bool(is_shared(port.serial_number))
    return (port.serial_number or "").strip() in ("", "0001")


def find_adapter(port: str) -> Adapter | None:
    """Return the adapter that a path leads to, if it is one and is plugged in."""
    device, by_id = os.path.realpath(port), _links("by-id")
    others = {
        os.path.realpath(found.device): found
        for found in usb.scan_serial_ports()
        if isinstance(found, usb.USBDevice)
    }
    own = others.pop(device, None)
    if own is None and device not in by_id:
        return None
    # The ports of one multi-port adapter look alike too, but each has a by-id name.
    has_twin = own is not None and any(
        _identity(other) == _identity(own) and not {device, path} <= by_id.keys()
        for path, other in others.items()
    )
    return Adapter(
        device=device,
        by_id=by_id.get(device),
        by_path=_links("by-path").get(device),
        anonymous=own is not None and _is_anonymous(own),
        has_twin=has_twin,
    )
