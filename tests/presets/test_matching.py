"""Comparing units with presets."""

from dataclasses import replace

import pytest

from custom_components.video_wall.presets.matching import PresetMatcher
from custom_components.video_wall.protocol import Source, State, Window, keys

SUB = keys.PIP_SUB[1]
LOOK = {
    "source": "hdmi",
    "brightness": 40,
    "pip_sub_1": {"x": 2, "y": 4, "width": 16, "height": 8},
}
SHOWING = State(
    {keys.SOURCE: Source.HDMI, keys.BRIGHTNESS: 40, SUB: Window(2, 4, 16, 8)},
    available=True,
)


@pytest.mark.parametrize(
    ("state", "limit", "matches"),
    [
        (SHOWING, 64, True),
        (SHOWING.merged({keys.FREEZE: True}), 64, True),
        (SHOWING.merged({keys.SOURCE: Source.DVI}), 64, False),
        (SHOWING.merged({keys.SOURCE: None}), 64, False),
        (SHOWING.merged({SUB: Window(0, 4, 16, 8)}), 64, False),
        (replace(SHOWING, available=False), 64, False),
        (replace(SHOWING, held=frozenset([keys.SOURCE])), 64, False),
        (replace(SHOWING.merged({SUB: None}), lacking=frozenset([SUB])), 64, True),
        (SHOWING.merged({keys.BRIGHTNESS: 32}), 32, True),
        (SHOWING.merged({keys.BRIGHTNESS: 31}), 32, False),
        (SHOWING.merged({keys.BRIGHTNESS: 48}), 48, False),
        (SHOWING, 32, True),
    ],
)
def test_what_spoils_a_match(state, limit, matches):
    matcher = PresetMatcher({"a": {"1": LOOK}})
    matcher.update("1", state, limit)
    assert matcher.matching == ["a"] * matches


def test_every_unit_of_a_preset_must_match_and_no_other():
    matcher = PresetMatcher({"a": {"1": LOOK, "2": LOOK}, "empty": {}})
    matcher.update("1", SHOWING, 64)
    assert not matcher.matching
    matcher.update("2", SHOWING, 64)
    matcher.update("3", State(), 64)
    assert matcher.matching == ["a"]


def test_of_several_the_last_recalled_wins_and_else_the_widest():
    presets = {"one": {"1": LOOK}, "both": {"1": LOOK, "2": LOOK}, "off": {"3": LOOK}}
    matcher = PresetMatcher(presets)
    for unit in "12":
        matcher.update(unit, SHOWING, 64)
    assert matcher.best(matcher.matching, []) == "both"
    assert matcher.best(matcher.matching, ["off", "one", "both"]) == "one"
