"""Which values of a unit are remembered."""

import pytest

from custom_components.video_wall.protocol import keys
from custom_components.video_wall.protocol.unit.comparison import (
    Difference,
    Gap,
    Origin,
)
from custom_components.video_wall.protocol.wall.memory import Memory

SETUP, LOOK, REST = keys.MOSAIC, keys.MUTE, keys.IR_REMOTE


def remembering():
    memory = Memory()
    memory.values = dict.fromkeys((SETUP, keys.SYNC_MOSAIC, LOOK, REST), False)
    return memory


@pytest.mark.parametrize(
    ("origin", "gap", "restores", "taken"),
    [
        (Origin.OURS, Gap.OUTAGE, True, {SETUP, LOOK, REST}),
        (Origin.AT_DEVICE, Gap.NONE, True, {SETUP, LOOK, REST}),
        (Origin.FOUND, Gap.STANDBY, True, {SETUP, LOOK, REST}),
        (Origin.FOUND, Gap.OUTAGE, False, {LOOK}),
        (Origin.FOUND, Gap.OUTAGE | Gap.STANDBY, True, set()),
    ],
)
@pytest.mark.parametrize("key", [SETUP, LOOK, REST], ids=str)
def test_what_is_taken_at_once(origin, gap, restores, taken, key):
    memory, news = remembering(), Difference(key, True, origin, gap)
    is_due = memory.note(news, restores=restores, is_restore=False)
    assert memory.values[key] == (key in taken) == (key not in memory.found)
    assert is_due == (restores and key not in taken)


def test_a_lost_set_up_takes_no_change_until_it_is_whole_again():
    memory = remembering()

    def note(key, value, origin, gap=Gap.NONE):
        memory.note(
            Difference(key, value, origin, gap), restores=False, is_restore=False
        )

    note(SETUP, True, Origin.FOUND, Gap.OUTAGE)
    note(keys.SYNC_MOSAIC, True, Origin.OURS)
    note(SETUP, False, Origin.AT_DEVICE)
    assert memory.lost == {keys.SYNC_MOSAIC: True}
    memory.accept()
    assert (memory.lost, memory.values[keys.SYNC_MOSAIC]) == ({}, True)


def test_a_value_on_the_way_of_a_restore_is_not_taken():
    memory = remembering()
    memory.note(Difference(LOOK, True, Origin.OURS), restores=True, is_restore=True)
    assert (memory.values[LOOK], memory.found) == (False, {LOOK: True})
