"""The pure parts of the protocol: codecs and frame readers."""

from functools import reduce
from itertools import pairwise
from operator import xor

from hypothesis import assume, given, strategies as st
import pytest

from custom_components.video_wall.protocol import Mosaic, Size
from custom_components.video_wall.protocol.lvp import frames as lvp, mosaic
from custom_components.video_wall.protocol.mcs import frames as mcs

HDMI = bytes.fromhex("05 01 80 08 00 00 00 00 00 00 00 00 8C")
REFUSAL = bytes.fromhex("05 01 80 FF FF FF FF FF FF FF FF FF 7B")
POWER_ON = bytes.fromhex("4D 43 06 04 01 01 00 00 00 00 00 FA 0D 0A")

# Mostly the bytes that headers and footers are made of.
tricky = st.sampled_from(b"\x00\x01\x05\x06\x15MC\r\n\xff") | st.integers(0, 255)


def some(low, high):
    return st.lists(tricky, min_size=low, max_size=high).map(bytes)


lvp_frames = some(11, 11).map(lambda b: b"\x05" + b + bytes([reduce(xor, b, 5)]))
mcs_frames = st.builds(
    lambda head, b: head + b + bytes([(256 - sum(b)) % 256, 13, 10]),
    st.sampled_from([b"MC\x06", b"MC\x15", b"\x06MC"]),
    some(8, 8),
)


def read_split(reader, stream, data):
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)))))
    found = []
    for start, end in pairwise([0, *cuts, len(stream)]):
        found += reader.feed(stream[start:end])
        assert len(reader._rest) < 14
    return found


def interleave(parts):
    stream, starts = b"", []
    for garbage, frame in parts:
        starts.append(len(stream + garbage))
        stream += garbage + frame
    return stream, starts


@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        (lvp.encode(0x05, 1, 0x80, b"\x08"), HDMI.hex()),
        (lvp.encode(0x05, 1, 0x97), "05 01 97 00 00 00 00 00 00 00 00 00 93"),
        (lvp.encode(0x91, 1, 0x08, b"\x27"), "91 01 08 27 00 00 00 00 00 00 00 00 BF"),
        (mcs.encode(0x04, 1), "06 4D 43 04 01 00 00 00 00 00 00 FB 0D 0A"),
    ],
)
def test_worked_requests(frame, expected):
    assert frame == bytes.fromhex(expected)


def test_worked_replies():
    assert lvp.LvpReader(0x05).feed(HDMI + REFUSAL) == [HDMI, REFUSAL]
    assert mcs.McsReader().feed(POWER_ON) == [POWER_ON]


@given(st.lists(st.tuples(some(0, 20), lvp_frames), max_size=6), st.data())
def test_lvp_reader_finds_every_frame(parts, data):
    stream, starts = interleave(parts)
    inside = {start + n for start in starts for n in range(13)}
    # Garbage whose checksum happens to be right is a frame to any reader.
    assume(
        not any(
            stream[at] == 5 and reduce(xor, stream[at : at + 13]) == 0
            for at in set(range(len(stream) - 12)) - inside
        )
    )
    found = read_split(lvp.LvpReader(0x05), stream, data)
    assert [f for f in found if reduce(xor, f) == 0] == [frame for _, frame in parts]
    assert all(f[-1] == 5 for f in found if reduce(xor, f))


@given(st.lists(st.binary(min_size=11, max_size=11), max_size=6), st.data())
def test_lvp_reader_takes_the_model_byte_as_checksum(bodies, data):
    frames = [b"\x91" + body.replace(b"\x91", b"\0") + b"\x91" for body in bodies]
    # Else the two model bytes where frames meet start one with a right XOR.
    assume(all(reduce(xor, frame[1:12]) for frame in frames))
    assert read_split(lvp.LvpReader(0x91), b"".join(frames), data) == frames


@given(st.lists(st.tuples(some(0, 20), mcs_frames), max_size=6), st.data())
def test_mcs_reader_finds_every_frame(parts, data):
    stream, _ = interleave(parts)
    assert read_split(mcs.McsReader(), stream, data) == [frame for _, frame in parts]


@given(st.integers(0, 11), st.integers(1, 255))
def test_mcs_reader_drops_a_damaged_frame(index, flip):
    damaged = bytearray(POWER_ON)
    damaged[index] ^= flip
    assume(damaged[:3] != b"MC\x15")
    assert mcs.McsReader().feed(bytes(damaged) + POWER_ON) == [POWER_ON]


@given(st.sampled_from([b"\0", b"\0\0", b"\r\n", b"\n\r"]), st.data())
def test_mcs_reader_takes_any_footer(footer, data):
    found = read_split(mcs.McsReader(), (POWER_ON[:12] + footer) * 3, data)
    assert [frame[:12] for frame in found] == [POWER_ON[:12]] * 3


def test_mcs_reader_does_not_join_a_stump_to_the_next_frame():
    stump = bytes.fromhex("4D 43 06 01 63")  # With the next seven bytes, its sum is 0.
    assert mcs.McsReader().feed(stump + POWER_ON) == [POWER_ON]


@pytest.mark.parametrize(
    ("layout", "data", "grid"),
    [
        ("1x2", "0400 0200 0300 0000", Mosaic((1024,), (512, 768))),
        ("3x1", "0100 0200 0300 0400", Mosaic((256, 512, 768), (1024,))),
        ("1x4", "0780 12 11 22 34 33 04", Mosaic((1920,), (273, 546, 819, 1028))),
        ("4x1", "0155 23 66 77 74 80 38", Mosaic((341, 614, 887, 1920), (1080,))),
        ("2x2", "0780 12 11 22 34 33 04", Mosaic((1920,), (273, 546, 819, 1028))),
        ("2x2", "0000 0000 0000 0000", None),
    ],
)
def test_mosaic_pages(layout, data, grid):
    assert mosaic.interpret(bytes.fromhex(data), layout, Size(1920, 1080)) == grid
