"""Prints what the Home Assistant components that an environment loads require.

The pins come from the installed release's own manifests.
"""

from collections.abc import Iterable
import json
from pathlib import Path
import sys

import homeassistant

COMPONENTS = Path(next(iter(homeassistant.__path__))) / "components"


def _roots(environment: str) -> list[str]:
    if environment == "test":
        return ["usb", "conversation", "camera", "tts"]
    from homeassistant.bootstrap import DEFAULT_INTEGRATIONS

    return [*DEFAULT_INTEGRATIONS, "usb", "recorder", "stream"]


def requirements(domains: Iterable[str]) -> set[str]:
    """Return the requirements of some components and of all that they depend on."""
    found: set[str] = set()
    seen: set[str] = set()
    waiting = set(domains)
    while waiting := waiting - seen:
        seen.add(domain := waiting.pop())
        manifest = json.loads((COMPONENTS / domain / "manifest.json").read_bytes())
        found.update(manifest.get("requirements", ()))
        waiting.update(manifest.get("dependencies", ()))
        waiting.update(manifest.get("after_dependencies", ()))
    return found


if __name__ == "__main__":
    print(*sorted(requirements(_roots(sys.argv[1]))), sep="\n")
