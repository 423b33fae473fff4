"""Whether a unit is there."""

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol.unit.presence import Event, Presence, Status


def present():
    presence = Presence()
    presence.note(Event.INTRODUCED)
    return presence


def test_a_reply_alone_introduces_nobody():
    presence = Presence()
    presence.answer()
    assert (presence.status, presence.available) == (Status.UNKNOWN, False)


def test_silence_of_the_whole_line_only_makes_a_unit_suspect():
    presence = present()
    assert not any(presence.miss(now, line_heard_at=0) for now in range(1, 100))
    assert (presence.status, presence.available) == (Status.SUSPECT, True)
    presence.answer()
    assert (presence.status, presence.misses) == (Status.PRESENT, 0)


def test_silence_while_others_answer_gives_a_unit_up():
    presence = present()
    verdicts = [presence.miss(now, line_heard_at=now - 0.5) for now in range(16)]
    assert verdicts == [False] * 15 + [True]
    assert presence.hopeless
    presence.reprieve()
    assert not presence.hopeless


def test_missing_unit_stays_missing_through_an_outage():
    presence = present()
    presence.note(Event.GIVEN_UP)
    presence.note(Event.CUT_OFF)
    assert presence.status is Status.MISSING


@given(st.lists(st.sampled_from(Event)))
def test_only_an_introduction_makes_a_unit_available(events):
    presence = Presence()
    for event in events:
        before = presence.available
        presence.note(event)
        assert presence.available <= (before or event is Event.INTRODUCED)


@given(st.lists(st.integers(0, 15)))
def test_unit_that_answers_now_and_then_is_never_given_up(runs):
    presence = present()
    for run in runs:
        assert not any(presence.miss(now, now) for now in range(run))
        presence.answer()


def test_work_ends_by_itself_or_when_the_unit_says_so():
    presence = present()
    presence.work(until=7)
    assert (presence.work_left(1), presence.status) == (6, Status.AT_WORK)
    assert (presence.work_left(7), presence.status) == (0, Status.PRESENT)
    presence.work(until=9)
    presence.note(Event.FINISHED)
    assert presence.work_left(8) == 0


def test_a_quick_command_does_not_cut_a_slow_one_short():
    presence = Presence()
    presence.note(Event.INTRODUCED)
    presence.work(7)
    presence.work(1)
    assert presence.work_left(2) == 5
    presence.note(Event.FINISHED)
    presence.work(3)
    assert presence.work_left(2) == 1
