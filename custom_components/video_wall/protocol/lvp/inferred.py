"""Keeps count of where a unit contradicts what was inferred from a manual's lost pages.

One failure could be somebody at the front panel, so an inference is only refuted by
two in a row. The count is kept in two traits of the unit, which are stored.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..errors import NotConfirmedError, RefutedError
from ..state import Key, Values
from ..unit.controls import Controls

REFUTED = "refuted_"
"""The start of a trait's name that ends in the code of a command that proved wrong."""


def refuted_codes(traits: Iterable[str]) -> list[str]:
    """Return the commands that some traits' names say have proved wrong."""
    return [name.removeprefix(REFUTED) for name in traits if name.startswith(REFUTED)]


class Inference:
    """Something that a unit is taken to do, until it has failed to twice in a row."""

    def __init__(self, doubted: str, refuted: str) -> None:
        """Name the traits for the first failure and for the second."""
        self.doubted, self.refuted = Key(doubted, bool), Key(refuted, bool)

    def is_refuted(self, values: Values) -> bool:
        """Return whether a unit has proved the inference wrong."""
        return bool(values.get(self.refuted))

    def note(self, unit: Controls, *, held: bool) -> None:
        """Count one success or failure."""
        if held or not unit.confirmed.get(self.doubted):
            unit.learn(self.doubted, not held)
        else:
            unit.learn(self.refuted)


class InferredCommand(Inference):
    """The meaning of a command. If it is refuted, the owner loses a feature."""

    def __init__(self, code: int) -> None:
        """Name the traits after the command."""
        super().__init__(f"doubted_{code:02X}", f"{REFUTED}{code:02X}")
        self.code = code

    def require(self, unit: Controls) -> None:
        """Refuse to go on with a command that has proved wrong."""
        if self.is_refuted(unit.confirmed):
            raise RefutedError(command=f"{self.code:02X}")

    @contextmanager
    def counting(self, unit: Controls) -> Iterator[None]:
        """Count whether the status confirms the command that is sent inside."""
        try:
            yield
        except NotConfirmedError:
            self.note(unit, held=False)
            raise
        self.note(unit, held=True)
