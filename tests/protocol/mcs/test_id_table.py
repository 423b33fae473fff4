"""Which display has which ID."""

from hypothesis import given, strategies as st

from custom_components.video_wall.protocol.mcs.id_table import IdTable


def test_trust_is_brief_and_goes_with_the_id():
    ids = IdTable()
    ids.assign("a", 1, now=5)
    assert (ids.is_sure("a", 5.05), ids.is_sure("a", 5.2)) == (True, False)
    ids.assign("b", 1, now=5)
    ids.vouch("a", 5)
    assert (ids.id_of("a"), ids.is_sure("a", 5)) == (None, False)


def test_display_without_an_id_is_given_up_once():
    ids = IdTable()
    ids.assign("a", 1, 0)
    assert not any(ids.note_registration("a") for _ in range(9))
    assert [ids.note_registration("b") for _ in range(5)] == [0, 0, 0, 1, 0]


@given(st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 3))))
def test_no_two_displays_share_an_id(events):
    ids = IdTable()
    for address, display_id in events:
        if display_id:
            ids.assign(address, display_id, 0)
        else:
            ids.release(address)
        assert ids.id_of(address) == (display_id or None)
        by_address = {(a, ids.id_of(a)) for a in "abc" if ids.id_of(a)}
        assert by_address == {(ids.holder(n), n) for n in (1, 2, 3) if ids.holder(n)}
