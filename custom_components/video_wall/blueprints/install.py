"""Puts the integration's blueprints where Home Assistant looks for them."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.core import HomeAssistant
from homeassistant.util.file import WriteError, write_utf8_file

from ..const import DOMAIN, LOGGER
from ..stores.blueprint_digests import async_load_digests

SHIPPED = Path(__file__).parent

type Digests = dict[str, str]
"""The SHA-256 of each file as it was last installed, by its name."""


async def async_install_blueprints(hass: HomeAssistant) -> None:
    """Add new blueprints, and update those that the user has not edited or deleted."""
    blueprints = async_get_blueprints(hass)
    store = await async_load_digests(hass)
    before = store.data
    try:
        # Home Assistant only adds its own examples if the folder does not exist yet,
        # so let it do that before ours create the folder.
        await blueprints.async_populate()
        after = await hass.async_add_executor_job(
            _install, blueprints.blueprint_folder / DOMAIN, before
        )
    except (OSError, WriteError) as err:
        LOGGER.warning("The blueprints could not be installed: %s", err)
        return
    if after != before:
        await store.async_save(after)
        await blueprints.async_reset_cache()


def _digest(path: Path) -> str | None:
    return sha256(path.read_bytes()).hexdigest() if path.exists() else None


def _install(folder: Path, before: Digests) -> Digests:
    """Copy the files, and return the digests to store. This blocks."""
    after = dict(before)
    for source in SHIPPED.glob("*.yaml"):
        target, content = folder / source.name, source.read_bytes()
        present, shipped = _digest(target), sha256(content).hexdigest()
        if present != shipped:
            if present != before.get(source.name):
                continue  # The user has edited or deleted it.
            folder.mkdir(parents=True, exist_ok=True)
            write_utf8_file(str(target), content, mode="wb")
        after[source.name] = shipped
    return after
