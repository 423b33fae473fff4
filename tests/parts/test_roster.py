"""Which display has which ID."""

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol.mcs.roster import Roster


def test_trust_is_brief_and_goes_with_the_id():
    roster = Roster()
    roster.assign("a", 1, now=5)
    assert (roster.is_sure("a", 5.05), roster.is_sure("a", 5.2)) == (True, False)
    roster.assign("b", 1, now=5)
    roster.vouch("a", 5)
    assert (roster.id_of("a"), roster.is_sure("a", 5)) == (None, False)


def test_display_without_an_id_is_given_up_once():
    roster = Roster()
    roster.assign("a", 1, 0)
    assert not any(roster.note_registration("a") for _ in range(9))
    assert [roster.note_registration("b") for _ in range(5)] == [0, 0, 0, 1, 0]


@given(st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 3))))
def test_no_two_displays_share_an_id(events):
    roster = Roster()
    for address, display_id in events:
        if display_id:
            roster.assign(address, display_id, 0)
        else:
            roster.release(address)
        assert roster.id_of(address) == (display_id or None)
        by_address = {(a, roster.id_of(a)) for a in "abc" if roster.id_of(a)}
        assert by_address == {
            (roster.holder(n), n) for n in (1, 2, 3) if roster.holder(n)
        }
