"""Fixtures: simulators on real sockets and ptys, and entries that use them."""

import asyncio
import logging
import shutil
from unittest.mock import PropertyMock, patch

from hypothesis import settings
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

import custom_components.video_wall  # noqa: F401 - before the plugin's own package
from custom_components.video_wall.blueprints.install import SHIPPED
from homeassistant.config_entries import ConfigEntryState
from homeassistant.util import executor
from simulator import Simulator, create_bus
from tests.clock import Clock
from tests.rig import DOMAIN, ENTRY_ID, Rig

# Home Assistant interrupts a worker thread that is slow to end, as one
# can on a busy machine. That can leave another running, which fails a test.
executor._JOIN_ATTEMPTS = 1

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--seeds", type=int, default=2, help="runs of the property test")
    parser.addoption("--steps", type=int, default=60, help="steps in each of them")


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Leave it off: it records a traceback for each of many thousand timers."""


@pytest.fixture
def hass_config_dir(tmp_path):
    shutil.copytree(SHIPPED, tmp_path / "blueprints/automation" / DOMAIN)
    return str(tmp_path)


@pytest.fixture
async def clock():
    clock = Clock(asyncio.get_running_loop())
    yield clock
    clock.uninstall()


@pytest.fixture
async def simulate(clock, socket_enabled, tmp_path):
    """Start simulators. No test may send them a frame that the manuals forbid."""
    running = []

    async def start(model, *, pty=False, faults=None, link=None, preset=None, **shape):
        """`shape` takes `units`, `displays` and the names of `firmware` options."""
        path = tmp_path / f"tty{len(running)}" if pty else None
        if pty:
            clock.grace = 0.002
        simulator = Simulator(create_bus(model, **shape), faults, link=link, pty=path)
        for unit in simulator.bus.units:
            assert vars(unit).keys() >= (preset or {}).keys()
            vars(unit).update(preset or {})
        await simulator.plug_in()
        running.append(simulator)
        return simulator

    yield start
    for simulator in running:
        simulator.stop()
        assert not simulator.bus.violations
    await asyncio.sleep(0)


@pytest.fixture
def all_entities():
    with patch(
        "homeassistant.helpers.entity.Entity.entity_registry_enabled_default",
        new_callable=PropertyMock,
        return_value=True,
    ):
        yield


@pytest.fixture
async def wall(simulate, hass, enable_custom_integrations, caplog):
    """Set up entries. No test may make Home Assistant log an error."""
    caplog.set_level(logging.INFO)
    count = 0

    async def start(model, *, options=None, simulator=None, settle=3, **kwargs):
        nonlocal count
        simulator = simulator or await simulate(model, **kwargs)
        data = {"device": simulator.url, "model": model}
        if model != "mcs":
            data["unit_ids"] = [unit.unit_id for unit in simulator.bus.units]
        entry = MockConfigEntry(
            domain=DOMAIN,
            entry_id=ENTRY_ID + "x" * count,
            title="Line",
            data=data,
            options=options or {},
        )
        count += 1
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        await asyncio.sleep(settle)
        return Rig(hass, simulator, entry)

    yield start
    await hass.async_block_till_done()
    for entry in hass.config_entries.async_entries(DOMAIN):
        if entry.state is ConfigEntryState.LOADED:
            assert await hass.config_entries.async_unload(entry.entry_id)
    errors = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
    assert not [r.getMessage() for r in errors if "websocket_api" not in r.name]
