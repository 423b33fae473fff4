"""The client's public names keep working. Add to `public_names.json`; never cut."""

from annotationlib import Format
from functools import reduce
import inspect
import json
from pathlib import Path

import pytest

from custom_components.video_wall import protocol

RELEASED = json.loads(Path(__file__).with_name("public_names.json").read_bytes())


def arguments(function):
    return [
        f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'=' * (p.default is not p.empty)}"
        for p in inspect.signature(
            function, annotation_format=Format.STRING
        ).parameters.values()
        if p.name != "self"
    ]


@pytest.mark.parametrize("name", RELEASED)
def test_name_keeps_its_members_and_their_arguments(name):
    assert name in protocol.__all__
    for member, released in RELEASED[name].items():
        found = reduce(getattr, [name, *member.split(".")], protocol)
        if released is None:
            assert not inspect.isfunction(found), member
            continue
        asynchronous, *taken = released
        assert inspect.iscoroutinefunction(found) == asynchronous, member
        now = arguments(found)
        assert now[: len(taken)] == taken, member
        assert all(new.endswith("=") for new in now[len(taken) :]), member


@pytest.mark.parametrize("module", ["backup", "errors", "keys"])
def test_module_stays_where_it_is(module):
    assert getattr(protocol, module).__name__ == f"{protocol.__name__}.{module}"
