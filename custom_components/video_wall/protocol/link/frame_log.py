"""Writes each frame to the debug log, in hex and with its meaning.

A line polls many times a second, which would drown everything else. So those frames
go to a logger outside the integration's package, which Home Assistant's "Enable debug
logging" leaves off. The unit itself logs what a poll finds changed.
"""

import logging

from .message import Transaction

_LOGGER = logging.getLogger(__name__)
_POLL_LOGGER = logging.getLogger("video_wall.polls")


def log_frame(
    line: str, event: str, frame: bytes | None, request: Transaction | None, now: float
) -> None:
    """Log a frame, with the request that it belongs to, if any.

    The event is a direction, or "no reply to". A private frame is None.
    """
    logger = _POLL_LOGGER if request and request.routine else _LOGGER
    if not logger.isEnabledFor(logging.DEBUG):
        return
    text = "(private)" if frame is None else frame.hex(" ").upper()
    if request is None or event == "echo":
        logger.debug("%s: %s %s", line, event, text)
        return
    meaning = f"ID {request.message.unit}: {request.message.subject or 'raw command'}"
    if event != "sent":
        meaning += f", after {1000 * (now - request.sent_at):.0f} ms"
    logger.debug("%s: %s %s (%s)", line, event, text, meaning)
