"""Decides whether to ask a unit if it is still busy, before its next command.

A unit may stay busy after its reply, and refuse the next command. Asking first costs
a read, which halves the pace of a slider. So once a kind of command has been seen to
leave the unit idle at once, it is trusted to do so again.
"""

SLOW_LINK = 0.4
"""On a link that may add this many seconds, a refusal is cheaper than asking first."""
STORING = 1.0
"""A command with less time than this only stores a value, and always takes as long."""
INSTANT = 0.1
"""Seconds after a command within which an idle unit counts as idle at once."""


class BusyCheck:
    """Remembers which commands one unit has finished at once."""

    def __init__(self) -> None:
        """Start by trusting none."""
        self._instant: set[int] = set()
        self._last: int | None = None
        """The last command, if it only stored a value."""
        self._last_at = 0.0

    def note_command(self, code: int, time: float, now: float) -> None:
        """Note a command, with the seconds that it may take."""
        self._last, self._last_at = code if time < STORING else None, now

    def note_idle(self, now: float, allowance: float) -> None:
        """Note an idle status, over a link that may have delayed it."""
        if self._last is not None and now < self._last_at + INSTANT + allowance:
            self._instant.add(self._last)

    def is_worth_asking(self, allowance: float) -> bool:
        """Return whether to read the status while the last command may be running."""
        return self._last not in self._instant and allowance < SLOW_LINK
