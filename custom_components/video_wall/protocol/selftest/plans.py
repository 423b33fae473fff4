"""For each model: its traits, and a check for each inferred row of its protocol."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..mcs.frames import GET_ADDRESS
from ..unit.pages import Page
from . import lvp919, menu_driven, traits
from .checks import Check, CheckRun


@dataclass(frozen=True, slots=True)
class Plan:
    """How to test one model."""

    page_name: str = ""
    """How the report names a page, as a format for it."""
    traits: Callable[[traits.Log], traits.Traits] = lambda _log: {}
    checks: Mapping[str, Check] = field(default_factory=dict)
    untestable: Mapping[str, str] = field(default_factory=dict)
    """The rows that are never tried, and why."""
    more_pages: Sequence[Page] = ()
    """What can be read besides the pages in the model's profile."""
    provoke: Callable[[CheckRun], Awaitable[None]] | None = None
    """Sends a command without effect, to bring out a trait."""


WRITE_ONLY = "The model cannot be read, so nothing could be checked or restored."

PLANS = {
    "lvp605": Plan(
        "17 {0.code:02X}",
        traits.of_lvp605,
        {
            "01": menu_driven.leaves_pip,
            "03": menu_driven.leaves_text,
            "17 00": menu_driven.reports_text_source,
        },
        {"09": "The resolution is never touched."},
    ),
    "lvp_4_input": Plan(
        "17 {0.code:02X}",
        traits.of_four_input,
        {
            "17 00": menu_driven.reads_status,
            "17 01": menu_driven.reads_main_window,
            "01": menu_driven.leaves_pip,
            "13": menu_driven.sets_definition,
        },
    ),
    "lvp919": Plan(
        "FE {0.code:02X} {0.argument:02X}",
        traits.of_lvp919,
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
        provoke=lvp919.draw_refusal,
    ),
    "lvp615": Plan(untestable={"00": WRITE_ONLY, "10": WRITE_ONLY}),
    "mcs": Plan(
        "{0.code:02X}", traits.of_display, more_pages=[Page(GET_ADDRESS, {}, None)]
    ),
}
