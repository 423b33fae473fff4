"""The rows with which a model declares what can be written, and the whole model."""

from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any

from .. import keys
from ..state import Key, State, Values
from ..values import Action
from .controls import Controls, Stages
from .pages import Needs, Page

type Step = Callable[[Controls], Awaitable[None]]


class WritePriority(IntEnum):
    """When a setting is written, among others that are wanted with it."""

    VERY_FIRST = -2
    FIRST = -1
    IN_ORDER = 0
    LAST = 1


@dataclass(frozen=True, slots=True)
class Setting[T]:
    """One value that can be written."""

    key: Key[T]
    write: Callable[[Controls, T], Awaitable[None]]
    options: Sequence[T] | Callable[[State], Sequence[T]] = ()
    check: Callable[[T, State], None] = lambda _value, _state: None
    """Raises if the value is wrong for a device in this state."""
    needs: Needs = field(default_factory=dict)
    """Until these are met, a wanted value is held."""
    depends_on: Sequence[Key[Any]] = ()
    """What else can explain a refusal. It is read before a held value is sent."""
    priority_when_off: WritePriority = WritePriority.IN_ORDER
    """Its priority when the value is false or zero. Others go in table order."""
    lacks: Callable[[T], Collection[object]] | None = None
    """What to mark unsupported if the unit refuses a value; by default the setting."""


@dataclass(frozen=True, slots=True)
class ActionRow:
    """One command that takes no value."""

    step: Step
    check: Callable[[State], None] = lambda _state: None
    """Raises if a unit in this state cannot do it."""
    changes: Collection[Key[Any]] = ()
    """The settings that it changes, which an earlier request must then leave."""

    async def run(self, unit: Controls) -> None:
        """Check again, since the unit may have changed during the wait, and do it."""
        self.check(State(unit.confirmed))
        await self.step(unit)


@dataclass(frozen=True, kw_only=True)
class Profile:
    """A model: its tables, and the few steps that a table cannot say."""

    settings: Sequence[Setting[Any]]
    """In the order in which they are written."""
    pages: Sequence[Page] = ()
    first_pages: Sequence[Page] = ()
    """Read in order before the unit counts as available. The last is its status."""
    actions: Mapping[Action, ActionRow] = field(default_factory=dict)
    busy: Key[bool] | None = None
    """The value in the status that says that a command would be refused."""
    silent: Key[bool] | None = None
    """The trait that says that a unit obeys commands without replying, if it may."""
    level_tolerance: int = 0
    """By how much a brightness may read back other than it was sent."""
    level_per_input: bool = False
    """Whether a change of source may bring that input's own brightness."""
    defaults: Values = field(default_factory=dict)
    traits: Collection[Key[Any]] = ()
    """What is learnt of the firmware, and so outlives an outage."""
    features: Mapping[Key[Any], Collection[Key[Any]]] = field(default_factory=dict)
    """For a key, the others that are unsupported if it is."""
    check_together: Callable[[Key[Any] | None, State, Values], None] = (
        lambda _key, _target, _confirmed: None
    )
    """Raises if a setting, or with None any, clashes with the rest of a state."""
    restore: Callable[[Stages, Values], Awaitable[None]] = lambda unit, v: unit.put(v)
    """Writes the values of a backup, in as many stages as the model needs."""

    @cached_property
    def setting(self) -> Mapping[Key[Any], Setting[Any]]:
        """The settings by key."""
        return {setting.key: setting for setting in self.settings}

    @cached_property
    def page_of(self) -> Mapping[Key[Any], Page]:
        """For each key that can be read, the last page that has it."""
        return {key: page for page in self.pages for key in page.fields}

    @cached_property
    def levels_of_an_input(self) -> Collection[Key[Any]]:
        """The values that a change of source may change, too."""
        pages = (page for page in self.pages if keys.SOURCE in page.follows)
        return [key for page in pages for key in page.fields if self.level_per_input]

    @property
    def status(self) -> Page:
        """The page that is always polled."""
        return self.first_pages[-1]

    def pages_that_follow(
        self, changed: Collection[Key[Any]], among: Collection[Key[Any]]
    ) -> list[Page]:
        """Return the pages of some keys that may be out of date after a change."""
        pages = {self.page_of.get(key) for key in among if key not in changed}
        return [
            page
            for page in self.pages
            if page in pages and not page.follows.isdisjoint(changed)
        ]

    def write_order(self, key: Key[Any], value: Any) -> tuple[WritePriority, int]:
        """Return the sort key of a value, among others that are waiting with it."""
        priority = (
            WritePriority.IN_ORDER if value else self.setting[key].priority_when_off
        )
        return priority, self._rows[key]

    @cached_property
    def _rows(self) -> Mapping[Key[Any], int]:
        return {key: row for row, key in enumerate(self.setting)}

    def conditions_of(self, settings: Iterable[Key[Any]]) -> list[Page]:
        """Return the pages that decide whether some settings can be written."""
        deciding = {key for one in settings for key in self.setting[one].depends_on}
        pages = [p for p in self.pages if not deciding.isdisjoint(p.fields)]
        return list(dict.fromkeys((*self.first_pages[-1:], *pages)))
