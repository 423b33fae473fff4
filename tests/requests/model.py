"""The rules for requests and for light, as a model that shares no code with the client.

The model is told a story when it is over: the calls in their order, how each ended,
and when the line was cut or reloaded. It answers with the values that each unit may
hold. As a rule that is one value, the last that was asked for. There are more only
where the rules leave the outcome open:

- A request that failed may have arrived before it failed, or not.
- A request that was replaced may have arrived before that, or not. This only shows if
  the later one fails.
- A fade that was stopped is somewhere on the part of its way that it had time for.
- Nobody learns how a request ends once its caller has left. It has to succeed, unless
  the line was disturbed before its deadline.
- A display in standby holds values back, and an outage or a reload drops those.
"""

from dataclasses import dataclass, field
from enum import Enum
from math import ceil, inf

CHOSEN = "the chosen level"
"""What a dimmer asks for that is turned on without a brightness."""
ANY = frozenset(range(256))
DEADLINE = 20.0
"""Seconds in which each request of a story has to end, apart from a fade's time.

A preset gets twice as long, since it may be several changes of source."""
LEAD = 1.5
"""Seconds by which a fade may be ahead of its time, or run on after it was stopped."""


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
    at_once: bool = True
    """Whether it shows at once. The end of a black-out first waits for its scene."""
    at: float = 0.0
    away: frozenset[int] = frozenset()
    """The units that were unavailable when it was made. They get nothing of it."""
    dimmers: dict[int, int] = field(default_factory=dict)
    """The level that each unit's dimmer showed just before."""
    end: End | None = None
    ended_at: float = inf
    error: str = ""

    @property
    def watched(self):
        """Whether the caller saw the request to its end.

        A fade that nobody waits for also goes on if only other units have failed.
        """
        goes_on = self.end is End.RETURNED or "The others did" in self.error
        return self.end is not End.LEFT and (self.waits or not goes_on)

    @property
    def over_at(self):
        """When the request has ended, at the latest."""
        if self.watched:
            return self.ended_at
        return self.at + self.fade + DEADLINE * (2 if self.kind is Kind.PRESET else 1)


@dataclass
class Disturbance:
    """A reload, or the time from a cut until the line has recovered."""

    text: str
    at: float
    until: float = inf
    is_reload: bool = False

    def hits(self, call):
        return self.at <= call.over_at and call.at <= self.until


class Setting:
    """The values that one setting of one unit may have."""

    def __init__(self, value):
        self.final = {value}
        """Where it may end up, if no other request comes."""
        self.busy_until = -inf
        self._passing = set()
        self._permits = []

    def possible_at(self, moment):
        """Return what it may be left with if the requests under way are replaced."""
        return self.final | (self._passing if moment <= self.busy_until else set())

    def want(self, values, since, until, *, sure, way=frozenset()):
        """Let a request replace all earlier ones. It may pass other values."""
        self._passing = self.possible_at(since) | way
        self.final = set(values) if sure else self._passing | values
        self.busy_until = until if sure else max(until, self.busy_until)

    def permit(self, values, since, until):
        """Let some values arrive for a time."""
        self._permits.append((values, since, until))

    def permits(self, value, moment, delay):
        """Return whether a request accounts for a value that arrived at some moment."""
        return any(
            value in values and since <= moment <= until + delay
            for values, since, until in self._permits
        )


@dataclass
class Share:
    """One unit's share of a call, and how certain its outcome is."""

    call: Call
    sure: bool
    """Whether its values have arrived, unless later ones replaced them."""
    fade_sure: bool
    """The same for its fade, which a reload takes to its end."""
    until: float
    """When it has ended, at the latest."""
    reloaded: bool = False
    """Whether a reload began before its caller left."""

    def change(self, setting, values, *, sure=None, way=frozenset()):
        sure = self.sure if sure is None else sure
        setting.want(values, self.call.at, self.until, sure=sure, way=way)
        self.permit(setting, values | way)

    def permit(self, setting, values):
        """Let values arrive, but not after the request has failed."""
        failed = self.call.end is not End.RETURNED or not self.call.watched
        setting.permit(values, self.call.at, self.until if failed else inf)


class Unit:
    """One processor or display."""

    def __init__(self, place, values, top):
        self.place = place
        self.top = self.limit = top
        self.chosen = {values["brightness"]}
        self.settle(values, black_out=False)

    def settle(self, values, *, black_out):
        """Start a story from what the unit holds. Its chosen level does not show."""
        self.settings = {name: Setting(value) for name, value in values.items()}
        self.level = self.settings["brightness"]
        self.black_out = Setting(black_out)
        self._choice = Setting(None)
        self._choice.final = self.chosen
        self._may_have_arrived = set()
        """The lit levels of requests that are not known to have succeeded."""
        self._unlimited = set(self.level.final)
        """Where the level would end up without the ceiling."""
        self._heading = (inf, set(self.level.final))
        """Until when the dimmer is known to show one of some levels."""

    def learn_chosen(self, level):
        """Keep the chosen levels for which turning the dimmer on brings this one."""
        self.chosen = {each for each in self.chosen if min(each, self.limit) == level}

    def follow(self, calls, disturbances):
        """Follow a story. Return the calls before which the dimmer was wrong."""
        calls = [call for call in calls if call.end is not End.REFUSED]
        own = [call for call in calls if self.place in call.wants.keys() - call.away]
        asleep_at = min(
            (c.at for c in own if c.wants[self.place].get("power") is False),
            default=inf,
        )
        calm_until = min(asleep_at, *(each.at for each in disturbances), inf)
        wrong = []
        for call in calls:
            until, levels = self._heading
            shown = call.dimmers.get(self.place)
            if call.at < min(until, calm_until) and shown not in {None, *levels}:
                wrong.append((call, levels))
            if call in own:
                self._take(self._share(call, disturbances, asleep_at))
            elif "black_out" in call.wants.get(self.place, ()):
                # A unit that was away counts as blacked out, if it comes back dark.
                self.black_out.final |= {True}
        cuts = [each for each in disturbances if not each.is_reload]
        self._allow_for([c for c in own if any(cut.hits(c) for cut in cuts)])
        self.chosen = self._choice.final
        return wrong

    def _share(self, call, disturbances, asleep_at):
        wants = call.wants[self.place]
        if asleep_at <= call.over_at and wants.keys() - {"power", "ceiling"}:
            sure = (
                call.end in (End.RETURNED, End.LEFT)
                and call.kind is not Kind.RESTORE
                and not any(call.at <= each.until for each in disturbances)
            )
            return Share(call, sure, False, inf)
        if call.watched:
            sure = call.end is End.RETURNED
            return Share(call, sure, sure, call.over_at)
        hits = [each for each in disturbances if each.hits(call)]
        sure = not (hits or call.kind is Kind.RESTORE or call.end is End.FAILED)
        only_reloads = call.end is not End.FAILED and all(
            each.is_reload and call.kind is Kind.VALUES for each in hits
        )
        reloaded = any(each.is_reload and each.at < call.ended_at for each in hits)
        return Share(call, sure, only_reloads, call.over_at, reloaded)

    def _take(self, share):
        if share.call.kind is Kind.TAKE:
            self._swap(share)
        for name, value in share.call.wants[self.place].items():
            if name == "ceiling":
                self._set_ceiling(value, share)
            elif name == "brightness":
                self._light(value, share)
            elif name == "black_out":
                stopped = share.call.fade and share.call.end is End.LEFT
                share.change(self.black_out, {True}, sure=share.sure and not stopped)
                self.black_out.final |= {False} if stopped or not share.sure else set()
            else:
                # It may have been refused after its caller had left.
                unseen = share.call.refusable and not share.call.watched
                share.change(
                    self.settings[name], {value}, sure=share.sure and not unseen
                )

    def _allow_for(self, cut_calls):
        """Let a cut leave undone what a request changes on its way and puts back."""
        named = {name for call in cut_calls for name in call.wants[self.place]}
        if "freeze" in self.settings and named & {"source", "freeze"}:
            self.settings["pip"].final.add(False)
        if "preview" in self.settings and "source" in named:
            self.settings["preview"].final = ANY

    def _swap(self, share):
        source, preview = self.settings["source"], self.settings["preview"]
        on_air, lined_up = source.possible_at(share.call.at), preview.final
        sure = share.sure and share.call.watched
        share.change(source, lined_up, sure=sure)
        share.change(preview, on_air, sure=sure)

    def _limited(self, levels):
        return {min(level, self.limit) for level in levels}

    def _light(self, asked, share):
        call = share.call
        plain = call.kind is Kind.VALUES
        levels = set(self._choice.final) if asked is CHOSEN else {asked}
        if asked and asked is not CHOSEN:
            # A fade chooses its level as it starts, however it ends.
            begun = call.fade and plain and call.end is not End.FAILED
            share.change(self._choice, levels, sure=share.sure or bool(begun))
            if not (share.sure or begun):
                # If it arrived all the same, it looks like the front panel's doing.
                self._may_have_arrived |= self._limited(levels)
                self._choice.final |= self._limited(levels)
            elif not share.fade_sure:  # It may not have got to replace such a level.
                self._choice.final |= self._may_have_arrived
        stopped = call.fade and call.end is End.LEFT
        known_until = call.ended_at - 0.001 if stopped else inf
        self._heading = (
            known_until if plain and call.at_once else -inf,
            self._limited(levels),
        )

        starts, way, sure = self.level.possible_at(call.at), set(), share.sure
        if call.fade:
            part = 1
            if stopped and plain and not share.reloaded:
                part = (call.ended_at + LEAD - call.at) / call.fade
            way = _way(starts, levels | self._limited(levels), min(1, part))
            levels, sure = (way, False) if stopped else (levels, share.fade_sure)
        self._unlimited = levels if sure else levels | starts | way
        share.change(self.level, levels, sure=sure, way=way)
        share.permit(self.level, self._limited(levels))
        self.level.final = self._limited(self.level.final)
        if asked:
            share.change(self.black_out, {False}, sure=sure)
        else:
            self.black_out.final = self.black_out.possible_at(call.at)

    def _set_ceiling(self, percent, share):
        """Dim for certain, however the call ends. Raising sends nothing by itself."""
        call, level = share.call, self.level
        before, self.limit = self.limit, max(1, percent * self.top // 100)
        self._heading = (-inf, set())
        if self.limit < before:
            met_at = share.until if share.sure and call.watched else inf
            if "power" in self.settings and False in self.settings["power"].possible_at(
                call.at
            ):
                met_at = inf
            until = max(level.busy_until, met_at)
            level.want(self._limited(level.final), call.at, until, sure=True)
        elif call.at <= level.busy_until:
            level.final |= self._limited(self._unlimited)
        level.permit({self.limit}, call.at, inf)
        level.permit(self._limited(self._unlimited), call.at, level.busy_until)


def _way(starts, ends, part):
    """Return the levels on the first part of any way from a start to an end."""
    levels = set()
    for start in starts:
        for end in ends:
            reach = ceil(abs(end - start) * part)
            last = start + reach if end > start else start - reach
            levels.update(range(min(start, last), max(start, last) + 1))
    return levels
