"""Chains on which messages cannot overlap, and lines that only seem to be such."""

import asyncio

import pytest

from simulator import Faults, Link
from tests.owner import add_line, is_read_in, outages, places
from tests.rig import CHAIN, until

pytestmark = pytest.mark.usefixtures("wall")


def verdicts(rig):
    learnt = rig.entry.runtime_data.wall.learnt["link"]
    return learnt["one_at_a_time"], learnt["pause_ms"]


@pytest.mark.parametrize("round_trip", [0, 0.35])
@pytest.mark.parametrize("firmware", [[], ["late-ack"]])
async def test_chain_behind_a_two_wire_extender(hass, simulate, round_trip, firmware):
    link = Link(round_trip, two_wire=True)
    simulator = await simulate("mcs", displays=9, link=link, firmware=firmware)
    rig = await add_line(hass, simulator)
    history = rig.history()
    await rig.set("number.brightness", 5, CHAIN)
    assert [unit.brightness for unit in rig.units] == [5] * 9
    assert verdicts(rig) == (True, 0)
    assert not outages(history)


@pytest.mark.parametrize("displays", [2, 3, 9])
@pytest.mark.parametrize("firmware", [[], ["slow-reads"]])
async def test_collisions_first_met_by_a_command(wall, displays, firmware):
    rig = await wall("mcs", displays=displays, firmware=firmware, settle=60)
    rig.link.two_wire = True
    for level in range(6):
        await rig.set("number.brightness", level, CHAIN)
        assert {unit.brightness for unit in rig.units} == {level}
    assert rig.wire.collisions


async def test_nothing_collides_once_it_is_learnt(wall):
    rig = await wall("mcs", displays=9, link=Link(two_wire=True), settle=40)
    collisions = rig.wire.collisions
    await rig.set("media_player.screen", False, CHAIN)
    await asyncio.sleep(80)  # Long enough for a search.
    assert (rig.wire.collisions, rig.unit.power) == (collisions, 0)


@pytest.mark.parametrize("firmware", ["head-registers", "registers-once"])
async def test_each_id_is_asked_behind_a_two_wire_extender(hass, simulate, firmware):
    link = Link(two_wire=True)
    simulator = await simulate("mcs", displays=9, link=link, firmware=[firmware])
    rig = await add_line(hass, simulator)
    assert rig.state("sensor.displays_answering", CHAIN) == "9"


async def test_pulled_cable_is_not_taken_for_collisions(wall):
    rig = await wall("mcs", displays=9, settle=40)
    for level, seconds in enumerate([0.3, 0.7, 1.5, 2.5]):
        rig.wire.cut = True
        rig.hass.loop.call_later(seconds, setattr, rig.wire, "cut", False)
        await rig.set("number.brightness", level, CHAIN)
        await asyncio.sleep(1)
    assert verdicts(rig) == (False, 0)


@pytest.mark.parametrize(("jitter", "spoiled"), [(0.6, 0), (0, 0.33)])
async def test_first_reading_on_a_bad_line_teaches_nothing(wall, jitter, spoiled):
    link = Link(round_trip=0.01, jitter=jitter)
    rig = await wall("mcs", displays=16, link=link, faults=Faults(rate=spoiled))
    await until(lambda: all(is_read_in(rig, place) for place in places(rig)), 60)
    await asyncio.sleep(10)
    assert verdicts(rig) == (False, 0)
