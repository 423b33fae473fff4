"""Which of a unit's jobs wins, and which goes next."""

import pytest

from custom_components.video_wall.protocol import (
    Call,
    InvalidRequestError,
    NoReplyError,
    errors,
    keys,
)
from custom_components.video_wall.protocol.requests.job import Job
from custom_components.video_wall.protocol.requests.queue import JobQueue
from custom_components.video_wall.protocol.requests.request import Request
from custom_components.video_wall.protocol.requests.rules import (
    TRANSITIONS,
    JobEvent,
    JobState,
    Rank,
)

TABLE = [keys.SOURCE, keys.PIP, keys.FREEZE, keys.BRIGHTNESS, keys.VOLUME]


def no_freeze_under_pip(key, target, _confirmed):
    if key is keys.FREEZE and target[keys.PIP]:
        raise InvalidRequestError("turn_off_pip_first")


@pytest.fixture
async def queue():
    """Stand for a unit that shows PIP, and takes no volume just now."""
    return JobQueue(
        {keys.PIP: True},
        is_ready=lambda key: key is not keys.VOLUME,
        write_order=lambda key, _value: (TABLE.index(key),),
        check=no_freeze_under_pip,
    )


def ask(queue, key, value, call=None):
    queue.add(job := Job(call or Call(Request()), key, value, state=JobState.CLASHING))
    return job


def act(queue, *changes):
    queue.add(job := Job(Call(Request()), action=object, changes=changes))
    return job


def test_only_the_last_four_states_are_final():
    assert [state for state in JobState if state not in TRANSITIONS] == [*JobState][-4:]


async def test_the_later_request_wins_though_the_earlier_is_queued_last(queue):
    earlier, later = Call(Request()), Call(Request())
    queue.settle(ask(queue, keys.BRIGHTNESS, 2, later))
    assert ask(queue, keys.BRIGHTNESS, 1, earlier).state is JobState.REPLACED


@pytest.mark.parametrize("order", [1, -1])
async def test_an_own_entity_wins_over_the_whole_line(queue, order):
    request = Request()
    for level, rank in [(1, Rank.OWN), (2, Rank.WHOLE_LINE)][::order]:
        ask(queue, keys.BRIGHTNESS, level, Call(request, rank))
    assert queue.values == {keys.BRIGHTNESS: 1}


@pytest.mark.parametrize(
    ("error", "left"),
    [(InvalidRequestError("no_look"), {keys.SOURCE: 1}), (NoReplyError(), {})],
)
async def test_only_a_refusal_replaces_nothing(queue, error, left):
    earlier = ask(queue, keys.SOURCE, 1)
    (later := ask(queue, keys.SOURCE, 2)).note(JobEvent.STARTED)
    queue.fail(later, error)
    assert (queue.values, later.outcome.exception()) == (left, error)
    assert not earlier.outcome.done() if left else earlier.outcome.exception() is error


async def test_a_job_that_gave_way_counts_again_if_the_later_is_refused(queue):
    (earlier := ask(queue, keys.SOURCE, 1)).note(JobEvent.STARTED)
    later = ask(queue, keys.SOURCE, 2)
    queue.fail(earlier, NoReplyError())
    assert queue.next() is later
    later.note(JobEvent.STARTED)
    queue.fail(later, errors.UnsupportedError())
    assert later.outcome.exception()
    assert (queue.next(), earlier.outcome.done()) == (earlier, False)


async def test_values_go_in_the_order_of_the_table_but_not_past_an_action(queue):
    level, source = ask(queue, keys.BRIGHTNESS, 1), ask(queue, keys.SOURCE, 1)
    action, pip = act(queue), ask(queue, keys.PIP, False)
    for expected in (source, level, action, pip):
        assert queue.next() is expected
        queue.settle(expected)
    assert not queue.jobs


async def test_an_action_commits_what_it_changes(queue):
    preset = Call(Request())
    queue.settle(act(queue, keys.SOURCE))
    assert ask(queue, keys.SOURCE, 1, preset).state is JobState.REPLACED


async def test_a_clash_waits_for_the_value_that_makes_it_fit(queue):
    freeze = ask(queue, keys.FREEZE, True)
    assert (freeze.state, queue.values) == (JobState.CLASHING, {})
    ask(queue, keys.PIP, False)
    assert queue.values == {keys.FREEZE: True, keys.PIP: False}


async def test_a_lasting_clash_is_refused(queue):
    queue.decide_clash(freeze := ask(queue, keys.FREEZE, True))
    assert isinstance(freeze.outcome.exception(), InvalidRequestError)


async def test_a_held_value_shows_and_lets_its_caller_go(queue):
    volume = ask(queue, keys.VOLUME, 5)
    assert queue.next() is None
    queue.settle(volume, JobEvent.BLOCKED)
    assert (volume.outcome.done(), queue.held) == (True, {keys.VOLUME})


async def test_a_reservation_outlasts_its_own_steps_only(queue):
    fade = Call(Request())
    queue.add(reservation := Job(fade, keys.BRIGHTNESS, state=JobState.RESERVED))
    queue.settle(ask(queue, keys.BRIGHTNESS, 30, fade))
    assert reservation.state is JobState.RESERVED
    queue.settle(ask(queue, keys.BRIGHTNESS, 10))
    assert reservation.state is JobState.REPLACED


async def test_a_job_under_way_is_neither_withdrawn_nor_called_off(queue):
    (job := ask(queue, keys.SOURCE, 1)).note(JobEvent.STARTED)
    queue.withdraw(job.call)
    queue.call_off(NoReplyError())
    assert job.state is JobState.UNDER_WAY
