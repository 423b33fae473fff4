"""The look of some units: what a preset stores, and how it is recalled."""

from collections.abc import Awaitable, Callable, Collection, Mapping
from typing import Any

from .. import keys
from ..errors import InvalidRequestError, NoReplyError
from ..state import Key, State, Values
from ..unit.calls import new_call
from ..unit.screen import Screen
from ..values import PipSize
from .together import outcomes, raise_for

type Looks = Mapping[Screen, Values]

ALWAYS = (
    keys.POWER,
    keys.SOURCE,
    keys.PIP,
    keys.TEXT,
    keys.BRIGHTNESS,
    keys.CONTRAST,
    keys.COLOR,
    keys.DEFINITION,
    keys.VOLUME,
    keys.MUTE,
    keys.SOUND_SOURCE,
)
WHILE_ON: Mapping[Key[bool], tuple[Key[Any], ...]] = {
    keys.PIP: (keys.PIP_SOURCE, keys.PIP_MODE, keys.PIP_SIZE, keys.PIP_POSITION),
    keys.TEXT: (keys.TEXT_SOURCE, keys.PIP_MODE, keys.TEXT_KEY),
}
"""Setting these while their overlay is off could mean putting it up for a moment."""


def in_view(state: State) -> list[Key[Any]]:
    """Return the keys of what an audience sees and hears of a unit in this state."""
    if state[keys.POWER] is False:
        return [keys.POWER]
    shown: list[Key[Any]] = [*ALWAYS]
    for switch, details in WHILE_ON.items():
        if state[switch]:
            shown += details
    if keys.PIP_MODE in shown and (mode := state[keys.PIP_MODE]):
        shown += keys.PIP_MAIN[mode], keys.PIP_SUB[mode]
    if state[keys.PIP_SIZE] is PipSize.SIDE_BY_SIDE:
        return [key for key in shown if key is not keys.PIP_POSITION]
    return shown


async def _capture(screen: Screen) -> Values:
    if not screen.available:
        raise NoReplyError
    state = State(await screen.read_all(ALWAYS))
    state = State(await screen.read_all(set(in_view(state)).difference(ALWAYS)))
    known = (key for key in in_view(state) if state[key] is not None)
    if not (look := {key: state[key] for key in known if key in screen.settings}):
        raise InvalidRequestError("no_look")
    return look


async def capture(
    screens: Collection[Screen], store: Callable[[Looks], Awaitable[None]]
) -> None:
    """Store the looks as they are now. Then raise for the units that gave none."""
    looks, errors = await outcomes({screen: _capture(screen) for screen in screens})
    if looks:
        await store(looks)
    raise_for(errors, len(screens))


async def _read(screen: Screen, look: Values) -> None:
    if not screen.available:
        raise NoReplyError
    await screen.read_all(look)


async def recall(looks: Looks) -> None:
    """Read all the units, and only then send each what differs, so they go in step."""
    call = new_call()
    ready, unread = await outcomes({s: _read(s, look) for s, look in looks.items()})
    calls = {
        screen: screen.put(
            {k: v for k, v in looks[screen].items() if k not in screen.state.lacking},
            call,
        )
        for screen in ready
    }
    raise_for(unread | (await outcomes(calls))[1], len(looks))
