"""Input as people type it."""

import pytest

from custom_components.video_wall.protocol import typed_input


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("1, 3", [1, 3]),
        ("1;3", [1, 3]),
        (" 3 1 3 ", [1, 3]),
        ("2-5", [2, 3, 4, 5]),
        ("1..3", [1, 2, 3]),
        ("1 To 3, 07", [1, 2, 3, 7]),
        ("1到2", [1, 2]),
        ('\u200e"1", "2"', [1, 2]),
        ("3 \N{EN DASH} 2", [2, 3]),
        ("\N{FULLWIDTH DIGIT ONE}\N{FULLWIDTH COMMA}255", [1, 255]),
    ],
)
def test_unit_ids(text, ids):
    assert typed_input.unit_ids(text) == ids


@pytest.mark.parametrize(
    "value", ["0a 10", "0x0A,0X10", "0A10", "a;10", "0AH 10h", (10, 16), [10, "10"]]
)
def test_octets(value):
    assert typed_input.octets(value) == b"\x0a\x10"


@pytest.mark.parametrize("text", ["2x1", " 2 X 1", "2\N{MULTIPLICATION SIGN}1", "2*1"])
def test_grid(text):
    assert typed_input.grid(text) == (2, 1)


@pytest.mark.parametrize("text", ["1_2", "+1", "0", "1.2", "1 to", "1...2...3"])
def test_bad_unit_ids(text):
    with pytest.raises(ValueError):  # noqa: PT011
        typed_input.unit_ids(text)


@pytest.mark.parametrize(
    "mark", "\ufeff\u200b\u200f\u202e\u2066\u2060\xad\0\x1a\ud83d", ids=ascii
)
def test_every_reader_drops_the_same_invisible_characters(mark):
    assert typed_input.visible(f"{mark}a:\t1{mark}\n") == "a:\t1\n"
    assert typed_input.display_name(f"{mark} Stage \n left{mark}") == "Stage left"
    assert typed_input.whole_number(f"{mark}12{mark}") == 12
    assert typed_input.fold(f"HD{mark}MI") == "hdmi"


@pytest.mark.parametrize(
    "name",
    [
        "\U0001f469\u200d\U0001f3eb",
        "\u0645\u06cc\u200c\u0631\u0648\u0645",
        "\U0001f3f4\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
        "\u201c\uff21\u201d",
    ],
)
def test_a_name_keeps_its_joiners_quotes_and_wide_letters(name):
    assert typed_input.display_name(name) == name
