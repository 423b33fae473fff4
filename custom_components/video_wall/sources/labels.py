"""What the inputs of a line are called."""

from collections.abc import Callable, Iterable, Mapping, Sequence
import re
from typing import Any

from ..const import CONF_HIDDEN, CONF_NAMES
from ..protocol import InvalidRequestError, Source
from ..protocol.typed_input import check_size, excerpt, fold, plain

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

SPOKEN = {
    **dict.fromkeys(("the", "my", "our", "please", "now", "input"), ""),
    **dict.fromkeys(("thanks", "thank", "you"), ""),
    **dict.fromkeys(("请", "把", "将", "吧", "谢谢", "输入"), ""),
    "视频": "video",
    **{
        word: str(number)
        for words in (
            "one two three four five six seven eight nine ten eleven twelve",
            "一 二 三 四 五 六 七 八 九",
        )
        for number, word in enumerate(words.split(), 1)
    },
}
"""Words that speech adds to a name or spells out, and what they stand for."""
_WORD = re.compile("|".join(["[a-z]+", *(w for w in SPOKEN if not w.isascii())]))


def gist(text: str) -> str:
    """Return what is left of a name however it is said: "the VGA two, please"."""
    said = re.sub(r"[][()/]", " ", plain(text).lower())
    return fold(_WORD.sub(lambda word: SPOKEN.get(word[0], word[0]), said))


def _as_number(text: str) -> str:
    """Return a name as YAML or a template hands it on: `1.10` as `1.1`."""
    return str(float(text)) if re.fullmatch(r"\d+\.\d+", text) else ""


READINGS: tuple[Callable[[str], str], ...] = (str, fold, gist, _as_number)
"""Ways to compare two names, the strictest first."""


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
        check_size("source", text)
        for reading in READINGS:
            if not (wanted := reading(text)):
                continue
            for labels in (self, DEFAULT_LABELS):
                found = [s for s in sources if reading(labels[s]) == wanted]
                if len(found) == 1:
                    return found[0]
                if found:
                    break  # Never guess which of two inputs goes on air.
        raise InvalidRequestError(
            "unknown_source", value=excerpt(text), options=self.offered(sources)
        )
