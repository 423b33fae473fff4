"""Decides whether a unit is available, from the frames that it answers and misses.

A unit becomes present once its first pages have been read. A row of missed replies
only makes it suspect, because the fault may be the line's. After a few more it is
silent, and the work that waits for it fails. It is given up as missing if it goes on
missing replies while other units are heard. After a command it is "at work" for as long
as its manual allows, and misses in that time are not counted.

A unit also becomes unavailable when its whole line goes down (`link/watchdog.py`), and
a display when searches that others answer keep missing it (`mcs/id_table.py`).
"""

from enum import Enum, auto
from math import inf

OUTAGE_AFTER = 4
"""Misses in a row after which a unit may have restarted unseen."""
OUTAGE_TIME = 4.0
"""Seconds from a miss to the next reply that mean the same, where polls are rare."""
SUSPECT_AFTER = 8
"""Misses in a row that make a unit suspect. Noise hardly ever causes so many."""
SILENT_AFTER = 12
"""Misses in a row that make it silent: as many as a read has tries."""
GIVE_UP_AFTER = 8
"""Misses of a suspect unit, on a line that works, after which it is given up."""
LAST_TRIES = 3
"""Tries left to a unit that shows up under an ID and then answers nothing."""


class PresenceState(Enum):
    """A unit is available in all of these but `UNKNOWN` and `MISSING`."""

    UNKNOWN = auto()
    PRESENT = auto()
    AT_WORK = auto()
    SUSPECT = auto()
    SILENT = auto()
    MISSING = auto()


class PresenceEvent(Enum):
    """What moves a unit between the states."""

    FIRST_PAGES_READ = auto()
    ANSWERED = auto()
    COMMANDED = auto()
    FINISHED = auto()
    MISSED_SEVERAL = auto()
    FELL_SILENT = auto()
    GIVEN_UP = auto()
    CUT_OFF = auto()
    """The whole line has gone down or was closed, which says nothing of the unit."""


_GONE = {
    PresenceEvent.GIVEN_UP: PresenceState.MISSING,
    PresenceEvent.CUT_OFF: PresenceState.UNKNOWN,
}
_FAILING = {PresenceEvent.FELL_SILENT: PresenceState.SILENT, **_GONE}
TRANSITIONS: dict[PresenceState, dict[PresenceEvent, PresenceState]] = {
    PresenceState.UNKNOWN: {
        PresenceEvent.FIRST_PAGES_READ: PresenceState.PRESENT,
        **_GONE,
    },
    PresenceState.PRESENT: {
        PresenceEvent.COMMANDED: PresenceState.AT_WORK,
        PresenceEvent.MISSED_SEVERAL: PresenceState.SUSPECT,
        **_FAILING,
    },
    PresenceState.AT_WORK: {PresenceEvent.FINISHED: PresenceState.PRESENT, **_FAILING},
    PresenceState.SUSPECT: {PresenceEvent.ANSWERED: PresenceState.PRESENT, **_FAILING},
    PresenceState.SILENT: {PresenceEvent.ANSWERED: PresenceState.PRESENT, **_GONE},
    PresenceState.MISSING: {PresenceEvent.FIRST_PAGES_READ: PresenceState.PRESENT},
}
"""An event that is not listed leaves the state as it is."""


class Presence:
    """The state machine, and the count of misses that drives it."""

    def __init__(self) -> None:
        """Start unknown."""
        self.state = PresenceState.UNKNOWN
        self.misses = 0
        self._suspected_at = inf
        self._misses_while_suspect = 0
        self._works_until = -inf

    @property
    def available(self) -> bool:
        """Whether the unit's values are shown, and its commands taken."""
        return self.state not in (PresenceState.UNKNOWN, PresenceState.MISSING)

    @property
    def responsive(self) -> bool:
        """Whether it is available and not silent, so that new work stands a chance."""
        return self.available and self.state is not PresenceState.SILENT

    @property
    def out_of_tries(self) -> bool:
        """Whether it has missed so many replies that a lost request is not repeated."""
        return self.misses >= SUSPECT_AFTER + GIVE_UP_AFTER

    def note(self, event: PresenceEvent) -> None:
        """Follow the table."""
        self.state = TRANSITIONS[self.state].get(event, self.state)

    def work(self, until: float) -> None:
        """Note that the unit was given a command. An earlier one may take longer."""
        at_work = self.state is PresenceState.AT_WORK
        self._works_until = max(until, self._works_until) if at_work else until
        self.note(PresenceEvent.COMMANDED)

    def work_left(self, now: float) -> float:
        """Return the seconds for which the unit may still be silent, or refuse."""
        if self.state is not PresenceState.AT_WORK:
            return 0.0
        if now >= self._works_until:
            self.note(PresenceEvent.FINISHED)
        return max(0.0, self._works_until - now)

    def answer(self) -> None:
        """Reset the count of misses, after a reply or when the line comes up."""
        self.misses = self._misses_while_suspect = 0
        self._suspected_at = inf
        self.note(PresenceEvent.ANSWERED)

    def miss(self, now: float, line_heard_at: float) -> bool:
        """Note a request without a reply. Return whether that gives the unit up."""
        self.misses += 1
        if self.misses >= SILENT_AFTER:
            self.note(PresenceEvent.FELL_SILENT)
        if self.misses == SUSPECT_AFTER:
            self._suspected_at = now
            self.note(PresenceEvent.MISSED_SEVERAL)
        elif line_heard_at > self._suspected_at:
            self._misses_while_suspect += 1
            return self._misses_while_suspect >= GIVE_UP_AFTER
        return False

    def allow_more_tries(self) -> None:
        """Grant a few more tries, on a sign of life other than a reply."""
        self.misses = min(self.misses, SUSPECT_AFTER + GIVE_UP_AFTER - LAST_TRIES)
