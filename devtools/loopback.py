"""Runs Home Assistant so that it neither listens nor connects beyond loopback.

Left alone, its HTTP client opens mDNS sockets on every interface and fetches other
integrations' icons, and its network component asks for a route to the internet. None
of that can be configured.
"""

import os
import socket
import sys
from typing import override
from unittest.mock import patch

from aiohttp.abc import AbstractResolver, ResolveResult

from homeassistant.__main__ import main
from homeassistant.const import RESTART_EXIT_CODE


class _NoResolver(AbstractResolver):
    @override
    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        raise OSError(0, "This Home Assistant stays on loopback")

    @override
    async def close(self) -> None:
        pass

    real_close = close


def confine() -> None:
    """Keep the Home Assistant in this process on loopback."""
    for target, result in (
        ("helpers.aiohttp_client._async_make_resolver", _NoResolver()),
        ("components.network.util.async_get_source_ip", "127.0.0.1"),
    ):
        patch(f"homeassistant.{target}", return_value=result).start()


if __name__ == "__main__":
    confine()
    if (code := main()) == RESTART_EXIT_CODE:
        os.execv(sys.executable, sys.orig_argv)
    sys.exit(code)
