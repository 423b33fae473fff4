"""Makes serialx's RFC 2217 transport work with Debian's ser2net.

serialx subscribes to a bridge's modem and line states, which nothing here reads.
ser2net 4.3 never acknowledges that, so opening the port would time out. serialx has
no option to skip it, so a private method is overridden. If a later serialx no longer
has that method, its own transport is used as it is.
"""

from functools import cache
import logging
from typing import Any, override

import serialx

_LOGGER = logging.getLogger(__name__)

SCHEME = "rfc2217://"


def _derive_transport() -> type[serialx.BaseSerialTransport] | None:
    """Return the transport, or None if serialx lacks the parts that it builds on."""
    try:
        from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport, types

        send_and_wait = RFC2217SerialTransport._send_and_wait  # noqa: SLF001
        subscriptions = types.SetModemstateMaskCmd, types.SetLinestateMaskCmd
    except ImportError, AttributeError:
        return None

    class Transport(RFC2217SerialTransport):
        @override
        async def _send_and_wait(self, *args: Any, **kwargs: Any) -> Any:
            if args and isinstance(args[0], subscriptions):
                return args[0]
            return await send_and_wait(self, *args, **kwargs)

    return Transport


_TRANSPORT = _derive_transport()


@cache  # So that it warns only once.
def transport_class() -> type[serialx.BaseSerialTransport] | None:
    """Return the class with which to open an RFC 2217 URL; None for serialx's own."""
    if _TRANSPORT is None:
        _LOGGER.warning(
            "This version of serialx cannot be adapted to ser2net 4.3, so an "
            "rfc2217:// address on such a bridge may time out. If it does, serve the "
            "port as plain TCP and use socket://. Please report this"
        )
    return _TRANSPORT
