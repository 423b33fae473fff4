"""The sentences that operators say, in English and Chinese. It does no I/O.

They are written in Assist's own syntax: `[optional]`, `(one|other)` and `{slot}`.
A sentence trigger goes before Assist's own sentences and before an LLM agent, and
cannot hand a sentence back. So where the words could be meant for something else,
`listen_for` puts the walls' names in the place of `{name}`.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
import re

from ..protocol.typed_input import caseless, one_line
from ..sources.matching import SPOKEN_WORDS
from .answer import WallIntent
from .intents import (
    BlackOut,
    Freeze,
    GetStatus,
    RecallPreset,
    SelectSource,
    SetBrightness,
)


class Names(Enum):
    """What a sentence takes as its `{name}`."""

    ANY = auto()
    """Anything, because its words are only said of walls."""
    WALLS = auto()
    """A wall's name, or anything that ends in "wall"."""
    UNSHARED = auto()
    """A wall's name that nothing else has, because Assist has the same sentence."""


@dataclass(frozen=True)
class Wording:
    """The ways to ask for one thing."""

    handler: type[WallIntent]
    names: Names
    english: tuple[str, ...]
    chinese: tuple[str, ...]
    slots: Mapping[str, object] = field(default_factory=dict)

    def templates(self) -> Iterator[tuple[str, str]]:
        """Yield each sentence with its polite words, and its word for a wall."""
        for text in self.english:
            yield f"[please] {text} [please]", " wall"
        for text in self.chinese:
            # A name in Latin letters is often written with spaces around it.
            yield f"[请]{text}[吧]".replace("{name}", "[ ]{name}[ ]"), "大屏"


_PERCENT = "{brightness}(%| percent| per cent)"
_SET_TO = "(调|调整|调节|设|设置)(到|为|成|至)"

WORDINGS = (
    Wording(
        GetStatus,
        Names.WALLS,
        ("(what is|what's|what\u2019s|whats) [showing|playing] on [the] {name} [now]",),
        (
            "{name}[上][现在][在|正在](显示|播放|播|放)[的是]什么",
            "{name}上[现在]是什么",
        ),
    ),
    Wording(
        SetBrightness,
        Names.UNSHARED,
        (
            "(set|dim) [the] {name} [brightness] to " + _PERCENT,
            "set [the] brightness (of|on) [the] {name} to " + _PERCENT,
        ),
        (
            f"[把|将]{{name}}[的][亮度]{_SET_TO}百分之{{brightness}}",
            f"[把|将]{{name}}[的][亮度]{_SET_TO}{{brightness}}%",
        ),
    ),
    Wording(
        BlackOut,
        Names.ANY,
        ("fade [the] {name} to black",),
        ("[把|将|让]{name}(渐黑|淡出到黑屏|渐变到黑屏)",),
        {"fade": True},
    ),
    Wording(
        BlackOut,
        Names.WALLS,
        ("bring back [the] {name}", "bring [the] {name} back"),
        (
            "恢复{name}[的][画面]",
            "(取消|结束){name}[的]黑屏",
            "[把|将|让]{name}(恢复[画面]|取消黑屏)",
        ),
        {"black": False},
    ),
    Wording(
        BlackOut,
        Names.ANY,
        ("(black out|blackout) [the] {name}", "black [the] {name} out"),
        (),
    ),
    Wording(BlackOut, Names.WALLS, (), ("[把|将|让]{name}(黑屏|黑场)", "黑屏{name}")),
    Wording(
        Freeze,
        Names.ANY,
        ("unfreeze [the] {name}",),
        (
            "(解冻|取消冻结|解除冻结){name}[的][画面]",
            "[把|将]{name}[的][画面](取消冻结|解除冻结)",
        ),
        {"frozen": False},
    ),
    Wording(
        Freeze,
        Names.ANY,
        ("freeze [the] {name}",),
        ("(冻结|定格){name}[的][画面]", "(把|将){name}[的][画面](冻结|定格)"),
    ),
    Wording(
        RecallPreset,
        Names.ANY,
        ("recall [[the] preset] {preset} on [the] {name}",),
        ("在{name}[上]调用[预设]{preset}",),
    ),
    Wording(
        RecallPreset,
        Names.WALLS,
        (),
        ("{name}调用[预设]{preset}", "调用{name}的[预设]{preset}"),
    ),
    Wording(
        SelectSource,
        Names.WALLS,
        ("(put|show) {source} [up] on [the] {name}",),
        ("(把|将){source}(投|放|投放)到{name}[上]", "在{name}[上]显示{source}"),
    ),
)
"""Where a sentence fits several of these, the first whose wall exists counts."""

_TOKEN = re.compile(r"\{(\w+)\}|([a-z]+(?:['\u2019]s)?)|(.)")
_SYNTAX = {"[": "(?:", "]": ")?", "(": "(?:", ")": ")", "|": "|", " ": ""}
_WORD = re.compile(r"[^\W_]+(?:['.&/+-][^\W_]+)*")
"""A word of a name, without what Assist would drop or take for its syntax."""


def listen_for(walls: Iterable[str], others: Iterable[str]) -> list[str]:
    """Return the templates for a sentence trigger, given what things are called."""
    names = {spelling for name in walls for spelling in _spellings(name)}
    unshared = names - {spelling for name in others for spelling in _spellings(name)}
    templates = []
    for wording in WORDINGS:
        for template, wall in wording.templates():
            choices = {
                Names.ANY: ["{name}"],
                Names.WALLS: [*sorted(names), "{name}" + wall],
                Names.UNSHARED: sorted(unshared),
            }[wording.names]
            if choices:
                templates.append(template.replace("{name}", f"({'|'.join(choices)})"))
    return templates


def _spellings(name: str) -> set[str]:
    """Return a name in the ways that it may be typed, or written down from speech."""
    text = " ".join(_WORD.findall(caseless(name))).removeprefix("the ")
    spellings = {text, text.replace("-", " ")}
    spellings |= {s.replace("'", mark) for s in spellings for mark in ("", "\u2019")}
    for word, digits in SPOKEN_WORDS.items():
        if digits.isdecimal():
            spellings |= {re.sub(rf"(?<!\d){digits}(?!\d)", word, s) for s in spellings}
    return spellings - {""}


def readings(sentence: str) -> Iterator[tuple[type[WallIntent], dict[str, object]]]:
    """Yield each way to understand a sentence, as an intent and its slots.

    "Recall Sermon on the Mount on the main wall" has two.
    """
    text = one_line(re.sub(r"[,?!。，？！]|\.(?!\d)", " ", sentence))  # noqa: RUF001
    for wording in WORDINGS:
        for template, _wall in wording.templates():
            for slot in (".+?", ".+"):
                if match := _pattern(template, slot).fullmatch(text):
                    said = {k: v.strip() for k, v in match.groupdict().items()}
                    yield wording.handler, {**wording.slots, **said}


@cache
def _pattern(template: str, slot: str) -> re.Pattern[str]:
    """Return a template as a regular expression, to which spaces do not matter."""

    def convert(token: re.Match[str]) -> str:
        name, word, char = token.groups()
        if name:
            return f"(?P<{name}>{slot})"
        if word:
            return f" ?(?<![a-z]){word}(?![a-z]) ?"
        return _SYNTAX.get(char, f" ?{re.escape(char)}")

    return re.compile(_TOKEN.sub(convert, template), re.IGNORECASE)
