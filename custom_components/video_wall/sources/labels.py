"""What the inputs of a line, and of each of its units, are called."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..const import CONF_HIDDEN, CONF_NAMES, CONF_UNIT_NAMES
from ..protocol import InvalidRequestError, Screen, Source
from ..protocol.typed_input import check_size, excerpt, fold
from .matching import NORMALIZERS

DEFAULT_LABELS = {
    Source.VIDEO_1: "Video 1",
    Source.VIDEO_2: "Video 2",
    Source.VIDEO_3: "Video 3",
    Source.S_VIDEO: "S-Video",
    Source.COMPOSITE: "Composite",
    Source.VGA: "VGA",
    Source.VGA_1: "VGA 1",
    Source.VGA_2: "VGA 2",
    Source.DVI: "DVI",
    Source.DVI_1: "DVI 1",
    Source.DVI_2: "DVI 2",
    Source.HDMI: "HDMI",
    Source.HDMI_1: "HDMI 1",
    Source.HDMI_2: "HDMI 2",
    Source.DISPLAYPORT: "DisplayPort",
    Source.SDI: "SDI",
    Source.YPBPR: "YPbPr",
    Source.TV: "TV",
    Source.EXT: "EXT",
}


class SourceLabels:
    """An input's label is the unit's name for it, else the line's, else the default."""

    def __init__(self, options: Mapping[str, Any], unit: str = "") -> None:
        """Read a config entry's options, for one unit or for the whole line."""
        self._line_names: Mapping[str, str] = options.get(CONF_NAMES, {})
        self._unit_names: Mapping[str, str] = options.get(CONF_UNIT_NAMES, {}).get(
            unit, {}
        )
        self._hidden: Sequence[str] = options.get(CONF_HIDDEN, ())

    def __getitem__(self, source: Source) -> str:
        """Return a source's label."""
        return (
            self._unit_names.get(source)
            or self._line_names.get(source)
            or DEFAULT_LABELS[source]
        )

    def get(self, source: Source | None) -> str | None:
        """Return a source's label, if the source is known."""
        return None if source is None else self[source]

    def is_for(self, unit: Screen, name: str) -> bool:
        """Return whether choosing a name switches a unit, as on a line it does."""
        return True

    def offered(
        self, sources: Iterable[Source], current: Source | None = None
    ) -> list[str]:
        """Return the labels to choose from. A hidden input shows while it is in use."""
        return [self[s] for s in sources if s not in self._hidden or s is current]

    def find(self, text: str, sources: Sequence[Source]) -> Source:
        """Return the source with this label, or else this line's or default name."""
        check_size("source", text)
        labels = {source: self[source] for source in sources}
        in_use = set(map(fold, labels.values()))
        # A name that the unit has given to another input means only that input.
        line_names = {
            source: name
            for source in sources
            if (name := self._line_names.get(source)) and fold(name) not in in_use
        }
        defaults = {s: DEFAULT_LABELS[s] for s in sources if isinstance(s, Source)}
        for normalize in NORMALIZERS:
            if not (wanted := normalize(text)):
                continue
            for names in (labels, line_names, defaults):
                found = [s for s, name in names.items() if normalize(name) == wanted]
                if len(found) == 1:
                    return found[0]
                if found:
                    break  # Never guess which of two inputs goes on air.
        raise InvalidRequestError(
            "unknown_source", value=excerpt(text), options=self.offered(sources)
        )
