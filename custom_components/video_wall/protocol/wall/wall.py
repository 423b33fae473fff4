"""A line and its units, kept connected."""

import asyncio
from collections.abc import Callable, Coroutine, Iterable, Mapping
from contextlib import suppress
import logging
from typing import Any

from ..device import Device
from ..errors import (
    EchoOnlyError,
    NoReplyError,
    PortError,
    PortNotReadyError,
    RefusedError,
    TelnetModeError,
    UnitsMissingError,
)
from ..light.screen import Screen
from ..link.line import Line
from ..link.telnet import GREETING_TIME
from ..requests.dispatcher import Dispatcher
from ..requests.together import Barrier, outcomes
from ..state import State
from ..unit import Unit
from ..unit.channel import Channel
from ..unit.presence import OUTAGE_AFTER
from .group import Group
from .poller import Poller

_LOGGER = logging.getLogger(__name__)

WATCH_PERIOD = 0.5
"""Seconds between two looks at whether the line is down."""
REOPEN_PAUSES = (0.5, 1.0, 2.0, 4.0)
"""Seconds between tries to open the port: short, since an audience may be waiting."""
START_TIME = 300.0
"""Seconds for which a port's provider, such as ESPHome, may still be starting."""
TURN_AWAY_TIME = 1.5
"""Seconds in which a bridge that is in use closes a new connection, on a slow link."""
LAST_READ_TIME = 3.0
"""Seconds that closing spends on a last reading, at most."""
MISSING_NAMED = 3
"""A probe stops after this many silent unit IDs."""


class Wall:
    """Opens the port, polls the units, and recovers from any outage by itself."""

    def __init__(self, line: Line, units: Iterable[tuple[str, Unit]] = ()) -> None:
        """Gather units, each under a name that never changes."""
        self.line = line
        self.units = dict(units)
        self.left_out: dict[str, Unit] = {}
        """Units that the user has disabled. They get neither polls nor commands."""
        self.whole: Group | None = None
        """Stands for all the units together, where that makes sense."""
        self.groups: set[Device] = set()
        """Other devices that stand for some of the units, and toggle with them."""
        self.on_new_unit: Callable[[str, Unit], None] = lambda _name, _unit: None
        self._loop = asyncio.get_running_loop()
        self._polling = True
        self._tasks: set[asyncio.Task[None]] = set()
        self._changed = asyncio.Event()
        self._down_at = 0.0
        self._logged_learnt: object = None
        self.requests = Dispatcher(line)
        """Owns every call to the line's devices."""
        self.requests.states = self._states
        self._poller = Poller(self.requests, self.units.values())
        self._cascade: Barrier[Channel] = Barrier(
            self.requests,
            lambda unit, key: unit.tracker.queue.is_about_to_write(key),
            is_on_time=Channel.is_at_work_for,
        )
        for unit in self.units.values():
            unit.join(self.requests, self._cascade)

    def _states(self) -> dict[Device, State]:
        devices = [*self.units.values(), *filter(None, [self.whole]), *self.groups]
        return {device: device.state for device in devices}

    async def probe(self) -> None:
        """Open the port, prove that the devices answer, and close it again."""
        self.requests.closed = False
        try:
            await self.line.open()
            if self.line.is_raw_tcp:
                # Send nothing yet: a telnet bridge would cut bytes out of it.
                await asyncio.sleep(GREETING_TIME)
                if self.line.greeting.is_telnet:
                    raise TelnetModeError
            await self._probe()
        except NoReplyError:
            frames = self.line.stats.frames
            if frames["echo"] and not frames["reply"]:
                raise EchoOnlyError from None
            raise
        finally:
            await self.stop()
            self.requests.closed = False  # A check of the model may follow.

    async def _probe(self) -> None:
        if not self.line.dialect.replies:
            await asyncio.sleep(TURN_AWAY_TIME)
            if not self.line.is_open:
                raise PortError
        missing = []
        for name, unit in self.units.items():
            try:
                with suppress(RefusedError):  # A refusal proves a device, too.
                    await unit.probe()
            except NoReplyError:
                missing.append(name)
                if len(missing) == MISSING_NAMED:
                    break
        if missing and self.line.stats.frames["reply"]:
            raise UnitsMissingError(units=", ".join(missing))
        if missing:
            raise NoReplyError

    def start(self, *, polling: bool = True) -> None:
        """Connect in the background, and stay connected until `stop`."""
        self._polling = polling
        self.requests.closed = False
        self.line.on_change = self._on_change
        for unit in self.units.values():
            unit.polling = polling
            unit.plan()
        self._poller.start()
        self._spawn(self._stay_connected())

    async def stop(self) -> None:
        """End the requests as `requests/rules.py` says, and close the port."""
        await self.requests.interrupt()
        for unit in self.units.values():
            unit.call_off()
        await self._read_for_the_last_time()
        await self.requests.close()
        self.line.on_change = lambda: None
        await self._poller.stop()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(
            *self._tasks,
            *(unit.stop() for unit in self.units.values()),
            return_exceptions=True,
        )
        await self.line.close()
        if pause := self.line.tuning.record()["pause_ms"]:
            # The next connection would not wait after the last reply.
            await asyncio.sleep(2 * pause / 1000)

    async def _read_for_the_last_time(self) -> None:
        """See the front panels' last changes, which the next start would undo."""
        reads = {
            unit: unit.read_all(enforced)
            for unit in self.units.values()
            if unit.available
            and not unit.misses
            and (enforced := {key for listed in unit.enforced for key in listed()})
        }
        with suppress(TimeoutError):
            await asyncio.wait_for(outcomes(reads), LAST_READ_TIME)

    async def first_contact(self) -> None:
        """Wait until the units have been read once, or the line is found down."""
        while self.line.up is not False and not self._settled():
            self._changed.clear()
            await self._changed.wait()

    def _settled(self) -> bool:
        return all(unit.settled for unit in self.units.values())

    @property
    def learnt(self) -> dict[str, Any]:
        """What has been learnt of the link and of each firmware, as JSON data."""
        known = self.units | self.left_out
        units = {name: unit.learnt for name, unit in known.items() if unit.learnt}
        return {"link": self.line.tuning.record(), "units": units}

    def load_learnt(self, learnt: Mapping[str, Any]) -> None:
        """Load the `learnt` data that an earlier run has stored."""
        self.line.tuning.recall(learnt["link"])
        for name, unit in (self.units | self.left_out).items():
            unit.load_learnt(learnt["units"].get(name, {}))

    def recall(self, learnt: Mapping[str, Any]) -> None:
        """Do as `load_learnt` does. This is its released name."""
        self.load_learnt(learnt)

    def leave_out(self, name: str) -> None:
        """Take a unit out of service. Call this before `start`."""
        unit = self.left_out[name] = self.units.pop(name)
        if self.whole is not None and isinstance(unit, Screen):
            self.whole.exclude(unit)

    async def forget(self, name: str) -> None:
        """Drop a unit that has gone for good."""
        await self.units.pop(name).stop()

    def _on_open(self) -> None:
        """Let a subclass act when the port has opened, as a chain does to search."""

    def _on_tick(self) -> None:
        """Do what is looked at twice a second, while the port is open."""

    def _on_line_state(self) -> None:
        """Let a subclass act when the line has gone up or down."""

    def _spawn(self, work: Coroutine[None, None, None]) -> asyncio.Task[None]:
        task = self._loop.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._forget_task)
        return task

    def _forget_task(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            _LOGGER.error("%s: a task has failed", self.line.name, exc_info=error)

    def _on_change(self) -> None:
        if not self.line.up and self.line.watchdog.heard_at > self._down_at:
            self._come_up()
        self._changed.set()
        self.requests.review()
        self._poller.wake()

    def _come_up(self) -> None:
        if self.line.up is False:
            _LOGGER.info("%s is available again", self.line.name)
        self.line.up = True
        for unit in self.units.values():
            unit.resume()
        self._on_line_state()

    def _go_down(self, cause: object) -> None:
        self._down_at = self._loop.time()
        if self.line.up is False:
            return
        _LOGGER.info("%s is unavailable: %s", self.line.name, cause)
        self.line.up = False
        for unit in self.units.values():
            unit.lose()
        self._on_line_state()
        self._changed.set()

    async def _stay_connected(self) -> None:
        failures, started_at = 0, self._loop.time()
        while True:
            opened_at = self._loop.time()
            try:
                await self.line.open()
                self._on_open()
                await self._watch()
            except PortError as err:
                _LOGGER.debug("%s: %s", self.line.name, err)
                failures += 1
                # A port that has worked may reopen once before it counts as down.
                if self.line.watchdog.heard_at > opened_at and self.line.up:
                    failures = 0
                elif (
                    not isinstance(err, PortNotReadyError)
                    or self.line.stats.opens
                    or opened_at > started_at + START_TIME
                ):
                    self._go_down(err)
            except NoReplyError as err:
                failures = 0
                self._go_down(err)
            except Exception:
                failures += 1
                _LOGGER.exception("%s: the connection has failed", self.line.name)
            try:
                await self.line.close()
            except Exception:
                _LOGGER.exception("%s: the port did not close cleanly", self.line.name)
            await asyncio.sleep(REOPEN_PAUSES[min(failures, len(REOPEN_PAUSES) - 1)])

    def _count_polled(self) -> int:
        return sum(unit.available and unit.polling for unit in self.units.values())

    def _log_learnt(self) -> None:
        """Log what is learnt when it changes. A new round trip alone is no change."""
        if not _LOGGER.isEnabledFor(logging.DEBUG):
            self._logged_learnt = None
            return
        learnt = self.learnt
        verdicts = (learnt["link"] | {"round_trip_ms": None}, learnt["units"])
        if verdicts != self._logged_learnt:
            self._logged_learnt = verdicts
            _LOGGER.debug("%s: has learnt %s", self.line.name, learnt)

    async def _watch(self) -> None:
        """Raise when the open port is lost or falls silent."""
        line = self.line
        while True:
            await asyncio.sleep(WATCH_PERIOD)
            if not line.is_open:
                raise PortError
            self._log_learnt()
            now = self._loop.time()
            if not line.dialect.replies:
                # A port that stays open is the only sign of life there is.
                line.watchdog.note_reply(now)
                self._on_change()
            elif line.watchdog.has_misses and line.watchdog.is_outage(
                now, self._count_polled()
            ):
                raise NoReplyError
            if line.watchdog.has_misses and now > line.watchdog.heard_at + WATCH_PERIOD:
                self._note_silence()
            self._on_tick()

    def _note_silence(self) -> None:
        """If several units are silent, so may be those that nobody has asked yet."""
        present = [unit for unit in self.units.values() if unit.available]
        misses = [unit.misses for unit in present if unit.misses]
        if len(misses) > 1 and max(misses) >= OUTAGE_AFTER:
            for unit in present:
                unit.note_outage()
