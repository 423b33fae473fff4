"""The simulator's own strictness, its links and firmware, and its command line."""

import asyncio
from contextlib import contextmanager, suppress
from copy import deepcopy
import json
import socket
import subprocess
import sys
import time

import pytest

from simulator import FIRMWARE, MODELS, Link, create_bus
from tests.rig import ROOT, linux_only

READ = "05 01 97 00 00 00 00 00 00 00 00 00 93"
STATUS = "05 01 97 00 00 00 00 57 21 0B 00 01 EF"
HDMI = "05 01 80 08 00 00 00 00 00 00 00 00 8C"
EXCHANGE = 26 * 10 / 9600 + 0.005


async def connect(simulator):
    return await asyncio.open_connection("127.0.0.1", simulator.port)


async def hear(reader, seconds):
    """Return, in hex, all that arrives within some seconds."""
    heard = b""
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            while data := await reader.read(999):
                heard += data
    return heard.hex(" ").upper()


@pytest.mark.parametrize(
    ("model", "frame", "complaint"),
    [
        ("lvp605", "05 01 80 08 00 00 00 00 00 00 00 00 06", "checksum"),
        ("lvp605", "05 01 80 08 01 00 00 00 00 00 00 00 8D", "not zero"),
        ("lvp605", "05 01 80 03 00 00 00 00 00 00 00 00 87", "not listed"),
        ("lvp615", "05 01 10 20 00 00 00 00 00 00 00 00 34", "checksum"),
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


@pytest.mark.parametrize(("gap", "replies"), [(0, 0), (0.035, 2)])
async def test_frames_that_cross_on_two_wires_are_destroyed(simulate, gap, replies):
    link = Link(two_wire=True)
    simulator = await simulate("mcs", link=link, preset={"registered": True})
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex("06 4D 43 04 01 00 00 00 00 00 00 FB 0D 0A"))
    await asyncio.sleep(gap)
    writer.write(bytes.fromhex("06 4D 43 04 02 00 00 00 00 00 00 FA 0D 0A"))
    assert (await hear(reader, 1)).count("4D 43 06") == replies
    assert simulator.wire.collisions == 2 - replies
    writer.close()


async def test_phantom_has_another_address_and_the_right_checksum(simulate):
    simulator = await simulate("mcs", displays=1)
    simulator.wire.faults.script[0x01] = ["phantom"]
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex("06 4D 43 01 00 00 00 00 00 00 00 FF 0D 0A"))
    reply = bytes.fromhex(await hear(reader, 1))
    flipped = int.from_bytes(reply[5:9]) ^ simulator.bus.units[0].address
    assert (flipped.bit_count(), sum(reply[3:12]) % 256) == (2, 0)
    writer.close()


async def round_trips(simulator, clock, count):
    reader, writer = await connect(simulator)
    times = []
    for _ in range(count):
        start = clock.now
        writer.write(bytes.fromhex(READ))
        assert await reader.read(99) == bytes.fromhex(STATUS)
        times.append(clock.now - start - EXCHANGE)
    writer.close()
    return times


async def test_round_trip(simulate, clock):
    simulator = await simulate("lvp605", link=Link(round_trip=0.35))
    assert await round_trips(simulator, clock, 3) == pytest.approx([0.35] * 3, abs=1e-3)


async def test_jitter_spans_its_range(simulate, clock):
    simulator = await simulate("lvp605", link=Link(round_trip=0.01, jitter=0.6))
    times = await round_trips(simulator, clock, 100)
    assert (min(times), max(times)) == pytest.approx((0.01, 0.6), abs=1e-3)


async def test_jitter_keeps_the_order_of_bytes(simulate):
    simulator = await simulate("lvp605", link=Link(jitter=0.6))
    reader, writer = await connect(simulator)
    for byte in bytes.fromhex(READ) * 20:
        writer.write(bytes([byte]))
        await asyncio.sleep(0.02)
    assert await hear(reader, 2) == " ".join([STATUS] * 20)
    writer.close()


@pytest.mark.parametrize(("wait", "heard"), [(0.039, ""), (0.041, STATUS)])
async def test_pause(simulate, wait, heard):
    simulator = await simulate("lvp605", link=Link(pause=0.04))
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex(READ))
    await reader.readexactly(13)
    await asyncio.sleep(wait)
    writer.write(bytes.fromhex(READ))
    assert (await hear(reader, 1), simulator.wire.too_soon) == (heard, not heard)
    writer.close()


async def test_deaf_after_each_opening(simulate):
    simulator = await simulate("lvp605", link=Link(deaf=3))
    for _ in range(2):
        reader, writer = await connect(simulator)
        for heard in ("", "", STATUS):
            writer.write(bytes.fromhex(READ))
            assert await hear(reader, 1.6) == heard
        writer.close()


async def test_port_in_use(simulate):
    reader, writer = await connect(await simulate("lvp615", link=Link(in_use=True)))
    assert await reader.read() == b"Port already in use\r\n"
    writer.close()


@linux_only
async def test_kernel_sends_again_when_the_cable_is_back(simulate):
    simulator = await simulate("lvp605")
    reader, writer = await connect(simulator)
    await asyncio.sleep(0.1)
    simulator.pull_cable()
    writer.write(bytes.fromhex(HDMI))
    assert (await hear(reader, 3), simulator.bus.units[0].source) == ("", 0x07)
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(connect(simulator), 3)
    simulator.replug_cable()
    assert await reader.read(99) == bytes.fromhex(HDMI)  # This takes real time.
    writer.close()


@linux_only
async def test_reply_waits_for_the_cable(simulate):
    simulator = await simulate("lvp605")
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex(READ))
    await asyncio.sleep(0.01)
    simulator.pull_cable()
    assert await hear(reader, 1) == ""
    simulator.replug_cable()
    assert await hear(reader, 1) == STATUS
    writer.close()


ZEROS = " 00" * 8
BUSY = "05 01 97 01 00 03 00 58 21 0B 00 01 E2"
REFUSED_READ = "05 01 97" + " FF" * 9 + " 6C"
CONTRAST = "05 01 91 09" + ZEROS + " 9C"
REFUSED_CONTRAST = "05 01 91" + " FF" * 9 + " 6A"
PAGE_0B, PAGE_0C = "05 01 97 0B" + ZEROS + " 98", "05 01 97 0C" + ZEROS + " 9F"
PAGE_05, PIP_OFF = "05 01 97 05" + ZEROS + " 96", "05 01 81 00" + ZEROS + " 85"
RESOLUTION_0A = "05 01 89 0A" + ZEROS + " 87"
RESOLUTION_10 = "05 01 89 10" + ZEROS + " 9D"
REFUSED_RESOLUTION = "05 01 89" + " FF" * 9 + " 72"
WIDE_CROP = "05 01 96 00 00 00 0F 00 00 00 08 70 E5"
LEVEL_39, LEVEL_39_91 = "91 01 08 27" + ZEROS + " BF", "91 01 08 27" + ZEROS + " 91"
VGA_919 = "91 01 01 05" + ZEROS + " 94"
WRONG_MODE = "91 01 01 0D" + " FF" * 8 + " 9C"
TAKE = "91 01 02 00" + ZEROS + " 92"
REGISTER = "06 4D 43 01 00 00 00 00 00 00 00 FF 0D 0A"
FIRST = "4D 43 06 01 01 4D 43 00 01 00 00 6D 0D 0A"
SECOND = "4D 43 06 01 02 4D 43 00 02 00 00 6B 0D 0A"
GET_POWER = "06 4D 43 04 01 00 00 00 00 00 00 FB 0D 0A"
IS_ON = "4D 43 06 04 01 01 00 00 00 00 00 FA 0D 0A"
IS_OFF = "4D 43 06 04 01 00 00 00 00 00 00 FB 0D 0A"
POWER_ON = "06 4D 43 45 01 01 00 00 00 00 00 B9 0D 0A"
POWER_ACK = "4D 43 06 45 01 01 00 00 00 00 00 B9 0D 0A"
SDI = "06 4D 43 22 01 15 00 00 00 00 00 C8 0D 0A"
SDI_ACK = "4D 43 06 22 01 15 00 00 00 00 00 C8 0D 0A"
GET_NAME = "06 4D 43 03 01 00 00 00 00 00 00 FC 0D 0A"
GET_SECOND = "06 4D 43 04 02 00 00 00 00 00 00 FA 0D 0A"
KNOWN = {"registered": True}
ASLEEP = KNOWN | {"power": 0}
BUSY_919 = {"refuse": [0x07]}

# Model, options, preset, then steps: what is sent, and all that is heard in the next
# 0.1 s or the seconds given. A dict is what the first unit then holds.
# fmt: off
DIALOGUES = [
    ("lvp605", "", {}, ("05 01 80 08" + ZEROS + " 05", HDMI)),
    ("lvp605", "xor-only", {}, ("05 01 80 08" + ZEROS + " 05", ""), (HDMI, HDMI)),
    ("lvp605", "", {}, ("05 00 97 00" + ZEROS + " 92", STATUS)),
    ("lvp605", "", {}, (WIDE_CROP, WIDE_CROP), {"crop": [0, 3840, 0, 2160]}),
    ("lvp605", "", {"fade": 3}, (HDMI, ""), (READ, BUSY), ("", HDMI, 1.4)),
    ("lvp605", "early-reply", {"fade": 3}, (HDMI, HDMI), (READ, BUSY)),
    ("lvp605", "silent-at-work", {"fade": 3},
        (HDMI, ""), (READ, ""), (CONTRAST, HDMI, 1.4), (CONTRAST, CONTRAST)),
    ("lvp605", "refusing-at-work", {"fade": 3}, (HDMI, ""), (READ, REFUSED_READ)),
    ("lvp605", "busy-after-switch", {},
        (HDMI, HDMI, 0.28), (CONTRAST, REFUSED_CONTRAST),
        (CONTRAST, CONTRAST), (CONTRAST, CONTRAST)),
    ("lvp605", "busy-after-all", {},
        (CONTRAST, CONTRAST, 0.28), (CONTRAST, REFUSED_CONTRAST), (HDMI, HDMI)),
    ("lvp605", "refused-page", {}, (PAGE_0C, REFUSED_READ), (READ, STATUS)),
    ("lvp605", "ignored-page", {}, (PAGE_0B, ""), (READ, STATUS)),
    ("lvp605", "model-byte-replies", {}, (READ, STATUS[:-2] + "05")),
    ("lvp605", "read-label-17", {}, (READ, "05 01 17 00 00 00 00 57 21 0B 00 01 6F")),
    ("lvp605", "read-label-page", {}, (READ, "05 01 00 00 00 00 00 57 21 0B 00 01 78")),
    ("lvp605", "read-label-00", {}, (READ, "05 01 00 00 00 00 00 57 21 0B 00 01 78")),
    ("lvp605", "read-label-ff", {}, (READ, "05 01 FF 00 00 00 00 57 21 0B 00 01 87")),
    ("lvp605", "refused-page-05", {}, (PAGE_05, REFUSED_READ), (READ, STATUS)),
    ("lvp605", "ignored-page-05", {}, (PAGE_05, ""), (READ, STATUS)),
    ("lvp605", "off-steps-back", {"menu": 3},
        (PIP_OFF, PIP_OFF), {"menu": 1}, (PIP_OFF, PIP_OFF), {"menu": 0}),
    ("lvp605", "ignores-off", {"menu": 3},
        ("05 01 81 00" + ZEROS + " 85",) * 2, {"menu": 3}),
    ("lvp605", "own-text-source", {"menu": 5},
        ("05 01 84 08" + ZEROS + " 88",) * 2, {"text_source": 8, "sub_source": 5}),
    ("lvp605", "", {}, (RESOLUTION_0A, REFUSED_RESOLUTION), (RESOLUTION_10,) * 2),
    ("lvp605", "decimal-resolutions", {},
        (RESOLUTION_10, REFUSED_RESOLUTION), (RESOLUTION_0A,) * 2,
        {"resolution": 0x0A, "output": [0, 1920, 0, 816]}),
    ("lvp605", "brightness-100", {}, {"brightness": 80},
        ("05 01 90 64" + ZEROS + " F0",) * 2, {"brightness": 100}),
    ("lvp_4_input", "brightness-64", {},
        ("05 01 97 05" + ZEROS + " 96", "05 01 97 28 32 32 00 00 00 00 00 00 BB")),
    ("lvp_4_input", "reads-only", {},
        ("05 01 80 05" + ZEROS + " 81", ""), ("05 01 88 00" + ZEROS + " 8C", ""),
        (READ, "05 01 97 00 00 00 00 35 21 0B 00 00 8C")),
    ("lvp_4_input", "slipped-resolutions", {},
        (RESOLUTION_0A, RESOLUTION_0A, 10), {"output": [0, 1920, 0, 816]}),
    ("lvp615", "closes-after-command", {},
        (f"05 01 10 09{ZEROS} 05 05 01 10 0A{ZEROS} 05", ""), {"brightness": 9}),
    ("lvp615", "", {}, ("05 00 10 64" + ZEROS + " 05", ""), {"brightness": 100}),
    ("lvp615", "brightness-64", {},
        ("05 01 10 40" + ZEROS + " 05", ""), ("05 01 10 41" + ZEROS + " 05", ""),
        {"brightness": 64}),

    ("lvp919", "", {}, (LEVEL_39, LEVEL_39), (LEVEL_39_91, LEVEL_39)),
    ("lvp919", "model-byte-only", {}, (LEVEL_39, ""), (LEVEL_39_91, LEVEL_39)),
    ("lvp919", "refuses-xor", {},
        (LEVEL_39, "91 01 08 06" + " FF" * 8 + " 9E"), (LEVEL_39_91, LEVEL_39)),
    ("lvp919", "late-reply", {}, (VGA_919, "", 0.4), ("", VGA_919)),
    ("lvp919", "silent-at-work", {},
        (VGA_919, VGA_919), ("91 01 FE 00" + ZEROS + " 6E", "", 0.4), (LEVEL_39,) * 2),
    ("lvp919", "success-ff-command", {}, (LEVEL_39, "91 01 FF 08" + ZEROS + " 67")),
    ("lvp919", "success-ff-00", {},
        ("91 01 1A 00" + ZEROS + " 8A", "91 01 FF 00" + ZEROS + " 6F", 3),
        (LEVEL_39, "91 01 FF 00" + ZEROS + " 6F")),
    ("lvp919", "refusal-ff-code", BUSY_919, (LEVEL_39, "91 01 FF 07" + ZEROS + " 68")),
    ("lvp919", "refusal-ff-00-code", BUSY_919,
        (LEVEL_39, "91 01 FF 00 07 00 00 00 00 00 00 00 68")),
    ("lvp919", "refusal-ff-command-code", BUSY_919,
        (LEVEL_39, "91 01 FF 08 07 00 00 00 00 00 00 00 60")),
    ("lvp919", "refusal-without-code", BUSY_919,
        (LEVEL_39, "91 01 08 00 FF FF FF FF FF FF FF FF 98"), {"brightness": 50}),
    ("lvp919", "select-on-air", {"take_mode": 1},
        (VGA_919, VGA_919), {"source": 5, "preview": 2}),
    ("lvp919", "select-refused-in-take", {"take_mode": 1}, (VGA_919, WRONG_MODE)),
    ("lvp919", "select-ignored-in-take", {"take_mode": 1},
        (VGA_919, VGA_919), {"source": 4, "preview": 2}),
    ("lvp919", "select-refused-under-pip", {"pip": 1}, (VGA_919, WRONG_MODE)),
    ("lvp919", "select-ignored-under-pip", {"pip": 1},
        (VGA_919, VGA_919), {"source": 4}),
    ("lvp919", "inferred-ignored", {"take_mode": 1}, (TAKE, TAKE), {"source": 4}),

    ("mcs", "deaf-after-power-on", ASLEEP,
        (POWER_ON, POWER_ACK, 6.45), (GET_POWER, ""), (GET_POWER, IS_ON)),
    ("mcs", "deaf-after-ack", KNOWN,
        (SDI, SDI_ACK, 1.95), (GET_POWER, ""), (GET_POWER, IS_ON)),
    ("mcs", "refusing-after-ack", KNOWN, (SDI, SDI_ACK, 1.95),
        (GET_POWER, "4D 43 15 04 01 10 00 00 00 00 00 EB 0D 0A"), (GET_POWER, IS_ON)),
    ("mcs", "late-ack", ASLEEP,
        (POWER_ON, ""), (GET_POWER, "", 6.9), ("", POWER_ACK, 0.02),
        (GET_POWER, IS_ON)),
    ("mcs", "slow-reads", KNOWN, (GET_POWER, "", 0.2), ("", IS_ON, 0.02)),
    ("mcs", "warm-up", ASLEEP,
        (POWER_ON, POWER_ACK, 6.45), (GET_POWER, IS_OFF), (GET_POWER, IS_ON)),
    ("mcs", "power-on-fails", ASLEEP, (POWER_ON, POWER_ACK, 9), (GET_POWER, IS_OFF)),
    ("mcs", "standby-silent", ASLEEP, (SDI, ""), (GET_POWER, IS_OFF)),
    ("mcs", "standby-unsupported", ASLEEP,
        (SDI, "4D 43 15 22 01 12 00 00 00 00 00 CB 0D 0A")),
    ("mcs", "refused-name", KNOWN,
        (GET_NAME, "4D 43 15 03 01 10 00 00 00 00 00 EC 0D 0A")),
    ("mcs", "levels-per-input", KNOWN | {"brightness": 15},
        ("06 4D 43 22 01 15 00 00 00 00 00 C8 0D 0A",
         "4D 43 06 22 01 15 00 00 00 00 00 C8 0D 0A"), {"brightness": 70},
        ("06 4D 43 22 01 14 00 00 00 00 00 C9 0D 0A",
         "4D 43 06 22 01 14 00 00 00 00 00 C9 0D 0A"), {"brightness": 15}),
    ("mcs", "backlight-64-steps", KNOWN,
        ("06 4D 43 27 01 09 00 00 00 00 00 CF 0D 0A",
         "4D 43 06 27 01 09 00 00 00 00 00 CF 0D 0A"), {"brightness": 10}),
    ("mcs", "backlight-clamps", KNOWN,
        ("06 4D 43 27 01 00 00 00 00 00 00 D8 0D 0A",
         "4D 43 06 27 01 00 00 00 00 00 00 D8 0D 0A"), {"brightness": 10}),
    ("mcs", "ack-under-new-id", KNOWN,
        ("06 4D 43 15 01 09 00 00 00 00 00 E1 0D 0A",
         "4D 43 06 15 09 09 00 00 00 00 00 D9 0D 0A")),
    ("mcs", "", {}, (GET_POWER, ""), *[(REGISTER, f"{FIRST} {SECOND}")] * 2),
    ("mcs", "registers-once", {}, (REGISTER, f"{FIRST} {SECOND}"), (REGISTER, "")),
    ("mcs", "registers-once already-registered", {},
        (GET_POWER, IS_ON), (REGISTER, "")),
    ("mcs", "head-registers", {}, (REGISTER, FIRST),
        (GET_SECOND, "4D 43 06 04 02 01 00 00 00 00 00 F9 0D 0A")),
    ("mcs", "slow-registration", {},
        (REGISTER, "", 1.99), ("", f"{FIRST} {SECOND}", 0.03)),
    ("mcs", "footer-00-00", KNOWN, (GET_POWER, IS_ON[:-5] + "00 00")),
    ("mcs", "footer-00", KNOWN, (GET_POWER, IS_ON[:-5] + "00")),
    ("mcs", "footer-as-printed", KNOWN, (GET_POWER, IS_ON[:-5] + "00"),
        (GET_NAME, "4D 43 06 03 01 FF FF FF FF FF FF 02 0D 0A")),
    ("mcs", "serial-head slow-reads", KNOWN, (f"{GET_POWER} {GET_SECOND}", IS_ON, 1)),
    ("mcs", "half-duplex-head", KNOWN, (f"{GET_POWER} {GET_SECOND}", IS_ON, 1)),
]
# fmt: on


@pytest.mark.parametrize("dialogue", DIALOGUES, ids=lambda row: f"{row[0]} {row[1]}")
async def test_firmware(simulate, dialogue):
    model, options, preset, *steps = dialogue
    simulator = await simulate(
        model, firmware=options.split(), preset=deepcopy(preset), displays=2
    )
    reader, writer = await connect(simulator)
    for step in steps:
        if isinstance(step, dict):
            assert vars(simulator.bus.units[0]).items() >= step.items()
        else:
            sent, heard, seconds = (*step, 0.1)[:3]
            writer.write(bytes.fromhex(sent))
            assert await hear(reader, seconds) == heard, step
    writer.close()


def test_every_option_has_a_dialogue_and_sets_real_attributes():
    assert {name for row in DIALOGUES for name in row[1].split()} == set(FIRMWARE)
    for option in FIRMWARE.values():
        for bus in map(create_bus, option.models):
            assert option.values.keys() <= {*vars(bus), *vars(bus.units[0])}


def test_option_of_another_model_is_refused():
    with pytest.raises(ValueError, match="lvp605 has no firmware option footer-00"):
        create_bus("lvp605", firmware=["footer-00"])


async def test_cascade_obeys_unanswered_commands_back_to_back(simulate):
    simulator = await simulate("lvp605", units=[1, 2], preset={"fade": 3})
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex(f"05 01 00 08{ZEROS} 0C 05 02 00 08{ZEROS} 0F"))
    assert await hear(reader, 3) == ""
    (first, one, _), (second, two, _) = simulator.bus.obeyed
    assert (one, two, second - first) == pytest.approx((1, 2, 0.0135), abs=1e-4)
    assert [unit.source for unit in simulator.bus.units] == [8, 8]
    writer.close()


@pytest.mark.parametrize("units", [[1, 2], [1, 3], [1, 2, 3]])
async def test_replies_to_a_read_with_id_0_collide(simulate, units):
    reader, writer = await connect(await simulate("lvp605", units=units))
    writer.write(bytes.fromhex(f"05 00 97 00{ZEROS} 92"))
    heard = (await hear(reader, 1)).split()
    assert (len(heard), heard[0] == "05") == (13, False)
    writer.close()


async def test_display_plugged_in_later_needs_registering(simulate):
    simulator = await simulate("mcs", displays=1, firmware=["registers-once"])
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex(REGISTER))
    assert await hear(reader, 1) == FIRST
    simulator.bus.add_display()
    writer.write(bytes.fromhex(f"{GET_SECOND} {REGISTER}"))
    assert await hear(reader, 1) == SECOND
    writer.close()


async def test_unit_without_power_loses_the_reply_that_it_owes(simulate):
    simulator = await simulate("lvp605", preset={"fade": 3})
    reader, writer = await connect(simulator)
    writer.write(bytes.fromhex(HDMI))
    await asyncio.sleep(0.5)
    simulator.bus.cut_power(1)
    writer.write(bytes.fromhex(READ))
    assert await hear(reader, 3) == ""
    simulator.bus.power_up(1)
    assert simulator.bus.units[0].source == 8
    simulator.bus.power_up(1, factory=True)
    writer.write(bytes.fromhex(READ))
    assert await hear(reader, 1) == STATUS
    writer.close()


async def test_display_needs_registering_after_its_power_was_cut(simulate):
    simulator = await simulate("mcs", displays=2, preset=KNOWN)
    reader, writer = await connect(simulator)
    simulator.bus.cut_power(1)
    simulator.bus.power_up(1)
    for sent, heard in ((GET_POWER, ""), (REGISTER, f"{FIRST} {SECOND}")):
        writer.write(bytes.fromhex(sent))
        assert await hear(reader, 1) == heard
    writer.close()


@pytest.mark.parametrize("model", MODELS)
def test_factory_start_resets_the_settings_and_keeps_the_firmware(model):
    for name in (name for name, row in FIRMWARE.items() if model in row.models):
        bus = create_bus(model, units=[7], firmware=[name])
        fresh = deepcopy(unit := bus.units[0])
        unit.brightness, unit.source = 1, 0x11 if model == "mcs" else 0
        bus.cut_power(1)
        bus.power_up(1, factory=True)
        if model == "mcs":
            fresh.registered = False
        assert unit == fresh, name


def test_spare_display_is_fresh_and_has_a_new_address():
    bus = create_bus("mcs", displays=2, firmware=["levels-per-input"])
    old = bus.units[1]
    old.brightness, old.source, old.registered = 5, 0x11, True
    spare = bus.swap(2)
    assert bus.units[1] is spare
    assert (spare.address, spare.unit_id) == (old.address + 1, 2)
    assert (spare.source, spare.brightness, spare.other_levels) == (0x14, 70, {})
    assert (spare.levels_per_input, spare.registered) == (True, False)
    assert bus.swap(2, 9).unit_id == 9


@contextmanager
def program(*arguments):
    """Run the simulator. Yield a connection to it, and a way to ask its console."""
    command = [sys.executable, "-m", "simulator", *arguments]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, text=True, bufsize=1, **pipes) as process:

        def ask(line):
            process.stdin.write(line + "\n")
            return json.loads(process.stdout.readline())

        try:
            port = int(process.stdout.readline().rpartition(":")[2])
            with socket.create_connection(("127.0.0.1", port)) as line:
                yield line, ask
        finally:
            process.terminate()
    assert process.returncode == 0


@pytest.mark.usefixtures("socket_enabled")
def test_command_line():
    with program("lvp605") as (line, ask):
        assert ask("set 1 menu=3") == "ok"
        assert "error" in ask("set 1 nonsense=3")
        line.sendall(bytes.fromhex(HDMI))
        assert line.recv(99) == bytes.fromhex("05 01 80" + " FF" * 9 + " 7B")
        assert ask("state")[0]["source"] == 7


@pytest.mark.usefixtures("socket_enabled")
def test_link_and_firmware_from_the_command_line():
    options = ["--round-trip", "100", "--firmware", "footer-00", "already-registered"]
    with program("mcs", *options, "--late-display", "0.01") as (line, ask):
        start = time.monotonic()
        line.sendall(bytes.fromhex(POWER_ON))
        assert line.recv(99) == bytes.fromhex(POWER_ACK[:-5] + "00")
        assert time.monotonic() - start > 0.1
        assert [place for _, place, _ in ask("obeyed")] == [1]
        for command in ("link round_trip=0", "firmware footer-00-00", "add 9"):
            assert ask(command) == "ok"
        for command in ("link speed=1", "firmware reads-only", "add 9", "nonsense"):
            assert "error" in ask(command)
        line.sendall(bytes.fromhex(GET_POWER))
        assert line.recv(99) == bytes.fromhex(IS_ON[:-5] + "00 00")
        assert [unit["unit_id"] for unit in ask("state")] == [1, 2, 3, 4, 5, 9]


@pytest.mark.usefixtures("socket_enabled")
def test_power_cut_and_spare_from_the_command_line():
    with program("lvp605", "--units", "1", "2") as (_, ask):

        def after(command):
            assert ask(command) == "ok"
            return [(u["unit_id"], u["dead"], u["brightness"]) for u in ask("state")]

        ask("set all brightness=5")
        assert after("cut-power all") == [(1, True, 5), (2, True, 5)]
        assert after("power-up 1") == [(1, False, 5), (2, True, 5)]
        assert after("swap 2 3") == [(1, False, 5), (3, False, 40)]
        assert after("power-up 1 factory") == [(1, False, 40), (3, False, 40)]
        for command in ("cut-power 0", "swap 3", "swap 1 3", "power-up 1 now"):
            assert "error" in ask(command)
