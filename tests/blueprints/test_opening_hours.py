"""Opening hours on the nights that the clocks change, and across reloads."""

import asyncio
from datetime import UTC, datetime
import time

import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from homeassistant.helpers import entity, event
from homeassistant.util import dt as dt_util
from simulator import Link
from tests.rig import CHAIN, until, use_blueprint

SCREEN = "media_player.screen"
EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
MINUTE = 60

pytestmark = pytest.mark.parametrize("expected_lingering_timers", [True])


@pytest.fixture
async def shop(hass, wall, clock, monkeypatch):
    """Run the blueprint from some moment on, with a date that follows the clock."""

    async def start(
        moment, opens, closes, *, zone="Europe/Berlin", model="lvp615", look=None, **kw
    ):
        await hass.config.async_set_time_zone(zone)
        offset = datetime.fromisoformat(moment).timestamp() - clock.now

        def timestamp():
            return clock.now + offset

        def now(time_zone=None):
            time_zone = time_zone or dt_util.get_default_time_zone()
            return datetime.fromtimestamp(timestamp(), time_zone)

        monkeypatch.setattr(time, "time", timestamp)
        monkeypatch.setattr(entity, "timer", timestamp)
        monkeypatch.setattr(event, "time_tracker_timestamp", timestamp)
        monkeypatch.setattr(event, "time_tracker_utcnow", lambda: now(UTC))
        monkeypatch.setattr(dt_util, "utcnow", lambda: now(UTC))
        monkeypatch.setattr(dt_util, "now", now)
        rig = await wall(model, **kw)
        place = CHAIN if len(rig.units) > 1 else 1
        await rig.set("number.brightness", 40, place)
        inputs = {}
        if look:
            await rig.set("select.source", look, place)
            await rig.action("save_preset", place, name="Welcome")
            await rig.set("select.source", "DVI", place)
            (inputs["preset"],) = hass.states.async_entity_ids("scene")
        await use_blueprint(
            hass,
            "opening_hours",
            walls=rig.entity_id(SCREEN, place),
            opens=opens,
            closes=closes,
            days=EVERY_DAY,
            **inputs,
        )
        return rig

    yield start
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def outage(rig, seconds=0):
    rig.simulator.unplug()
    await until(lambda: rig.state(SCREEN) == "unavailable", 15)
    await asyncio.sleep(seconds)
    await rig.simulator.plug_in()
    await asyncio.sleep(20)


@pytest.mark.parametrize(
    ("zone", "moment", "closes"),
    [
        ("Europe/Berlin", "2027-03-28T01:58+01:00", "02:00:00"),
        ("Europe/Berlin", "2027-03-28T01:58+01:00", "02:59:30"),
        ("America/Santiago", "2027-09-04T23:58-04:00", "00:00:00"),
        ("America/Nuuk", "2027-03-27T22:58-02:00", "23:30:00"),
        ("Australia/Lord_Howe", "2027-10-03T01:58+10:30", "02:15:00"),
    ],
)
async def test_closing_time_that_the_clocks_skip(shop, zone, moment, closes):
    rig = await shop(moment, "20:00:00", closes, zone=zone)
    await asyncio.sleep(1.5 * MINUTE)
    assert rig.unit.brightness == 40
    await asyncio.sleep(0.6 * MINUTE)
    assert rig.unit.brightness == 0


@pytest.mark.parametrize(("opens", "level"), [("02:30:00", 40), ("01:30:00", 0)])
async def test_the_jump_only_lights_a_wall_that_opens_in_it(shop, opens, level):
    rig = await shop("2027-03-28T01:58+01:00", opens, "09:00:00")
    await rig.set(SCREEN, False)
    await asyncio.sleep(3 * MINUTE)
    assert rig.unit.brightness == level


async def test_opening_time_that_the_clocks_repeat(shop):
    rig = await shop("2027-10-31T02:58+02:00", "02:59:00", "09:00:00")
    await rig.set(SCREEN, False)
    await until(lambda: rig.unit.brightness == 40, MINUTE)
    await rig.set(SCREEN, False)
    await asyncio.sleep(62 * MINUTE)
    assert rig.unit.brightness == 0


async def test_closed_stays_closed_when_the_clocks_go_back(shop):
    rig = await shop("2027-10-31T02:58+02:00", "20:00:00", "02:59:00")
    await asyncio.sleep(3 * MINUTE)
    await outage(rig)
    assert rig.unit.brightness == 0


@pytest.mark.parametrize("round_trip", [0, 0.35])
async def test_a_reload_leaves_a_black_out_alone(shop, round_trip):
    link = Link(round_trip=round_trip)
    rig = await shop(
        "2027-06-01T12:00+02:00", "09:00:00", "18:00:00", model="lvp605", link=link
    )
    await rig.set(SCREEN, False)
    await rig.reload()
    await asyncio.sleep(1.5 * MINUTE)
    assert (rig.state(SCREEN), rig.unit.brightness) == ("off", 0)


@pytest.mark.parametrize("seconds", [0, 55, 65, 300])
async def test_an_outage_catches_up(shop, seconds):
    rig = await shop("2027-06-01T12:00+02:00", "09:00:00", "18:00:00")
    await rig.set(SCREEN, False)
    await outage(rig, seconds)
    assert rig.unit.brightness == 40


@pytest.mark.parametrize(
    "line",
    [{"model": "lvp605", "units": [1, 2, 3]}, {"model": "mcs", "displays": 3}],
    ids=["cascade", "chain"],
)
@pytest.mark.parametrize("before", [1, 150])
async def test_units_that_miss_closing_time_catch_up(shop, caplog, line, before):
    rig = await shop("2027-06-01T17:57+02:00", "09:00:00", "18:00:00", **line)
    closing = datetime.fromisoformat("2027-06-01T18:00+02:00")
    await asyncio.sleep((closing - dt_util.now()).total_seconds() - before)

    def lit():
        return [bool(u.brightness and getattr(u, "power", 1)) for u in rig.units]

    rig.units[1].dead = rig.units[2].dead = True
    await asyncio.sleep(6 * MINUTE)
    assert lit() == [False, True, True]
    caplog.clear()  # A cascade names the units that did not obey, in an error.
    rig.units[1].dead = False
    await asyncio.sleep(MINUTE)
    assert lit() == [False, False, True]

    await rig.set(SCREEN, True)
    await rig.reload()
    await asyncio.sleep(2 * MINUTE)
    rig.units[2].dead = False
    await asyncio.sleep(2 * MINUTE)
    assert lit() == [True, False, False]


async def test_closing_time_in_the_middle_of_a_reload(hass, shop):
    rig = await shop("2027-06-01T17:59:50+02:00", "09:00:00", "18:00:00")
    await hass.config_entries.async_unload(rig.entry.entry_id)
    await asyncio.sleep(15)
    await rig.reload()
    await until(lambda: rig.unit.brightness == 0, 15)


@pytest.mark.usefixtures("all_entities")
@pytest.mark.parametrize("switch", ["light.dimmer", SCREEN])
async def test_opening_hours(hass, wall, monkeypatch, switch):
    chain, processor = await wall("mcs", displays=2), await wall("lvp605")
    walls = [chain.entity_id(SCREEN, CHAIN), processor.entity_id(switch)]
    # A Friday, far enough ahead that no trigger fires by itself.
    now = datetime(2100, 1, 1, 12, tzinfo=dt_util.get_default_time_zone())
    monkeypatch.setattr(dt_util, "now", lambda time_zone=None: now)
    await use_blueprint(
        hass,
        "opening_hours",
        walls=walls,
        opens="20:00:00",
        closes="02:00:00",
        days=["sat"],
    )
    automation = {"entity_id": "automation.automation_0"}

    async def lit_at(day, hour):
        nonlocal now
        now = now.replace(day=day, hour=hour)
        await hass.services.async_call("automation", "trigger", automation, True)
        return [unit.power for unit in chain.units], processor.unit.brightness

    assert await lit_at(1, 20) == ([0, 0], 0)
    assert await lit_at(2, 20) == ([1, 1], 40)
    assert await lit_at(3, 1) == ([1, 1], 40)

    chain.wire.cut = True
    await until(lambda: chain.state(SCREEN, CHAIN) == "unavailable", 15)
    assert await lit_at(3, 2) == ([1, 1], 0)
    chain.wire.cut = False
    await until(lambda: not any(unit.power for unit in chain.units), 30)


async def test_opening_hours_fire_on_time(hass, wall):
    rig = await wall("mcs", displays=1)
    soon = dt_util.now().timestamp() + 3600
    closes = dt_util.as_local(dt_util.utc_from_timestamp(soon))
    await use_blueprint(
        hass,
        "opening_hours",
        walls=[rig.entity_id(SCREEN)],
        closes=f"{closes:%H:%M:%S}",
        days=[],
    )
    async_fire_time_changed(hass, closes)
    await until(lambda: not rig.unit.power, 15)
    assert rig.state(SCREEN) == "off"


async def test_opening_hours_of_a_single_wall(hass, wall):
    rig = await wall("mcs", displays=1)
    await hass.async_block_till_done()
    walls = rig.entity_id("media_player.screen")
    await use_blueprint(hass, "opening_hours", walls=walls, days=[])
    await hass.services.async_call("automation", "trigger", {"entity_id": "all"}, True)
    assert not rig.unit.power


HDMI, DVI = 0x08, 0x07


@pytest.fixture
async def about_to_open(shop):
    """Return a dark wall on DVI, which opens in a minute with a preset of HDMI."""
    rig = await shop(
        "2027-06-01T08:59+02:00", "09:00:00", "09:10:00", model="lvp605", look="HDMI"
    )
    await rig.set(SCREEN, False)
    return rig


async def test_the_preset_is_recalled_once_at_opening(hass, about_to_open):
    rig = about_to_open
    await asyncio.sleep(1.2 * MINUTE)
    assert (rig.unit.source, rig.unit.brightness) == (HDMI, 40)

    await rig.set("select.source", "DVI")
    await outage(rig, 70)
    await rig.reload()
    await outage(rig)
    assert (rig.unit.source, rig.unit.brightness) == (DVI, 40)
    await asyncio.sleep(9 * MINUTE)
    assert (rig.unit.source, rig.unit.brightness) == (DVI, 0)


@pytest.mark.parametrize("seconds", [70, 200])
async def test_a_wall_that_misses_the_opening_gets_its_preset(about_to_open, seconds):
    await outage(about_to_open, seconds)
    assert (about_to_open.unit.source, about_to_open.unit.brightness) == (HDMI, 40)
