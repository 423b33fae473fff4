"""The blueprints arrive with the integration, and put up with real sensors."""

import asyncio
from hashlib import sha256
from pathlib import Path

import pytest

from custom_components.video_wall.blueprints.install import (
    SHIPPED,
    async_install_blueprints,
)
from homeassistant.components.automation.helpers import async_get_blueprints
from tests.rig import until, use_blueprint

BRIGHTNESS = "number.brightness"


@pytest.fixture
def hass_config_dir(tmp_path):
    """Start as after a HACS install, without any blueprint."""
    return str(tmp_path)


@pytest.fixture
def folder(hass):
    return Path(hass.config.path("blueprints/automation/video_wall"))


def files(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.yaml")}


async def test_all_are_installed_and_nothing_else(hass, folder):
    await async_install_blueprints(hass)
    assert files(folder) == files(SHIPPED) != {}
    assert len(list(folder.iterdir())) == len(files(SHIPPED))


async def test_they_are_listed_beside_the_stock_ones(hass, wall):
    await wall("lvp605")
    await hass.async_block_till_done()
    listed = await async_get_blueprints(hass).async_get_blueprints()
    assert "homeassistant/motion_light.yaml" in listed
    for name in files(SHIPPED):
        assert listed[f"video_wall/{name}"].name.startswith("Video Wall")


async def test_only_untouched_files_are_updated(hass, hass_storage, folder):
    names = ("follow_light.yaml", "opening_hours.yaml", "switch_by_voice.yaml")
    digests = dict.fromkeys(names, sha256(b"old").hexdigest())
    hass_storage["video_wall.blueprints"] = {"version": 1, "data": digests}
    folder.mkdir(parents=True)
    (folder / names[0]).write_text("old")
    (folder / names[1]).write_text("edited")
    for _ in range(2):
        await async_install_blueprints(hass)
        assert files(folder) == {
            names[0]: files(SHIPPED)[names[0]],
            names[1]: b"edited",
        }


async def test_a_copy_from_before_is_kept(hass, folder):
    folder.mkdir(parents=True)
    (folder / "follow_light.yaml").write_text("mine")
    await async_install_blueprints(hass)
    assert files(folder) == files(SHIPPED) | {"follow_light.yaml": b"mine"}


async def test_a_folder_that_cannot_be_written(hass, folder, caplog):
    folder.parent.mkdir(parents=True)
    folder.touch()
    await async_install_blueprints(hass)
    assert "could not be installed" in caplog.text


@pytest.fixture
async def porch(hass, wall):
    async def start(**inputs):
        rig = await wall("lvp605")
        await hass.async_block_till_done()
        walls = rig.entity_id(BRIGHTNESS)
        await use_blueprint(
            hass, "follow_light", walls=walls, light="sensor.porch", **inputs
        )
        return rig

    yield start
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def shine(hass, lux, seconds=1):
    hass.states.async_set("sensor.porch", lux)
    await asyncio.sleep(seconds)


async def test_a_wavering_sensor_writes_once(hass, porch):
    rig = await porch(interval=0)
    history = rig.history(BRIGHTNESS)
    for lux in (1, 2) * 10:
        await shine(hass, lux)
    assert (history, rig.codes()) == (["13"], ["90"])


async def test_the_newest_light_follows_after_the_interval(hass, porch):
    rig = await porch()
    history = rig.history(BRIGHTNESS)
    for lux in (1, 50, 90000, 7, 100):
        await shine(hass, lux, 11)
        assert history == ["13"]
    await asyncio.sleep(10)
    assert history == ["13", "38"]


@pytest.mark.parametrize(("inputs", "level"), [({}, 13), ({"safe_level": 50}, 32)])
@pytest.mark.parametrize("failure", ["unavailable", "error"])
async def test_a_failed_sensor(hass, porch, inputs, level, failure):
    rig = await porch(interval=0, **inputs)
    await shine(hass, 90000)
    await shine(hass, failure, 50)
    assert rig.unit.brightness == 64
    await until(lambda: rig.unit.brightness == level, 15)


@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_opening_hours_of_a_single_wall(hass, wall):
    rig = await wall("mcs", displays=1)
    await hass.async_block_till_done()
    walls = rig.entity_id("media_player.screen")
    await use_blueprint(hass, "opening_hours", walls=walls, days=[])
    await hass.services.async_call("automation", "trigger", {"entity_id": "all"}, True)
    assert not rig.unit.power
