"""A unit that gives light: its ceiling, its black-out, and its part in a fade."""

import asyncio
from collections.abc import Callable, Collection, Iterable, Sequence
from math import inf
from typing import Any, override

from .. import keys
from ..device import check_option
from ..errors import NoReplyError
from ..retry import RETRY_PAUSE
from ..state import Key, State, Values
from . import light
from .calls import SCENE_TIME, new_call
from .channel import Channel
from .extra import Extra
from .fading import Fading
from .unit import Unit


def _is_blacked_out(state: State) -> bool:
    return bool(state[keys.BLACK_OUT]) and not state[keys.BRIGHTNESS]


class Screen(Unit):
    """Every brightness passes through here."""

    def __init__(self, channel: Channel, extras: Iterable[Extra[Any]] = ()) -> None:
        """Take a model's own extras, and add those that its settings allow."""
        super().__init__(channel)
        self._fade: Fading | None = None
        self._owes_dimming = False
        """Whether the ceiling was lowered, and the unit may still be above it."""
        self.kept = {keys.MAX_BRIGHTNESS: light.CEILINGS[-1], keys.LIT_LEVEL: None}
        rows = [*extras, Extra(keys.MAX_BRIGHTNESS, light.CEILINGS, self._set_ceiling)]
        if not super().writes(keys.POWER):
            self.kept[keys.BLACK_OUT] = False
            rows.append(
                Extra(
                    keys.BLACK_OUT, (False, True), self._set_black_out, _is_blacked_out
                )
            )
        self._extras = {row.key: row for row in rows}

    @override
    def _show(self, state: State) -> None:
        self._note(
            light.lessons(
                state[keys.BRIGHTNESS],
                self._parts.confirmed.get(keys.BRIGHTNESS),
                readable=self.reads(keys.BRIGHTNESS),
                fading=self._fade is not None,
            )
        )
        state = state.merged(self.kept)
        derived = {k: row.shows(state) for k, row in self._extras.items() if row.shows}
        super()._show(state.merged(derived))

    @override
    def plan(self) -> None:
        super().plan()
        if self._fade is not None:
            wait = self._fade.polls_wait
            self.schedule = {page: due + wait for page, due in self.schedule.items()}

    @override
    def keep(self, values: Values) -> None:
        self._note(values)
        self._show(self._parts.state)

    def _behind(self, key: Key[Any]) -> Sequence[Key[Any]]:
        """Return the settings that a value comes from: as a rule, just itself."""
        behind = self._extras[key].behind if key in self._extras else ()
        return [setting for setting in behind if self.writes(setting)] or [key]

    @override
    def watch(self, keys: Iterable[Key[Any]]) -> Callable[[], None]:
        return super().watch(polled for key in keys for polled in self._behind(key))

    @override
    def reads(self, key: Key[Any]) -> bool:
        return all(map(super().reads, self._behind(key)))

    @override
    def writes(self, key: Key[Any]) -> bool:
        return key in self._extras or super().writes(key)

    @override
    def options[T](self, key: Key[T]) -> Sequence[T]:
        extra = self._extras.get(key)
        return extra.options if extra else super().options(key)

    @override
    def check[T](self, key: Key[T], value: T, state: State) -> None:
        if key in self._extras:
            check_option(key, value, self.options(key))
        else:
            super().check(key, value, state)

    @override
    def is_pending(self, key: Key[Any]) -> bool:
        fading = key is keys.BRIGHTNESS and self._fade is not None
        return fading or super().is_pending(key)

    @override
    def allowed(self, key: Key[Any], value: Any) -> Any:
        return min(value, self.limit) if key is keys.BRIGHTNESS else value

    @override
    async def _apply[T](self, key: Key[T], value: T) -> None:
        if key in self._extras:
            await self._extras[key].set(value)
            return
        if key is keys.BRIGHTNESS:
            if not value and self._fade is None and (level := self.state[key]):
                self._note({keys.LIT_LEVEL: level})  # Even if it is still on its way.
            self._end_fade()
        await super()._apply(key, self.allowed(key, value))

    @property
    def top(self) -> int:
        """The top of the brightness scale."""
        return self.options(keys.BRIGHTNESS)[-1]

    @property
    def limit(self) -> int:
        """The highest level that the ceiling allows."""
        return light.limit_of(self.kept[keys.MAX_BRIGHTNESS], self.top)

    def level_of(self, share: float | None) -> int:
        """Return the level for a share of the scale; for None, the last lit one."""
        if share is None and (lit := self.kept[keys.LIT_LEVEL]):
            return min(int(lit), self.top)
        return light.level_of(light.UNKNOWN_SHARE if share is None else share, self.top)

    async def go_to(self, share: float | None) -> None:
        """Set a share of the scale, or for None the last lit level."""
        call, level = new_call(), self.state[keys.BRIGHTNESS]
        if share is None and level and self._fade is None:
            await self.read_all([keys.BRIGHTNESS])  # The front panel's level stays.
        await self.set(keys.BRIGHTNESS, self.level_of(share), call)

    async def _set_ceiling(self, ceiling: int) -> None:
        self._owes_dimming |= ceiling < self.kept[keys.MAX_BRIGHTNESS]
        self.keep({keys.MAX_BRIGHTNESS: ceiling})
        if not self._owes_dimming:
            return
        with self._channel.ensemble.expect(self._parts, keys.BRIGHTNESS):
            await self.read_all([keys.BRIGHTNESS])
            if (level := self.state[keys.BRIGHTNESS]) is None or level > self.limit:
                # This ends no fade and overtakes no call: those keep under the limit.
                if self._fade is not None:
                    self._fade.note_ceiling(self.limit)
                await super()._apply(keys.BRIGHTNESS, self.limit)
        self._owes_dimming = False

    async def _set_black_out(self, on: bool) -> None:
        if on:
            # Shown only together with the wish: the present level would end it.
            self._note({keys.BLACK_OUT: True})
            await self.set(keys.BRIGHTNESS, 0)
        elif self.state[keys.BLACK_OUT] and (not self._fade or self._fade.to_black):
            # A scene may bring its own level or fade. The old level would flash.
            call = new_call()
            await asyncio.sleep(SCENE_TIME)
            await self.set(keys.BRIGHTNESS, self.level_of(None), call)

    def begin_fade(self, *, to_black: bool) -> Fading:
        """Start a fade, in place of any other."""
        self._parts.calls.admit(keys.BRIGHTNESS, new_call())
        self._end_fade()
        self._fade = Fading(to_black=to_black)
        self.plan()
        return self._fade

    async def until_ready(self, fade: Fading) -> None:
        """Wait until the unit has come on if it is about to, and has done its work."""
        while self.is_pending(keys.POWER) and fade is self._fade:  # noqa: ASYNC110
            await asyncio.sleep(RETRY_PAUSE)
        if self.state[keys.POWER] and not self.state[keys.AWAKE]:
            await self.read_all([keys.POWER])
        async with self._lock.claim():
            self._channel.set_deadline()
            await self._operator.until_free()

    def clear_the_way(self, fade: Fading) -> None:
        """Start no poll until a fade is over, because its last step is near."""
        if fade is self._fade:
            fade.polls_wait = inf
            self.plan()

    async def fade_to(self, level: int, *, last: bool) -> None:
        """Take one step of a fade. Only the last has to arrive."""
        if not self.available:
            raise NoReplyError
        await self._writer.wish(keys.BRIGHTNESS, level, passing=not last)

    def finish_fade(self, fade: Fading) -> None:
        """End a fade, unless another has taken its place."""
        if fade is self._fade:
            self._end_fade()
            self.plan()

    def _end_fade(self) -> None:
        if self._fade is not None:
            self._fade.ended.set_result(None)
            self._fade = None

    async def has_left(self, levels: Collection[int]) -> bool:
        """Return whether somebody has set a level other than these, and show it.

        A poll cannot tell: so soon after a command, it would doubt what it read.
        """
        page = self._profile.page_of.get(keys.BRIGHTNESS)
        async with self._lock.claim():
            self._channel.set_deadline()
            await self._operator.until_free()  # Then the next step need not wait.
            if page is None or not self._parts.can_read(page):
                return False
            level = (await self._reader.fetch(page)).get(keys.BRIGHTNESS)
            if level is None or level in levels:
                return False
            self._operator.confirm({keys.BRIGHTNESS: level}, 0.0)
            return True
