"""The one way to try something again: until a deadline."""

import asyncio
import logging

from .errors import VideoWallError

_LOGGER = logging.getLogger(__name__)

RETRY_PAUSE = 0.25
"""Seconds to leave a unit that is not ready, before it is asked again."""


class Deadline:
    """Says when to stop trying: once both its seconds and its tries are used up.

    Time alone will not do, because on a shared wire a frame can wait for minutes
    before it is sent for the first time.
    """

    def __init__(
        self,
        label: str,
        seconds: float = 0.0,
        tries: int = 1,
        within: Deadline | None = None,
    ) -> None:
        """Start the clock. The log names the unit by `label`.

        A part of some larger work is `within` that work's deadline. Its failures
        count there too, and it ends when that does, so that tries never multiply.
        """
        self.failures = 0
        self._label = label
        self._tries = tries
        self._within = within
        self._now = asyncio.get_running_loop().time
        self._at = self._now() + seconds

    async def retry(self, cause: VideoWallError, pause: float = 0.0) -> None:
        """Note a failed try. Raise its cause if that was the last, or else pause."""
        if self.note_failure():
            raise cause
        _LOGGER.debug("%s: trying again after: %s", self._label, cause)
        if pause:
            await asyncio.sleep(pause)

    def note_failure(self) -> bool:
        """Count a failed try. Return whether it was the last."""
        self.failures += 1
        if self._within is not None and self._within.note_failure():
            return True
        return self.failures >= self._tries and self._now() >= self._at
