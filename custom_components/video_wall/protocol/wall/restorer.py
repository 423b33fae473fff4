"""Feeds a unit's `Memory`, and sends the remembered values when they are wanted.

They go as those of a backup do, in an ordinary request that any later call beats.
"""

import asyncio
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
import logging
from typing import Any

from .. import keys
from ..errors import (
    InvalidRequestError,
    NoReplyError,
    SetupNotRestoredError,
    VideoWallError,
)
from ..light.screen import Screen
from ..requests.request import Call, Request
from ..state import Key, Values
from ..unit.client_setting import ClientSetting
from ..unit.comparison import Difference, Gap, Origin
from .looks import in_view
from .memory import LOOK, SETUP, Memory

_LOGGER = logging.getLogger(__name__)

PAUSES = (5.0, 10.0, 20.0, 40.0)
"""Seconds between the tries. A unit that has just started may refuse for a while."""
PIP_WINDOWS = (*keys.PIP_MAIN.values(), *keys.PIP_SUB.values())


class Restorer:
    """Looks after one unit."""

    def __init__(self, unit: Screen, restores: Callable[[], bool]) -> None:
        """Follow a unit. `restores` says whether it is put back after an outage."""
        self.memory = Memory()
        self.keys = {*unit.settings, *filter(unit.reads, SETUP)}
        """What is remembered. An LVP919's resolution can be read, but not set."""
        self.is_owed = False
        """Whether the unit is a spare, which has yet to be sent everything."""
        self.error: VideoWallError | None = None
        """Why the last restore that nobody waits for was given up."""
        self._unit = unit
        self._restores = restores
        self._is_due = False
        self._work: asyncio.Future[None] | None = None
        self._request: Request | None = None
        """That of the last restore."""
        unit.add_settings(
            ClientSetting(keys.SETUP_DIFFERS, shows=lambda _: bool(self.memory.lost))
        )
        unit.on_difference.append(self._note)
        unit.followers.append(self._follow)
        unit.enforced.append(lambda: LOOK & self.keys if restores() else ())
        unit.light.limits.awaits_restore = lambda: self.is_restoring
        unit.watch(self.keys, rarely=True)

    @property
    def is_restoring(self) -> bool:
        """Whether the unit is being put back, or will be as soon as it can."""
        return self._is_due or self.is_owed or self._work is not None

    @property
    def is_at_work(self) -> bool:
        """The same, but not while that has to wait for somebody to turn it on."""
        stays_off = self._unit.available and not self._unit.state[keys.POWER]
        is_waiting = (
            stays_off and self._is_asleep and keys.POWER not in self.memory.found
        )
        return self._work is not None or (self.is_restoring and not is_waiting)

    @property
    def lost(self) -> Values:
        """What differs of the set-up, if that is for the owner to decide."""
        return {} if self.is_restoring else self.memory.lost

    @property
    def is_unchecked(self) -> bool:
        """Whether the unit is back, and its set-up has yet to be read."""
        has_setup = not SETUP.isdisjoint(self.keys)
        return has_setup and self._unit.available and not self._unit.settled

    @property
    def _is_asleep(self) -> bool:
        return self._unit.writes(keys.POWER) and not self._unit.state[keys.AWAKE]

    def _reads(self, key: Key[Any]) -> bool:
        """Return whether the model reports a value, and this firmware gives it."""
        return self._unit.reads(key) and key not in self._unit.unread

    def _note(self, news: Difference) -> None:
        if news.key not in self.keys or news.value is None:
            return
        if news.origin is Origin.AT_DEVICE and self._work is not None:
            self._unit.claim(Call(Request()), [news.key])  # The operator wins.
        target = self._unit.light.limits.heading_for
        if news.key is keys.BRIGHTNESS and target is not None:
            news = replace(news, value=target)
        restores = self.is_owed or self._restores()
        if (
            news.key in SETUP
            and news.origin is Origin.AT_DEVICE
            and not self._unit.polling
        ):
            # Without polls, an outage goes unnoticed. So ask the owner.
            news, restores = replace(news, origin=Origin.FOUND, gap=Gap.OUTAGE), False
        # After a new resolution anything counts as ours, also a press at the device.
        is_press = news.is_side_effect and news.key in LOOK - {keys.BRIGHTNESS}
        is_ours = news.request is not None and news.request is self._request
        self._is_due |= self.memory.note(
            news,
            restores=restores,
            is_restore=is_ours and not is_press,
        )
        if news.key is keys.BRIGHTNESS and news.key not in self.memory.found:
            self._note_black_out(is_dark=not news.value, is_restore=is_ours)

    def _note_black_out(self, *, is_dark: bool, is_restore: bool) -> None:
        """Have a black-out remembered with its level, and put back with it."""
        unit, memory = self._unit, self.memory
        if is_restore and memory.black_out:
            unit.keep({keys.BLACK_OUT: True})
        elif memory.black_out != (black_out := is_dark and unit.kept[keys.BLACK_OUT]):
            memory.black_out = black_out
            memory.on_change()

    def _follow(self) -> None:
        unit, memory, light = self._unit, self.memory, self._unit.light
        is_open = not (self.is_restoring or memory.lost)
        unsure = SETUP.intersection(light.comparison.disturbed if is_open else ())
        if unsure != memory.unsure:
            memory.unsure = unsure
            memory.on_change()
        if not unit.available or unit.misses or unit.requests.closed:
            return
        gaps = light.comparison.gaps
        if self.is_restoring:
            if self._work is None and (
                keys.POWER in memory.found or not self._is_asleep
            ):
                self._work = unit.requests.spawn(self._run(), interruptible=True)
        elif (
            memory.found
            and not memory.lost
            and SETUP.isdisjoint(gaps.keys() - unit.unread)
        ):
            memory.accept()
        # A fade's steps are not remembered, but the level at which it is stopped is.
        level = light.comparison.known.get(keys.BRIGHTNESS)
        is_at_rest = not (light.fade or memory.found or self.is_restoring)
        if is_at_rest and level is not None and keys.BRIGHTNESS not in gaps:
            memory.remember(keys.BRIGHTNESS, level)

    async def _run(self) -> None:
        """Put the unit back. If it goes again, or is in standby, that stays due."""
        unit, call = self._unit, self._own(Call(Request()))
        was_asleep, self.error = self._is_asleep, None
        try:
            for pause in (*PAUSES, None):
                try:
                    await self._put_back(call)
                    break
                except VideoWallError as err:
                    if unit.misses or not unit.available or unit.requests.closed:
                        return
                    if pause is None:
                        _LOGGER.warning("%s was not put back: %s", unit.label, err)
                        self.error = err
                        break
                    await asyncio.sleep(pause)
            stays_due = self.error is None and (was_asleep or self._is_asleep)
            if not stays_due:
                self._is_due = self.is_owed = False
            self.memory.accept([keys.POWER] if stays_due else LOOK)
        finally:
            self._work = None
        self.memory.on_change()
        unit.plan()

    def _own(self, call: Call) -> Call:
        self._request = call.request
        return replace(call, chooses=False)

    async def _put_back(self, call: Call) -> None:
        unit, remembered = self._unit, self.memory.values
        if self._is_asleep:
            await unit.put(self._sendable([keys.POWER]), call)
            return
        # Reading takes a while, and too much light should not have to wait for that.
        level = remembered.get(keys.BRIGHTNESS)
        if level is not None and unit.allowed(keys.BRIGHTNESS, level) < (
            unit.state[keys.BRIGHTNESS] or 0
        ):
            await unit.put(self._sendable([keys.BRIGHTNESS]), call)
        try:
            await self._send(remembered.keys() - LOOK, call)
        except VideoWallError:
            await self._send(remembered.keys() & LOOK, call)
            raise
        await self._send(remembered.keys() & LOOK, call)

    async def _send(self, among: Collection[Key[Any]], call: Call) -> None:
        """Read some values, so that a press at the device wins, and restore them."""
        unit = self._unit
        known = await unit.read_all(among)
        values = self._sendable(
            key for key in among if (key in known if self._reads(key) else self.is_owed)
        )
        shown = {keys.BYPASS, *in_view(unit.state.merged({**values, keys.POWER: True}))}
        await unit.restore(
            {k: v for k, v in values.items() if k in shown or k not in LOOK}, call
        )

    def _sendable(self, among: Iterable[Key[Any]]) -> Values:
        """Return remembered values that fit the unit, and that no other call wants."""
        unit, remembered = self._unit, self.memory.values
        values = {k: remembered[k] for k in among if k in remembered and unit.writes(k)}
        target, fitting = unit.state.merged(values), {}
        for key, value in values.items():
            with suppress(InvalidRequestError):
                unit.check(key, unit.allowed(key, value), target)
                if not unit.is_pending(key):
                    fitting[key] = value
        return fitting

    def keep_setup(self) -> None:
        """Remember the set-up that the unit has now, also what is yet to be read."""
        self.memory.accept()
        for key in SETUP.intersection(self._unit.light.comparison.gaps):
            self.memory.values.pop(key, None)
        self.memory.on_change()
        self._unit.plan()

    async def restore_setup(self, call: Call) -> None:
        """Send all but the look, and whatever cannot be read, as part of a call."""
        unit = self._unit
        if not unit.available:
            raise NoReplyError
        if self._is_asleep:
            return
        await unit.read_all(self.memory.values)
        wanted = [k for k in self.memory.values if k not in LOOK or not self._reads(k)]
        values = self._sendable(wanted)
        for key in values.keys() & {*PIP_WINDOWS, *unit.unread}:
            if not self._reads(key):
                unit.forget(key)  # Otherwise it would be taken to be there.
        await unit.restore(values, self._own(call))
        self.memory.accept(LOOK)
        if lost := self.memory.lost:
            raise SetupNotRestoredError(settings=tuple(lost))
