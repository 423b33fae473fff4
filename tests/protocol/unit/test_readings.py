"""What a unit holds, and when a reading is believed."""

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol.keys import BRIGHTNESS, CONTRAST, POWER
from custom_components.video_wall.protocol.unit.readings import Readings


def test_first_reading_is_news_and_upsets_nothing():
    readings = Readings()
    assert not readings.knows({BRIGHTNESS: 1})
    assert not readings.is_changed_by({BRIGHTNESS: 1}, 0)
    assert readings.take_reading({BRIGHTNESS: 1}, 0) == ({BRIGHTNESS: 1}, None)
    assert readings.knows({BRIGHTNESS: 1})
    assert readings.is_changed_by({BRIGHTNESS: 2}, 0)


def test_command_outranks_a_reading_for_a_while():
    readings = Readings()
    readings.confirm({BRIGHTNESS: 12}, until=2)
    assert readings.take_reading({BRIGHTNESS: 50, CONTRAST: 3}, 1) == ({CONTRAST: 3}, 2)
    assert readings.take_reading({BRIGHTNESS: 50}, 2) == ({BRIGHTNESS: 50}, None)


def test_unit_that_has_caught_up_is_believed_sooner():
    readings = Readings()
    readings.confirm({POWER: True}, until=30)
    readings.take_reading({POWER: True}, 1)
    assert readings.take_reading({POWER: False}, 4) == ({POWER: False}, None)


@given(st.lists(st.tuples(st.booleans(), st.integers(0, 3), st.floats(0, 3))))
def test_value_is_the_last_command_or_a_reading_long_after_it(events):
    readings, now, sent_at, expected = Readings(), 0.0, -9.0, None
    for is_command, value, pause in events:
        now += pause
        if is_command:
            readings.confirm({BRIGHTNESS: value}, now + 2)
            sent_at, expected = now, value
        else:
            readings.take_reading({BRIGHTNESS: value}, now)
            expected = value if now >= sent_at + 2 else expected
        assert readings.values[BRIGHTNESS] == expected
