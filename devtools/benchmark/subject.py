"""What the benchmark measures: a way to control a line from Home Assistant."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from types import MappingProxyType
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from simulator.mcs import FIRST_ADDRESS

from ..simulated import SimulatedLine

DOMAIN = "video_wall"
DISPLAYS = range(1, 65)
ENTITIES = {
    "power": "switch",
    "mute": "switch",
    "source": "select",
    "preset": "select",
    "brightness": "number",
    "contrast": "number",
    "screen": "media_player",
}
VALUELESS = ("_pip_size", "_preset")
"""The entities that have no value while PIP is off and there is no preset."""
INPUTS = {"lvp605": {0x07: "DVI", 0x08: "HDMI"}, "mcs": {0x15: "SDI", 0x14: "HDMI"}}
"""Two inputs of each model, by their codes."""
COMMANDS = {
    "lvp605": {"source": 0x00, "brightness": 0x10},
    "mcs": {"source": 0x22, "brightness": 0x27},
}

type Call = Callable[[str, str, dict[str, Any]], Awaitable[object]]
"""Performs an action, given its domain, name and data, and waits for its end."""


async def until(condition: Callable[[], object], seconds: float) -> None:
    """Wait for a condition, looking every 20 ms."""
    async with asyncio.timeout(seconds):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.02)


class Subject(ABC):
    """Units are named by their place on the line, from 1."""

    def __init__(
        self, hass: HomeAssistant, line: SimulatedLine, model: str, count: int
    ) -> None:
        """Prepare to control a line."""
        self.hass = hass
        self.line = line
        self.model = model
        self.places = range(1, count + 1)
        self.call: Call = partial(hass.services.async_call, blocking=True)

    @abstractmethod
    async def start(self) -> None:
        """Set the line up."""

    @abstractmethod
    async def stop(self) -> None:
        """Take the line down."""

    @abstractmethod
    def entity_id(self, key: str, place: int) -> str:
        """Return the entity that shows a value."""

    @abstractmethod
    async def set(self, key: str, places: Sequence[int], value: int) -> None:
        """Set a value, by its code, in one call. No places means the whole line."""

    async def save_look(self, code: int) -> None:  # noqa: B027 - optional
        """Save what is on air as a preset, which is named by its source's code."""

    async def recall_look(self, code: int) -> None:
        """Recall such a preset. Without presets, that is to send its source."""
        await self.set("source", (), code)

    async def obeyed(self, key: str, code: int, *, since: float) -> list[float]:
        """Return when each unit first took a value. Every unit must hold it now."""
        held = {unit[key] for unit in await self.line.ask("state")}
        assert held == {code}, f"not every unit took the {key} command"
        at, value_at = (3, 5) if self.model == "mcs" else (2, 3)
        wanted, times = (COMMANDS[self.model][key], code), dict[int, float]()
        for time, place, text in await self.line.ask("obeyed"):
            frame = bytes.fromhex(text)
            if time > since and (frame[at] & 0x7F, frame[value_at]) == wanted:
                times.setdefault(place, time)
        return [times[place] for place in self.places]

    def shown(self, key: str, place: int) -> str | None:
        """Return what Home Assistant shows, if it knows."""
        return self._state_of(self.entity_id(key, place))

    def _state_of(self, entity_id: str) -> str | None:
        state = self.hass.states.get(entity_id)
        if not state or state.state in ("unknown", "unavailable"):
            return None
        return state.state or "empty"

    async def known(self, key: str, seconds: float) -> None:
        """Wait until a value is shown for every unit."""
        async with asyncio.timeout(seconds):
            for place in self.places:
                await until(partial(self.shown, key, place), seconds)

    async def fully_known(self, seconds: float) -> None:
        """Wait until everything that is read is shown, for every unit."""
        await self.known("contrast", seconds)


class VideoWall(Subject):
    """The integration, as a config entry."""

    @override
    async def start(self) -> None:
        unit_ids = [1] if self.model == "mcs" else list(self.places)
        self.entry: ConfigEntry = ConfigEntry(
            domain=DOMAIN,
            title=self.model,
            data={"device": self.line.url, "model": self.model, "unit_ids": unit_ids},
            options={},
            source="user",
            version=1,
            minor_version=1,
            unique_id=None,
            discovery_keys=MappingProxyType({}),
            subentries_data=None,
        )
        await self.hass.config_entries.async_add(self.entry)

    @override
    async def stop(self) -> None:
        await self.hass.config_entries.async_remove(self.entry.entry_id)

    @override
    def entity_id(self, key: str, place: int) -> str:
        name = (
            f"_{FIRST_ADDRESS + place - 1:08x}" if self.model == "mcs" else f"_{place}"
        )
        unique_id = f"{self.entry.entry_id}{name if place else ''}_{key}"
        registry = er.async_get(self.hass)
        return (
            registry.async_get_entity_id(ENTITIES[key], DOMAIN, unique_id) or "none.yet"
        )

    @override
    async def fully_known(self, seconds: float) -> None:
        await super().fully_known(seconds)
        registry = er.async_get(self.hass)
        for entry in er.async_entries_for_config_entry(registry, self.entry.entry_id):
            valueless = entry.domain == "button" or entry.unique_id.endswith(VALUELESS)
            if not (entry.disabled or valueless):
                await until(partial(self._state_of, entry.entity_id), seconds)

    @override
    async def set(self, key: str, places: Sequence[int], value: int) -> None:
        entity = "screen" if key == "power" and not places else key
        targets = [self.entity_id(entity, place) for place in places or [0]]
        data: dict[str, object] = {"entity_id": targets}
        if key == "power":
            service = "turn_on" if value else "turn_off"
        elif key == "source":
            service, data["option"] = "select_option", INPUTS[self.model][value]
        else:
            service, data["value"] = "set_value", value
        await self.call(ENTITIES[entity], service, data)

    @override
    async def save_look(self, code: int) -> None:
        data = {"entity_id": self.entity_id("screen", 0), "name": str(code)}
        await self.call(DOMAIN, "save_preset", data)

    @override
    async def recall_look(self, code: int) -> None:
        data = {"entity_id": self.entity_id("preset", 0), "option": str(code)}
        await self.call("select", "select_option", data)
