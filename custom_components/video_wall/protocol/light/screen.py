"""A unit that gives light, as every model does."""

from collections.abc import Collection, Iterable
from typing import Any

from .. import keys
from ..unit import Unit
from ..unit.channel import Channel
from ..unit.client_setting import ClientSetting
from . import levels
from .fader import Fader
from .light import Light


class Screen(Unit):
    """A unit with a `Light`. Its methods are shortcuts to that part."""

    def __init__(
        self, channel: Channel, extras: Iterable[ClientSetting[Any]] = ()
    ) -> None:
        """Take the settings that the client adds for this model."""
        super().__init__(channel)
        self.light = Light(self, channel.tracker)
        self.add_settings(*extras)

    @property
    def top(self) -> int:
        """The top of the brightness scale."""
        return self.light.limits.top

    @property
    def limit(self) -> int:
        """The highest level that the ceiling allows."""
        return self.light.limits.limit

    def level_of(self, share: float | None) -> int:
        """Return the level for a share of the scale; for None, the chosen level."""
        if share is None and (chosen := self.light.asks.chosen().level):
            return min(chosen, self.top)
        return levels.level_of(
            levels.UNKNOWN_SHARE if share is None else share, self.top
        )

    # Released names, for outside callers that set a level or pace a fade themselves.

    async def go_to(self, share: float | None) -> None:
        """Set a share of the scale, or for None the chosen level."""
        call = self.requests.call()
        await self.requests.run(call, self.light.set_share(call, share))

    def begin_fade(self, *, to_black: bool) -> Fader:
        """Start a fade, in place of any other."""
        return Fader(self.light, self.requests.call(), 0 if to_black else None)

    async def until_ready(self, fade: Fader) -> None:
        """Wait until the unit has come on if it is about to, and has done its work."""
        await fade.until_ready()

    def clear_the_way(self, fade: Fader) -> None:
        """Start no poll until a fade is over."""
        fade.pause_polls()

    async def fade_to(self, level: int, *, last: bool) -> None:
        """Take one step of a fade. Only the last has to arrive."""
        fade = self.light.fade
        call = fade.call if fade else self.requests.call()
        level = min(level, self.limit)
        if last:
            await self.submit(call, keys.BRIGHTNESS, level)
        else:
            await self.write(call, keys.BRIGHTNESS, level, passing=True)

    def finish_fade(self, fade: Fader) -> None:
        """End a fade, unless another has taken its place."""
        self.release(fade.reservation)

    async def has_left(self, levels: Collection[int]) -> bool:
        """Return whether somebody has set a level other than these, and show it."""
        level = await self.read_back(keys.BRIGHTNESS, levels.__contains__)
        return level is not None and level not in levels
