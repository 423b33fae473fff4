"""A bridge's telnet layer (RFC 854), with or without its serial option (RFC 2217)."""

import re

IAC, DONT, DO, WONT, WILL, SB = 255, 254, 253, 252, 251, 250
BINARY, ECHO, SUPPRESS_GO_AHEAD, COM_PORT = 0, 1, 3, 44
OFFERS = bytes([IAC, WILL, ECHO, IAC, WILL, SUPPRESS_GO_AHEAD])
"""What the bridge says first on each connection."""
ACKNOWLEDGED = 100
"""Added to the code of an RFC 2217 command in its answer."""

_PIECE = re.compile(
    rb"[^\xff]+|\xff[\xfb-\xfe].|\xff\xfa(?:[^\xff]|\xff\xff)*\xff\xf0|\xff[^\xfa-\xfe]",
    re.DOTALL,
)


def escape(data: bytes) -> bytes:
    """Return serial bytes as they go to the client."""
    return data.replace(b"\xff", b"\xff\xff")


class Telnet:
    """Takes each FF from a client as the start of a command."""

    def __init__(self, *, com_port: bool) -> None:
        """Begin a connection. With `com_port`, the client may set up the port."""
        self._options = {BINARY, COM_PORT} if com_port else {BINARY}
        self._rest = b""

    def feed(self, data: bytes) -> tuple[bytes, bytes]:
        """Return the bytes for the serial line, and the answers for the client."""
        self._rest += data
        serial = answers = b""
        while match := _PIECE.match(self._rest):
            piece, self._rest = match[0], self._rest[match.end() :]
            if piece[0] != IAC:
                serial += piece
            elif piece[1] == IAC:
                serial += piece[1:]
            else:
                answers += self._answer(piece)
        return serial, answers

    def _answer(self, command: bytes) -> bytes:
        verb, option = command[1], command[2:3]
        if verb in (WILL, DO) and option[0] not in OFFERS:
            agreed, refused = (DO, DONT) if verb == WILL else (WILL, WONT)
            return bytes(
                [IAC, agreed if option[0] in self._options else refused, *option]
            )
        if verb == SB and option[0] == COM_PORT and COM_PORT in self._options:
            return (
                command[:3] + bytes([(command[3] + ACKNOWLEDGED) % 256]) + command[4:]
            )
        return b""
