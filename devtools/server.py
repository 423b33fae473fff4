"""A real Home Assistant in a process of its own, driven through its API."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from itertools import count
import os
from pathlib import Path
import sys
from typing import Any

import aiohttp

from . import config
from .simulated import child

DOMAIN = "video_wall"
LAUNCHER = str(Path(__file__).with_name("loopback.py"))
NO_COMPLAINT = ("which has not been tested by Home Assistant", "Updating state for")
"""The notice for any custom integration, and one that a busy machine can cause."""


async def eventually(
    look: Callable[[], Awaitable[Any]], expected: object, seconds: float = 20
) -> None:
    """Wait until something has the expected value."""
    deadline = asyncio.get_running_loop().time() + seconds
    while (seen := await look()) != expected:
        if asyncio.get_running_loop().time() > deadline:
            raise AssertionError(f"Expected {expected!r}, but saw {seen!r}")
        await asyncio.sleep(0.1)


async def _ask(
    ws: aiohttp.ClientWebSocketResponse, kind: str, /, **data: object
) -> Any:
    await ws.send_json({"id": 1, "type": kind, **data})
    answer = await ws.receive_json()
    if not answer["success"]:
        raise RuntimeError(answer["error"]["message"])
    return answer["result"]


async def _progress_of(ws: aiohttp.ClientWebSocketResponse, flow_id: str) -> None:
    """Wait for a flow's event, as the frontend does.

    A request that arrived just as the flow's task ended would run the next step twice.
    """
    while (await ws.receive_json())["event"]["data"]["flow_id"] != flow_id:
        pass


class Server:
    """The REST and WebSocket API of a running Home Assistant."""

    def __init__(
        self, folder: Path, url: str, token: str, session: aiohttp.ClientSession
    ) -> None:
        """Use a session that is logged in."""
        self.folder = folder
        self.url = url
        self.token = token
        self._session = session

    async def rest(self, path: str, data: object = None, method: str = "") -> Any:
        """Get a path, or post data to it."""
        method = method or ("GET" if data is None else "POST")
        async with self._session.request(
            method, f"{self.url}/api/{path}", json=data
        ) as reply:
            reply.raise_for_status()
            return await reply.json()

    @asynccontextmanager
    async def _websocket(self) -> AsyncIterator[aiohttp.ClientWebSocketResponse]:
        async with self._session.ws_connect(
            f"{self.url}/api/websocket", max_msg_size=0
        ) as ws:
            await ws.receive_json()
            await ws.send_json({"type": "auth", "access_token": self.token})
            await ws.receive_json()
            yield ws

    async def command(self, kind: str, /, **data: object) -> Any:
        """Return the result of a WebSocket command."""
        async with self._websocket() as ws:
            return await _ask(ws, kind, **data)

    async def call(self, action: str, entity_id: str, **data: object) -> None:
        """Perform an action, and wait for its end."""
        domain, service = action.split(".")
        data["entity_id"] = entity_id
        await self.command(
            "call_service", domain=domain, service=service, service_data=data
        )

    async def state(self, entity_id: str) -> str | None:
        """Return an entity's state, if it has one."""
        with suppress(aiohttp.ClientResponseError):
            return str((await self.rest(f"states/{entity_id}"))["state"])
        return None

    async def entities(self, entry_id: str) -> dict[str, str]:
        """Return a line's entity IDs, by `<unit>_<key>` or the whole line's `<key>`."""
        return {
            row["unique_id"].removeprefix(f"{entry_id}_"): row["entity_id"]
            for row in await self.command("config/entity_registry/list")
            if row["config_entry_id"] == entry_id
        }

    async def add_line(self, url: str, model: str, unit_ids: str = "1") -> str:
        """Go through the config flow, and return the new entry's ID."""
        answers = {
            "user": {"next_step_id": "serial"},
            "serial": {"device": url},
            "model": {"model": model},
            "unit_ids": {"unit_ids": unit_ids},
            "unprobed": {},
        }
        flows = "config/config_entries/flow"
        step = await self.rest(flows, {"handler": DOMAIN})
        async with self._websocket() as ws:
            await _ask(ws, "subscribe_events", event_type="data_entry_flow_progressed")
            while step["type"] != "create_entry":
                if step["type"] == "abort" or step.get("errors"):
                    raise RuntimeError(f"Adding {model} failed: {step}")
                if step["type"] == "progress":
                    await _progress_of(ws, step["flow_id"])
                step = await self.rest(
                    f"{flows}/{step['flow_id']}", answers.get(step["step_id"])
                )
        if step["result"]["state"] != "loaded":
            raise RuntimeError(f"Setting up {model} failed: {await self.complaints()}")
        return str(step["result"]["entry_id"])

    async def complaints(self) -> list[str]:
        """Return the warnings about this integration."""
        records = map(str, await self.command("system_log/list"))
        ours = (record for record in records if DOMAIN in record)
        return [r for r in ours if not any(text in r for text in NO_COMPLAINT)]

    async def is_running(self) -> bool:
        """Return whether start-up has finished."""
        with suppress(aiohttp.ClientError):
            return bool((await self.rest("core/state"))["state"] == "RUNNING")
        return False


@asynccontextmanager
async def home_assistant(
    folder: Path, port: int, site: Path | None = None, python: str = sys.executable
) -> AsyncIterator[Server]:
    """Run the Home Assistant of a Python, with further packages from `site`."""
    config.write(folder, port)
    token = await config.add_owner(folder)
    log = folder / "output.log"
    command = (python, "-P", LAUNCHER, "--config", str(folder))
    environment = os.environ | {"PYTHONPATH": str(site or "")}
    headers = {"Authorization": f"Bearer {token}"}
    with log.open("wb") as output:
        streams = {
            "stdin": asyncio.subprocess.DEVNULL,
            "stdout": output,
            "stderr": output,
        }
        async with (
            child(*command, cwd=folder, env=environment, **streams) as process,
            aiohttp.ClientSession(headers=headers) as session,
        ):
            server = Server(folder, f"http://{config.HOST}:{port}", token, session)
            for attempt in count():
                if await server.is_running():
                    break
                if process.returncode is not None or attempt > 1200:
                    raise RuntimeError(
                        f"Home Assistant did not start:\n{log.read_text()}"
                    )
                await asyncio.sleep(0.25)
            yield server
