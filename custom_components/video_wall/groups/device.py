"""The units of a group as one device, whatever their models."""

import asyncio
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, override

from ..protocol import Group, Key, Screen, Source, State, keys
from ..protocol.light.fade import Calls
from ..protocol.requests.request import Request
from ..protocol.requests.rules import Rank
from ..protocol.typed_input import fold
from ..sources.labels import DEFAULT_LABELS, SourceLabels

SHARED = (keys.POWER, keys.SOURCE, keys.BRIGHTNESS, keys.BLACK_OUT)
PERCENT = 100


class GroupLabels(SourceLabels):
    """A group's sources are names already: those that its units have."""

    def __init__(self, units: Iterable[tuple[Screen, SourceLabels]]) -> None:
        """Take each unit with its own labels."""
        super().__init__({})
        self.units = dict(units)
        self.inputs: dict[Screen, dict[str, Source]] = {}
        """For each unit, the inputs that it offers, by their folded names."""
        self.spelling: dict[str, str] = {}
        for unit, labels in self.units.items():
            offered = labels.offered(sources := unit.options(keys.SOURCE))
            self.inputs[unit] = {
                fold(labels[s]): s for s in sources if labels[s] in offered
            }
            for name in offered:
                self.spelling.setdefault(fold(name), name)

    @override
    def __getitem__(self, source: str) -> str:
        return DEFAULT_LABELS[source] if isinstance(source, Source) else source

    @override
    def is_for(self, unit: Screen, name: str) -> bool:
        return fold(name) in self.inputs.get(unit, ())

    @override
    def offered(self, sources: Iterable[str], current: str | None = None) -> list[str]:
        return list(dict.fromkeys(filter(None, (*sources, current))))


class MixedGroup(Group):
    """Its brightness is in percent, and its source is a name.

    It is on if any unit is. Off is a display's standby, and a processor's black-out.
    """

    rank = Rank.GROUP

    def __init__(self) -> None:
        """Start without units."""
        super().__init__(None, dict.fromkeys(SHARED, ()))
        self.labels = GroupLabels(())
        self._optional: set[Screen] = set()
        self._chosen = ""
        self.is_waiting = False
        """Whether a line is reloading. Its absence alone then changes no state."""

    def regroup(self, labels: GroupLabels, optional: Iterable[Screen]) -> None:
        """Stand for other units. An `optional` one gets no command while it is away."""
        before, self.labels, self._optional = self.labels, labels, set(optional)
        for unit in before.units:
            self.exclude(unit)
        for unit in labels.units:
            self.include(unit)
        self._publish()

    @property
    @override
    def targets(self) -> list[Screen]:
        answering = {unit.line for unit in self.members}
        return [
            unit
            for unit in self.labels.units
            if unit.available
            or unit not in self._optional
            or unit.line not in answering
        ]

    @property
    @override
    def top(self) -> int:
        return PERCENT

    @override
    def reads(self, key: Key[Any]) -> bool:
        able = (unit for unit in self.labels.units if key in unit.settings)
        return key in SHARED and all(unit.reads(key) for unit in able)

    @override
    def options(self, key: Key[Any]) -> Sequence[Any]:
        if key is keys.SOURCE:
            return tuple(self.labels.spelling.values())
        return super().options(key)

    @override
    def _follow(self, unit: Screen) -> None:
        self.is_waiting = False
        super()._follow(unit)

    @override
    def _show(self, state: State, cause: Request | None) -> None:
        if not (self.is_waiting and state.available):
            super()._show(state, cause)

    @override
    def _shared_values(self) -> dict[Key[Any], Any]:
        are_on = [
            unit.state[keys.POWER]
            if unit.writes(keys.POWER)
            else not unit.state[keys.BLACK_OUT]
            for unit in self.members
        ]
        return super()._shared_values() | {
            keys.POWER: any(are_on) if are_on else None,
            keys.SOURCE: self._source(),
        }

    def _source(self) -> str | None:
        """Return the name that is on air on every unit that has it.

        Unless it was chosen here, it must be the only such name, and on half the units.
        """
        labels = self.labels
        shown = {
            unit: labels.units[unit].get(unit.state[keys.SOURCE]) or ""
            for unit in self.members
            if keys.SOURCE in unit.state.values or unit.state[keys.POWER] is not False
        }
        folded = {unit: fold(name) for unit, name in shown.items()}
        counts = Counter(filter(None, folded.values()))
        fitting = [
            name
            for name in counts
            if all(its == name for u, its in folded.items() if name in labels.inputs[u])
            and (name in labels.spelling or counts[name] == len(shown))
        ]
        if self._chosen in fitting:
            fitting = [self._chosen]
        elif len(fitting) != 1 or 2 * counts[fitting[0]] < len(shown):
            return None
        return labels.spelling.get(fitting[0]) or next(iter(shown.values()))

    @override
    async def set_on[T](self, calls: Calls, key: Key[T], value: T) -> None:
        call = next(iter(calls.values()))
        if key is keys.SOURCE:
            name = self._chosen = fold(value)
            self.update()  # It may be on air already, beside another name.
            inputs: Mapping[Screen, Mapping[str, Source]] = self.labels.inputs
            having = {u: inputs[u][name] for u in calls if name in inputs.get(u, ())}
            if having:
                await self.set_each(keys.SOURCE, having, call)
        elif key is keys.POWER and not next(iter(calls)).writes(key):
            await super().set_on(calls, keys.BLACK_OUT, not value)
        elif key is keys.POWER and value:
            work = [super().set_on(calls, key, value)]
            if dark := {u: False for u in calls if u.state[keys.BLACK_OUT]}:
                work.append(self.set_each(keys.BLACK_OUT, dark, call))
            await asyncio.gather(*work)
        else:
            await super().set_on(calls, key, value)
