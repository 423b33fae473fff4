"""The level that is sent, and what changes the chosen level."""

import pytest

from custom_components.video_wall.protocol import keys
from custom_components.video_wall.protocol.light.asks import Ask, Asks
from custom_components.video_wall.protocol.light.levels import (
    DEFAULTS,
    Choice,
    level_of,
    limit_of,
    output,
    should_be,
)
from custom_components.video_wall.protocol.requests.rules import Order, Rank

FIRST, SECOND = Order(1, Rank.OWN), Order(2, Rank.OWN)


def test_levels_leave_some_light_and_stay_under_the_ceiling():
    assert [level_of(share, 64) for share in (0, 0.001, 1)] == [0, 1, 64]
    assert [limit_of(ceiling, 64) for ceiling in (1, 99, 100)] == [1, 63, 64]


@pytest.mark.parametrize(
    ("choice", "ceiling", "trim", "level"),
    [
        (Choice(40), 100, 100, 40),
        (Choice(0), 100, 100, 0),
        (Choice(40), 50, 100, 32),
        (Choice(40), 100, 50, 40),
        (Choice(20, 40 / 64), 100, 50, 20),
        (Choice(32, 1.0), 25, 50, 16),
        (Choice(1, 0.01), 100, 10, 1),
        (Choice(None), 100, 100, 32),
    ],
)
def test_output(choice, ceiling, trim, level):
    kept = {keys.MAX_BRIGHTNESS: ceiling, keys.BRIGHTNESS_TRIM: trim}
    assert output(choice, kept, 64) == level


@pytest.mark.parametrize(
    ("level", "found", "owed", "due"),
    [
        (64, False, None, 64),
        (64, True, None, 32),
        (20, True, None, 20),
        (64, False, keys.CEILING_OWED, 32),
        (20, False, keys.CEILING_OWED, 20),
        (None, False, keys.CEILING_OWED, 32),
        (None, False, None, None),
        (20, True, keys.DARK_OWED, 0),
        (20, False, keys.DARK_OWED, 20),
    ],
)
def test_what_a_level_should_be_under_a_ceiling_of_half(level, found, owed, due):
    kept = DEFAULTS | {keys.MAX_BRIGHTNESS: 50, owed: True}
    assert should_be(level, kept, 64, found=found) == due


@pytest.fixture
def asks():
    """Stand for a unit whose chosen level is 40."""
    kept = DEFAULTS | {keys.LIT_LEVEL: 40}
    return Asks(kept, kept.update)


@pytest.mark.parametrize(("failed", "level"), [(False, 10), (True, 40)])
def test_a_choice_lasts_only_if_its_request_does_not_fail(asks, failed, level):
    ask = asks.add(Ask(FIRST, Choice(10)))
    assert asks.chosen().level == 10
    asks.end(ask, failed=failed)
    assert asks.chosen().level == level


def test_the_later_choice_wins_though_the_earlier_ends_last(asks):
    earlier = asks.add(Ask(FIRST, Choice(10)))
    asks.end(asks.add(Ask(SECOND, Choice(20))))
    asks.end(earlier)
    assert asks.chosen().level == 20


@pytest.mark.parametrize("order", [1, -1])
def test_a_units_own_call_voids_the_lines_choice_in_one_request(asks, order):
    both = [Ask(Order(1, Rank.WHOLE_LINE), Choice(10, 0.1)), Ask(FIRST)][::order]
    for ask in [*map(asks.add, both)]:
        asks.end(ask)
    assert asks.chosen() == Choice(40)


def test_the_lines_choice_stays_void_after_another_call_to_the_unit(asks):
    of_the_line = asks.add(Ask(Order(1, Rank.WHOLE_LINE), Choice(10, 0.1)))
    for order in (FIRST, SECOND):
        asks.end(asks.add(Ask(order)))
    asks.end(of_the_line)
    assert asks.chosen() == Choice(40)


def test_a_void_choice_does_not_beat_an_earlier_one(asks):
    void = asks.add(Ask(Order(2, Rank.WHOLE_LINE), Choice(10, 0.1)))
    for ask in (asks.add(Ask(SECOND)), void, asks.add(Ask(FIRST, Choice(20)))):
        asks.end(ask)
    assert asks.chosen() == Choice(20)


def test_the_list_does_not_grow(asks):
    for number in range(1, 100):
        asks.end(asks.add(Ask(Order(number, Rank.OWN), Choice(number % 3))))
    assert (asks.chosen().level, len(asks._asks)) == (2, 2)
