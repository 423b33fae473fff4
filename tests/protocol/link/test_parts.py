"""What is learnt of a link: its round trip, its pause, its echo and its watchdog."""

from hypothesis import given, strategies as st
import pytest

from custom_components.video_wall.protocol.link.echo import EchoFilter
from custom_components.video_wall.protocol.link.message import Message, Transaction
from custom_components.video_wall.protocol.link.timing import RoundTripEstimator
from custom_components.video_wall.protocol.link.tuning import LinkTuning
from custom_components.video_wall.protocol.link.watchdog import Watchdog

FRAME = 0.0146


def timed(*delays):
    timing = RoundTripEstimator()
    for delay in delays:
        timing.note(delay)
    return timing


def test_allowance_is_generous_until_it_is_measured():
    assert (RoundTripEstimator().allowance, timed(0.004).allowance) == (
        1,
        pytest.approx(0.03),
    )


def test_rare_late_reply_is_ignored_and_a_slow_spell_is_not():
    assert timed(*[0.01] * 20, 2, 2).round_trip == 0.01
    assert timed(*[0.01] * 10, 0.6, 0.6, 0.6, *[0.01] * 10).round_trip == 0.6
    assert timed(*[0.6] * 99, *[0.01] * 128).round_trip == 0.01


@given(st.lists(st.floats(-1, 99), min_size=1))
def test_allowance_stays_between_its_floor_and_ceiling(delays):
    assert 0.025 <= timed(*delays).allowance <= 1.5


@given(st.floats(0, 1), st.integers(1, 40))
def test_allowance_covers_a_steady_link(delay, seconds):
    assert timed(*[delay] * seconds).allowance > delay


class Traffic:
    """Reads, one after the other, each answered or not."""

    def __init__(self):
        self.tuning, self.now, self.last = LinkTuning(FRAME), 0.0, None

    def read(self, gap, delay, unit=1, frame=b"read", silence_expected=False):
        request = Message(
            unit, frame, 0.2, frame.__eq__, silence_expected=silence_expected
        )
        sent_at = self.now + gap
        self.last = Transaction(
            request, None, False, 0, sent_at, sent_at + FRAME, self.last
        )
        self.last.answered = delay is not None
        self.now = self.last.left_at + FRAME + (0.25 if delay is None else delay)
        self.tuning.note_outcome(self.last, self.now, overlaps=False)


def test_reply_after_a_timeout_is_not_timed_but_a_stray_one_is():
    traffic = Traffic()
    traffic.read(0, 0.005)
    traffic.read(1, None)
    traffic.read(0, 0.1)
    assert traffic.tuning.record()["round_trip_ms"] == 5
    traffic.tuning.note_stray(b"read", traffic.now + 0.3)
    assert traffic.tuning.record()["round_trip_ms"] == pytest.approx(680, abs=1)


@pytest.mark.parametrize(
    ("gap", "retry", "silence_expected", "pause"),
    [
        (0, b"read", False, 60),
        (0.04, b"read", False, 60),
        (0.2, b"read", False, 0),
        (0, b"another page", False, 0),
        (0, b"read", True, 0),
    ],
)
def test_pause_is_learnt_from_hasty_reads_that_work_when_repeated(
    gap, retry, silence_expected, pause
):
    traffic = Traffic()
    traffic.read(0, 0.005)
    for _ in range(4):
        assert not traffic.tuning.pause.needed
        traffic.read(gap, None, silence_expected=silence_expected)
        traffic.read(0, 0.005, frame=retry)
    assert traffic.tuning.record()["pause_ms"] == pause


def test_noise_teaches_no_pause():
    traffic = Traffic()
    for turn in range(300):
        traffic.read(0, None if turn % 3 == 2 else 0.005)
    assert not traffic.tuning.pause.needed


def test_record_is_taken_up_again():
    record = {"round_trip_ms": 700, "pause_ms": 60, "one_at_a_time": True}
    tuning = LinkTuning(FRAME)
    tuning.recall(record)
    assert tuning.record() == record
    tuning.recall({})
    assert tuning.record() == record | {"pause_ms": 0, "one_at_a_time": False}


@given(st.integers(1, 5))
def test_each_frame_has_one_echo_however_late(count):
    echoes = EchoFilter()
    for _ in range(count):
        echoes.note_sent(b"command", 0, mirrored=True)
    copies = [echoes.is_echo(b"command", 2) for _ in range(count + 1)]
    assert copies == [True] * count + [False]


def test_reply_without_an_echo_shows_that_there_is_none():
    echoes = EchoFilter()
    echoes.note_sent(b"read", 0, mirrored=False)
    echoes.note_reply(sent_at=0)
    echoes.note_sent(b"command", 1, mirrored=True)
    assert (echoes.expected, echoes.is_echo(b"command", 1)) == (False, False)


def test_lost_echo_does_not_end_the_belief_in_echoes():
    echoes = EchoFilter()
    echoes.note_sent(b"read", 0, mirrored=True)
    for turn in range(20):
        echoes.note_sent(b"read", turn / 10, mirrored=True)
        assert echoes.is_echo(b"read", turn / 10)
        echoes.note_reply(turn / 10)


def test_outage_takes_time_and_several_misses_of_more_than_one_unit():
    watchdog = Watchdog()
    watchdog.note_open(0)
    assert (watchdog.is_waking(3), watchdog.is_waking(4)) == (True, False)
    watchdog.note_miss(1, 10)
    assert not watchdog.is_outage(99, polled=1)
    watchdog.note_miss(1, 11, count=3)
    assert (watchdog.is_outage(16, 1), watchdog.is_outage(18, 1)) == (False, True)
    assert not watchdog.is_outage(18, polled=2)
    watchdog.note_miss(2, 18)
    assert watchdog.is_outage(18, polled=2)
    watchdog.note_reply(19)
    assert not watchdog.is_outage(99, polled=1)
