"""The rules for requests and for light, as a model that shares no code with the client.

The model is told a story when it is over (`story.py`): the calls in their order, how
each ended, when the line was cut or reloaded, and what a unit did by itself. It answers
with the values that each unit may hold. As a rule that is one value, the last that was
asked for. There are more only where the rules leave the outcome open:

- A request that failed may have arrived before it failed, or not.
- A fade that was stopped is somewhere on the part of its way that it had time for.
- Nobody learns how a request ends once its caller has left. It has to succeed, unless
  the line was disturbed before its deadline.
- A display in standby holds values back, and an outage or a reload drops those.
- Requests for a level and for an input with a level of its own may go in either order.

The rules for brightness are in `model_light.py`.
"""

from math import inf

from .model_light import NOTICE, Light
from .model_setting import Setting, Share
from .story import KEPT, End, Jump, Kind

ANY = frozenset(range(256))
BACKLIGHT_ROUNDING = 3
"""Levels by which a display may read back other than it was set."""


class Unit:
    """One processor or display."""

    def __init__(self, place, values, top, *, readable):
        self.place = place
        self.light = Light(values["brightness"], top, readable=readable)
        self.light.rounding = BACKLIGHT_ROUNDING if "power" in values else 0
        self.settle(values, black_out=False)

    def settle(self, values, *, black_out):
        """Start a story from what the unit holds. Its chosen level does not show."""
        self.light.settle(values["brightness"], black_out=black_out)
        self.settings = {name: Setting(value) for name, value in values.items()}
        self.settings["brightness"] = self.light.level

    def follow(self, story):
        """Follow a story. Return the calls before which the dimmer was wrong."""
        self._story = story = story.of_unit(self.place)
        self._own = own = [call for call in story.calls if call.reaches(self.place)]
        self._asleep_at = min(
            (c.at for c in own if c.wants[self.place].get("power") is False),
            default=inf,
        )
        calm_until = min(self._asleep_at, *(d.at for d in story.disturbances), inf)
        wrong = []
        for event in sorted(story.calls + story.jumps, key=lambda event: event.at):
            if isinstance(event, Jump):
                self._jump(event)
                continue
            until, levels = self.light.heading
            shown = event.dimmers.get(self.place)
            if event.at < min(until, calm_until) and shown not in {None, *levels}:
                wrong.append((event, levels))
            if event in own:
                self._take(self._share(event))
            elif "black_out" in event.wants.get(self.place, ()):
                # A unit that was away counts as blacked out, if it comes back dark.
                self.light.black_out.final |= {True}
        self._allow_for([c for c in own if any(cut.hits(c) for cut in story.cuts)])
        self.light.end_story()
        return wrong

    def _share(self, call):
        wants, disturbances = call.wants[self.place], self._story.disturbances
        hits = [each for each in disturbances if each.hits(call)]
        if any(each.unseen for each in hits):
            return Share(call, False, False, inf, reloaded=True, unseen=True)
        if self.place in call.away or (hits and KEPT & wants.keys()):
            return Share(call, False, False, inf)
        if self._asleep_at <= call.over_at and wants.keys() - {"power", "ceiling"}:
            sure = (
                call.end in (End.RETURNED, End.LEFT)
                and call.kind is not Kind.RESTORE
                and "trim" not in wants
                and not any(call.at <= each.until for each in disturbances)
            )
            return Share(call, sure, False, inf)
        if call.watched:
            sure = call.end is End.RETURNED
            return Share(call, sure, sure, call.over_at)
        sure = not (hits or call.kind is Kind.RESTORE or call.end is End.FAILED)
        only_reloads = call.end is not End.FAILED and all(
            each.is_reload and call.kind is Kind.VALUES for each in hits
        )
        reloaded = any(each.is_reload and each.at < call.ended_at for each in hits)
        until = max([call.over_at, *(each.until for each in hits if each.stalls)])
        return Share(call, sure, only_reloads, until, reloaded)

    def _take(self, share):
        call = share.call
        if call.kind is Kind.TAKE:
            self._swap(share)
        for name, value in call.wants[self.place].items():
            if name == "ceiling":
                may_sleep = self._asleep_at <= call.over_at
                self.light.set_ceiling(value, share, may_sleep=may_sleep)
            elif name == "trim":
                self.light.set_trim(value, share, is_away=self.place in call.away)
            elif name == "brightness":
                self.light.ask(value, share, self._story.changes("brightness"))
            elif name == "black_out":
                self.light.start_black_out(share)
            else:
                # It may have been refused after its caller had left.
                unseen = call.refusable and not call.watched
                share.change(
                    self.settings[name], {value}, sure=share.sure and not unseen
                )

    def _jump(self, jump):
        """Follow values that the unit took by itself."""
        switch = None if jump.is_start else self.settings["source"].promised_by
        for name, value in jump.after.items():
            setting = self.settings[name]
            # A preset's levels are meant for its input, so they have to follow it.
            overruled = switch is not None and setting.promised_by is switch
            if name == "brightness":
                self._find_level(jump, overruled)
            elif not overruled:
                setting.jump(jump.before[name], {value}, jump.at)

    def _find_level(self, jump, overruled):
        story = self._story
        ends = [each.until for each in story.disturbances if jump.at <= each.until]
        until = max([jump.at, *ends]) + NOTICE
        if self._asleep_at <= until:
            until = inf
        followed_by = {
            name
            for call in self._own
            if jump.at <= call.at <= until
            for name in call.wants[self.place].keys() & {"brightness", "source", *KEPT}
        }
        if any(jump.at < other.at <= until for other in story.jumps):
            followed_by.add("source")
        self.light.find(
            jump,
            keeps_dark=self._keeps_dark(jump),
            until=until,
            followed_by=followed_by,
            overruled=overruled,
        )

    def _keeps_dark(self, jump):
        """Return whether a dark unit is made dark again after a jump.

        The rules say so for standby and a change of input, and the opposite for an
        outage. They leave open a gap that is both.
        """
        if not jump.is_start:
            is_cut = any(jump.at <= cut.until for cut in self._story.cuts)
            return {True, False} if is_cut else {True}
        if "power" not in self.settings:
            return {False}
        inputs = self.settings["source"].possible_at(jump.at) | {jump.before["source"]}
        starts_on = (jump.before | jump.after)["source"]
        cut_at = max(cut.at for cut in self._story.cuts if cut.at < jump.at)
        is_switched = inputs != {starts_on} or any(  # Or told to, and not read since.
            "source" in call.wants[self.place]
            and call.at < cut_at < call.over_at + NOTICE
            for call in self._own
        )
        is_both = self._asleep_at < jump.at or is_switched
        return {True, False} if is_both else {False}

    def _allow_for(self, cut_calls):
        """Let a cut leave undone what a request changes on its way and puts back.

        If that is PIP, a caller who is still waiting has to be told.
        """
        for call in cut_calls:
            named = call.wants[self.place].keys()
            is_told = "PIP" in call.error.upper() or not call.watched
            if "freeze" in self.settings and named & {"source", "freeze"} and is_told:
                self.settings["pip"].final.add(False)
            if "preview" in self.settings and "source" in named:
                self.settings["preview"].final = ANY

    def _swap(self, share):
        source, preview = self.settings["source"], self.settings["preview"]
        on_air, lined_up = source.possible_at(share.call.at), preview.final
        sure = share.sure and share.call.watched
        share.change(source, lined_up, sure=sure)
        share.change(preview, on_air, sure=sure)
