"""The simulator's own strictness, and its command line."""

import asyncio
import json
import socket
import subprocess
import sys

import pytest

from .rig import ROOT


@pytest.mark.parametrize(
    ("model", "frame", "complaint"),
    [
        ("lvp605", "05 01 80 08 00 00 00 00 00 00 00 00 05", "checksum"),
        ("lvp605", "05 01 80 08 01 00 00 00 00 00 00 00 8D", "not zero"),
        ("lvp605", "05 01 80 03 00 00 00 00 00 00 00 00 87", "not listed"),
        ("lvp605", "05 00 97 00 00 00 00 00 00 00 00 00 92", "broadcast"),
        ("lvp_4_input", "05 01 90 20 00 00 00 00 00 00 00 00 B4", "no such command"),
        ("lvp919", "91 01 07 00 00 00 00 00 00 00 00 00 97", "lost"),
        ("mcs", "06 4D 43 04 01 00 00 00 00 00 00 FB 00 00", "footer"),
        ("mcs", "06 4D 43 04 00 00 00 00 00 00 00 FC 0D 0A", "no such ID"),
    ],
)
async def test_forbidden_frame_is_recorded(simulate, model, frame, complaint):
    simulator = await simulate(model)
    simulator.wire.from_client(bytes.fromhex(frame))
    await asyncio.sleep(1)
    assert complaint in simulator.bus.violations.pop()


async def test_exchange_is_paced_at_9600_baud(simulate, clock):
    simulator = await simulate("mcs", preset={"registered": True})
    reader, writer = await asyncio.open_connection("127.0.0.1", simulator.port)
    start = clock.now
    writer.write(bytes.fromhex("06 4D 43 04 01 00 00 00 00 00 00 FB 0D 0A"))
    assert await reader.read(99) == bytes.fromhex(
        "4D 43 06 04 01 01 00 00 00 00 00 FA 0D 0A"
    )
    assert clock.now - start == pytest.approx(28 * 10 / 9600 + 0.005, abs=0.0005)
    writer.close()


@pytest.mark.usefixtures("socket_enabled")
def test_command_line():
    command = [sys.executable, "-m", "simulator", "lvp605"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, text=True, bufsize=1, **pipes) as process:

        def ask(line):
            process.stdin.write(line + "\n")
            return json.loads(process.stdout.readline())

        try:
            port = int(process.stdout.readline().rpartition(":")[2])
            assert ask("set 1 menu=3") == "ok"
            assert "error" in ask("set 1 nonsense=3")
            with socket.create_connection(("127.0.0.1", port)) as line:
                line.sendall(bytes.fromhex("05 01 80 08 00 00 00 00 00 00 00 00 8C"))
                assert line.recv(99) == bytes.fromhex("05 01 80" + " FF" * 9 + " 7B")
            assert ask("state")[0]["source"] == 7
        finally:
            process.terminate()
    assert process.returncode == 0
