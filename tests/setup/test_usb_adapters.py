"""USB adapters that share a by-id name, with real links and ptys in a folder."""

import asyncio
import os

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
import serialx

from custom_components.video_wall.helpers import usb_adapters
from homeassistant.components import usb
from homeassistant.helpers import issue_registry as ir
from tests.rig import DOMAIN, Rig, linux_only, until

from .test_config_flow import answer, begin, choose, suggested

pytestmark = [linux_only, pytest.mark.usefixtures("wall")]

SCREEN = "media_player.screen"


class Computer:
    """Does what udev does: the adapter that came last gets a shared by-id name."""

    def __init__(self, folder):
        self.folder = folder
        self.adapters = {}

    def by_id(self, serial=None, port=0):
        return str(self.folder / f"by-id/usb-1a86_Serial_{serial}-if00-port{port}")

    def by_path(self, socket):
        return str(self.folder / f"by-path/pci-0000:00:14.0-usb-0:{socket}:1.0-port0")

    def plug_in(self, socket, simulator, serial=None, port=0):
        """Return the name under which Home Assistant's port picker lists it."""
        self.adapters[socket] = os.path.realpath(simulator.url), serial, port
        self._make_links()
        return self.scan()[-1].device

    def unplug(self, socket):
        del self.adapters[socket]
        self._make_links()

    def _make_links(self):
        for link in self.folder.glob("*/*"):
            link.unlink()
        links = {}
        for socket, (device, serial, port) in self.adapters.items():
            links |= {self.by_id(serial, port): device, self.by_path(socket): device}
        for link, device in links.items():
            (self.folder / link).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / link).symlink_to(device)

    def scan(self):
        by_id = {str(p.resolve()): str(p) for p in self.folder.glob("by-id/*")}
        return [
            usb.USBDevice(
                device=by_id.get(device, device),
                resolved_device=device,
                vid="1A86",
                pid="7523",
                serial_number=serial,
                manufacturer=None,
                description="USB Serial",
                interface_num=0,
            )
            for device, serial, _ in self.adapters.values()
        ]


@pytest.fixture
def computer(tmp_path, monkeypatch):
    computer = Computer(tmp_path / "serial")
    monkeypatch.setattr(usb_adapters, "LINKS", computer.folder)
    monkeypatch.setattr(usb, "scan_serial_ports", computer.scan)
    return computer


@pytest.fixture
async def walls(simulate):
    return [await simulate("lvp605", pty=True) for _ in range(2)]


async def add(hass, port, simulator):
    result = await answer(hass, await choose(hass, port, "lvp605"))
    return Rig(hass, simulator, result["result"])


async def stored_line(hass, port, simulator, **more):
    """Set up a line as an earlier release stored it."""
    data = {"device": port, "model": "lvp605", "unit_ids": [1], **more}
    entry = MockConfigEntry(domain=DOMAIN, data=data)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    return Rig(hass, simulator, entry)


def repairs(hass):
    return [issue.translation_key for issue in ir.async_get(hass).issues.values()]


def levels(walls):
    return [simulator.bus.units[0].brightness for simulator in walls]


@pytest.mark.parametrize("serial", [None, "0001"])
async def test_both_are_added_and_keep_to_their_walls(hass, computer, walls, serial):
    first = await add(hass, computer.plug_in(1, walls[0], serial), walls[0])
    second = await add(hass, computer.plug_in(2, walls[1], serial), walls[1])
    assert second.entry.data["device"] == computer.by_path(2)
    await first.reload()
    await first.set(SCREEN, False)
    assert (levels(walls), repairs(hass)) == ([0, 40], [])


async def test_a_shared_number_that_only_serialx_knows(computer, walls, monkeypatch):
    monkeypatch.setattr(
        serialx, "is_non_unique_serial", lambda n: n == "A50285BI", raising=False
    )
    port = computer.plug_in(1, walls[0], "A50285BI")
    assert usb_adapters.find_adapter(port).stable_name == computer.by_path(1)


@pytest.mark.parametrize("other", [("B2", 0), ("A1", 1)])
async def test_a_serial_number_keeps_the_by_id_name(hass, computer, walls, other):
    computer.plug_in(1, walls[0], "A1")
    computer.plug_in(2, walls[1], *other)
    rig = await add(hass, computer.adapters[1][0], walls[0])
    assert (rig.entry.data["device"], repairs(hass)) == (computer.by_id("A1"), [])


async def test_a_link_that_the_user_typed_stays(hass, computer, walls):
    computer.plug_in(1, walls[0])
    assert (await add(hass, walls[0].url, walls[0])).entry.data["device"] == walls[
        0
    ].url


async def test_a_stored_name_follows_a_lone_adapter(hass, computer, walls):
    rig = await stored_line(hass, computer.plug_in(1, walls[0]), walls[0])
    computer.unplug(1)
    await rig.reload()
    computer.plug_in(3, walls[0])
    await until(lambda: rig.state(SCREEN) == "on", 10)
    assert not repairs(hass)


@pytest.mark.parametrize("serial", [None, "CLONED"])
async def test_a_second_adapter_takes_a_stored_name(hass, computer, walls, serial):
    first = await stored_line(hass, computer.plug_in(1, walls[0], serial), walls[0])
    second = await add(hass, computer.plug_in(2, walls[1], serial), walls[1])
    await hass.data[usb.DOMAIN].async_request_scan()  # As its USB watcher would.
    await until(lambda: repairs(hass), 15)
    assert repairs(hass) == ["shared_adapter_name"]
    await hass.config_entries.async_unload(second.entry.entry_id)
    await first.reload()
    await first.set(SCREEN, False)
    assert levels(walls) == [0, 40]

    form = await begin(hass, "serial", first.entry)
    assert suggested(form) == {"device": computer.by_path(1)}
    form = await answer(hass, form, **suggested(form))
    await answer(hass, await answer(hass, form, model="lvp605"))
    await asyncio.sleep(11)
    assert (first.entry.data["device"], repairs(hass)) == (computer.by_path(1), [])


async def test_the_repair_ends_when_the_second_adapter_goes(hass, computer, walls):
    rig = await stored_line(hass, computer.plug_in(1, walls[0]), walls[0])
    computer.plug_in(2, walls[1])
    await rig.reload()
    assert repairs(hass)
    computer.unplug(2)
    await rig.reload()
    assert (rig.state(SCREEN), repairs(hass)) == ("on", [])


async def test_the_one_that_is_left_belongs_to_another_line(hass, computer, walls):
    first = await stored_line(hass, computer.plug_in(1, walls[0]), walls[0])
    second = await add(hass, computer.plug_in(2, walls[1]), walls[1])
    await hass.config_entries.async_unload(second.entry.entry_id)
    walls[1].wire.requests.clear()
    computer.unplug(1)
    walls[0].unplug()
    await asyncio.sleep(15)
    assert (first.state(SCREEN), second.frames()) == ("unavailable", [])
    assert repairs(hass) == ["shared_adapter_name"]


async def test_a_name_that_was_never_seen_alone_opens_nothing(hass, computer, walls):
    computer.plug_in(1, walls[0])
    rig = await stored_line(hass, computer.plug_in(2, walls[1]), walls[0])
    assert suggested(await begin(hass, "serial", rig.entry)) == {"device": ""}
    await add(hass, computer.by_id(), walls[1])
    computer.unplug(2)
    await asyncio.sleep(10)
    assert (rig.state(SCREEN), rig.frames()) == ("unavailable", [])
    assert repairs(hass) == ["shared_adapter_name"]
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not repairs(hass)


async def test_a_stored_socket(hass, computer, walls):
    """The stored format with `usb_socket`. Never edit this sample."""
    computer.plug_in(1, walls[0])
    name = computer.plug_in(2, walls[1])
    rig = await stored_line(hass, name, walls[0], usb_socket=computer.by_path(1))
    await rig.set(SCREEN, False)
    assert levels(walls) == [0, 40]
