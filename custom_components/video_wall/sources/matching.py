"""Compares names as people type and say them."""

from collections.abc import Callable
import re

from ..protocol.typed_input import fold, plain

SPOKEN_WORDS = {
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
_WORD = re.compile("|".join(["[a-z]+", *(w for w in SPOKEN_WORDS if not w.isascii())]))


def normalize_speech(text: str) -> str:
    """Drop filler words and write numbers as digits: "the VGA two, please" is vga2."""
    said = re.sub(r"[][()/]", " ", plain(text).lower())
    return fold(_WORD.sub(lambda word: SPOKEN_WORDS.get(word[0], word[0]), said))


def _normalize_number(text: str) -> str:
    """Return a name such as `1.10` as YAML or a template passes it on: `1.1`."""
    return str(float(text)) if re.fullmatch(r"\d+\.\d+", text) else ""


NORMALIZERS: tuple[Callable[[str], str], ...] = (
    str,
    fold,
    normalize_speech,
    _normalize_number,
)
"""Ways to bring two names into one form before comparing them, the strictest first."""
