"""For each model: its pages, and a check for each inferred row of the protocol page."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field

from . import lvp919, menu_driven, traits
from .menu_driven import page
from .probe import LVP, MCS, Exchange, Layout, Probe, Read
from .trial import Check, Status


@dataclass(frozen=True, slots=True)
class Plan:
    """How to test one model."""

    layout: Layout
    pages: Sequence[Read] = ()
    """The first is timed. Its reply never looks like an echo."""
    traits: Callable[[Sequence[Exchange]], traits.Traits] = lambda _log: {}
    status: Status | None = None
    """None if no check talks to the unit."""
    checks: Mapping[str, Check] = field(default_factory=dict)
    untestable: Mapping[str, str] = field(default_factory=dict)
    """The rows that are never tried, and why."""
    provoke: Callable[[Probe], Awaitable[None]] | None = None
    """Sends a command without effect, to bring out a trait."""


WRITE_ONLY = "The model cannot be read, so nothing could be checked or restored."

PLANS = {
    "lvp605": Plan(
        LVP,
        [page(number) for number in (5, *range(5), *range(6, 15))],
        traits.of_lvp605,
        menu_driven.STATUS,
        {
            "01": menu_driven.leaves_pip,
            "03": menu_driven.leaves_text,
            "17 00": menu_driven.reports_text_source,
        },
        {"09": "The resolution is never touched."},
    ),
    "lvp_4_input": Plan(
        LVP,
        [page(number) for number in (5, *range(4), *range(7, 13))],
        traits.of_four_input,
        menu_driven.STATUS,
        {
            "17 00": menu_driven.reads_status,
            "17 01": menu_driven.reads_main_window,
            "01": menu_driven.leaves_pip,
            "13": menu_driven.sets_definition,
        },
    ),
    "lvp919": Plan(
        LVP,
        lvp919.PAGES,
        traits.of_lvp919,
        lvp919.STATUS,
        {
            "01": lvp919.selects_source,
            "02": lvp919.takes,
            "13": lvp919.places_output,
            "15": lvp919.sets_sizes,
            "14": lvp919.sets_layout,
            "1E": lvp919.sets_hot_plug,
            "FE 09": lvp919.reads_crop,
        },
        {"1A": "A factory reset cannot be undone."},
        lvp919.draw_refusal,
    ),
    "lvp615": Plan(LVP, untestable={"00": WRITE_ONLY, "10": WRITE_ONLY}),
    "mcs": Plan(MCS, [Read(code) for code in (4, 5, 2, 3, 6, 7)], traits.of_display),
}
