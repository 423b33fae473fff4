"""Whether a unit is asked if it is free."""

import pytest

from custom_components.video_wall.protocol.unit.busy_check import BusyCheck

BRIGHTNESS, CONTRAST = 0x10, 0x11


@pytest.mark.parametrize(
    ("time", "idle_after", "allowance", "asks"),
    [
        (0.5, 0.04, 0.0, False),
        (0.5, 0.3, 0.0, True),
        (0.5, 0.3, 0.25, False),
        # A switch can be a cut now, and a fade the next time.
        (2.0, 0.04, 0.0, True),
    ],
)
def test_only_a_value_that_was_stored_at_once_is_trusted(
    time, idle_after, allowance, asks
):
    busy_check = BusyCheck()
    busy_check.note_command(BRIGHTNESS, time, 10)
    assert busy_check.is_worth_asking(allowance)
    busy_check.note_idle(10 + idle_after, allowance)
    busy_check.note_command(BRIGHTNESS, time, 20)
    assert busy_check.is_worth_asking(allowance) is asks
    busy_check.note_command(CONTRAST, time, 30)
    assert busy_check.is_worth_asking(allowance)


def test_a_far_unit_is_not_asked():
    assert not BusyCheck().is_worth_asking(0.7)
