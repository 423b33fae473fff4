"""The reference model's rules for light: chosen level, ceiling, trim and black-out.

A level that a unit takes by itself is *found*. Above the ceiling it is brought down.
On a dark unit it is put out again after a change of input, but not after an outage.
If the trim was lowered in that outage, it is brought down to the chosen level.
If it is lit and may stay, it becomes the chosen level.
"""

from math import ceil, inf
from typing import NamedTuple

from .model_setting import Setting, Share
from .story import CHOSEN, End, Kind, OfLine

LEAD = 1.5
"""Seconds by which a fade may be ahead of its time, or run on after it was stopped."""
NOTICE = 10.0
"""Seconds in which a found level has to be read and corrected, on a line that works."""


class Fade(NamedTuple):
    share: Share
    ends: set[int]
    part: float
    """How much of its way it had time for."""


def trimmed(share, trim, top):
    """Return a unit's level for a share of the whole line: two, if it is halfway."""
    exact = share * trim / 100 * top
    return {max(1, round(exact + nudge)) for nudge in (-1e-6, 1e-6)}


class Light:
    """The brightness of one unit."""

    def __init__(self, level, top, *, readable):
        self.top = self.limit = top
        self.trim = 100
        self.rounding = 0
        """By how much a level may be off, and still pass for the one that was sent."""
        self.readable = readable
        self.chosen = {level}
        """What it may come back to: levels, or shares of the whole line."""

    def settle(self, level, *, black_out):
        """Start a story from the level that the unit holds."""
        self.level = Setting(level)
        self.black_out = Setting(black_out)
        self._choice = Setting(None)
        self._choice.final = self.chosen
        self._began_at = level
        self._standing = {level}
        """Levels that may stay above the ceiling, as one from the front panel does."""
        self._found = set()
        """The lit levels that it has taken by itself, and that may stay."""
        self._asked = []
        """The choices that calls have asked for, each with its request's end."""
        self._may_have_arrived = set()
        """The lit levels of requests that are not known to have succeeded."""
        self._unlimited, self._unlimited_way = {level}, set()
        """Where the level would end up without the ceiling, and what it would pass."""
        self._fade = None
        """The last request, if that is a fade."""
        self._unread = (-inf, None, set())
        """Until when a found level may be unread, that level, and what it replaced."""
        self._owes_trim = {False}
        """Whether a trim would have dimmed it, had it not been away. It may be both."""
        self.corrections = []
        """The jumps to a level that may not stay, each with its time to be gone by."""
        self.heading = (inf, {level})
        """Until when the dimmer is known to show one of some levels."""

    def end_story(self):
        self.chosen = self._choice.final

    def learn_chosen(self, level):
        """Keep the choices for which turning the dimmer on brings this level."""
        self.chosen = {
            each for each in self.chosen if level in self._limited(self._levels({each}))
        }

    def _levels(self, choices, trim=None):
        levels = set()
        for choice in choices:
            if isinstance(choice, OfLine):
                levels |= trimmed(choice.share, trim or self.trim, self.top)
            else:
                levels.add(choice)
        return levels

    def _limited(self, levels):
        return {min(level, self.limit) for level in levels}

    def _believed(self, moment):
        """Return the levels that a unit may still be taken to hold after a jump."""
        until, _, levels = self._unread
        return levels if moment <= until else set()

    def _starts(self, moment, changes):
        """Return where a fade may start. A level that the unit has left is not one."""
        past = [level for at, level in changes if at < moment]
        held = {level for at, level in changes if moment <= at <= moment + LEAD}
        held &= self.level.possible_at(moment)
        held.add(past[-1] if past else self._began_at)
        return self.level.final | held | self._believed(moment)

    def ask(self, asked, share, changes):
        """Follow a call for a level. `changes` has what the unit held, and when."""
        call = share.call
        plain = call.kind is Kind.VALUES
        choices = set(self._choice.final) if asked is CHOSEN else {asked}
        levels = self._levels(choices)
        self._asked.append((choices, share.until))
        if asked and asked is not CHOSEN:
            self._choose(asked, share)
        known_until = call.ended_at - 0.001 if call.stopped else inf
        self.heading = (
            known_until if plain and call.at_once else -inf,
            self._limited(levels),
        )

        # Nothing is sent for a level that is left out, so it stands above a ceiling.
        stands = (
            {asked} & self._standing & self.level.final if call.leaves_out else set()
        )
        self.heading[1].update(stands)
        way, sure = set(), share.sure
        self._fade = None
        if call.fade:
            part = 1
            if call.stopped and plain and not share.reloaded:
                part = min(1, (call.ended_at + LEAD - call.at) / call.fade)
            self._fade = Fade(share, levels, part)
            starts = self._starts(call.at, changes)
            starts |= self._limited(starts)
            way = _way(starts, levels | self._limited(levels), part)
            levels, sure = (way, False) if call.stopped else (levels, share.fade_sure)
        earlier = self._unlimited if self.level.is_busy(call.at) else self.level.final
        self._unlimited = levels if sure else levels | way | earlier
        self._unlimited_way = way
        share.change(
            self.level,
            stands or self._limited(levels),
            sure=sure,
            way=self._limited(way),
        )
        if call.fade and not sure:
            # It replaces the earlier calls as it starts, and may take no step itself.
            self.level.final |= self._standing & starts
            self._choice.final |= self._found & starts
            self.black_out.final = self.black_out.possible_at(call.at)
        if asked:
            share.change(self.black_out, {False}, sure=sure)
        else:
            self.black_out.final = self.black_out.possible_at(call.at)

    def _choose(self, asked, share):
        call = share.call
        # A fade chooses its level as it starts, however it ends.
        begun = call.fade and call.kind is Kind.VALUES and call.end is not End.FAILED
        share.change(self._choice, {asked}, sure=share.sure or bool(begun))
        if not (share.sure or begun):
            # If it arrived all the same, it is found, and may stay.
            self._may_have_arrived |= self._limited(self._levels({asked}))
            self._choice.final |= self._may_have_arrived
        elif not share.fade_sure:  # It may not have got to replace such a level.
            self._choice.final |= self._may_have_arrived

    def start_black_out(self, share):
        sure = share.sure and not share.call.stopped
        share.change(self.black_out, {True}, sure=sure)
        self.black_out.final |= set() if sure else {False}

    def set_ceiling(self, percent, share, *, may_sleep):
        """Dim for certain, however the call ends. Raising sends nothing by itself."""
        call, level = share.call, self.level
        before, self.limit = self.limit, max(1, percent * self.top // 100)
        self.heading = (-inf, set())
        if not level.is_busy(call.at):
            self._unlimited, self._unlimited_way = set(level.final), set()
        if self.limit < before:
            is_prompt = share.sure and call.watched and not may_sleep
            self._standing = set(level.final) if share.unseen else set()
            levels = self._limited(level.final) | self._standing
            level.amend(levels, call.at, share.until if is_prompt else inf)
        elif level.is_busy(call.at):
            level.final |= self._limited(self._unlimited)
        passing = self._limited(self._unlimited | self._unlimited_way)
        level.permit({self.limit} | passing, call.at, level.busy_until)

    def set_trim(self, trim, share, *, is_away):
        """Follow a trim, which only moves a level that came from the whole line.

        It moves the level only in its own direction, and lifts none that was dimmed.
        """
        call, level = share.call, self.level
        before, self.trim = self.trim, trim
        self.heading = (-inf, set())
        if is_away:
            self._owes_trim = {
                owes or new < old
                for owes in self._owes_trim
                for choice in self._choice.final
                for old in self._limited(self._levels({choice}, before))
                for new in self._limited(self._levels({choice}))
            }
        for choices, until in self._asked:  # A call that is under way may take it up.
            level.permit(self._limited(self._levels(choices)), call.at, until)
        is_busy, levels, sent = level.is_busy(call.at), set(), set()
        for choice in self._choice.final:
            given = self._limited(self._levels({choice}, before))
            wanted = self._levels({choice})
            for present in level.final | self._believed(call.at):
                dims = trim < before and min(self._limited(wanted)) < present
                lifts = trim > before and min(given) < present < max(wanted)
                near = trim > before and 0 < min(given) - present <= self.rounding
                moves = present in given or dims or lifts or (present and near)
                if isinstance(choice, OfLine) and moves:
                    sent |= wanted
                    if near or (present in given and len(given) > 1):
                        levels.add(present)
                elif present in level.final:
                    levels.add(present)
        if not sent:
            return
        if is_busy or not share.sure:
            levels |= level.final
        self._unlimited = sent | (self._unlimited if is_busy else levels)
        level.amend(levels | self._limited(sent), call.at, share.until)
        level.permit(self._limited(sent), call.at, level.busy_until)
        if not share.sure:
            self._choice.final |= self._limited(sent)
        if is_busy and self._fade:
            self._turn_fade(call.at, level.possible_at(call.at), sent)

    def _turn_fade(self, moment, starts, ends):
        """Let the fade that may be running take another way."""
        share = self._fade.share
        if moment > (share.call.ended_at + LEAD if share.call.stopped else share.until):
            return
        way = _way(starts, ends, self._fade.part)
        self._unlimited_way |= way
        self.level.permit(self._limited(way), moment, share.until)
        if share.call.stopped or not share.fade_sure:
            self.level.final |= self._limited(way)

    def find(self, jump, *, keeps_dark, until, followed_by, overruled):
        """Follow a level that the unit took by itself, to be corrected by `until`.

        `keeps_dark` has true, false or both. `followed_by` names what is changed before
        the level need have been read. It is `overruled` by a level that was asked for
        together with the input.
        """
        level, found = self.level, jump.after["brightness"]
        before, is_busy = jump.before["brightness"], level.is_busy(jump.at)
        self.heading = (-inf, set())
        accepted = {before}
        if self._unread[1] == before and self._believed(jump.at):
            accepted = self._believed(jump.at) | level.final
        owed, self._owes_trim = self._owes_trim, {False}
        unlimited = {
            0 if dark and not last else min(found, highest)
            for last in accepted
            for dark in keeps_dark
            for owes in (owed if jump.is_start else {False})
            for highest in (self._levels(self._choice.final) if owes else {self.top})
        }
        levels = self._limited(unlimited)
        if not self.readable:  # Only a ceiling that has yet to be sent can dim it.
            levels = {found}
        elif found in accepted & self._standing:
            levels = {found} | (levels if len(level.final) > 1 else set())
        if not followed_by and found not in levels | level.possible_at(jump.at):
            self.corrections.append((jump, until))
        self._unread = (until, found, accepted)
        level.permit(levels - {found}, jump.at, until)
        if self._fade:
            self._turn_fade(jump.at, levels, self._fade.ends)

        lasts = not overruled and level.jump(before, levels, jump.at, until)
        if lasts:
            self._unlimited = unlimited | (self._unlimited if is_busy else set())
            self._standing = {found} & levels | (self._standing if is_busy else set())
            self.black_out.final = {False} | (
                self.black_out.final if is_busy else set()
            )
        may_stay = found in (unlimited if "ceiling" in followed_by else levels)
        if not (found and may_stay and self.readable):
            return
        self._found.add(found)
        if lasts or 0 in level.final:
            is_open = is_busy or followed_by or found in accepted or len(levels) > 1
            self._choice.final = {found} | (self._choice.final if is_open else set())


def _way(starts, ends, part):
    """Return the levels on the first part of any way from a start to an end."""
    levels = set()
    for start in starts:
        for end in ends:
            reach = ceil(abs(end - start) * part)
            last = start + reach if end > start else start - reach
            levels.update(range(min(start, last), max(start, last) + 1))
    return levels
