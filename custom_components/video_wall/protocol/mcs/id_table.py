"""Says which address has which ID, and how sure that is.

Only a registration and "get address" name the display that answers. After such a
reply its ID is *sure* for a moment, which allows a command. It stays *steady* for as
long as further replies follow without a break, which is enough to believe a reading.
"""

from collections import Counter
from math import inf

TRUST = 0.1
"""Seconds after a reply in which a display cannot have restarted under another ID."""
SEARCHES = 4
"""Registrations that a display may miss before it is given up."""


class IdTable:
    """Pairs of address and ID. Neither is ever in two pairs."""

    def __init__(self) -> None:
        """Start empty."""
        self._ids: dict[str, int] = {}
        self._holders: dict[int, str] = {}
        self._trusted_until: dict[str, float] = {}
        self._steady_until: dict[str, float] = {}
        self._unheard: Counter[str] = Counter()

    def id_of(self, address: str) -> int | None:
        """Return the ID under which a display was last heard, unless it lost that."""
        return self._ids.get(address)

    def holder(self, display_id: int) -> str | None:
        """Return the address that has an ID."""
        return self._holders.get(display_id)

    def assign(self, address: str, display_id: int, now: float) -> None:
        """Note that a display has named its address under an ID."""
        self.release(address)
        if (other := self.holder(display_id)) is not None:
            self.release(other)
        self._ids[address], self._holders[display_id] = display_id, address
        del self._unheard[address]
        self.vouch(address, now)

    def release(self, address: str) -> None:
        """Forget which ID a display has."""
        if (display_id := self._ids.pop(address, None)) is not None:
            del self._holders[display_id]
        self._trusted_until.pop(address, None)
        self._steady_until.pop(address, None)

    def vouch(self, address: str, now: float) -> None:
        """Note proof that a display still has its ID."""
        if address in self._ids:
            self._trusted_until[address] = self._steady_until[address] = now + TRUST

    def note_reply(self, address: str, now: float) -> None:
        """Note a reply that names no address, to a request made while `is_steady`."""
        if address in self._ids:
            self._steady_until[address] = now + TRUST

    def is_steady(self, address: str, now: float) -> bool:
        """Return whether a display has answered without a break since it was sure."""
        return now < self._steady_until.get(address, -inf)

    def is_sure(self, address: str, now: float) -> bool:
        """Return whether a frame sent now can only reach this display."""
        return now < self._trusted_until.get(address, -inf)

    def note_registration(self, address: str) -> bool:
        """Note a search that others answered. Return whether to give a display up."""
        if address in self._ids:
            return False
        self._unheard[address] += 1
        return self._unheard[address] == SEARCHES
