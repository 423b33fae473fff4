"""Writes a Home Assistant configuration: no onboarding, and loopback only."""

from datetime import timedelta
import json
from pathlib import Path
import shutil
import socket

from homeassistant import auth, core
from homeassistant.auth.const import GROUP_ID_ADMIN
from homeassistant.auth.models import TOKEN_TYPE_LONG_LIVED_ACCESS_TOKEN
from homeassistant.components.http.config import HTTP_STORAGE_SCHEMA
from homeassistant.config_entries import ConfigEntries
from homeassistant.helpers import device_registry as dr, entity_registry as er

from .simulated import ROOT

HOST = "127.0.0.1"

CONFIGURATION = f"""
homeassistant:
  name: Video Wall demo
  country: GB
  auth_providers:
    - type: trusted_networks
      trusted_networks: [{HOST}]
      allow_bypass_login: true
logger:
  default: warning
  logs:  # Cameras need ffmpeg and libturbojpeg, and there are no cameras here.
    haffmpeg: critical
    homeassistant.components.camera.img_util: critical
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
"""
AUTOMATIONS = """
- id: switch_by_voice
  alias: Switch source by voice
  use_blueprint:
    path: video_wall/switch_by_voice.yaml
"""


def free_port(preferred: int = 0) -> int:
    """Return a loopback port that nothing listens on."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind((HOST, preferred))
        return int(probe.getsockname()[1])


def store(folder: Path, key: str, version: int, data: object) -> None:
    """Write one of Home Assistant's storage files."""
    (folder / ".storage").mkdir(exist_ok=True)
    content = {"version": version, "key": key, "data": data}
    (folder / ".storage" / key).write_text(json.dumps(content))


def link_integration(folder: Path) -> None:
    """Make the checkout's integration visible to a configuration."""
    (folder / "custom_components").mkdir()
    (folder / "custom_components/video_wall").symlink_to(
        ROOT / "custom_components/video_wall"
    )


def write(folder: Path, port: int) -> None:
    """Write everything but the user."""
    (folder / "configuration.yaml").write_text(CONFIGURATION)
    (folder / "automations.yaml").write_text(AUTOMATIONS)
    # The editors write to these, and wait for what they wrote to be loaded.
    (folder / "scenes.yaml").write_text("[]")
    (folder / "scripts.yaml").write_text("{}")
    # The automation is loaded before a first line brings the blueprints along.
    shutil.copytree(
        ROOT / "custom_components/video_wall/blueprints",
        folder / "blueprints/automation/video_wall",
        ignore=shutil.ignore_patterns("*.py", "__pycache__"),
    )
    # An address in YAML is only a trial, after which the server listens everywhere.
    stable = HTTP_STORAGE_SCHEMA({"server_host": [HOST], "server_port": port})
    http = {"stable": stable, "pending": None, "yaml_migration_done": True}
    store(folder, "http", 2, http)
    steps = ["user", "core_config", "analytics", "integration"]
    store(folder, "onboarding", 4, {"done": steps})
    # Left to itself, the marketplace would fetch its catalogue from the internet.
    marketplace = {
        "entry_id": "marketplace",
        "version": 1,
        "domain": "marketplace",
        "title": "Marketplace",
        "data": {},
        "source": "system",
        "disabled_by": "user",
    }
    store(folder, "core.config_entries", 1, {"entries": [marketplace]})


async def add_owner(folder: Path) -> str:
    """Add the one user, whom the browser becomes by itself. Return an API token."""
    hass = core.HomeAssistant(str(folder))
    hass.config_entries = ConfigEntries(hass, {})
    await hass.config_entries.async_initialize()
    dr.async_setup(hass)
    await dr.async_load(hass)
    await er.async_load(hass)
    manager = await auth.auth_manager_from_config(hass, [], [])
    user = await manager.async_create_user("Demo", group_ids=[GROUP_ID_ADMIN])
    refresh_token = await manager.async_create_refresh_token(
        user,
        client_name="Demo",
        token_type=TOKEN_TYPE_LONG_LIVED_ACCESS_TOKEN,
        access_token_expiration=timedelta(days=7),
    )
    token = manager.async_create_access_token(refresh_token)
    await hass.async_stop(force=True)
    return token
