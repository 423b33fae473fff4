"""What the inputs of a line are called."""

from collections.abc import Iterable, Mapping, Sequence
import re
from typing import Any
import unicodedata

from .const import CONF_HIDDEN, CONF_NAMES
from .protocol import InvalidRequestError, Source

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


def fold(text: str) -> str:
    """Return a name without its letter case, spacing and separators."""
    return re.sub(r"[\s_.-]", "", unicodedata.normalize("NFKC", text).casefold())


class SourceLabels:
    """The default labels, under the user's own."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        """Read a config entry's options."""
        self._names: Mapping[str, str] = options.get(CONF_NAMES, {})
        self._hidden: Sequence[str] = options.get(CONF_HIDDEN, ())

    def __getitem__(self, source: Source) -> str:
        """Return a source's label."""
        return self._names.get(source) or DEFAULT_LABELS[source]

    def get(self, source: Source | None) -> str | None:
        """Return a source's label, if the source is known."""
        return None if source is None else self[source]

    def offered(
        self, sources: Iterable[Source], current: Source | None = None
    ) -> list[str]:
        """Return the labels to choose from. A hidden input shows while it is in use."""
        return [self[s] for s in sources if s not in self._hidden or s is current]

    def find(self, text: str, sources: Sequence[Source]) -> Source:
        """Return the source with this label, or else with this default label."""
        for labels in (self, DEFAULT_LABELS):
            for source in sources:
                if fold(labels[source]) == fold(text):
                    return source
        raise InvalidRequestError(
            "unknown_source", value=text, options=self.offered(sources)
        )
