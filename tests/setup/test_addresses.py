"""Hosts and port names as people type it."""

import pytest

from custom_components.video_wall.setup import addresses


@pytest.mark.parametrize(
    ("host", "url"),
    [
        (" Wall.Local ", "socket://wall.local:7"),
        ("http://wall/", "socket://wall:7"),
        ("wall : 4001", "socket://wall:4001"),
        ("127.000.000.010", "socket://127.0.0.10:7"),
        ("http://admin:pw@127.0.0.1/index.html?a=b", "socket://127.0.0.1:7"),
        ("127。0。0。1\uff1a4001", "socket://127.0.0.1:4001"),
        ("\u202a\u201c127.0.0.1\u201d\u202c", "socket://127.0.0.1:7"),
        ("telnet://wall.:4001", "socket://wall:4001"),
        ("RFC2217://wall", "rfc2217://wall:7"),
        ("[0:0::1]", "socket://[::1]:7"),
        ("::1", "socket://[::1]:7"),
        ("[::1]:23", "socket://[::1]:23"),
    ],
)
def test_hosts(host, url):
    assert addresses.network_url(host, 7) == url


@pytest.mark.parametrize(
    "host",
    [
        "127.1",
        "0x7f.0.0.1",
        "2130706433",
        "127.0.0.256",
        "a..b",
        "a:0",
        "ftp://a",
        "a//b",
    ],
)
def test_bad_hosts(host):
    with pytest.raises(ValueError):  # noqa: PT011
        addresses.network_url(host, 7)


@pytest.mark.parametrize(
    ("text", "port"),
    [
        ("\ufeff'/dev/serial/by-path/pci-0:1.0' ", "/dev/serial/by-path/pci-0:1.0"),
        ("\uff0fdev\uff0fttyS0", "/dev/ttyS0"),
        ("COM3", "COM3"),
        ("Wall:4001", "socket://wall:4001"),
        ("telnet://127.000.000.001", "socket://127.0.0.1:23"),
        ("http://wall:4001/index.html", "socket://wall:4001"),
        ("ESPHome://Wall/?key=A+b/c=", "esphome://wall/?key=A+b/c="),
    ],
)
def test_ports(text, port):
    assert addresses.port_name(text) == port
