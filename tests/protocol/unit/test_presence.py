"""Whether a unit is there."""

from hypothesis import given, strategies as st
import pytest

from custom_components.video_wall.protocol.unit.presence import (
    Presence,
    PresenceEvent,
    PresenceState,
)


def present():
    presence = Presence()
    presence.note(PresenceEvent.FIRST_PAGES_READ)
    return presence


def test_a_reply_alone_introduces_nobody():
    presence = Presence()
    presence.answer()
    assert (presence.state, presence.available) == (PresenceState.UNKNOWN, False)


@pytest.mark.parametrize(
    ("misses", "state"),
    [(7, "PRESENT"), (8, "SUSPECT"), (11, "SUSPECT"), (12, "SILENT"), (99, "SILENT")],
)
def test_silence_of_the_whole_line_gives_no_unit_up(misses, state):
    presence = present()
    assert not any(presence.miss(now + 1, line_heard_at=0) for now in range(misses))
    assert (presence.state.name, presence.available) == (state, True)
    assert presence.responsive == (state != "SILENT")
    presence.answer()
    assert (presence.state, presence.misses) == (PresenceState.PRESENT, 0)


def test_silence_while_others_answer_gives_a_unit_up():
    presence = present()
    verdicts = [presence.miss(now, line_heard_at=now - 0.5) for now in range(16)]
    assert verdicts == [False] * 15 + [True]
    assert presence.out_of_tries
    presence.allow_more_tries()
    assert not presence.out_of_tries


def test_missing_unit_stays_missing_through_an_outage():
    presence = present()
    presence.note(PresenceEvent.GIVEN_UP)
    presence.note(PresenceEvent.CUT_OFF)
    assert presence.state is PresenceState.MISSING


@given(st.lists(st.sampled_from(PresenceEvent)))
def test_only_an_introduction_makes_a_unit_available(events):
    presence = Presence()
    for event in events:
        before = presence.available
        presence.note(event)
        assert presence.available <= (before or event is PresenceEvent.FIRST_PAGES_READ)


@given(st.lists(st.integers(0, 15)))
def test_unit_that_answers_now_and_then_is_never_given_up(runs):
    presence = present()
    for run in runs:
        assert not any(presence.miss(now, now) for now in range(run))
        presence.answer()


def test_work_ends_by_itself_or_when_the_unit_says_so():
    presence = present()
    presence.work(until=7)
    assert (presence.work_left(1), presence.state) == (6, PresenceState.AT_WORK)
    assert (presence.work_left(7), presence.state) == (0, PresenceState.PRESENT)
    presence.work(until=9)
    presence.note(PresenceEvent.FINISHED)
    assert presence.work_left(8) == 0


def test_a_quick_command_does_not_cut_a_slow_one_short():
    presence = Presence()
    presence.note(PresenceEvent.FIRST_PAGES_READ)
    presence.work(7)
    presence.work(1)
    assert presence.work_left(2) == 5
    presence.note(PresenceEvent.FINISHED)
    presence.work(3)
    assert presence.work_left(2) == 1
