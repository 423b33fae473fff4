"""Input as people type it."""

import pytest

from custom_components.video_wall import parsing


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("1, 3", [1, 3]),
        ("1;3", [1, 3]),
        (" 3 1 3 ", [1, 3]),
        ("2-5", [2, 3, 4, 5]),
        ("3 \N{EN DASH} 2", [2, 3]),
        ("\N{FULLWIDTH DIGIT ONE}\N{FULLWIDTH COMMA}255", [1, 255]),
    ],
)
def test_unit_ids(text, ids):
    assert parsing.unit_ids(text) == ids


@pytest.mark.parametrize(
    ("host", "url"),
    [
        (" Wall.Local ", "socket://wall.local:7"),
        ("http://wall/", "socket://wall:7"),
        ("wall : 4001", "socket://wall:4001"),
        ("::1", "socket://[::1]:7"),
        ("[::1]:23", "socket://[::1]:23"),
    ],
)
def test_hosts(host, url):
    assert parsing.network_url(host, 7) == url


@pytest.mark.parametrize("value", ["0a 10", "0x0A,0X10", "0A10", "a;10", [10, "10"]])
def test_octets(value):
    assert parsing.octets(value) == b"\x0a\x10"


@pytest.mark.parametrize("text", ["2x1", " 2 X 1", "2\N{MULTIPLICATION SIGN}1", "2*1"])
def test_grid(text):
    assert parsing.grid(text) == (2, 1)
