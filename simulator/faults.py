"""The ways in which a line spoils replies."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
import random

KINDS = (
    "split",
    "merged",
    "doubled",
    "truncated",
    "corrupted",
    "noise",
    "dropped",
    "late",
)
LATEST = 2.0
MCS_ADDRESS = range(5, 9)


@dataclass
class Faults:
    """What goes wrong, and how often."""

    rate: float = 0.0
    """The share of replies that suffer one of `kinds`."""
    kinds: Sequence[str] = KINDS
    echo: bool = False
    seed: int = 0
    script: dict[int, list[str]] = field(default_factory=dict)
    """For a command byte, the fates of its next replies: a kind, `lost` (the request
    never arrives), `phantom` (see `misaddressed`) or `intact`."""

    def __post_init__(self) -> None:
        """Seed the dice."""
        self._random = random.Random(self.seed)

    def loses_request(self, command: int) -> bool:
        """Return whether a request is lost on its way."""
        if self.script.get(command, [])[:1] != ["lost"]:
            return False
        del self.script[command][0]
        return True

    def fate(self, command: int) -> str:
        """Return what happens to the next reply."""
        if self.script.get(command):
            return self.script[command].pop(0)
        if self._random.random() < self.rate:
            return self._random.choice(self.kinds)
        return "intact"

    def pieces(self, fate: str, frame: bytes) -> list[tuple[float, bytes]]:
        """Return what is sent in a reply's place, each piece with its delay."""
        dice = self._random
        cut = dice.randrange(1, len(frame))
        match fate:
            case "split":
                return [(0, frame[:cut]), (dice.uniform(0.02, 0.1), frame[cut:])]
            case "doubled":
                return [(0, frame), (dice.choice((0, dice.uniform(0, LATEST))), frame)]
            case "truncated":
                frame = frame[:cut]
            case "corrupted":
                damaged = bytearray(frame)
                damaged[dice.randrange(len(frame))] ^= dice.randrange(1, 256)
                frame = bytes(damaged)
            case "phantom":
                frame = self.misaddressed(frame)
            case "noise":
                frame = dice.choice((dice.randbytes(cut), frame[:cut])) + frame
            case "dropped":
                return []
            case "late":
                return [(dice.uniform(0.3, LATEST), frame)]
        return [(0, frame)]

    def misaddressed(self, frame: bytes) -> bytes:
        """Flip two bits of the address in an MCS reply, so that its sum is the same."""
        first, second, bit = self._random.choice(
            [
                (first, second, 1 << shift)
                for first, second in combinations(MCS_ADDRESS, 2)
                for shift in range(8)
                if (frame[first] ^ frame[second]) >> shift & 1
            ]
        )
        damaged = bytearray(frame)
        damaged[first] ^= bit
        damaged[second] ^= bit
        return bytes(damaged)

    def garbage(self, size: int) -> bytes:
        """Return random bytes."""
        return self._random.randbytes(size)
