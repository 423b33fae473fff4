"""Recognises a bridge in telnet mode, on a port that was opened as raw TCP.

Such a bridge takes each FF that it gets for a command of its own, and doubles each
that it sends. It gives itself away by offering options as soon as it is connected.
"""

import re

GREETING_TIME = 1.0
"""Seconds after connecting in which the offers have arrived, on a slow link too."""
_OFFER = re.compile(rb"\xff[\xfb-\xfe][\x00-\x31]")
"""IAC, then WILL, WONT, DO or DONT, then an option. No device's frame starts so."""
_LENGTH = 3


class Greeting:
    """The first bytes of one connection."""

    def __init__(self) -> None:
        """Start with none."""
        self._first = b""

    def note(self, data: bytes) -> None:
        """Take bytes that have arrived."""
        if len(self._first) < _LENGTH:
            self._first += data[:_LENGTH]

    @property
    def is_telnet(self) -> bool:
        """Whether they are a telnet server's."""
        return _OFFER.match(self._first) is not None
