"""The demo and the browser, started once for all the tests that can share them."""

from contextlib import AsyncExitStack
import shutil

import aiohttp
from playwright.async_api import async_playwright, expect
import psutil
import pytest
import pytest_asyncio

from devtools import config
from devtools.demo import demo

from .user import Visitor, card_for_new_line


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


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def browser(running, program):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=program("chromium", "chromium-browser"),
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        expect.set_options(timeout=30_000)
        yield browser
        await browser.close()


@pytest_asyncio.fixture(loop_scope="session")
async def visit(running, browser):
    """Open pages. None may raise an error in the card, or ask another host."""
    visitor = Visitor(browser, running[0])
    yield visitor.open
    await visitor.leave()


@pytest_asyncio.fixture(loop_scope="session")
async def new_card(running, visit):
    """Add a line for this test alone, and open its card."""
    async with AsyncExitStack() as stack:

        async def add(*arguments, **options):
            adding = card_for_new_line(running[0], visit, *arguments, **options)
            return await stack.enter_async_context(adding)

        yield add


@pytest_asyncio.fixture(loop_scope="session")
async def token(request, running):
    """Add a user to a group, and log in as the demo's login page would."""
    server, group = running[0], request.param
    made = await server.command("config/auth/create", name="Guest", group_ids=[group])
    user_id, client = made["user"]["id"], {"client_id": f"{server.url}/"}
    try:
        async with aiohttp.ClientSession(server.url, raise_for_status=True) as session:

            async def post(path, **body):
                return await (await session.post(f"/auth/{path}", **body)).json()

            start = {"handler": ["trusted_networks", None], "redirect_uri": server.url}
            flow = await post("login_flow", json=client | start)
            done = await post(
                f"login_flow/{flow['flow_id']}", json=client | {"user": user_id}
            )
            grant = {"grant_type": "authorization_code", "code": done["result"]}
            yield (await post("token", data=client | grant))["access_token"]
    finally:
        await server.command("config/auth/delete", user_id=user_id)
