"""The targets, and the table of results."""

from math import inf, isfinite
from typing import NamedTuple

from ..simulated import ROOT
from .bench import Figures

PAGE = ROOT / "docs/performance.md"
START, END = "<!-- results -->", "<!-- end of results -->"

FRAME = 14 * 10 / 9600
LVP_FRAME = 13 * 10 / 9600
EXCHANGE = 2 * FRAME + 0.005
POWER = 65 * FRAME + 3
ONE_AT_A_TIME = 64 * (2 * FRAME + 3)


class Target(NamedTuple):
    """What a figure means, the best that the wire allows, and the most that passes."""

    work: str
    unit: str
    limit: float | None
    most: float | None
    times: str | None = None
    """Names the figure of the same run of which `most` is a multiple."""

    def bound(self, figures: Figures) -> float | None:
        """Return the most that passes in a run."""
        if self.most is None or self.times is None:
            return self.most
        return self.most * figures[self.times]


TARGETS = {
    "power_chain": Target(
        "Power to 64 displays, by the chain", "s", POWER, 1.25 * POWER
    ),
    "power_switches": Target("The same, by 64 switches", "s", POWER, 1.25 * POWER),
    "head_first": Target("The same, one request at a time", "s", ONE_AT_A_TIME, None),
    "head_again": Target(
        "The same again, once learnt", "s", ONE_AT_A_TIME, ONE_AT_A_TIME + 7
    ),
    "latency": Target(
        "Call to frame, 8 of 64 dead, p95", "ms", 1000 * FRAME, 2000 * EXCHANGE
    ),
    "websocket": Target("The same, over the WebSocket API", "ms", 1000 * FRAME, 68),
    "websocket_lone": Target("The same, 2 to 4 s apart", "ms", 1000 * FRAME, 68),
    "websocket_busy": Target(
        "WebSocket calls with every core busy", "ms", 1000 * FRAME, 250
    ),
    "cascade_targets": Target(
        "Four fading LVP605s, first to last, by four targets",
        "ms",
        3000 * LVP_FRAME,
        70,
    ),
    "cascade_line": Target("The same, by the whole line", "ms", 3000 * LVP_FRAME, 70),
    "recall_chain": Target("Preset on 64 displays, to the last", "s", 64 * FRAME, 1.4),
    "recall_first": Target("The same, to the first", "s", FRAME, 0.3),
    "recall_slow": Target(
        "Preset on 16 displays behind 350 ms", "s", 16 * FRAME + 0.175, 1.0
    ),
    "recall_cascade": Target("Preset on four LVP605s", "s", 4 * LVP_FRAME, 0.15),
    "group_start": Target(
        "A group of three lines, first to last start", "ms", None, 100
    ),
    "group_fade": Target(
        "The same, first to last end of a fade", "ms", None, 100 + 8000 * FRAME
    ),
    "slider": Target(
        "Last of 100 slider values, worst", "ms", 1000 * FRAME, 3000 * EXCHANGE
    ),
    "slider_backwards": Target("Slider steps shown backwards", "", None, 0),
    "panel_processor": Target("Front panel: processor, worst", "s", None, 3),
    "panel_status": Target(
        "Front panel: power, source, sound, worst", "s", 128 * FRAME, 9
    ),
    "panel_rest": Target("Front panel: the rest, worst", "s", 320 * FRAME, 60),
    "all_sources": Target(
        "All 64 change source, until all show", "s", 64 * EXCHANGE, 5
    ),
    "set_up": Target(
        "Set-up to 64 known power states", "s", 128 * FRAME, 2 + 96 * EXCHANGE
    ),
    "first_reading": Target("Set-up to a value in every entity", "s", 320 * FRAME, 12),
    "slow_set_up": Target(
        "Behind 350 ms: set-up of 64", "s", 128 * FRAME + 0.35, 1.5, "set_up"
    ),
    "slow_power": Target(
        "Behind 350 ms: power to 64", "s", POWER + 0.35, 1.5, "power_chain"
    ),
    "slow_remote": Target(
        "Behind 700 ms: a remote changes one of 16, worst", "s", None, 10
    ),
    "cpu": Target("Steady polling of 64, share of a core", "%", None, 3),
    "cpu_ratio": Target("The same, against stop and wait", "x", None, 1.5),
    "writes": Target("States written without a change", "", None, 0),
    "scale_cpu": Target("CPU per display, ten lines against one", "x", None, 1.2),
    "scale_memory": Target("Memory per display, ten lines against one", "x", None, 1.2),
    "growth": Target("Growth in allocated blocks over the soak", "%", None, 0.5),
}


def completed(figures: Figures, baseline: Figures) -> Figures:
    """Add the figures that compare two measurements."""
    figures = dict(figures)
    if "cpu_of_ten" in figures:
        figures["scale_cpu"] = _ratio(figures["cpu_of_ten"] / 10, figures["cpu"])
    if "cpu" in baseline:
        figures["cpu_ratio"] = _ratio(figures["cpu"], baseline["cpu"])
    return figures


def _ratio(figure: float, base: float) -> float:
    return figure / base if isfinite(base) else inf


def missed(figures: Figures) -> list[str]:
    """Return the work that did not finish, or whose target is not met."""
    return [
        target.work
        for name, target in TARGETS.items()
        if name in figures and not _meets(figures[name], target.bound(figures))
    ]


def _meets(figure: float, bound: float | None) -> bool:
    return isfinite(figure) and (bound is None or figure <= bound < inf)


def lines(figures: Figures) -> list[str]:
    """Return some figures as they are announced when their row ends."""
    return [
        f"{name} {_cell(figure, TARGETS[name].unit if name in TARGETS else '%')}"
        for name, figure in figures.items()
    ]


def table(ours: Figures, baseline: Figures) -> str:
    """Return the results as Markdown."""
    rows = [
        "| Work | Wire limit | Target | Video Wall | Stop and wait |",
        "| --- " * 5 + "|",
    ]
    for name, target in TARGETS.items():
        if name in ours:
            numbers = (target.limit, target.bound(ours), ours[name], baseline.get(name))
            cells = [_cell(number, target.unit) for number in numbers]
            rows.append(f"| {' | '.join([target.work, *cells])} |")
    return "\n".join(rows)


def write(results: str) -> None:
    """Replace the results on the manual's page."""
    before, rest = PAGE.read_text().split(START)
    PAGE.write_text(f"{before}{START}\n\n{results}\n\n{END}{rest.split(END)[1]}")


def _cell(number: float | None, unit: str) -> str:
    if number is None:
        return ""
    if not isfinite(number):
        return "did not finish"
    decimals = 0 if not unit or number >= 100 else 1 if number >= 10 else 2
    return f"{number:.{decimals}f} {unit}".strip()
