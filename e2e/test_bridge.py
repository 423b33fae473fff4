"""The simulator's pty, as a local port and behind a real bridge: ser2net."""

import asyncio
from functools import partial

import pytest

from devtools import config
from devtools.demo import value_in
from devtools.server import eventually
from devtools.simulated import child, simulated

pytestmark = pytest.mark.asyncio(loop_scope="session")

ACCEPTERS = {"socket": "tcp", "rfc2217": "telnet(rfc2217),tcp"}
SER2NET = """
connection: &wall
  accepter: {accepter},127.0.0.1,{port}
  connector: serialdev(nouucplock),{pty},9600n81,local
  options:
    kickolduser: true
"""


async def is_listening(port):
    try:
        _, writer = await asyncio.open_connection(config.HOST, port)
    except OSError:
        return False
    writer.close()
    return True


async def source_select(server, entry):
    """Return a line's one source select. Its ID depends on the lines before it."""
    return next(
        entity["entity_id"]
        for entity in await server.command("config/entity_registry/list")
        if (entity["config_entry_id"], entity["translation_key"]) == (entry, "source")
    )


@pytest.mark.parametrize("scheme", ACCEPTERS)
async def test_ser2net(running, program, tmp_path, scheme):
    server, _ = running
    pty, port, settings = (
        tmp_path / "tty",
        config.free_port(),
        tmp_path / "ser2net.yaml",
    )
    settings.write_text(SER2NET.format(accepter=ACCEPTERS[scheme], port=port, pty=pty))
    bridge = partial(child, program("ser2net"), "-n", "-c", str(settings))

    # Unit 255 puts FF, telnet's escape byte, into every request and every reply.
    async with simulated("lvp605", "--units", "255", "--pty", str(pty)) as line:
        async with bridge():
            await eventually(partial(is_listening, port), True)
            entry = await server.add_line(
                f"{scheme}://127.0.0.1:{port}", "lvp605", "255"
            )
            source = await source_select(server, entry)
            await server.call("select.select_option", source, option="HDMI")
            assert await value_in(line, "source") == 0x08
            await line.ask("set 1 refuse=[0]")
            with pytest.raises(RuntimeError, match="refused the command"):
                await server.call("select.select_option", source, option="DVI")

        await eventually(partial(server.state, source), "unavailable")
        await line.ask("set 1 source=0")
        async with bridge():
            await eventually(partial(server.state, source), "Video 1")
            await server.rest(f"config/config_entries/entry/{entry}", method="DELETE")
        assert not await line.ask("violations")

    complaints = await server.complaints()
    assert all("refused" in text for text in complaints)
    await server.rest("services/system_log/clear", {})


async def test_local_port_is_unplugged_and_plugged_in(running, tmp_path):
    server, _ = running
    async with simulated(
        "lvp919", "--units", "9", "--pty", str(tmp_path / "tty")
    ) as line:
        entry = await server.add_line(line.url, "lvp919", "9")
        source = await source_select(server, entry)
        await line.ask("unplug")
        await eventually(partial(server.state, source), "unavailable")
        await line.ask("plug")
        await eventually(partial(server.state, source), "HDMI 1")
        await server.call("select.select_option", source, option="VGA")
        assert await value_in(line, "source") == 0x05
        await server.rest(f"config/config_entries/entry/{entry}", method="DELETE")

    assert not await server.complaints()
