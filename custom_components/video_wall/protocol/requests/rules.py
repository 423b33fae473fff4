"""The states of a request, and which request wins.

Every call from outside becomes a request, and is numbered as it arrives. Calls that
come together with one context, as those of a scene or an area do, are one request.
Toggles and steps in it start from the state before that request.

Home Assistant makes no call for a value of a scene that shows already. If the scene has
any call for the line, that value still beats the scene's lower ranks, and whatever an
earlier request has yet to queue. It sends nothing, and so ends no fade.

A request gives each unit one job for each value or action. The job goes through the
states in `JobState`, and the request is over when all its jobs are. The line owns the
request, and a caller only waits for its outcome:

    The caller leaves    Values, actions and presets go on, and a failure is logged.
                         A fade, or the restore of a backup, is withdrawn.
    The line closes,     A fade jumps to its last level, and a restore is withdrawn.
    as for a reload      The jobs that have not started fail.
    A job fails          If a frame of it may still be on its way, the connection is
                         reset, whether or not anybody is watching.
    A request fails      What it put up or took down on the way, such as PIP, is put
    or is withdrawn      back. If that fails too, the error says what is left on air.

A job that is under way ends by its own deadline (see `retry.py`), so that a unit is not
left between two commands that belong together. Only a closing line cuts it short, after
a time of grace. Even then it puts back what it has taken down.

Which request wins
------------------
`beats` decides between two jobs for one setting of one unit: the later request wins,
and within a request the higher `Rank`. Which of them reached the queue first does not
count, because the earlier request may have had to read the unit before it could queue
anything.

The winner's value shows in the state once it is queued, and is sent first unless the
other job is under way. It replaces that job only when it *commits*: when it is
confirmed, held, reserved, or found to need no command. A replaced job is no error. If
the winner is refused or withdrawn before that, the other job counts again. If it fails
in another way, the other fails with it. Only the restore of a backup commits its
settings as it starts, since its stages must not be disturbed.

An action waits for the earlier values that are queued and can be sent, and the later
ones wait for it. Once it is done it commits the settings that it changes, as a take
does the source. Values otherwise go in the order of the model's table. A value that
does not fit the others, such as freeze under PIP, waits for the rest of its scene and
`CLASH_TIME` more, and is then refused.

A fade reserves the brightness, and its steps are jobs of its own request. A power-on
that waits for its turn reserves the power. A later value replaces such a reservation
like any other job, which ends the fade or the wait.

Units wait for each other before they act, but no longer than `PATIENCE` and a round
trip, and not for one that has missed `LEFT_BEHIND_AFTER` replies. A unit is not slow
while it takes the time that its manual gives for an earlier command of the same
request.

What a level does to the level that a dark unit comes back to is in `light/asks.py`.
In short: a lit level changes it if somebody asks for it, sets it at the front panel, or
if it is found and may stay. A ceiling or a step of a fade does not.
"""

from bisect import insort
from enum import Enum, IntEnum, auto
from typing import NamedTuple, Protocol

from ..errors import InvalidRequestError, RefusedError, VideoWallError

GATHER_TIME = 0.002
"""Seconds after a call with a context in which nothing is sent, as more may follow."""
SCENE_TIME = 0.02
"""A longer `GATHER_TIME` for a call that brings the light back. It must not flash the
old level if another call of its scene is about to set a new one."""
JOIN_TIME = 0.025
"""Seconds in which a call can still join a request, while a caller is waiting for it.

The steps of a script share a context too, and each has to be a request of its own, even
in parallel branches. So this is less than one exchange takes on the fastest link."""
CLASH_TIME = 0.25
"""Seconds that a value which does not fit waits for the value that makes it fit."""
PATIENCE = 0.5
"""Seconds that units wait for a slow one, on top of the link's round trip."""
LEFT_BEHIND_AFTER = 2
"""Missed replies in a row after which no other unit waits for this one."""


class Rank(IntEnum):
    """Decides between two calls of one request: the more particular one wins."""

    PRESET = -2
    GROUP = -1
    WHOLE_LINE = 0
    OWN = 1


class Order(NamedTuple):
    """A call's place among all calls."""

    number: int
    rank: Rank


class Ordered(Protocol):
    """Something that a call has asked for."""

    @property
    def order(self) -> Order:
        """That of the call."""


def beats(one: Order, other: Order) -> bool:
    """Return whether one call wins over another that wants the same setting."""
    return one > other


def enter[T: Ordered](asked: list[T], new: T) -> None:
    """Add to a list in which the winner is last. Of two equals, the new one wins."""
    insort(asked, new, key=lambda each: each.order)


def is_refusal(error: VideoWallError) -> bool:
    """Return whether a job has failed for its own value, so that another may work."""
    if isinstance(error, RefusedError):
        return not error.transient
    return isinstance(error, InvalidRequestError)


class JobState(Enum):
    """Where a job is. The last four are final."""

    CLASHING = auto()
    """Its value has not been seen to fit the unit's others. It does not show yet."""
    WAITING = auto()
    HELD = auto()
    """It cannot apply yet, as in standby. It shows, and its caller has gone on."""
    RESERVED = auto()
    """It reserves a setting for its request, and sends nothing itself."""
    UNDER_WAY = auto()
    DONE = auto()
    REPLACED = auto()
    FAILED = auto()
    WITHDRAWN = auto()


class JobEvent(Enum):
    """What moves a job between the states."""

    FITS = auto()
    BLOCKED = auto()
    STARTED = auto()
    POSTPONED = auto()
    """It went wrong, but the front panel explains that, or a later job is waiting."""
    CONFIRMED = auto()
    ERROR = auto()
    OVERTAKEN = auto()
    CALLED_OFF = auto()
    """It fails unsent: its value is invalid, the unit has gone, or the line closes."""
    WITHDRAWN = auto()


_NOT_STARTED = {
    JobEvent.OVERTAKEN: JobState.REPLACED,
    JobEvent.CALLED_OFF: JobState.FAILED,
    JobEvent.WITHDRAWN: JobState.WITHDRAWN,
}
TRANSITIONS: dict[JobState, dict[JobEvent, JobState]] = {
    JobState.CLASHING: {JobEvent.FITS: JobState.WAITING, **_NOT_STARTED},
    JobState.WAITING: {
        JobEvent.STARTED: JobState.UNDER_WAY,
        JobEvent.BLOCKED: JobState.HELD,
        JobEvent.CONFIRMED: JobState.DONE,
        **_NOT_STARTED,
    },
    JobState.HELD: {
        JobEvent.FITS: JobState.WAITING,
        JobEvent.CONFIRMED: JobState.DONE,
        **_NOT_STARTED,
    },
    JobState.RESERVED: {JobEvent.CONFIRMED: JobState.DONE, **_NOT_STARTED},
    JobState.UNDER_WAY: {
        JobEvent.POSTPONED: JobState.WAITING,
        JobEvent.CONFIRMED: JobState.DONE,
        JobEvent.ERROR: JobState.FAILED,
    },
}
"""An event that is not listed leaves the state as it is."""
