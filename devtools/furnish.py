"""What the demo has in it: its lines, their names and looks, and two dashboards."""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from homeassistant.util.yaml import load_yaml_dict

from .server import Server, eventually
from .simulated import ROOT

DASHBOARD = "video-wall"
STOCK_DASHBOARD = "stock-cards"
FADE = 2
"""Seconds that a black-out or a preset takes on the dashboard."""
TILES = {"1": "Upper left", "2": "Upper right", "3": "Lower left", "4": "Lower right"}


class Line(NamedTuple):
    """A simulated line, and what its owner calls it."""

    model: str
    name: str
    area: str
    unit_ids: tuple[str, ...] = ("1",)

    @property
    def flags(self) -> tuple[str, ...]:
        """The simulator's arguments."""
        return (
            ("--displays", "9") if self.model == "mcs" else ("--units", *self.unit_ids)
        )


LINES = {
    "lvp605": Line("lvp605", "Stage wall", "Hall"),
    "lvp919": Line("lvp919", "Arena wall", "Arena"),
    "lvp_4_input": Line("lvp_4_input", "Reception wall", "Reception"),
    "lvp615": Line("lvp615", "Street sign", "Street"),
    "mcs": Line("mcs", "Lobby displays", "Lobby"),
    "cascade": Line("lvp605", "Church wall", "Church", ("1", "2", "3", "4")),
}


async def furnish(server: Server, urls: Mapping[str, str]) -> None:
    """Add the lines at these addresses, and set them up as an owner would."""

    async def add(key: str) -> str:
        line = LINES[key]
        entry_id = await server.add_line(urls[key], line.model, ",".join(line.unit_ids))
        await _name(server, entry_id, line)
        return entry_id

    # The cascade comes last, so that the lone LVP605 gets the plain entity IDs.
    first = [key for key in LINES if key != "cascade"]
    entries = dict(zip(first, await asyncio.gather(*map(add, first)), strict=True))
    await _name_inputs(server, entries["lvp605"], vga_1="Lectern PC", dvi="Camera")
    entries["cascade"] = await add("cascade")
    await _set_up_cascade(server, entries["cascade"])
    await server.command(
        "config/entity_registry/update",
        entity_id="light.lvp605_dimmer",
        disabled_by=None,
    )
    await _set_up_arena(server)
    await _set_up_lobby(server)
    await server.call("number.set_value", "number.lvp615_brightness", value=40)
    await server.call("select.select_option", "select.lvp615_source", option="Video 1")
    await _add_groups(server, entries)
    await _add_dashboards(server)


async def _name(server: Server, entry_id: str, line: Line) -> None:
    """Put a line's devices in its area, and name them."""
    area = await server.command("config/area_registry/create", name=line.area)
    devices = {
        identifier: device["id"]
        for device in await server.command("config/device_registry/list")
        for _, identifier in device["identifiers"]
        if identifier.startswith(entry_id)
    }
    for identifier, device_id in devices.items():
        unit = identifier.removeprefix(entry_id).lstrip("_")
        stands_for_line = not unit or len(devices) == 1
        await server.command(
            "config/device_registry/update",
            device_id=device_id,
            area_id=area["area_id"],
            name_by_user=line.name if stands_for_line else TILES.get(unit),
        )


async def _name_inputs(server: Server, entry_id: str, **options: object) -> None:
    """Name an LVP605 line's inputs, and wait for the reload that follows."""
    flows = "config/config_entries/options/flow"
    flow = await server.rest(flows, {"handler": entry_id})
    await server.rest(f"{flows}/{flow['flow_id']}", options)
    for key, entity_id in (await server.entities(entry_id)).items():
        if key.partition("_")[2] == "source" and key[0].isdigit():
            await eventually(partial(server.state, entity_id), options["dvi"])


async def _set_up_cascade(server: Server, entry_id: str) -> None:
    """Make one picture of four units, match their panels, and save two looks."""
    unused = ["video_2", "video_3", "s_video", "vga_2", "ext", "ypbpr"]
    names = {
        "video_1": "Recorder",
        "vga_1": "Lyrics",
        "dvi": "Camera",
        "hdmi": "Slides",
    }
    await _name_inputs(server, entry_id, hidden=unused, **names)
    entities = await server.entities(entry_id)
    wall = entities["screen"]
    await server.call(
        "video_wall.set_mosaic",
        wall,
        layout="2x2",
        widths=[1920] * 2,
        heights=[1080] * 2,
    )
    await server.call("number.set_value", entities["brightness"], value=50)
    await server.call("number.set_value", entities["4_brightness"], value=40)
    await server.command("video_wall/keep_balance", entity_id=wall)
    for name, source, brightness in (
        ("Welcome", "Slides", 32),
        ("Sermon", "Camera", 48),
    ):
        await server.call("media_player.select_source", wall, source=source)
        await server.call("number.set_value", entities["brightness"], value=brightness)
        await server.call("video_wall.save_preset", wall, name=name)


async def _set_up_arena(server: Server) -> None:
    """Save two looks of an LVP919, each with its display mode and output brightness."""
    await server.call("number.set_value", "number.lvp919_brightness", value=50)
    for name, mode, level, pip in (
        ("Concert", "2", 12, "off"),
        ("Match", "1", 28, "on"),
    ):
        await server.call(
            "select.select_option", "select.lvp919_display_mode", option=mode
        )
        await server.call(
            "number.set_value", "number.lvp919_output_brightness", value=level
        )
        await server.call(f"switch.turn_{pip}", "switch.lvp919_pip")
        if pip == "on":
            await server.call(
                "select.select_option", "select.lvp919_pip_size", option="large"
            )
        await server.call("video_wall.save_preset", "media_player.lvp919", name=name)


async def _add_groups(server: Server, entries: Mapping[str, str]) -> None:
    """Run three lines as one, and split the chain into two zones."""
    devices = await server.command("config/device_registry/list")
    by_identifier = {name: d["id"] for d in devices for _, name in d["identifiers"]}
    by_name = {device["name"]: device["id"] for device in devices}
    lines = (entries["cascade"], f"{entries['lvp605']}_1", entries["mcs"])
    for name, members in {
        "Venue": [by_identifier[line] for line in lines],
        "Counter": [by_name[f"Display {number}"] for number in (1, 2, 3)],
        "Patio": [by_name[f"Display {number}"] for number in (7, 8, 9)],
    }.items():
        flows = "config/config_entries/flow"
        flow = await server.rest(flows, {"handler": "video_wall"})
        for answer in ({"next_step_id": "group"}, {"name": name, "members": members}):
            await server.rest(f"{flows}/{flow['flow_id']}", answer)
    await server.call("video_wall.save_preset", "media_player.venue", name="Service")


async def _set_up_lobby(server: Server) -> None:
    """Give two displays their own names for one input, and lock every remote."""
    for number, name in ((1, "Menu"), (2, "Match")):
        player = f"media_player.display_{number}"
        await eventually(partial(server.state, player), "on")
        await server.call("video_wall.name_inputs", player, names={"hdmi": name})
    await server.call("switch.turn_off", "switch.display_wall_remote_control")


async def _add_dashboards(server: Server) -> None:
    strategy = {"strategy": {"type": "custom:video-wall", "fade": FADE}}
    stock = load_yaml_dict(ROOT / "docs/dashboard.yaml")
    for path, title, icon, config in (
        (DASHBOARD, "Video wall", "mdi:wall", strategy),
        (STOCK_DASHBOARD, "Stock cards", "mdi:view-dashboard", stock),
    ):
        await server.command(
            "lovelace/dashboards/create", url_path=path, title=title, icon=icon
        )
        await server.command("lovelace/config/save", url_path=path, config=config)
    await server.command(
        "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
    )
