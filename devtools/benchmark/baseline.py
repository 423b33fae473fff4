"""The usual design: one lock, stop and wait, and every unit polled for everything.

It writes bare states and has no entities, which flatters its CPU and memory.
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from typing import override
from urllib.parse import urlsplit

from custom_components.video_wall.protocol.lvp import frames as lvp
from custom_components.video_wall.protocol.mcs import frames as mcs
from homeassistant.core import ServiceCall

from .subject import Subject

POLL_PAUSE = 10.0
# For each read, the values in its reply and their offsets; then the writes.
READS: dict[str, dict[int, dict[str, int]]] = {
    "mcs": {
        0x04: {"power": 5},
        0x05: {"mute": 6, "source": 7},
        0x06: {"contrast": 5, "brightness": 6},
        0x07: {},
        0x03: {},
    },
    "lvp605": {page: {} for page in range(15)} | {0: {"source": 7}, 5: {"contrast": 4}},
}
WRITES = {
    "mcs": {"power": 0x45, "source": 0x22, "contrast": 0x26},
    "lvp605": {"source": 0x80, "contrast": 0x91},
}
LVP_REPLY_TIMES = {0x80: 2.0}


class StopAndWait(Subject):
    """Each unit polls all its pages, then rests for ten seconds."""

    _polls: Sequence[asyncio.Task[None]] = ()

    @property
    def _name(self) -> str:
        return f"port_{urlsplit(self.line.url).port}"

    @override
    async def start(self) -> None:
        url = urlsplit(self.line.url)
        self._reader, self._writer = await asyncio.open_connection(
            url.hostname, url.port
        )
        self._lock = asyncio.Lock()
        if self.model == "mcs":
            self._writer.write(mcs.encode(mcs.REGISTER, 0))
            await asyncio.sleep(2)
            await self._reader.readexactly(mcs.LENGTH * len(self.places))
        self._polls = [asyncio.create_task(self._poll(n)) for n in self.places]
        self.hass.services.async_register("baseline", self._name, self._handle)

    @override
    async def stop(self) -> None:
        for poll in self._polls:
            poll.cancel()
        self._writer.close()

    async def _exchange(self, place: int, command: int, value: int) -> bytes | None:
        if self.model == "mcs":
            frame, timeout = (
                mcs.encode(command, place, bytes([value])),
                mcs.reply_time(command),
            )
        else:
            frame = lvp.encode(0x05, place, command, bytes([value]))
            timeout = LVP_REPLY_TIMES.get(command, 0.25)
        async with self._lock:
            self._writer.write(frame)
            with suppress(TimeoutError):
                return await asyncio.wait_for(self._reply_to(frame), timeout + 0.03)
        return None

    async def _reply_to(self, frame: bytes) -> bytes:
        label = slice(3, 5) if self.model == "mcs" else slice(1, 3)
        while True:
            reply = await self._reader.readexactly(len(frame))
            if reply[label] == frame[label]:
                return reply

    async def _poll(self, place: int) -> None:
        while True:
            for page, offsets in READS[self.model].items():
                request = (page, 0) if self.model == "mcs" else (0x97, page)
                if reply := await self._exchange(place, *request):
                    for key, offset in offsets.items():
                        self._show(key, place, reply[offset])
            await asyncio.sleep(POLL_PAUSE)

    def _show(self, key: str, place: int, value: int) -> None:
        self.hass.states.async_set(self.entity_id(key, place), str(value))

    async def _handle(self, call: ServiceCall) -> None:
        key, value = call.data["key"], call.data["value"]

        async def write(place: int) -> None:
            if await self._exchange(place, WRITES[self.model][key], value):
                self._show(key, place, value)

        await asyncio.gather(*map(write, call.data["places"]))

    @override
    def entity_id(self, key: str, place: int) -> str:
        return f"baseline.{self._name}_{place}_{key}"

    @override
    async def set(self, key: str, places: Sequence[int], value: int) -> None:
        data = {"key": key, "places": list(places or self.places), "value": value}
        await self.call("baseline", self._name, data)
