"""The blueprint that notifies of a problem, and of its end."""

import asyncio
from contextlib import asynccontextmanager

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from homeassistant.exceptions import ServiceValidationError
from tests.rig import CHAIN, DOMAIN, until, use_blueprint

PROBLEM = "binary_sensor.problem"
MISSING = "Not answering: LVP605 unit 2"
ALL_WELL = "All is well again."


@pytest.fixture
async def watched(hass, wall):
    """Return a line that has just lost a unit, and the calls that notify a phone."""

    async def start(**inputs):
        rig = await wall("lvp605", units=[1, 2, 3])
        inputs = {"recipients": "notify.phone"} | inputs
        sensor = rig.entity_id(PROBLEM, CHAIN)
        await use_blueprint(
            hass, "notify_problem", problem=sensor, after={"seconds": 30}, **inputs
        )
        calls = async_mock_service(hass, "notify", "send_message")
        rig.units[1].dead = True
        await until(lambda: rig.state(PROBLEM, CHAIN) == "on", 30)
        return rig, calls

    yield start
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


def messages(calls):
    return [call.data["message"] for call in calls]


async def recover(rig):
    rig.units[1].dead = False
    await until(lambda: rig.state(PROBLEM, CHAIN) == "off", 15)
    await asyncio.sleep(1)


async def test_one_message_for_a_problem_and_one_for_its_end(hass, watched):
    rig, calls = await watched()
    shown = async_mock_service(hass, "persistent_notification", "create")
    await asyncio.sleep(28)
    assert not calls
    await asyncio.sleep(3)
    assert messages(calls) == [MISSING]
    await rig.reload()
    await asyncio.sleep(40)
    await recover(rig)
    assert messages(calls) == messages(shown) == [MISSING, ALL_WELL]
    assert calls[0].data["title"] == rig.device(CHAIN).name


async def test_a_second_missing_unit_is_reported_once(hass, watched):
    rig, calls = await watched()
    async_mock_service(hass, "persistent_notification", "create")
    await asyncio.sleep(31)
    for seconds_away in (20, 90, 90):
        rig.units[2].dead = True
        await asyncio.sleep(seconds_away)
        rig.units[2].dead = False
        await asyncio.sleep(60)
        assert (len(calls) > 1) == (seconds_away > 30)
    await recover(rig)
    assert messages(calls) == [MISSING, f"{MISSING}, LVP605 unit 3", ALL_WELL]


async def test_a_short_problem_sends_nothing(hass, watched):
    rig, calls = await watched()
    shown = async_mock_service(hass, "persistent_notification", "create")
    await recover(rig)
    await asyncio.sleep(40)
    assert calls == shown == []


async def test_other_actions_and_texts(hass, watched):
    action = {"action": "test.page", "data": {"message": "{{ message }}"}}
    rig, calls = await watched(
        recipients=[],
        other_actions=[action],
        problem_text="无应答",
        all_well_text="正常",
    )
    shown = async_mock_service(hass, "persistent_notification", "create")
    paged = async_mock_service(hass, "test", "page")
    await asyncio.sleep(31)
    await recover(rig)
    assert messages(paged) == messages(shown) == ["无应答: LVP605 unit 2", "正常"]
    assert not calls


@asynccontextmanager
async def restarting(hass, rig):
    """End the automation's run and unload the line, and start both afresh."""
    automation = {"entity_id": "all"}
    await hass.services.async_call("automation", "turn_off", automation, True)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    yield
    await rig.reload()
    await asyncio.sleep(15)
    await hass.services.async_call("automation", "turn_on", automation, True)
    hass.bus.async_fire("automation_reloaded")
    await asyncio.sleep(40)


@pytest.mark.parametrize(("lasts", "said"), [(31, [MISSING, ALL_WELL]), (5, [])])
async def test_a_problem_that_ends_during_a_restart(hass, watched, lasts, said):
    rig, calls = await watched()
    async_mock_service(hass, "persistent_notification", "create")
    await asyncio.sleep(lasts)
    for _ in range(2):
        async with restarting(hass, rig):
            rig.units[1].dead = False
        assert messages(calls) == said


async def test_a_problem_that_outlasts_a_restart_is_sent_once(hass, watched):
    rig, calls = await watched()
    shown = async_mock_service(hass, "persistent_notification", "create")
    await asyncio.sleep(31)
    async with restarting(hass, rig):
        shown.clear()
    await recover(rig)
    assert messages(calls) == messages(shown) == [MISSING, ALL_WELL]


async def test_a_lost_set_up(hass, watched):
    rig, calls = await watched()
    async_mock_service(hass, "persistent_notification", "create")
    await hass.config_entries.async_unload(rig.entry.entry_id)
    for state, missing, lost in (
        ("on", [], ["Left"]),
        ("on", ["Left"], ["Left", "Right"]),
        ("on", [], ["Right"]),
        ("off", [], []),
    ):
        attributes = {"missing": missing, "setup_lost": lost}
        hass.states.async_set(rig.entity_id(PROBLEM, CHAIN), state, attributes)
        await asyncio.sleep(40)
    assert messages(calls) == [
        "Set-up lost: Left",
        "Not answering: Left. Set-up lost: Left, Right",
        ALL_WELL,
    ]


async def test_a_note_needs_a_problem_sensor(hass, wall):
    rig = await wall("lvp605", settle=0)
    data = {"problem": rig.entity_id("select.source"), "automation": "automation.a"}
    with pytest.raises(ServiceValidationError, match="problem cannot be read"):
        await hass.services.async_call(DOMAIN, "note_reported", data, True)


async def test_a_problem_after_one_that_ended_unseen(hass, watched):
    rig, calls = await watched()
    async_mock_service(hass, "persistent_notification", "create")
    await asyncio.sleep(31)
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)
    await recover(rig)
    await hass.services.async_call("automation", "turn_on", {"entity_id": "all"}, True)
    rig.units[1].dead = True
    await asyncio.sleep(70)
    assert messages(calls) == [MISSING, MISSING]
