"""What happened in a random story, as seen from outside the integration."""

from dataclasses import dataclass, field
from enum import Enum
from math import inf
from typing import NamedTuple

CHOSEN = "the chosen level"
"""What a dimmer asks for that is turned on without a brightness."""
DEADLINE = 20.0
"""Seconds in which each request of a story has to end, apart from a fade's time.

A preset gets twice as long, since it may be several changes of source."""
KEPT = frozenset(("ceiling", "trim"))
"""The settings that Home Assistant keeps, and so takes while a unit is away."""


class OfLine(NamedTuple):
    """A lit brightness of the whole line, from 0 to 1. Each unit trims it."""

    share: float


class Kind(Enum):
    VALUES = "values"
    PRESET = "preset"
    RESTORE = "restore"
    TAKE = "take"


class End(Enum):
    RETURNED = "returned"
    REFUSED = "was refused"
    FAILED = "failed"
    LEFT = "lost its caller"


@dataclass(eq=False)
class Call:
    """One call from outside, as its caller saw it."""

    text: str
    wants: dict[int, dict[str, object]]
    """For each unit's place, the settings and their values."""
    kind: Kind = Kind.VALUES
    fade: float = 0.0
    """The seconds that its brightness takes."""
    waits: bool = True
    """Whether its caller waits for the fade."""
    refusable: bool = False
    """Whether it depends on the unit's state if it can be done."""
    doomed: bool = False
    """Whether the unit refuses it in any state."""
    at_once: bool = True
    """Whether it shows at once. The end of a black-out first waits for its scene."""
    leaves_out: bool = False
    """Whether it is a scene that makes no call for the value it names for one unit."""
    gap: float | None = None
    """The power-on gap that it sets."""
    at: float = 0.0
    away: frozenset[int] = frozenset()
    """The units that were unavailable when it was made."""
    dimmers: dict[int, int] = field(default_factory=dict)
    """The level that each unit's dimmer showed just before."""
    end: End | None = None
    ended_at: float = inf
    error: str = ""

    def reaches(self, place):
        """Return whether it is for a unit. One that is away only gets what is kept."""
        if place not in self.wants:
            return False
        return place not in self.away or bool(KEPT & self.wants[place].keys())

    @property
    def watched(self):
        """Whether the caller saw the request to its end.

        A fade that nobody waits for also goes on if only other units have failed.
        """
        goes_on = self.end is End.RETURNED or "The others did" in self.error
        return self.end is not End.LEFT and (self.waits or not goes_on)

    @property
    def stopped(self):
        """Whether it is a fade whose caller left."""
        return bool(self.fade) and self.end is End.LEFT

    @property
    def over_at(self):
        """When the request has ended, at the latest."""
        if self.watched:
            return self.ended_at
        if self.stopped and self.waits:
            return self.ended_at + DEADLINE
        return self.at + self.fade + DEADLINE * (2 if self.kind is Kind.PRESET else 1)


@dataclass
class Disturbance:
    """A reload, or the time from a cut of link or power until the line is back."""

    text: str
    at: float
    until: float = inf
    is_reload: bool = False
    place: int | None = None
    """The one unit that it concerns, if it is not the whole line."""
    unseen: bool = False
    """Whether nobody can notice it, as the power cut of a unit that never answers."""
    stalls: bool = False
    """Whether a request may outlast it. A deadline also counts tries, and the search
    for a missing display leaves the wire free for few."""

    def hits(self, call):
        return self.at <= call.over_at and call.at <= self.until


@dataclass(eq=False)
class Jump:
    """Values that a unit took by itself: a new input's, or those that it starts on."""

    at: float
    place: int
    before: dict[str, object]
    after: dict[str, object]
    """Only the settings that jumped, even if to the value that they had."""
    is_start: bool = False


class Arrival(NamedTuple):
    """A frame has changed a setting of a unit."""

    at: float
    place: int
    name: str
    value: object


@dataclass
class Story:
    """All that happened between two times of rest."""

    calls: list[Call] = field(default_factory=list)
    disturbances: list[Disturbance] = field(default_factory=list)
    jumps: list[Jump] = field(default_factory=list)
    arrivals: list[Arrival] = field(default_factory=list)

    @property
    def cuts(self):
        return [each for each in self.disturbances if not each.is_reload]

    def of_unit(self, place):
        """Return what concerns one unit. Each call does, as it saw the dimmer."""
        return Story(
            [call for call in self.calls if call.end is not End.REFUSED],
            [each for each in self.disturbances if each.place in (None, place)],
            [jump for jump in self.jumps if jump.place == place],
            [arrival for arrival in self.arrivals if arrival.place == place],
        )

    def changes(self, name):
        """Return the times and values that a setting took, for whatever reason."""
        sent = [(each.at, each.value) for each in self.arrivals if each.name == name]
        jumped = [(j.at, j.after[name]) for j in self.jumps if name in j.after]
        return sorted(sent + jumped)
