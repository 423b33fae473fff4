"""The states of a request, and which request wins.

Every call from outside becomes a request, and is numbered as it arrives. Calls that
come together with one context, as those of a scene or an area do, are one request.
Toggles and steps in it start from the state before that request.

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

Nothing stops a job that is under way, so a unit is never left between two commands
that belong together. It ends by its own deadline (see `retry.py`).

Which request wins
------------------
Of two jobs for one setting of one unit, the one with the higher `Order` wins: the
later request, and within a request the call to the unit over that to the whole line.
Which of them reached the queue first does not count, because the earlier request may
have had to read the unit before it could queue anything.

The winner's value shows in the state at once. But it replaces the other job only when
it *commits*: as its first command goes out, or when it is held, reserved or found to
need no command. So a request that is refused before then has replaced nothing. A
replaced job is no error.

An action waits for the earlier values, and the later ones wait for it. It commits the
settings that it changes, as a take does the source. Values otherwise go in the order
of the model's table. A value that does not fit the others, such as freeze under PIP,
waits `JOIN_TIME` for the rest of its scene and is then refused, whatever is running.

A fade reserves the brightness, and its steps are jobs of its own request. A power-on
that waits for its turn reserves the power. A later value replaces such a reservation
like any other job, which ends the fade or the wait.

Units wait for each other before they act, but no longer than `PATIENCE` and a round
trip, and not for one that has missed `LEFT_BEHIND_AFTER` replies. A unit is not slow
while it takes the time that its manual gives for an earlier command of the same request.

What a level does to the level that a dark unit comes back to is in `light/levels.py`.
In short: only a lit level that somebody asks for changes it, and no step of a fade.
"""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

GATHER_TIME = 0.002
"""Seconds after a call with a context in which nothing is sent, as more may follow."""
SCENE_TIME = 0.02
"""A longer `GATHER_TIME` for a call that brings the light back. It must not flash the
old level if another call of its scene is about to set a new one."""
JOIN_TIME = 0.25
"""Seconds in which a call can still join a request, while a caller is waiting for it.

The steps of a script share a context too, and each has to be a request of its own.
So no call joins once a command has been carried out, even if a parallel step is still
waiting. Only a player's source and sound do, which a scene sets after its power."""
PATIENCE = 0.5
"""Seconds that units wait for a slow one, on top of the link's round trip."""
LEFT_BEHIND_AFTER = 2
"""Missed replies in a row after which no other unit waits for this one."""


class Rank(IntEnum):
    """Whether a call was made to the whole line, or to the unit's own device."""

    WHOLE_LINE = 0
    OWN = 1


class Order(NamedTuple):
    """Of two jobs for one setting, the greater wins."""

    number: int
    rank: Rank


class JobState(Enum):
    """Where a job is. The last four are final."""

    CLASHING = auto()
    """Its value has not been seen to fit the unit's others. It does not show yet."""
    WAITING = auto()
    HELD = auto()
    """It cannot apply yet, as in standby. It shows, and its caller has gone on."""
    RESERVED = auto()
    """It keeps a setting for its request, and sends nothing itself."""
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
    """The unit was changed at its front panel, and the job has to start again."""
    CONFIRMED = auto()
    ERROR = auto()
    GAVE_WAY = auto()
    """It went wrong, but a later job for the same setting has made it pointless."""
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
        JobEvent.GAVE_WAY: JobState.REPLACED,
    },
}
"""An event that is not listed leaves the state as it is."""
