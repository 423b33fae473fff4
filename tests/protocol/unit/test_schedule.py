"""Which page is due."""

from math import inf

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol.keys import COLOR, MUTE, NAME, POWER
from custom_components.video_wall.protocol.unit.pages import Page, Tier
from custom_components.video_wall.protocol.unit.schedule import Schedule

PICTURE = Page(1, {COLOR: None}, Tier.STATUS)
STATUS = Page(2, {POWER: None}, Tier.STATUS)
SOUND = Page(3, {MUTE: None}, Tier.DETAIL, 0, {POWER}, needs={POWER: [True]})
ON_DEMAND = Page(4, {NAME: None}, None)


def plan(schedule, power=True, lacking=(), status_only=False):
    return schedule.plan({POWER: power}, frozenset(lacking), status_only=status_only)


def first_pages_read():
    schedule = Schedule([PICTURE, STATUS, SOUND, ON_DEMAND], [PICTURE, STATUS])
    for page in (PICTURE, STATUS):
        assert plan(schedule) == {page: -inf}
        schedule.note_read(page, 10, again=11)
    return schedule


def test_only_the_status_and_what_is_watched_is_polled():
    schedule = first_pages_read()
    assert plan(schedule) == {STATUS: 11}
    schedule.watched.update([MUTE, NAME])
    assert plan(schedule) == {STATUS: 11, SOUND: 10}
    assert plan(schedule, lacking=[MUTE]) == {STATUS: 11}
    assert plan(schedule, status_only=True) == {STATUS: 11}


def test_page_gets_one_try_without_its_needs_and_follows_them():
    schedule = first_pages_read()
    schedule.watched.update([MUTE])
    assert SOUND in plan(schedule, power=False)
    schedule.postpone(SOUND, 99)
    assert SOUND not in plan(schedule, power=False)
    schedule.follow([POWER], 20)
    assert plan(schedule)[SOUND] == 20


def test_outage_calls_for_a_new_introduction():
    schedule = first_pages_read()
    schedule.restart(with_first_pages=True)
    assert (schedule.first_pages_read, plan(schedule)) == (False, {PICTURE: -inf})


@given(st.lists(st.floats(0, 99)))
def test_hastening_never_delays(times):
    schedule = first_pages_read()
    for time in times:
        schedule.bring_forward([STATUS], time)
    assert plan(schedule)[STATUS] == min([11, *times])
