"""The demo, started once for all the tests that can share it."""

import shutil

import psutil
import pytest
import pytest_asyncio

from devtools import config
from devtools.demo import demo


@pytest.fixture(scope="session")
def program():
    def find(*names):
        for name in names:
            if path := shutil.which(name) or shutil.which(name, path="/usr/sbin"):
                return path
        pytest.fail(f"{names[0]} is not on PATH. .ci/run installs it on Debian.")

    return find


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def running():
    async with demo(config.free_port()) as (server, lines):
        yield server, lines
        assert not await server.complaints()
        addresses = {
            end.ip
            for process in psutil.Process().children(recursive=True)
            for connection in process.net_connections()
            for end in (connection.laddr, connection.raddr)
            if end
        }
        assert addresses == {config.HOST}
