"""The models, and how to build a wall of each."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

from .light.screen import Screen
from .link.line import Line
from .link.message import Dialect
from .lvp import four_input, lvp605, lvp615, lvp919, lvp919_codes, menu_codes
from .lvp.cascade import Cascade
from .lvp.processor import Processor
from .lvp.write_only import WriteOnlyLine
from .mcs import display_codes, frames as mcs_frames
from .mcs.chain import Chain
from .unit.pages import options_of
from .values import Source
from .wall.wall import Wall


@dataclass(frozen=True, slots=True)
class Model:
    """One family of devices."""

    key: str
    name: str
    manufacturer: str
    dialect: Dialect
    source_codes: Mapping[int, Source]
    unit: Callable[[Line, int], Screen] | None
    """None for a chain, which finds its own units."""

    @property
    def sources(self) -> tuple[Source, ...]:
        """The model's inputs."""
        return options_of(self.source_codes)

    def create_wall(self, url: str, units: Iterable[str], name: str = "line") -> Wall:
        """Return a wall of units: processor IDs in decimal, or known addresses."""
        line_class = Line if self.dialect.replies else WriteOnlyLine
        line = line_class(url, self.dialect, name)
        if self.unit is None:
            return Chain(line, units)
        processors = {unit: self.unit(line, int(unit)) for unit in units}
        wall = Wall(line, processors.items())
        if len(processors) > 1:
            wall.whole = Cascade(processors.values())
        return wall


MODELS = {
    model.key: model
    for model in (
        Model(
            "lvp605",
            "LVP605",
            "VDWALL",
            menu_codes.DIALECT,
            lvp605.SOURCES,
            partial(Processor, lvp605.PROFILE),
        ),
        Model(
            "lvp_4_input",
            "Four-input LVP",
            "VDWALL",
            menu_codes.DIALECT,
            four_input.SOURCES,
            partial(Processor, four_input.PROFILE),
        ),
        Model(
            "lvp919",
            "LVP919",
            "VDWALL",
            lvp919_codes.DIALECT,
            lvp919_codes.SOURCES,
            partial(Processor, lvp919.PROFILE),
        ),
        Model(
            "lvp615", "LVP615", "VDWALL", lvp615.DIALECT, lvp615.SOURCES, lvp615.Lvp615
        ),
        Model(
            "mcs",
            "MCS",
            "Austin Hughes",
            mcs_frames.DIALECT,
            display_codes.SOURCES,
            None,
        ),
    )
}
