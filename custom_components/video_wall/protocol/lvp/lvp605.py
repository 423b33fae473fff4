"""The VDWALL LVP605: ten inputs, PIP, text, mosaic, audio routes and hot spares."""

from collections.abc import Iterator, Mapping
from functools import partial

from .. import keys
from ..errors import InvalidRequestError, NotConfirmedError
from ..state import Key, State, Values
from ..unit.controls import Command, Controls
from ..unit.pages import (
    ON_OFF,
    Page,
    Tier,
    code_of,
    coded,
    codes,
    flag,
    only_if,
    options_of,
)
from ..unit.profile import Setting
from ..values import KeyMode, Menu, Module, Source, TextKey
from .frames import LARGEST, unpack_window
from .menu_codes import (
    COMMON_RESOLUTIONS,
    PICTURE_FIELDS,
    in_menu,
    status_fields,
    window_pages,
)
from .menu_steps import EFFECTS, MenuDriven, window
from .overlay import Overlay
from .settings import QUICK, choice, number, scaled_brightness

OVERLAY_SOURCES = {
    0x00: Source.VIDEO_1,
    0x01: Source.VIDEO_2,
    0x02: Source.VIDEO_3,
    0x04: Source.S_VIDEO,
    0x05: Source.VGA_1,
    0x06: Source.VGA_2,
    0x07: Source.DVI,
    0x08: Source.HDMI,
    0x09: Source.EXT,
}
SOURCES = OVERLAY_SOURCES | {0x0A: Source.YPBPR}
WIDE = ("2560x816_60", "2304x1152_60", "1920x1200_60")
# Their codes are printed as 10 to 12, which may be decimal.
RESOLUTIONS = COMMON_RESOLUTIONS | codes(WIDE, 0x10) | codes(WIDE, 10)
USUAL_TOP = 64
KEY_MODES = codes(KeyMode)

_in_text = in_menu(Menu.TEXT)
_sub_source = coded(OVERLAY_SOURCES, 7, 4, 4)


def _text_key(reply: bytes) -> TextKey | None:
    if (mode := KEY_MODES.get(reply[3])) is None:
        return None
    return TextKey(mode, red=reply[4], green=reply[5], blue=reply[6])


def _attribute_sub_source(read: Values, confirmed: Values) -> Values:
    if not confirmed.get(keys.HIDES_TEXT_SOURCE):
        return read
    return {keys.PIP_SOURCE if k is keys.TEXT_SOURCE else k: v for k, v in read.items()}


STATUS = Page(
    0x00,
    status_fields(SOURCES, keys.FOUR)
    | {
        keys.TEXT: _in_text,
        keys.MOSAIC: flag(6, 0),
        keys.PIP_SOURCE: only_if(lambda reply: not _in_text(reply), _sub_source),
        keys.TEXT_SOURCE: only_if(_in_text, _sub_source),
        keys.MODULE: coded(codes(Module), 11),
    },
    Tier.STATUS,
    interpret=_attribute_sub_source,
)
PICTURE = Page(
    0x05,
    {
        **PICTURE_FIELDS,
        keys.BRIGHTNESS_TOP: only_if(lambda reply: reply[3] > USUAL_TOP, lambda _: 100),
        keys.AUDIO[1]: coded(SOURCES, 7, 4, 4),
        keys.AUDIO[2]: coded(SOURCES, 7, 0, 4),
        **{key: flag(8, pair - 1) for pair, key in keys.HOT_SPARE.items()},
    },
    Tier.STATUS,
    follows=frozenset({keys.SOURCE}),
)
PAGES = (
    STATUS,
    PICTURE,
    *window_pages(RESOLUTIONS, keys.FOUR),
    Page(
        0x04,
        {keys.SYNC_MOSAIC: flag(3, 1), keys.CROP_WINDOW: unpack_window},
        Tier.DETAIL,
    ),
    Page(0x06, {keys.TEXT_KEY: _text_key}, Tier.DETAIL),
)


def _check_text_key(key: TextKey, _state: State) -> None:
    if not all(0 <= level <= 0xFF for level in (key.red, key.green, key.blue)):
        raise InvalidRequestError(
            "out_of_range", setting=keys.TEXT_KEY, low=0, high=0xFF
        )


async def _set_text_key(unit: Controls, key: TextKey) -> None:
    # Written red, blue, green, although it is read red, green, blue.
    parameters = code_of(KEY_MODES, key.mode) + bytes((key.red, key.blue, key.green))
    await unit.send(Command(0x0F, parameters, QUICK, {keys.TEXT_KEY: key}))


async def _check_text_source(unit: Controls, source: Source) -> None:
    """Test the inference that the status gives it in the PIP source's place."""
    if not unit.confirmed.get(keys.HIDES_TEXT_SOURCE):
        try:
            await unit.wait_for({keys.TEXT_SOURCE: source})
        except NotConfirmedError:
            unit.learn(keys.HIDES_TEXT_SOURCE)


def _set_as_one[T](
    group: Mapping[int, Key[T]], code: int, table: Mapping[int, T]
) -> Iterator[Setting[T]]:
    """Return settings that one command sets as a whole: read, change one, write."""

    async def write(key: Key[T], unit: Controls, value: T) -> None:
        await unit.read(PICTURE)
        values = {member: unit.confirmed[member] for member in group.values()}
        values[key] = value
        if None in values.values():
            raise InvalidRequestError("unlisted_code")
        parameters = b"".join(code_of(table, one) for one in values.values())
        await unit.send(Command(code, parameters, QUICK, values))

    for key in group.values():
        yield Setting(key, partial(write, key), options_of(table))


PIP = Overlay(
    keys.PIP, keys.PIP_SOURCE, Menu.PIP_PREPARED, Menu.PIP, 0x01, OVERLAY_SOURCES
)
TEXT = Overlay(
    keys.TEXT,
    keys.TEXT_SOURCE,
    Menu.TEXT_PREPARED,
    Menu.TEXT,
    0x03,
    OVERLAY_SOURCES,
    _check_text_source,
)

PROFILE = MenuDriven(
    sources=SOURCES,
    resolutions=RESOLUTIONS,
    modes=keys.FOUR,
    overlays=[PIP, TEXT],
    effects={keys.MOSAIC: 0x06, **EFFECTS},
).profile(
    pages=PAGES,
    own=[
        scaled_brightness(0x10, USUAL_TOP),
        number(keys.CONTRAST, 0x11),
        choice(keys.SYNC_MOSAIC, 0x1A, ON_OFF),
        # The crop is in the pixels of the input, whose size cannot be read.
        window(keys.CROP_WINDOW, 0x16, lambda crop, _: crop.check_within(LARGEST)),
        Setting(keys.TEXT_KEY, _set_text_key, check=_check_text_key),
        *_set_as_one(keys.AUDIO, 0x14, SOURCES),
        *_set_as_one(keys.HOT_SPARE, 0x15, ON_OFF),
    ],
    traits=[keys.HIDES_TEXT_SOURCE, keys.BRIGHTNESS_TOP],
)
