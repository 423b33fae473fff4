"""A change reaches the disk soon, however busy the line, or else the owner is told."""

import asyncio
import errno
import json
from pathlib import Path
from unittest.mock import patch

import pytest

from homeassistant.helpers import issue_registry as ir
from homeassistant.util.file import WriteError
from tests.requests.calls import BRIGHTNESS, CEILING, SCREEN, SOURCE, recall, start
from tests.rig import DOMAIN

pytestmark = pytest.mark.usefixtures("all_entities")


@pytest.fixture
def hass_storage():
    """Do not replace the disk."""


def on_disk(rig, name):
    path = rig.hass.config.path(".storage", f"{DOMAIN}.{rig.entry.entry_id}.{name}")
    return json.loads(Path(path).read_text())["data"]


def repairs(hass):
    issues = ir.async_get(hass).issues.values()
    return {issue.translation_key for issue in issues if issue.domain == DOMAIN}


async def test_a_busy_line_does_not_put_a_write_off(wall):
    rig = await start(wall, "lvp605", units=2)
    await rig.set(CEILING, 50)
    await rig.set(SCREEN, False)
    for level in (10, 20, 30):
        await rig.set(BRIGHTNESS, level, 2)
        await asyncio.sleep(0.3)
    kept = on_disk(rig, "kept")["1"]
    assert (kept["max_brightness"], kept["black_out"]) == (50, True)


@pytest.mark.parametrize("error", [WriteError("full"), OSError(errno.EROFS, "no")])
@pytest.mark.parametrize("reload_first", [False, True])
async def test_a_failed_write_is_told_and_tried_again(hass, wall, error, reload_first):
    rig = await start(wall, "lvp605")

    def write(path, *_args, **_kwargs):
        if DOMAIN in Path(path).name:
            raise error

    with patch("homeassistant.helpers.storage.write_utf8_file_atomic", write):
        await rig.action("save_preset", name="Sermon")
        assert repairs(hass) == {"unwritable_store"}
        if reload_first:
            await rig.reload()
        await asyncio.sleep(12)
        await rig.set(SOURCE, "HDMI")
        await recall(rig)
        assert (rig.unit.source, repairs(hass)) == (7, {"unwritable_store"})
    await asyncio.sleep(6)
    assert [preset["name"] for preset in on_disk(rig, "presets").values()] == ["Sermon"]
    assert not repairs(hass)
