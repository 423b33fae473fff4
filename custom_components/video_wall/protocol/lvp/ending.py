"""Says which last byte to send to a unit that may take only one of the two."""

PROOF = 3
"""Replies that settle it. A single one could be the late answer to the other form."""
EVERY = 3
"""Until then, one of this many fruitless frames has the other form."""


class Ending:
    """The XOR, or the model byte."""

    def __init__(self) -> None:
        """Start unsettled."""
        self._fruitless = self._understood = 0

    def is_model_byte(self, *, so_far: bool) -> bool:
        """Return the form for the next frame, given the one that last worked."""
        trying = self._understood < PROOF and self._fruitless % EVERY == EVERY - 1
        return so_far != trying

    def note(self, *, understood: bool) -> None:
        """Note what became of a frame."""
        self._fruitless = 0 if understood else self._fruitless + 1
        self._understood += understood
