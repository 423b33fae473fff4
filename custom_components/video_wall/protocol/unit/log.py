"""Logs what changes in a unit. `link/frame_log.py` logs the frames themselves."""

import logging

from ..state import Values, describe
from .channel import Channel
from .pages import WHOLE_REPLY, Page
from .presence import PresenceState

_LOGGER = logging.getLogger(__name__)


class PresenceLog:
    """Logs each change of presence. An outage and its end are info, the rest debug."""

    def __init__(self, channel: Channel) -> None:
        """Follow one unit."""
        self._channel = channel
        self._logged = PresenceState.UNKNOWN

    def update(self) -> None:
        """Log the state if it is new. Being at work on a command is no news."""
        old, new = self._logged, self._channel.tracker.presence.state
        if new is old or new is PresenceState.AT_WORK:
            return
        self._logged, name = new, self._channel.log_name
        if new is PresenceState.MISSING:
            _LOGGER.info("%s does not answer", name)
        elif old is PresenceState.MISSING:
            _LOGGER.info("%s answers again", name)
        elif new is not PresenceState.UNKNOWN:  # The line logs that it has gone down.
            _LOGGER.debug("%s is %s", name, new.name.lower())


def log_reading(
    channel: Channel, page: Page, reply: bytes, values: Values, *, believed: bool
) -> None:
    """Log a reply that was not as expected, with the values that are new in it."""
    if not _LOGGER.isEnabledFor(logging.DEBUG):
        return
    if channel.line.dialect.is_private(reply) or WHOLE_REPLY in values:
        news = "a reply"
    else:
        known = channel.tracker.confirmed.items()
        changed = {key: v for key, v in values.items() if (key, v) not in known}
        news = f"{describe(changed) or 'no change'} in {reply.hex(' ').upper()}"
    verdict = "believed" if believed else "reading it again to be sure"
    _LOGGER.debug(
        "%s: page %02X shows %s; %s", channel.log_name, page.code, news, verdict
    )
