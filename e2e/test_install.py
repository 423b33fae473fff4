"""The main job, outside the checkout, after each way of installing."""

import json
import re
import shutil
import subprocess
import sys

import aiohttp
import pytest

from devtools import config
from devtools.demo import value_in
from devtools.server import home_assistant
from devtools.simulated import ROOT, simulated
from homeassistant.components.marketplace.repositories.base import RepositoryManifest

INTEGRATION = "custom_components/video_wall"


def uv(*arguments):
    tools = subprocess.check_output([ROOT / "scripts/env", "tools"], text=True).strip()
    subprocess.check_call([f"{tools}/uv", *arguments, "-q", "--python", sys.executable])


def copy_folder(folder, _site):
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / INTEGRATION, folder / INTEGRATION, ignore=ignore)


def install_wheel(folder, site):
    source = folder.parent / "source"
    copy_folder(source, None)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    uv("build", "--wheel", source)
    uv("pip", "install", "--no-deps", "--target", site, *source.glob("dist/*.whl"))


def install_from_git(_folder, site):
    uv("pip", "install", "--no-deps", "--target", site, f"git+{ROOT.as_uri()}")


async def check_that_the_card_is_served(server):
    source = ROOT / INTEGRATION / "frontend"
    async with aiohttp.ClientSession(server.url, raise_for_status=True) as session:
        page = await (await session.get("/")).text()
        (base,) = re.findall(r'"(/video_wall/\w+)/video-wall\.js"', page)
        for path in source.rglob("*.js"):
            assert await (
                await session.get(f"{base}/{path.relative_to(source)}")
            ).read()


@pytest.mark.parametrize("install", [copy_folder, install_wheel, install_from_git])
async def test_installed(tmp_path, install):
    folder, site = tmp_path / "config", tmp_path / "site"
    folder.mkdir()
    install(folder, site)
    async with (
        simulated("lvp605") as line,
        home_assistant(folder, config.free_port(), site) as server,
    ):
        await server.add_line(line.url, "lvp605")
        # The entity ID comes from the translations, so those were installed too.
        await server.call("select.select_option", "select.lvp605_source", option="HDMI")
        assert await value_in(line, "source") == 0x08
        services = await server.command("get_services")
        assert "selector" in services["video_wall"]["set_window"]["fields"]["x"]
        await check_that_the_card_is_served(server)
        assert not await server.complaints()
    home = (folder if install is copy_folder else site) / INTEGRATION
    assert (home / "brand/icon.png").is_file()


def test_the_marketplace_understands_hacs_json():
    written = json.loads((ROOT / "hacs.json").read_text())
    assert RepositoryManifest.from_dict(written).manifest == written
