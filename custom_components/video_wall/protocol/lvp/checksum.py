"""Chooses the last byte of a frame, for a unit that may accept only one form of it.

The LVP919's manual allows the XOR of the other bytes, but all of its examples end in
the model byte. A unit that wants the other form ignores or refuses the frame, so the
other form is tried now and then until the unit has answered a few times.
"""

SETTLED_AFTER = 3
"""Replies that end the search. A single one could be a late reply to the other form."""
TRY_EVERY = 3
"""Until then, one of this many failed frames in a row has the other form."""


class ChecksumChooser:
    """Decides between the XOR and the model byte."""

    def __init__(self) -> None:
        """Start with the search open."""
        self._failures = self._replies = 0

    def is_model_byte(self, *, so_far: bool) -> bool:
        """Return the form for the next frame, given the one that last worked."""
        searching = self._replies < SETTLED_AFTER
        return so_far != (searching and self._failures % TRY_EVERY == TRY_EVERY - 1)

    def note(self, *, understood: bool) -> None:
        """Note whether the unit answered a frame without refusing it."""
        self._failures = 0 if understood else self._failures + 1
        self._replies += understood
