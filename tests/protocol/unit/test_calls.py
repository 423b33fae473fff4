"""Which call has the say over a setting."""

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol.keys import BRIGHTNESS, SOURCE
from custom_components.video_wall.protocol.unit.calls import Calls, new_call


@given(st.permutations(range(5)))
def test_the_call_that_began_last_wins_in_any_order_of_arrival(order):
    calls, begun = Calls(), [new_call() for _ in order]
    admitted = [n for n in order if calls.admit(BRIGHTNESS, begun[n])]
    assert admitted == sorted(admitted)
    assert admitted[-1] == 4
    assert calls.admit(BRIGHTNESS, begun[4])
    assert calls.admit(SOURCE, begun[0])
