"""serialx's RFC 2217 transport, made to work with Debian's ser2net."""

from typing import override

from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport
from serialx.platforms.serial_rfc2217.types import (
    Rfc2217Command,
    SetLinestateMaskCmd,
    SetModemstateMaskCmd,
)

SCHEME = "rfc2217://"


class Rfc2217Transport(RFC2217SerialTransport):
    """Does not subscribe to modem and line states, which nothing here reads.

    ser2net 4.3 never acknowledges that, so serialx would wait until it times out.
    serialx has no option to skip it, hence the override of a private method.
    """

    @override
    async def _send_and_wait(self, cmd: Rfc2217Command) -> Rfc2217Command:
        if isinstance(cmd, SetModemstateMaskCmd | SetLinestateMaskCmd):
            return cmd
        return await super()._send_and_wait(cmd)
