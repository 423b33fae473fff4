"""The targets, and the table of results."""

from typing import NamedTuple

from .rows import Figures

FRAME = 14 * 10 / 9600
EXCHANGE = 2 * FRAME + 0.005
POWER = 65 * FRAME + 3
ONE_AT_A_TIME = 64 * (2 * FRAME + 3)


class Target(NamedTuple):
    """What a figure means, the best that the wire allows, and the most that passes."""

    work: str
    unit: str
    limit: float | None
    most: float | None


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
    "slider": Target(
        "Last of 100 slider values, worst", "ms", 1000 * FRAME, 3000 * EXCHANGE
    ),
    "slider_backwards": Target("Slider steps shown backwards", "", None, 0),
    "panel_processor": Target("Front panel: processor, worst", "s", None, 3),
    "panel_status": Target(
        "Front panel: power, source, sound, worst", "s", 128 * FRAME, 10
    ),
    "panel_rest": Target("Front panel: the rest, worst", "s", 320 * FRAME, 60),
    "set_up": Target(
        "Set-up to 64 known power states", "s", 128 * FRAME, 2 + 96 * EXCHANGE
    ),
    "cpu": Target("Steady polling of 64, share of a core", "%", None, 3),
    "writes": Target("States written without a change", "", None, 0),
    "scale_cpu": Target("CPU per display, ten lines against one", "x", None, 1.2),
    "scale_memory": Target("Memory per display, ten lines against one", "x", None, 1.2),
    "growth": Target("Growth in allocated blocks over the soak", "%", None, 0.5),
}


def missed(figures: Figures) -> list[str]:
    """Return the work whose target is not met."""
    return [
        target.work
        for name, target in TARGETS.items()
        if target.most is not None and figures.get(name, 0) > target.most
    ]


def table(ours: Figures, baseline: Figures) -> str:
    """Return the results as Markdown."""
    lines = [
        "| Work | Wire limit | Target | Video Wall | Stop and wait |",
        "| --- " * 5 + "|",
    ]
    for name, (work, unit, limit, most) in TARGETS.items():
        if name in ours:
            cells = [
                _cell(n, unit) for n in (limit, most, ours[name], baseline.get(name))
            ]
            lines.append(f"| {' | '.join([work, *cells])} |")
    return "\n".join(lines)


def _cell(number: float | None, unit: str) -> str:
    if number is None:
        return ""
    decimals = 0 if not unit or number >= 100 else 1 if number >= 10 else 2
    return f"{number:.{decimals}f} {unit}".strip()
