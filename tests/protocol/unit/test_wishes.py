"""What is wanted of a unit, and in which order."""

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol import InvalidRequestError
from custom_components.video_wall.protocol.errors import NoReplyError
from custom_components.video_wall.protocol.keys import MUTE, PIP, POWER, TEXT
from custom_components.video_wall.protocol.unit.profile import Setting, Turn
from custom_components.video_wall.protocol.unit.wishes import Wish, Wishes

SETTINGS = {
    POWER: Setting(POWER, None, goes_off=Turn.LAST),
    MUTE: Setting(MUTE, None, needs={POWER: [True]}),
    TEXT: Setting(TEXT, None),
    PIP: Setting(PIP, None, goes_off=Turn.FIRST),
}


def one_overlay(key, target, _confirmed):
    if key in (PIP, TEXT) and target[PIP] and target[TEXT]:
        raise InvalidRequestError("clash")


def wish(wishes, key, value, confirmed=None):
    outcomes = []
    wishes.propose(Wish(key, value, outcomes.append))
    wishes.admit(confirmed or {}, one_overlay)
    return outcomes


@given(st.permutations([(POWER, False), (MUTE, True), (TEXT, True), (PIP, False)]))
def test_rows_decide_the_order_and_not_the_calls(calls):
    wishes, confirmed, order = Wishes(SETTINGS), {POWER: True, PIP: True}, []
    for key, value in calls:
        wish(wishes, key, value, confirmed)
    while key := wishes.next(confirmed):
        order.append(key)
        wishes.fulfil({key: wishes.values[key]})
    assert order == [PIP, MUTE, TEXT, POWER]


def test_value_is_held_until_its_needs_are_met():
    wishes = Wishes(SETTINGS)
    wish(wishes, MUTE, True)
    assert (wishes.next({}), wishes.held({})) == (None, {MUTE})
    assert (wishes.next({POWER: True}), wishes.held({POWER: True})) == (MUTE, set())


def test_clash_waits_for_its_last_chance():
    wishes = Wishes(SETTINGS)
    outcomes = wish(wishes, TEXT, True, {PIP: True})
    assert (outcomes, wishes.values) == ([], {})
    wishes.admit({PIP: True}, one_overlay, last_chance=True)
    assert [error.reason for error in outcomes] == ["clash"]


@given(st.lists(st.tuples(st.sampled_from(list(SETTINGS)), *[st.booleans()] * 2)))
def test_every_caller_is_told_exactly_once(calls):
    wishes, told = Wishes(SETTINGS), []
    for key, value, written in calls:
        told.append(wish(wishes, key, value))
        assert (wishes.wanted | wishes.proposed)[key].value == value
        if written:
            wishes.fulfil({key: value})
    wishes.drop(NoReplyError())
    assert all(len(outcomes) == 1 for outcomes in told)
