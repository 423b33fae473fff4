"""The look of some units: what a preset stores, and how it is recalled."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Mapping
from functools import partial
from typing import Any

from .. import keys
from ..errors import InvalidRequestError, NoReplyError
from ..light.fade import start_fade
from ..light.screen import Screen
from ..requests.request import Call
from ..requests.together import Team, each, outcomes, raise_for
from ..state import Key, State, Values
from ..values import PipSize

type Looks = Mapping[Screen, Values]

ALWAYS = (
    keys.POWER,
    keys.SOURCE,
    keys.PIP,
    keys.TEXT,
    keys.DISPLAY_MODE,
    keys.BRIGHTNESS,
    keys.OUTPUT_BRIGHTNESS,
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


async def _read(screen: Screen, among: Collection[Key[Any]]) -> State:
    """Read some values. Those that earlier calls have queued count as sent."""
    read = await screen.read_all(among)
    state = screen.state
    queued = filter(screen.is_pending, state.values.keys() - state.held - {keys.POWER})
    return State(read).merged({key: state[key] for key in queued})


async def _capture(screen: Screen) -> Values:
    if not screen.available:
        raise NoReplyError
    state = await _read(screen, ALWAYS)
    state = await _read(screen, set(in_view(state)).difference(ALWAYS))
    if screen.state[keys.FADING]:
        state = state.merged({keys.BRIGHTNESS: screen.state[keys.TARGET_BRIGHTNESS]})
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


async def recall(
    looks: Looks, call: Call | None = None, transition: float = 0.0
) -> asyncio.Future[None] | None:
    """Send each unit what is known to differ. Then read, and correct the rest.

    The units go in step. If a step would disturb a picture, they are all read first.
    With a `transition` the brightness fades, and this returns the running fade.
    """
    if not looks:
        return None
    requests = next(iter(looks)).requests
    call = call or requests.call()
    return await requests.run(call, _recall(looks, call, transition))


def _within(screen: Screen, look: Values) -> Values:
    """Return a look without what the unit has called unsupported."""
    return {key: v for key, v in look.items() if key not in screen.state.lacking}


def _disturbs(screen: Screen, look: Values) -> bool:
    """Return whether a look takes an overlay up or down.

    A model that is driven through its menus does that for every switch under one.
    """
    if (state := screen.state)[keys.POWER] is False:
        return False
    changed = {key for key, value in look.items() if state[key] != value}
    is_switched = keys.SOURCE in changed and screen.reads(keys.MENU)
    return any(key in changed or (is_switched and state[key]) for key in WHILE_ON)


async def _recall(
    looks: Looks, call: Call, transition: float
) -> asyncio.Future[None] | None:
    requests = next(iter(looks)).requests
    faded = {keys.BRIGHTNESS} if transition else set()
    senders, readers = Team(requests, looks), Team(requests, looks)
    reads_first = any(
        screen.available and _disturbs(screen, _within(screen, look))
        for screen, look in looks.items()
    )

    async def send_known(screen: Screen, look: Values) -> Values:
        """Return what a reading may yet show to differ."""
        if not (state := screen.state).available:
            raise NoReplyError
        if look.get(keys.POWER) and not state[keys.AWAKE]:
            await screen.put(look, call)  # All of it is sent when the display is on.
            return {}
        readable = {key: value for key, value in look.items() if screen.reads(key)}
        unknown = readable.keys() - state.values.keys()
        await screen.put({k: v for k, v in look.items() if k not in unknown}, call)
        await senders.meet(screen)  # So that no read gets in the way of a command.
        return readable

    async def put(screen: Screen) -> None:
        look = {
            k: v for k, v in _within(screen, looks[screen]).items() if k not in faded
        }
        with screen.light.expecting(call, look.get(keys.BRIGHTNESS)):
            if not reads_first:
                look = dict(
                    await senders.take_part(screen, partial(send_known, look=look))
                )
            if not screen.available:
                raise NoReplyError
            await screen.read_all(look)
            await screen.put(_within(screen, look), call, readers)

    work = {s: asyncio.ensure_future(part) for s, part in readers.parts(put).items()}
    fade = None  # Those of one request become one.
    for screen, look in looks.items():
        if screen.available and look.keys() & faded - screen.state.lacking:
            share = min(1.0, look[keys.BRIGHTNESS] / screen.top)
            name = "The fade of a preset"
            fade = start_fade(
                {screen: call}, share, transition, name, after=work[screen]
            )
    await each(work)
    return fade
