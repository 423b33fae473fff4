"""Whether a difference is ours, was made at the device, or was found after a gap."""

from math import inf

import pytest

from custom_components.video_wall.protocol.keys import (
    BRIGHTNESS,
    CONTRAST,
    PIP,
    PIP_SIZE,
)
from custom_components.video_wall.protocol.unit.comparison import (
    Comparison,
    Difference,
    Gap,
    Origin,
)

FIRST, SECOND = "the first request", "the second request"
HELD = {BRIGHTNESS: 20, CONTRAST: 50, PIP: False, PIP_SIZE: "small"}


def watching(tolerance=0):
    """Return the comparison of a unit that has been read."""
    comparison = Comparison(HELD, tolerance)
    comparison.compare(HELD, 0, at_rest=True)
    return comparison


def read(comparison, key, value, now=1, *, at_rest=True):
    """Return the difference that a reading of one value makes, or None."""
    return next(iter(comparison.compare({key: value}, now, at_rest=at_rest)), None)


def command(comparison, level, request=FIRST, *, passing=False):
    comparison.note_sent({BRIGHTNESS: level}, request)
    return comparison.confirm({BRIGHTNESS: level}, request, passing=passing)


def test_a_first_reading_is_found():
    comparison = Comparison(HELD, 0)
    assert not comparison.is_settled([BRIGHTNESS])
    found = Difference(BRIGHTNESS, 20, Origin.FOUND, Gap.OUTAGE)
    assert read(comparison, BRIGHTNESS, 20) == found
    assert comparison.is_settled([BRIGHTNESS])
    assert not comparison.is_settled([BRIGHTNESS, CONTRAST])


def test_a_change_between_two_readings_was_made_at_the_device():
    comparison = watching()
    found = comparison.compare(HELD | {CONTRAST: 7}, 1, at_rest=True)
    assert found == [Difference(CONTRAST, 7, Origin.AT_DEVICE)]
    assert read(comparison, CONTRAST, 7) is None


@pytest.mark.parametrize("gap", [Gap.OUTAGE, Gap.STANDBY, Gap.INPUT])
def test_a_change_across_a_gap_is_found_and_the_next_is_not(gap):
    comparison = watching()
    comparison.open_gap(gap, [BRIGHTNESS])
    assert read(comparison, CONTRAST, 7).origin is Origin.AT_DEVICE
    found = Difference(BRIGHTNESS, 77, Origin.FOUND, gap)
    assert read(comparison, BRIGHTNESS, 77) == found
    assert read(comparison, BRIGHTNESS, 78).origin is Origin.AT_DEVICE


def test_the_same_value_after_a_gap_is_no_difference_and_closes_it():
    comparison = watching()
    comparison.open_gap(Gap.OUTAGE, HELD)
    assert comparison.compare(HELD, 1, at_rest=True) == []
    assert comparison.is_settled(HELD)


def test_gaps_add_up_and_last_until_the_latest_of_their_times():
    comparison = watching()
    comparison.open_gap(Gap.INPUT, [BRIGHTNESS], until=4)
    comparison.open_gap(Gap.STANDBY, [BRIGHTNESS])
    assert comparison.open_until(HELD) == 4
    assert comparison.open_until([CONTRAST]) == comparison.open_until([]) == -inf
    assert read(comparison, BRIGHTNESS, 20, now=3.9) is None
    assert read(comparison, BRIGHTNESS, 77, now=4).gap == Gap.INPUT | Gap.STANDBY
    assert read(comparison, BRIGHTNESS, 78, now=4).origin is Origin.AT_DEVICE


def test_a_value_that_does_not_apply_settles_without_a_reading():
    comparison = watching()
    comparison.open_gap(Gap.OUTAGE, [PIP_SIZE])
    comparison.note_sent({PIP: True}, FIRST)
    comparison.settle([PIP_SIZE], 1, at_rest=True)
    assert comparison.is_settled([PIP_SIZE])


def test_a_confirmed_value_is_ours_and_its_reading_no_difference():
    comparison = watching()
    ours = Difference(BRIGHTNESS, 30, Origin.OURS, request=FIRST)
    assert command(comparison, 30) == [ours]
    assert not comparison.is_settled([BRIGHTNESS])
    assert read(comparison, BRIGHTNESS, 30) is None
    assert comparison.is_settled([BRIGHTNESS])


@pytest.mark.parametrize("gap", [Gap.NONE, Gap.OUTAGE])
@pytest.mark.parametrize(("level", "by"), [(30, FIRST), (40, SECOND)])
def test_a_command_whose_reply_was_lost_explains_its_value(gap, level, by):
    comparison = watching()
    comparison.note_sent({BRIGHTNESS: 30}, FIRST)
    comparison.note_sent({BRIGHTNESS: 40}, SECOND)
    comparison.open_gap(gap, [BRIGHTNESS])
    ours = Difference(BRIGHTNESS, level, Origin.OURS, gap, by)
    assert read(comparison, BRIGHTNESS, level) == ours


def test_a_command_explains_no_other_value():
    comparison = watching()
    comparison.note_sent({BRIGHTNESS: 30}, FIRST)
    assert read(comparison, BRIGHTNESS, 29).origin is Origin.AT_DEVICE


@pytest.mark.parametrize(
    ("at_rest", "origin"), [(False, Origin.OURS), (True, Origin.AT_DEVICE)]
)
def test_only_a_reading_at_rest_uses_up_a_command(at_rest, origin):
    comparison = watching()
    comparison.note_sent({BRIGHTNESS: 30}, FIRST)
    read(comparison, BRIGHTNESS, 20, at_rest=at_rest)
    assert read(comparison, BRIGHTNESS, 30).origin is origin


@pytest.mark.parametrize(
    ("passing", "origin"), [(True, Origin.OURS), (False, Origin.AT_DEVICE)]
)
def test_an_older_value_is_ours_only_if_the_newer_may_not_have_arrived(passing, origin):
    comparison = watching()
    command(comparison, 30, passing=passing)
    assert read(comparison, BRIGHTNESS, 20).origin is origin


def test_a_side_effect_belongs_to_the_command_that_can_have_it():
    comparison = watching()
    comparison.note_sent({PIP: True}, FIRST)
    side_effect = Difference(PIP_SIZE, "large", Origin.OURS, Gap.NONE, FIRST, True)
    assert read(comparison, PIP_SIZE, "large") == side_effect
    assert read(comparison, PIP_SIZE, "small").origin is Origin.AT_DEVICE


def test_a_level_across_a_gap_is_never_a_side_effect():
    comparison = watching()
    comparison.note_disturbed(HELD, FIRST)
    comparison.open_gap(Gap.INPUT, HELD)
    assert read(comparison, CONTRAST, 7).is_side_effect
    assert read(comparison, BRIGHTNESS, 77).origin is Origin.FOUND


@pytest.mark.parametrize(
    ("level", "is_ours"), [(17, False), (18, True), (35, True), (62, True), (63, False)]
)
def test_a_backlight_may_round_or_stop_on_the_way(level, is_ours):
    comparison = watching(tolerance=2)
    command(comparison, 60)
    difference = read(comparison, BRIGHTNESS, level)
    assert difference.origin is (Origin.OURS if is_ours else Origin.AT_DEVICE)
    assert difference.request == (FIRST if is_ours else None)


def test_rounding_explains_nothing_across_a_gap_or_of_another_setting():
    comparison = watching(tolerance=2)
    command(comparison, 60)
    comparison.note_sent({CONTRAST: 60}, FIRST)
    comparison.open_gap(Gap.INPUT, [BRIGHTNESS])
    assert read(comparison, BRIGHTNESS, 59).origin is Origin.FOUND
    assert read(comparison, CONTRAST, 59).origin is Origin.AT_DEVICE


def test_a_level_that_a_command_has_replaced_is_found_after_a_gap():
    comparison = watching(tolerance=2)
    command(comparison, 60)
    comparison.open_gap(Gap.INPUT, [BRIGHTNESS])
    assert read(comparison, BRIGHTNESS, 20).origin is Origin.FOUND


def test_a_look_between_steps_forgets_the_steps_that_are_past():
    comparison = watching()
    assert comparison.narrow(BRIGHTNESS, 20)
    for level in (22, 24, 26):
        command(comparison, level, passing=True)
    assert not comparison.narrow(BRIGHTNESS, 23)
    assert comparison.narrow(BRIGHTNESS, 24)
    explained = [v for v in range(101) if comparison.explains(BRIGHTNESS, v)]
    assert explained == [24, 26]
