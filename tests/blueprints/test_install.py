"""The blueprints arrive with the integration, and edits are left alone."""

from hashlib import sha256
from pathlib import Path

import pytest

from custom_components.video_wall.blueprints.install import (
    SHIPPED,
    async_install_blueprints,
)
from homeassistant.components.automation.helpers import async_get_blueprints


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
            "notify_problem.yaml": files(SHIPPED)["notify_problem.yaml"],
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
