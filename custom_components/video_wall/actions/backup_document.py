"""Reads a backup that is given as JSON or YAML text."""

from contextlib import suppress
import json
import re
from typing import Any

import yaml  # type: ignore[import-untyped]


def document(text: str) -> Any:
    """Return the data in JSON or YAML text. This blocks.

    Whatever could be misread stays text, since only the reader of each value knows
    whether `010`, `1.10` or `off` is a number, a flag or a name.
    """
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    text = re.sub("[\ufeff\u200b\u200e\u200f\u2060\0\x1a]", "", text)
    text = re.sub(r"(?m)^```.*", "", text)  # As pasted from a forum.
    try:
        with suppress(ValueError):
            return json.loads(text, parse_float=str, parse_int=str)
        return yaml.load(text.expandtabs(2), yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as err:
        mark = getattr(err, "problem_mark", None)
        raise ValueError(mark.line + 1 if mark else 1) from None
