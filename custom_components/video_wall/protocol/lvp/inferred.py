"""Keeps score of the commands whose pages in the manual are lost."""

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


class Inferred:
    """One such command. Once refuted, it is not used that way again."""

    def __init__(self, code: int) -> None:
        """Name the traits that hold its score."""
        self.code = code
        self.doubted = Key(f"doubted_{code:02X}", bool)
        self.refuted = Key(f"{REFUTED}{code:02X}", bool)

    def is_refuted(self, values: Values) -> bool:
        """Return whether a unit has proved the inference wrong."""
        return bool(values.get(self.refuted))

    def require(self, unit: Controls) -> None:
        """Refuse to go on with a command that has proved wrong."""
        if self.is_refuted(unit.confirmed):
            raise RefutedError(command=f"{self.code:02X}")

    @contextmanager
    def on_trial(self, unit: Controls) -> Iterator[None]:
        """Judge by the check inside. One failure may be the front panel's doing."""
        try:
            yield
        except NotConfirmedError:
            unit.learn(
                self.refuted if unit.confirmed.get(self.doubted) else self.doubted
            )
            raise
        unit.learn(self.doubted, False)
