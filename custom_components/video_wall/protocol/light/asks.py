"""What has been asked of one unit's brightness, and the chosen level that follows.

The chosen level is the one that a dark unit comes back to. It changes when somebody
asks for a lit level, unless that request fails; a fade chooses its level as it starts.
It also changes when a lit level that we did not send is left standing (see `limits`). A
ceiling, a black-out and the steps of a fade leave it alone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from .. import keys
from ..requests.rules import Order, beats, enter
from ..state import Values
from .levels import Choice

DARK = Choice(0)


class Kind(Enum):
    """What a call wants."""

    LEVEL = auto()
    BLACK_OUT = auto()
    END_OF_BLACK_OUT = auto()


@dataclass(slots=True, eq=False)
class Ask:
    """One call's wish."""

    order: Order
    choice: Choice = DARK
    kind: Kind = Kind.LEVEL
    is_over: bool = False


class Asks:
    """The asks that can still decide something, with the winner last."""

    def __init__(self, kept: Values, keep: Callable[[Values], None]) -> None:
        """Store the chosen level among a unit's kept values."""
        self._kept = kept
        self._keep = keep
        self._asks: list[Ask] = []

    def add(self, ask: Ask) -> Ask:
        """Note an ask, which counts until `end` says that it has failed."""
        enter(self._asks, ask)
        return ask

    def _lit(self) -> list[Ask]:
        """Return the asks for light that no other call of their request beats."""
        levels = (a for a in self._asks if a.kind is not Kind.END_OF_BLACK_OUT)
        winners = {ask.order.number: ask for ask in levels}
        return [ask for ask in winners.values() if ask.choice.level]

    def chosen(self, until: Order | None = None) -> Choice:
        """Return the newest choice, leaving out what later calls still wait for."""
        for ask in reversed(self._lit()):
            if ask.is_over:
                break
            if until is None or not beats(ask.order, until):
                return ask.choice
        return Choice(self._kept[keys.LIT_LEVEL], self._kept[keys.LINE_SHARE])

    def has(self, kind: Kind, since: Order) -> bool:
        """Return whether a call that beats an order has asked for something."""
        return any(a.kind is kind and beats(a.order, since) for a in self._asks)

    def choose(self, ask: Ask) -> None:
        """Store an ask's choice, unless a call that beats it has made one."""
        lit = self._lit()
        if ask in lit and not any(a.is_over for a in lit[lit.index(ask) + 1 :]):
            self.store(ask.choice)

    def store(self, choice: Choice) -> None:
        """Store a choice, such as one from the front panel."""
        self._keep({keys.LIT_LEVEL: choice.level, keys.LINE_SHARE: choice.line_share})

    def end(self, ask: Ask, *, failed: bool = False) -> None:
        """Store or forget an ask, and drop those that can no longer decide anything."""
        ask.is_over = True
        if failed:
            self._asks.remove(ask)
        else:
            self.choose(ask)
        needed = [
            *(each for each in self._asks if not each.is_over),
            *[each for each in self._lit() if each.is_over][-1:],
            *self._asks[-1:],
        ]
        requests = {each.order.number for each in needed}
        self._asks = [each for each in self._asks if each.order.number in requests]
