"""When a chain is searched, and when all its displays are read."""

from math import inf

from custom_components.video_wall.protocol.keys import SOURCE
from custom_components.video_wall.protocol.mcs.display_codes import STATUS
from custom_components.video_wall.protocol.mcs.search import SearchSchedule
from custom_components.video_wall.protocol.mcs.shared_change import SharedChangeDetector


def pauses(search, count, *, troubled=False, routine=True, busy=False):
    """Return the whole seconds between some searches."""
    found = []
    for _ in range(count):
        search.note_end(0, heard=True)
        due = (
            second
            for second in range(200)
            if search.is_due(
                second + 0.1,
                second if busy else -inf,
                troubled=troubled,
                routine=routine,
            )
        )
        found.append(next(due, None))
    return found


def test_search_for_a_missing_display_slows_down():
    assert pauses(SearchSchedule(), 5, troubled=True) == [1, 2, 4, 8, 8]


def test_newcomer_is_followed_up():
    search = SearchSchedule()
    search.note_found(new=True)
    assert pauses(search, 5) == [8, 8, 8, 75, 75]


def test_address_that_was_heard_once_gets_one_more_search():
    search = SearchSchedule()
    search.note_unconfirmed()
    assert pauses(search, 2) == [8, 75]


def test_routine_search_gives_way_to_commands_but_keeps_within_two_minutes():
    assert pauses(SearchSchedule(), 1, busy=True) == [100]
    assert pauses(SearchSchedule(), 1, routine=False) == [None]


def test_same_change_on_two_displays_is_looked_for_once():
    changes = SharedChangeDetector()
    seen = [
        ("a", 1, 0),
        ("a", 1, 0.1),
        ("b", 2, 0.2),
        ("c", 2, 3),
        ("d", 2, 3.1),
        ("e", 2, 3.2),
        ("f", 1, 4),
        ("g", 1, 4.1),
    ]
    spread = [changes.note(who, STATUS, {SOURCE: code}, at) for who, code, at in seen]
    assert spread == [False, False, False, False, True, False, False, True]
