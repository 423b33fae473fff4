"""The level that is sent, and what changes the chosen level."""

import pytest

from custom_components.video_wall.protocol.light.levels import (
    DEFAULTS,
    Choice,
    ChosenLevel,
    level_of,
    limit_of,
    output,
)
from custom_components.video_wall.protocol.requests.rules import Order, Rank

FIRST, SECOND = Order(1, Rank.OWN), Order(2, Rank.OWN)


def test_levels_leave_some_light_and_stay_under_the_ceiling():
    assert [level_of(share, 64) for share in (0, 0.001, 1)] == [0, 1, 64]
    assert [limit_of(ceiling, 64) for ceiling in (1, 99, 100)] == [1, 63, 64]


@pytest.mark.parametrize(
    ("choice", "dark", "ceiling", "trim", "level"),
    [
        (Choice(40), False, 100, 100, 40),
        (Choice(40), True, 100, 100, 0),
        (Choice(40), False, 50, 100, 32),
        (Choice(40), False, 100, 50, 40),
        (Choice(20, 40 / 64), False, 100, 50, 20),
        (Choice(32, 1.0), False, 25, 50, 16),
        (Choice(1, 0.01), False, 100, 10, 1),
        (Choice(None), False, 100, 100, 32),
    ],
)
def test_output(choice, dark, ceiling, trim, level):
    assert output(choice, dark=dark, ceiling=ceiling, trim=trim, top=64) == level


@pytest.fixture
def chosen():
    """Stand for a unit that rounds by up to 2, and was last seen at 40."""
    kept = dict(DEFAULTS)
    chosen = ChosenLevel(kept, kept.update, tolerance=2)
    chosen.note_reading(40, at_rest=True)
    return chosen


@pytest.mark.parametrize(("read", "level"), [(0, 40), (18, 40), (30, 40), (17, 17)])
def test_only_a_lit_level_that_was_not_sent_is_the_front_panel(chosen, read, level):
    chosen.note_sent(20)
    chosen.note_reading(read, at_rest=True)
    assert chosen.choice.level == level


@pytest.mark.parametrize(("holds", "level"), [(True, 10), (False, 40)])
def test_a_choice_lasts_only_if_its_request_does_not_fail(chosen, holds, level):
    chosen.ask(FIRST, Choice(10))
    assert chosen.choice.level == 10
    chosen.end(FIRST, Choice(10), holds=holds)
    assert chosen.choice.level == level


def test_the_later_choice_wins_though_the_earlier_ends_last(chosen):
    chosen.ask(FIRST, Choice(10))
    chosen.choose(SECOND, Choice(20))
    chosen.end(FIRST, Choice(10), holds=True)
    assert chosen.choice.level == 20


@pytest.mark.parametrize("line_first", [True, False])
def test_a_units_own_call_voids_the_lines_choice_in_one_request(chosen, line_first):
    calls = [
        lambda: chosen.choose(Order(1, Rank.WHOLE_LINE), Choice(10, 0.1)),
        lambda: chosen.note_call(FIRST),
    ]
    for call in calls if line_first else reversed(calls):
        call()
    assert chosen.choice == Choice(40)


def test_the_lines_choice_stays_void_after_another_call_to_the_unit(chosen):
    of_the_line = Order(1, Rank.WHOLE_LINE)
    chosen.ask(of_the_line, Choice(10, 0.1))
    chosen.note_call(FIRST)
    chosen.note_call(SECOND)
    chosen.end(of_the_line, Choice(10, 0.1), holds=True)
    assert chosen.choice == Choice(40)


def test_a_void_choice_does_not_beat_an_earlier_one(chosen):
    chosen.choose(Order(2, Rank.WHOLE_LINE), Choice(10, 0.1))
    chosen.note_call(SECOND)
    chosen.choose(FIRST, Choice(20))
    assert chosen.choice == Choice(20)
