"""The arithmetic of fades, PIP corners and tiles."""

from itertools import pairwise

from hypothesis import given, strategies as st
import pytest

from custom_components.video_wall.protocol import Mosaic, Size, Window
from custom_components.video_wall.protocol.light.pace import Pace, level_at
from custom_components.video_wall.protocol.lvp import placement
from custom_components.video_wall.protocol.lvp.cascade import tiles
from custom_components.video_wall.protocol.values import PipPosition, PipSize


@given(st.floats(2, 100), st.integers(0, 100), st.floats(0, 1))
def test_pace_ends_on_time_with_ten_steps_a_second_at_most(duration, levels, lag):
    pace, now, part, sent = Pace(duration, levels), 0.0, 0.0, []
    while part < 1:
        at, part = pace.next(now, lag)
        assert at >= now - 1e-9
        pace.note_sent(at)
        sent.append(at)
        now = at + lag
    assert sent[-1] + lag / 2 == pytest.approx(duration)
    assert all(later - earlier > 0.0999 for earlier, later in pairwise(sent))


def test_only_the_end_reaches_the_target():
    assert [level_at(2, 0, part) for part in (0.4, 0.5, 0.99, 1)] == [2, 1, 1, 0]


@given(
    st.builds(Window, *[st.integers(0, 99)] * 2, *[st.integers(64, 4000)] * 2),
    st.sampled_from(PipPosition),
    st.sampled_from([PipSize.SMALL, PipSize.LARGE]),
)
def test_a_placed_window_is_recognised(area, corner, size):
    window = placement.resized(area, placement.moved(area, None, corner), size)
    assert placement.position_of(area, window) is corner
    assert placement.size_of(area, window) is size
    window.check_within(Size(area.x + area.width, area.y + area.height))


def test_tiles_leave_no_seam():
    crops = [crop for crop, _ in tiles(Mosaic((1, 1, 1), (1,)), Size(100, 9))]
    assert [(crop.x, crop.width) for crop in crops] == [(0, 33), (33, 34), (67, 33)]
