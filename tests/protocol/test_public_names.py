"""The client's public names keep working. Add to `public_names.json`; never cut.

There a function is a list: whether it is async, and then its arguments. The member ""
is the name itself. An "attribute" is set on instances, and null is any other member.
"""

from annotationlib import Format
from functools import reduce
import inspect
import json
from pathlib import Path

import pytest

from custom_components.video_wall import protocol

RELEASED = json.loads(Path(__file__).with_name("public_names.json").read_bytes())


def arguments(function):
    signature = inspect.signature(function, annotation_format=Format.STRING)
    return [p for p in signature.parameters.values() if p.name != "self"]


def as_listed(p):
    return "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)


def is_optional(p):
    return p.default is not p.empty or p.kind is p.VAR_KEYWORD


@pytest.mark.parametrize("name", RELEASED)
def test_name_keeps_its_members_and_their_arguments(name):
    assert name in protocol.__all__
    for member, released in RELEASED[name].items():
        if released == "attribute":
            continue
        found = reduce(getattr, filter(None, [name, *member.split(".")]), protocol)
        if released is None:
            assert not inspect.isfunction(found), member
            continue
        asynchronous, *taken = released
        assert inspect.iscoroutinefunction(found) == asynchronous, member
        now = arguments(found)
        assert [as_listed(p) for p in now[: len(taken)]] == taken, member
        assert all(map(is_optional, now[len(taken) :])), member


async def test_instances_keep_their_attributes():
    cascade = protocol.MODELS["lvp605"].create_wall("unopened", ["1", "2"])
    chain = protocol.MODELS["mcs"].create_wall("unopened", ["4d430001"])
    instances = [
        *(cascade, cascade.line, cascade.whole, *cascade.units.values()),
        *(chain, chain.whole, *chain.units.values()),
        protocol.InvalidRequestError("no_look"),
        protocol.NoReplyError(),
    ]
    for name, members in RELEASED.items():
        for member in (m for m, kind in members.items() if kind == "attribute"):
            *owner, attribute = name, *member.split(".")
            kind = reduce(getattr, owner, protocol)
            found = [hasattr(i, attribute) for i in instances if isinstance(i, kind)]
            assert set(found) == {True}, (name, member)


def test_every_public_name_is_listed():
    assert set(protocol.__all__) == RELEASED.keys()


@pytest.mark.parametrize(
    "path", ["backup", "errors", "keys", "wall.line_backup", "wall.looks"]
)
def test_module_stays_where_it_is(path):
    module = getattr(protocol, path.rpartition(".")[2])
    assert module.__name__ == f"{protocol.__name__}.{path}"
