"""The reference model's view of one setting: the values that it may have."""

from dataclasses import dataclass
from math import inf

from .story import Call, Kind


class Setting:
    """The values that one setting of one unit may have."""

    def __init__(self, value):
        self.final = {value}
        """Where it may end up, if no other request comes."""
        self.busy_until = -inf
        self.promised_by = None
        """The last call for it, if that is sure to have its effect."""
        self._is_awaited = False
        """Whether `final` only has values that a request has to bring."""
        self._passing = set()
        self._permits = []

    def is_busy(self, moment):
        return moment <= self.busy_until

    def possible_at(self, moment):
        """Return what it may hold while requests are under way."""
        return self.final | (self._passing if self.is_busy(moment) else set())

    def want(self, values, since, until, *, sure, way=frozenset()):
        """Let a request replace all earlier ones. It may pass other values.

        If it is not sure to succeed, the earlier request counts again. What that one
        replaced does not: no call succeeds without its effect.
        """
        self._passing = self.possible_at(since) | way
        self.final = set(values) if sure else self.final | way | values
        self.busy_until = until if sure else max(until, self.busy_until)
        self._is_awaited, self.promised_by = sure, None

    def amend(self, values, since, until):
        """Replace where it may end up, but leave the requests under way running."""
        self._passing = self.possible_at(since)
        self.final = set(values)
        self.busy_until = max(until, self.busy_until)
        self._is_awaited = False

    def jump(self, before, values, moment, until=-inf):
        """Let the unit change it by itself. Return whether that can last.

        It cannot if a request has yet to bring its value.
        """
        is_busy = self.is_busy(moment)
        if is_busy and self._is_awaited and before not in self.final:
            return False
        self.amend(values | (self.final if is_busy else set()), moment, until)
        return True

    def permit(self, values, since, until):
        """Let some values arrive for a time."""
        self._permits.append((values, since, until))

    def permits(self, value, moment, delay):
        """Return whether a request accounts for a value that arrived at some moment."""
        return any(
            value in values and since <= moment <= until + delay
            for values, since, until in self._permits
        )


@dataclass
class Share:
    """One unit's share of a call, and how certain its outcome is."""

    call: Call
    sure: bool
    """Whether its values have arrived, unless later ones replaced them."""
    fade_sure: bool
    """The same for its fade, which a reload takes to its end."""
    until: float
    """When it has ended, at the latest."""
    reloaded: bool = False
    """Whether a reload began before its caller left."""
    unseen: bool = False
    """Whether it may have been lost without anybody knowing."""

    def change(self, setting, values, *, sure=None, way=frozenset()):
        """Ask for some values. None may arrive once the request has ended."""
        sure = self.sure if sure is None else sure
        if self.call.kind is Kind.RESTORE and not sure:
            # It replaces the earlier calls as it starts, and may get no further.
            setting.final = setting.possible_at(self.call.at)
        setting.want(values, self.call.at, self.until, sure=sure, way=way)
        setting.permit(values | way, self.call.at, self.until)
        setting.promised_by = self.call if sure else None
